using Basepoint.Modbus.Wire;
using Basepoint.Runtime;

namespace Basepoint.Modbus.Polling;

/// <summary>One connection or serial port. On TCP a slow device holds it only briefly, since a reply is known by its transaction id.</summary>
internal sealed class Line(Endpoint endpoint)
{
    /// <summary>How often it looks for a reply.</summary>
    public const int StepMs = 20;

    private const int OpenTimeoutMs = 5000;

    /// <summary>Bounds one turn, whatever a device sends.</summary>
    private const int MostFills = 16;

    public readonly Endpoint Endpoint = endpoint;
    public Device[] Devices = new Device[0];

    /// <summary>When it next has something to do.</summary>
    public long WakeMs = long.MinValue;

    /// <summary>Null until a frame has come in parts: whole ones pass through the <see cref="Round"/>'s. On a bus they all come in parts.</summary>
    private FrameReader? ownFrames = endpoint.IsRtu ? new FrameReader() : null;
    private IByteStream? stream;
    private bool isOpen;

    /// <summary>When it may next connect or ask.</summary>
    private long freeAtMs = long.MinValue;

    /// <summary>When a byte last came, or else when the stream was opened.</summary>
    private long heardMs;
    private long readFromMs;
    private int backOffMs = Connection.FirstDelayMs;
    private int awaited;

    /// <summary>The device that was asked last.</summary>
    private Device last = null!;

    public void Add(Device device)
    {
        var devices = new Device[Devices.Length + 1];
        Devices.CopyTo(devices, 0);
        devices[Devices.Length] = last = device;
        Devices = devices;
    }

    /// <summary>Comes when the next cycle's time is known.</summary>
    public void PlanCycle(Round round)
    {
        readFromMs = Turns.ReadFromMs(this, round);
        WakeMs = long.MinValue;
    }

    /// <summary>Takes what has come, and sends the next request if one is due.</summary>
    /// <returns>True if one has gone out.</returns>
    public bool Tend(Round round) => (isOpen || Connect(round)) && (awaited == 0 || Receive(round)) && Ask(round);

    public void Close()
    {
        stream?.Close();
        stream = null;
        isOpen = false;
        WakeMs = long.MinValue;
        awaited = 0;
        ownFrames?.Clear();
        foreach (Device device in Devices)
        {
            device.Disconnect();
        }
    }

    private bool Connect(Round round)
    {
        if (stream == null && round.NowMs < freeAtMs)
        {
            return Wait(freeAtMs);
        }

        if (stream == null)
        {
            heardMs = round.NowMs;
            stream = round.Streams.Open(Endpoint);
        }

        LinkState state = stream.State;
        if (state != LinkState.Open)
        {
            return state == LinkState.Closed ? Drop(stream.Failure, round)
                : round.NowMs - heardMs > OpenTimeoutMs ? Drop("the connection is not answered", round)
                : Wait(round.NowMs + StepMs);
        }

        readFromMs = heardMs = freeAtMs = round.NowMs;
        foreach (Device device in Devices)
        {
            long readyMs = round.NowMs + device.Reader.Map.ConnectPauseMs;
            heardMs = freeAtMs = readyMs > freeAtMs ? readyMs : freeAtMs;
        }

        return isOpen = true;
    }

    /// <returns>False if the line has closed.</returns>
    private bool Receive(Round round)
    {
        FrameReader frames = ownFrames ?? round.Frames;
        int count, fills = 0;
        while ((count = frames.Fill(stream!)) > 0)
        {
            heardMs = round.NowMs;
            if (Endpoint.IsRtu)
            {
                TakeRtu(frames, round);
            }
            else if (!TakeTcp(frames, round))
            {
                frames.Clear();
                return Drop("what it sends is not Modbus TCP; a serial gateway may need rtu-tcp://", round);
            }

            if (awaited == 0 || ++fills == MostFills)
            {
                break;
            }
        }

        if (frames.Length > 0)
        {
            ownFrames ??= round.GiveUpFrames();
        }

        return count < 0 ? Drop(stream!.Failure, round) : awaited == 0 || Expire(round);
    }

    private void TakeRtu(FrameReader frames, Round round)
    {
        if (frames.FindRtu(last.UnitId, last.Function, last.Asked!) > 0)
        {
            Deliver(last, frames.Bytes, 0, round);
            freeAtMs = round.NowMs + (Endpoint.Serial == null ? 0 : Endpoint.Serial.GapMs);
        }
    }

    /// <returns>False if the stream has lost step.</returns>
    private bool TakeTcp(FrameReader reader, Round round)
    {
        const int At = Request.TcpHeaderBytes;
        int length;
        while ((length = reader.FindTcp()) > 0)
        {
            int id = (reader.Bytes[0] << 8) | reader.Bytes[1];
            Device device = id == last.Transaction ? last : Asker(id);
            if (device.Asked is Stretch asked && device.Transaction == id && reader.Answers(At, length - At, device.UnitId, device.Function, asked))
            {
                Deliver(device, reader.Bytes, At, round);
            }

            if (length == reader.Length)
            {
                reader.Length = 0;
                return true;
            }

            reader.Drop(length);
        }

        return length != FrameReader.Garbage;
    }

    /// <summary>The device that awaits this transaction, if any does.</summary>
    private Device Asker(int id)
    {
        int index = Devices.Length - 1;
        while (index > 0 && (Devices[index].Transaction != id || Devices[index].Asked == null))
        {
            index--;
        }

        return Devices[index];
    }

    private void Deliver(Device device, byte[] reply, int at, Round round)
    {
        // Only now does the back-off end: a device that has a client already may accept another and then drop it.
        backOffMs = Connection.FirstDelayMs;
        awaited--;
        device.Take(reply, at, round);
    }

    /// <returns>False if the line has closed.</returns>
    private bool Expire(Round round)
    {
        bool hasExpired = false;
        long askedByMs = round.NowMs - Endpoint.TimeoutMs;
        foreach (Device device in Devices)
        {
            if (device.Asked != null && device.AskedMs <= askedByMs)
            {
                awaited--;
                hasExpired = true;
                device.TimeOut(round, Endpoint.IsRtu && heardMs > device.AskedMs);
            }
        }

        if (hasExpired && Endpoint.Serial == null && ((!Endpoint.IsRtu && ownFrames is { Length: > 0 }) || askedByMs - heardMs > Endpoint.TimeoutMs + round.CycleMs))
        {
            // A dead connection would deliver its old writes when it came back, and half a frame would swallow the next.
            return Drop(null, round, isLogged: false);
        }

        return true;
    }

    private bool Ask(Round round)
    {
        long nowMs = round.NowMs;
        bool isRtu = Endpoint.IsRtu;
        if (awaited > 0 && last.Asked != null && (isRtu || ownFrames is { Length: > 0 } || nowMs - last.AskedMs < Turns.PatienceMs))
        {
            return Wait(nowMs + StepMs);
        }

        if (nowMs < freeAtMs || Turns.Next(this, last, readFromMs, round) is not Device device)
        {
            return Wait(nowMs < freeAtMs ? freeAtMs : awaited > 0 ? nowMs + StepMs : nowMs < readFromMs ? readFromMs : round.NextCycleMs);
        }

        if (isRtu)
        {
            Drain(ownFrames!);
        }

        Request request = round.Request;
        int id = device.Transaction = (last.Transaction + 1) & 0xFFFF;
        last = device;
        awaited++;
        WakeMs = nowMs + StepMs;
        return stream!.Write(request.Bytes, isRtu ? Request.TcpHeaderBytes : 0, request.Build(isRtu, id, device.UnitId, device.Function, device.Asked!)) || Drop(stream.Failure, round);
    }

    /// <summary>An RTU reply does not say what it answers, so whatever came before the request is thrown away.</summary>
    private void Drain(FrameReader frames)
    {
        frames.Clear();
        for (int fills = 0; fills < MostFills && frames.Fill(stream!) > 0; fills++)
        {
            frames.Clear();
        }
    }

    /// <returns>False, for a caller that cannot go on.</returns>
    private bool Drop(string? cause, Round round, bool isLogged = true)
    {
        foreach (Device device in Devices)
        {
            if (isLogged && device.Reader.Fail(Trouble.Link, round))
            {
                Trouble.Log(device.Key, cause ?? "the connection was closed; the device may take only one client", round);
            }
        }

        Close();
        freeAtMs = round.NowMs + backOffMs;
        backOffMs = 2 * backOffMs < Connection.LongestDelayMs ? 2 * backOffMs : Connection.LongestDelayMs;
        return Wait(freeAtMs);
    }

    private bool Wait(long untilMs)
    {
        WakeMs = untilMs;
        return false;
    }
}
