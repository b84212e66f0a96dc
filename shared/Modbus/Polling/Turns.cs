namespace Basepoint.Modbus.Polling;

/// <summary>Who is asked next on a line. Devices are read just before a cycle and written just after it, and a slow one is asked in between.</summary>
internal static class Turns
{
    /// <summary>How long a TCP request has the line to itself.</summary>
    public const int PatienceMs = 250;

    private const int LeadMs = 100;

    /// <summary>When to begin reading for the next cycle. It leaves half as much again as the last readings took.</summary>
    public static long ReadFromMs(Line line, Round round)
    {
        long leadMs = line.Devices.Length > 1 && !line.Endpoint.IsRtu ? LeadMs + PatienceMs : LeadMs;
        foreach (Device device in line.Devices)
        {
            leadMs += device.IsSlow(round) ? 0 : (3 * device.Reader.TookMs / 2) + (line.Endpoint.Serial == null ? 0 : 2 * Line.StepMs);
        }

        // Lines that begin together share their polls.
        return round.NextCycleMs - ((leadMs + LeadMs - 1) / LeadMs * LeadMs);
    }

    /// <summary>Finds a device that has a request: a prompt one if any has.</summary>
    /// <param name="line">Its devices.</param>
    /// <param name="last">The one that was asked last.</param>
    /// <param name="readFromMs">When the prompt ones begin to read.</param>
    /// <param name="round">Takes the values of a write.</param>
    public static Device? Next(Line line, Device last, long readFromMs, Round round)
    {
        bool isTimeToRead = round.NowMs >= readFromMs, hasSlow = last.IsSlow(round);
        if (!hasSlow && last.Asked == null && last.Ask(round, isTimeToRead, 0))
        {
            return last;
        }

        // Starting after the last gives each its turn, even on a line that has more work than time.
        Device[] devices = line.Devices;
        for (int count = devices.Length - 1, index = count == 0 ? 0 : PlaceOf(last, devices); count > 0; count--)
        {
            Device device = devices[index = (index + 1) % devices.Length];
            if (device.IsSlow(round))
            {
                hasSlow = true;
            }
            else if (device.Asked == null && device.Ask(round, isTimeToRead, 0))
            {
                return device;
            }
        }

        return hasSlow ? NextSlow(line, last, readFromMs, round) : null;
    }

    private static int PlaceOf(Device device, Device[] devices)
    {
        int index = 0;
        while (devices[index] != device)
        {
            index++;
        }

        return index;
    }

    private static Device? NextSlow(Line line, Device last, long readFromMs, Round round)
    {
        // On a bus a silence holds up everyone, so one follows another only while there is time before the readings.
        // A silent device then rests, so that a late reply is drained and not taken for the next.
        Device[] devices = line.Devices;
        int timeoutMs = line.Endpoint.TimeoutMs;
        long cycleBeganMs = round.NextCycleMs - round.CycleMs;
        bool hasTime = last.Silences == 0 || last.AskedMs < cycleBeganMs || round.NowMs + timeoutMs <= readFromMs;
        bool mayRiskSilence = !line.Endpoint.IsRtu || (hasTime && (round.NowMs < readFromMs || readFromMs <= cycleBeganMs + LeadMs));
        int oldest = 0;
        for (int index = 1; index < devices.Length; index++)
        {
            oldest = devices[index].AskedMs < devices[oldest].AskedMs ? index : oldest;
        }

        for (int count = 0; count < devices.Length; count++)
        {
            Device device = devices[(oldest + count) % devices.Length];
            if (device.IsSlow(round) && device.Asked == null && (device.Silences == 0 || mayRiskSilence) && device.Ask(round, true, line.Endpoint.IsRtu ? 3 * timeoutMs : 0))
            {
                return device;
            }
        }

        return null;
    }
}
