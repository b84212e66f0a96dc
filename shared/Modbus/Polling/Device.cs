using Basepoint.Formats;
using Basepoint.Modbus.Maps;
using Basepoint.Modbus.Wire;

namespace Basepoint.Modbus.Polling;

/// <summary>One unit id on a line. It has at most one request out, from its reader or its writer.</summary>
/// <param name="key">Its modbus key, for the log.</param>
/// <param name="unitId">Its Modbus unit id.</param>
/// <param name="resource">Its place in the fleet, or negative for the demand.</param>
/// <param name="inverts">True if it counts power the other way round.</param>
/// <param name="reader">Takes its readings.</param>
/// <param name="writer">Null for a meter.</param>
internal sealed class Device(Assignment key, int unitId, int resource, bool inverts, DeviceReader reader, DeviceWriter? writer)
{
    private const int LongestRestMs = 8000;

    public readonly Assignment Key = key;
    public readonly int UnitId = unitId;
    public readonly int Resource = resource;
    public readonly bool Inverts = inverts;
    public readonly DeviceReader Reader = reader;
    public readonly DeviceWriter? Writer = writer;

    /// <summary>What the request that is out is for; null if none is.</summary>
    public Stretch? Asked;
    public int Function;
    public int Transaction;
    public long AskedMs;

    /// <summary>How many requests in a row have had no answer.</summary>
    public int Silences;

    /// <summary>True if it would hold up the others, so that it is asked when they have nothing to do.</summary>
    public bool IsSlow(Round round) => Silences > 0 || (Reader.TookMs > Turns.PatienceMs && 4 * Reader.TookMs > round.CycleMs);

    /// <summary>Chooses the next request, if one is due.</summary>
    /// <param name="round">Takes the values of a write.</param>
    /// <param name="mayBegin">True if it is time to read for the next cycle.</param>
    /// <param name="restMs">How long to wait after a first silence before reading again. It doubles with each further one.</param>
    public bool Ask(Round round, bool mayBegin, int restMs)
    {
        DeviceReader reading = Reader;
        bool isReading = reading.IsReading;
        bool isReadDue = isReading || (mayBegin && reading.IsDue(round) && (Silences == 0 || HasRested(round, restMs)));

        // Reading and writing take turns, each with all its requests. One lost frame must not cost a heartbeat.
        if (!isReading && Writer is DeviceWriter writing && round.MayWrite && Silences < 2 && (!isReadDue || Function <= Stretch.Input || writing.HasBegun)
            && writing.Next(this, round) is Stretch written)
        {
            Asked = written;
            Function = writing.FunctionFor(written);
        }
        else if (isReadDue)
        {
            Function = (Asked = reading.Next(round)).Table;
        }
        else
        {
            return false;
        }

        AskedMs = round.NowMs;
        return true;
    }

    /// <summary>Takes the reply to its request, from the unit id on.</summary>
    public void Take(byte[] reply, int at, Round round)
    {
        Stretch asked = Asked!;
        bool isRefused = reply[at + 1] != Function;
        Asked = null;
        Silences = 0;
        if (Function > Stretch.Input)
        {
            Writer!.Answered(isRefused ? reply[at + 2] : -1, asked, this, round);
        }
        else if (isRefused)
        {
            Reader.Refused(reply[at + 2], asked, Key, round);
        }
        else
        {
            Reader.Take(reply, at + FrameReader.ValuesAt, Key, round);
        }
    }

    /// <param name="round">For the log.</param>
    /// <param name="isGarbled">True if bytes came, but no valid frame.</param>
    public void TimeOut(Round round, bool isGarbled)
    {
        Silences += Silences < 16 ? 1 : 0;
        if (Reader.Fail(Trouble.Silence, round))
        {
            Trouble.Log(Key, (isGarbled ? "no valid answer for " : "no answer for ") + Asked!.ToString() + (isGarbled ? "; check the baud rate, the parity and the wiring" : "; check the unit id"), round);
        }

        Reader.LoseTouch(Silences);
        Writer?.Interrupt();
        Asked = null;
    }

    /// <summary>Gives up what it was doing, because its line has closed.</summary>
    public void Disconnect()
    {
        Reader.LoseTouch(silences: 0);
        Writer?.Interrupt();
        Asked = null;
    }

    private bool HasRested(Round round, int restMs) => round.NowMs - AskedMs >= restMs + (Silences > 4 ? LongestRestMs : 250 << Silences);
}
