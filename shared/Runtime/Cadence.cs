namespace Basepoint.Runtime;

/// <summary>When cycles are due. Those that were missed are never made up, since a burst would outrun the units' ramps.</summary>
internal sealed class Cadence(long startMs)
{
    public long DueMs { get; private set; } = startMs;

    /// <summary>True if this cycle began a whole period late, or the one before took longer than a period.</summary>
    public bool IsOverrun { get; private set; }

    /// <summary>How long the last finished cycle took.</summary>
    public long LastDurationMs { get; private set; }

    public void Begin(long nowMs, int cycleMs)
    {
        long lateMs = nowMs - DueMs;
        IsOverrun = lateMs >= cycleMs || LastDurationMs > cycleMs;
        DueMs = (2 * lateMs > cycleMs ? nowMs : DueMs) + cycleMs;
    }

    public void End(long durationMs) => LastDurationMs = durationMs;

    /// <summary>Counts from now, after a wait that was no cycle's fault.</summary>
    public void Restart(long nowMs, int cycleMs) => DueMs = nowMs + cycleMs;

    /// <summary>A shorter period counts at once. A longer one counts from the next cycle, for which the last setpoints still hold.</summary>
    public void Shorten(long nowMs, int cycleMs) => DueMs = DueMs < nowMs + cycleMs ? DueMs : nowMs + cycleMs;
}
