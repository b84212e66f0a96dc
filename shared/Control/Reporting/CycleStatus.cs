namespace Basepoint.Control.Reporting;

/// <summary>How a cycle ended.</summary>
internal static class CycleStatus
{
    /// <summary>The demand, or a unit, has not been heard yet.</summary>
    public const string Waiting = "waiting";
    public const string Ok = "ok";

    /// <summary>The balance or the reserve is missed, for the outcome's reason.</summary>
    public const string Unmet = "unmet";

    /// <summary>A stale demand is held, or the last safe setpoints are.</summary>
    public const string Holding = "holding";

    /// <summary>The demand has been stale for too long.</summary>
    public const string Stopped = "stopped";
}
