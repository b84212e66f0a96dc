using System.Collections.Concurrent;
using System.IO.Ports;
using Basepoint.Modbus.Wire;
using Basepoint.Runtime;

namespace Basepoint.Plant.Modbus;

/// <summary>A serial port. A driver may stall as it opens or closes one, so both are done in the background.</summary>
internal sealed class SerialStream : IByteStream, IDisposable
{
    /// <summary>Each port's last closing, which an opening must follow, since a port takes one user.</summary>
    private static readonly ConcurrentDictionary<string, Task> Closings = new();

    private readonly SerialPort port = new();
    private readonly string name;
    private readonly Task opening;
    private Task writing = Task.CompletedTask;

    public SerialStream(string name, SerialFormat format)
    {
        this.name = name;
        opening = Closings.GetValueOrDefault(name, Task.CompletedTask).ContinueWith(_ => Try(() => Open(format)), TaskScheduler.Default);
    }

    public LinkState State => !opening.IsCompleted ? LinkState.Opening : Failure is null ? LinkState.Open : LinkState.Closed;

    public string? Failure { get; private set; }

    public int Read(byte[] buffer, int start, int count)
    {
        int received = 0;
        return Try(() => received = port.BytesToRead is int waiting and > 0 ? port.Read(buffer, start, Math.Min(waiting, count)) : 0) ? received : -1;
    }

    public bool Write(byte[] frame, int start, int length) => Try(() =>
        writing = writing.IsFaulted ? throw new IOException("the port cannot be written") : port.BaseStream.WriteAsync(frame.AsSpan(start, length).ToArray()).AsTask());

    public void Close() => Dispose();

    public void Dispose() => Closings[name] = opening.ContinueWith(_ => Try(port.Dispose), TaskScheduler.Default);

    /// <summary>A virtual port has no parity, and Linux refuses to open one a second time with it.</summary>
    private static bool IsPseudoTerminal(string name) =>
        OperatingSystem.IsLinux() && (File.ResolveLinkTarget(name, returnFinalTarget: true)?.FullName ?? name).StartsWith("/dev/pts/", StringComparison.Ordinal);

    private void Open(SerialFormat format)
    {
        port.PortName = name;
        port.BaudRate = format.Baud;
        port.Parity = IsPseudoTerminal(name) ? Parity.None : format.Parity switch { 'e' => Parity.Even, 'o' => Parity.Odd, _ => Parity.None };
        port.StopBits = format.StopBits == 2 ? StopBits.Two : StopBits.One;
        port.ReadTimeout = 1000;
        port.Open();
    }

    private bool Try(Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or InvalidOperationException or ArgumentException or TimeoutException)
        {
            Failure = name.StartsWith('/') && !File.Exists(name) ? "there is no such serial port"
                : failure is UnauthorizedAccessException ? "the serial port is in use, or there is no permission to open it"
                : "the serial port failed; check its name, baud and parity: " + failure.Message;
            return false;
        }
    }
}
