using Basepoint.Control.Inputs;

namespace Basepoint.Horizon.Starts;

/// <summary>What the <see cref="SetRoster"/> knows of one set.</summary>
internal sealed class SetStatus
{
    public SetPhase Phase;

    /// <summary>When it came on line or went off it, and when it was asked to start.</summary>
    public long SwitchedAtMs = Inbox.Never;
    public long AskedAtMs;

    /// <summary>True once telemetry has given its hours. Until then the roster counts them.</summary>
    public bool IsMetered;

    /// <summary>The most that it can give, by its telemetry and by what is announced for the next minutes; 0 if it is out.</summary>
    public double MaxMw;

    /// <summary>The same by its telemetry alone.</summary>
    public double LiveMaxMw;

    /// <summary>How much more the site might need before this set, if it stopped now, could be back.</summary>
    public double RiseInRestMw;

    /// <summary>True while it says itself that it is off and could start.</summary>
    public bool ReportsReady;

    public bool IsOnLine => Phase >= SetPhase.Running;

    /// <summary>True if it runs, or is about to, and is not on its way out.</summary>
    public bool IsCommitted => Phase == SetPhase.Starting || Phase == SetPhase.Running;
}
