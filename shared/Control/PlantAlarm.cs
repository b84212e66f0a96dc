namespace Basepoint.Control;

/// <summary>The alarms that name no unit, one bit each.</summary>
internal static class PlantAlarm
{
    public const int StaleDemand = 1;
    public const int Unmet = 2;
    public const int BadInput = 4;

    /// <summary>The final check refused this cycle's setpoints, and the last safe ones are held.</summary>
    public const int CheckFailed = 8;

    /// <summary>Raised by whoever times the cycles.</summary>
    public const int Overrun = 16;

    /// <summary>Raised by whoever hears the other controller.</summary>
    public const int Duplicate = 32;
    public const int Last = Duplicate;

    public static string Code(int alarm) => alarm switch
    {
        StaleDemand => "stale-demand",
        Unmet => "unmet",
        BadInput => "bad-input",
        CheckFailed => "check-failed",
        Overrun => "overrun",
        _ => "duplicate",
    };
}
