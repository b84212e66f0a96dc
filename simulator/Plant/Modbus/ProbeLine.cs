using System.Diagnostics;
using Basepoint.Modbus;
using Basepoint.Modbus.Wire;
using Basepoint.Runtime;

namespace Basepoint.Plant.Modbus;

/// <summary>What came of one read.</summary>
/// <param name="Values">The reply's values, as sent; null if there are none.</param>
/// <param name="Refusal">The exception code; null if there was none.</param>
/// <param name="Fault">Why nothing was answered; null if something was.</param>
internal sealed record ProbeReply(byte[]? Values, int? Refusal = null, string? Fault = null);

/// <summary>Reads from a line, and waits for each reply. It has no way to write.</summary>
internal sealed class ProbeLine(Endpoint endpoint, IModbusHost host, int connectPauseMs) : IDisposable
{
    private const int OpenTimeoutMs = 5000;

    private readonly Request request = new();
    private readonly FrameReader frames = new();
    private IByteStream? stream;
    private string? openFault;
    private int transaction;

    public ProbeReply Read(int unitId, Stretch asked)
    {
        if (stream is null)
        {
            Open();
        }

        if (openFault is not null)
        {
            return new ProbeReply(null, Fault: openFault);
        }

        Drain();
        bool isSent = stream!.Write(request.Bytes, endpoint.IsRtu ? Request.TcpHeaderBytes : 0, request.Build(endpoint.IsRtu, ++transaction, unitId, asked.Table, asked));
        return isSent ? Await(unitId, asked) : Lost(null);
    }

    public void Dispose()
    {
        stream?.Close();
        stream = null;
    }

    private void Open()
    {
        stream = host.Open(endpoint);
        frames.Length = 0;
        for (var waited = Stopwatch.StartNew(); stream.State == LinkState.Opening && waited.ElapsedMilliseconds < OpenTimeoutMs;)
        {
            Thread.Sleep(5);
        }

        openFault = stream.State == LinkState.Open ? null : stream.Failure ?? "the connection is not answered; check the address";
        Thread.Sleep(openFault is null ? connectPauseMs : 0);
    }

    private void Drain()
    {
        Thread.Sleep(endpoint.Serial?.GapMs ?? 0);
        for (int fills = 0; endpoint.IsRtu && fills < 64 && frames.Fill(stream!) + frames.Length > 0; fills++)
        {
            frames.Length = 0;
        }
    }

    private ProbeReply Await(int unitId, Stretch asked)
    {
        bool hasHeard = false;
        for (var waited = Stopwatch.StartNew(); ; Thread.Sleep(2))
        {
            bool isOver = waited.ElapsedMilliseconds > endpoint.TimeoutMs;
            int count;
            for (int fills = 0; fills < 16 && (count = frames.Fill(stream!)) != 0; fills++)
            {
                hasHeard = true;
                if ((count < 0 ? Lost(null) : endpoint.IsRtu ? TakeRtu(unitId, asked) : TakeTcp(unitId, asked)) is { } reply)
                {
                    return reply;
                }
            }

            if (isOver)
            {
                return new ProbeReply(null, Fault: Silence(unitId, hasHeard));
            }
        }
    }

    private string Silence(int unitId, bool hasHeard) =>
        hasHeard && endpoint.IsRtu ? "bytes came, but no valid answer; check the baud rate, the parity and the wiring"
        : $"no answer from unit id {unitId} in {endpoint.TimeoutMs} ms; check the unit id"
            + (endpoint.Serial is not null ? ", the baud rate, the parity and the wiring"
                : endpoint.IsRtu ? ", and whether the gateway needs tcp://"
                : " (a device of its own often has 1 or 255), and whether a serial gateway needs rtu-tcp://");

    private ProbeReply? TakeRtu(int unitId, Stretch asked) => frames.FindRtu(unitId, asked.Table, asked) is int length and > 0 ? Reply(frames.Bytes[..(length - 2)]) : null;

    private ProbeReply? TakeTcp(int unitId, Stretch asked)
    {
        int length;
        while ((length = frames.FindTcp()) > 0)
        {
            byte[] frame = frames.Bytes[..length];
            bool isOurs = ((frame[0] << 8) | frame[1]) == transaction && frames.Answers(Request.TcpHeaderBytes, length - Request.TcpHeaderBytes, unitId, asked.Table, asked);
            frames.Drop(length);
            if (isOurs)
            {
                return Reply(frame[Request.TcpHeaderBytes..]);
            }
        }

        return length == FrameReader.Garbage ? Lost("what it sends is not Modbus TCP; a serial gateway may need rtu-tcp://") : null;
    }

    private static ProbeReply Reply(byte[] frame) => frame[1] >= FrameReader.ExceptionFlag ? new ProbeReply(null, frame[2]) : new ProbeReply(frame[FrameReader.ValuesAt..]);

    private ProbeReply Lost(string? cause)
    {
        cause ??= stream!.Failure ?? "the connection was closed; the device may take only one client, so stop the controller first";
        Dispose();
        return new ProbeReply(null, Fault: cause);
    }
}
