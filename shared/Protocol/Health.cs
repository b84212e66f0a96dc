using Basepoint.Formats;

namespace Basepoint.Protocol;

/// <summary>What the state says about the controller itself. What never changes is encoded once.</summary>
internal sealed class Health(long bootId, string? restartReason)
{
    private const int BeforeIdBytes = 10;
    private const int AfterIdBytes = 8;

    /// <summary>How each state of this controller starts, up to the cycle's number.</summary>
    public readonly byte[] Opening = Utf8.Encode("{\"bootId\":" + bootId.ToString() + ",\"cycle\":");

    /// <summary>What a standby publishes.</summary>
    public readonly byte[] BootId = Utf8.Encode(bootId.ToString());

    /// <summary>A JSON string, or null.</summary>
    public readonly byte[] RestartReason = restartReason == null ? Utf8.Encode("null") : JsonWriter.Quote(restartReason);
    public long Cycle;

    /// <summary>0 while the clock is unset.</summary>
    public long UnixTimeMs;

    /// <summary>How long the cycle before this one took, with its messages.</summary>
    public long CycleTimeMs;

    /// <summary>Negative if the host reports none.</summary>
    public long FreeHeapBytes;

    /// <summary>The cycle of a state that this controller wrote; -1 for any other payload.</summary>
    public long CycleOfOwnState(byte[] payload, int length)
    {
        byte[] opening = Opening;
        if (length <= opening.Length)
        {
            return -1;
        }

        // Only the boot id and its comma tell one controller's opening from another's.
        for (int at = BeforeIdBytes, end = opening.Length - AfterIdBytes; at < end; at++)
        {
            if (payload[at] != opening[at])
            {
                return -1;
            }
        }

        long cycle = 0;
        for (int at = opening.Length; at < length && payload[at] >= '0' && payload[at] <= '9'; at++)
        {
            cycle = (cycle * 10) + (payload[at] - '0');
        }

        return cycle;
    }
}
