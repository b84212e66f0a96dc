using System.Net.Sockets;
using Basepoint.Modbus.Wire;
using Basepoint.Runtime;

namespace Basepoint.Plant.Modbus;

/// <summary>A TCP connection that never waits.</summary>
internal sealed class SocketStream : IByteStream, IDisposable
{
    // Closing discards what is unsent, so that an old setpoint cannot arrive later.
    private readonly Socket socket = new(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true, LingerState = new LingerOption(true, 0) };
    private readonly Task opening;
    private volatile bool isClosed;

    public SocketStream(string host, int port) => opening = Task.Run(() => Connect(host, port));

    public LinkState State => !opening.IsCompleted ? LinkState.Opening : isClosed ? LinkState.Closed : LinkState.Open;

    public string? Failure { get; private set; }

    public int Read(byte[] buffer, int start, int count)
    {
        SocketError error = SocketError.NotConnected;
        int received = isClosed ? 0 : socket.Receive(buffer, start, count, SocketFlags.None, out error);
        return error == SocketError.WouldBlock ? 0 : received > 0 ? received : -1;
    }

    public bool Write(byte[] frame, int start, int length) => !isClosed && socket.Send(frame, start, length, SocketFlags.None, out _) == length;

    /// <summary>For a caller that may wait: returns when the stream is no longer opening.</summary>
    public void AwaitOpening() => opening.Wait();

    /// <summary>For a caller that may wait: returns when bytes have come, or the stream has closed.</summary>
    public void AwaitBytes(TimeSpan longest) => socket.Poll(longest, SelectMode.SelectRead);

    public void Close() => Dispose();

    public void Dispose()
    {
        isClosed = true;
        socket.Dispose();
    }

    private async Task Connect(string host, int port)
    {
        try
        {
            await socket.ConnectAsync(host, port).ConfigureAwait(false);
            socket.Blocking = false;
        }
        catch (Exception failure) when (failure is SocketException or ObjectDisposedException or ArgumentException)
        {
            Failure = (failure as SocketException)?.SocketErrorCode switch
            {
                SocketError.ConnectionRefused => "the connection was refused; check the port, and that no other client has the device",
                SocketError.HostNotFound or SocketError.NoData or SocketError.TryAgain => "the host's name is not known",
                _ => failure.Message,
            };
            isClosed = true;
        }
    }
}
