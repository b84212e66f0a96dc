namespace Basepoint.Runtime;

/// <summary>
/// Follows this controller's own state, or standby message, through the broker and back. Messages arrive in order, so an
/// echo that is overdue dates all that arrives before it. The mailroom's lock guards it.
/// </summary>
internal sealed class EchoWatch
{
    /// <summary>An echo may take this long on a link that has no backlog.</summary>
    private const int GraceMs = 1500;

    private long sentCycle;
    private long newestSentMs;
    private long oldestSentMs;

    /// <summary>The gap between the last two messages sent.</summary>
    private long periodMs;

    /// <summary>How many were sent after the newest that has come back.</summary>
    public int Unheard { get; private set; }

    /// <summary>True once one has come back on this connection.</summary>
    public bool IsHeard { get; private set; }

    /// <summary>The cycle of the newest that has come back on this connection; 0 if none has.</summary>
    public long HeardCycle => IsHeard ? sentCycle - Unheard : 0;

    public void Reset()
    {
        Unheard = 0;
        IsHeard = false;
    }

    public void Sent(long cycle, long nowMs, int cycleMs)
    {
        oldestSentMs = Unheard == 0 ? nowMs : oldestSentMs;
        newestSentMs = nowMs;
        sentCycle = cycle;
        periodMs = cycleMs;
        Unheard++;
    }

    /// <summary>Takes the echo of a cycle's state. One from before this connection is passed over.</summary>
    public void HearState(long cycle)
    {
        if (cycle <= sentCycle && sentCycle - cycle < Unheard)
        {
            Leave((int)(sentCycle - cycle));
        }
    }

    /// <summary>Standby messages are all alike, so one stands for all.</summary>
    public void HearStandby() => Leave(0);

    public bool IsOverdue(long nowMs) => Unheard > 0 && nowMs - oldestSentMs > GraceMs;

    /// <summary>When a message that arrives now counts as having arrived: in a backlog, the earliest that the broker can have had it.</summary>
    public long DateOfArrivalMs(long nowMs) => Unheard > 0 && IsOverdue(nowMs) ? oldestSentMs - periodMs : nowMs;

    private void Leave(int unheard)
    {
        // They were sent at about even gaps.
        oldestSentMs = unheard < 2 ? newestSentMs : newestSentMs - ((newestSentMs - oldestSentMs) * (unheard - 1) / (Unheard - 1));
        Unheard = unheard;
        IsHeard = true;
    }
}
