namespace Basepoint.Horizon.Forecasts;

/// <summary>The time by which a site plans. It is UTC while that is known, and otherwise runs on from where it last stood, so that days still repeat.</summary>
internal sealed class SiteClock
{
    public const long MinuteMs = 60_000;
    public const long HourMs = 60 * MinuteMs;
    public const long DayMs = 24 * HourMs;

    /// <summary>What the host says, in milliseconds since 1970; 0 while it does not know. Its owner sets it before each cycle.</summary>
    public long UnixTimeMs;

    private long offsetMs;
    private bool hasTicked;

    public long NowMs { get; private set; } = DayMs;

    /// <summary>True once the host has told the time.</summary>
    public bool IsSet { get; private set; }

    /// <summary>True if what has been learned is filed under the true hours of the day.</summary>
    public bool IsInPhase { get; private set; }

    /// <summary>Calendar months since the year 0.</summary>
    public static int MonthOf(long timeMs)
    {
        // Years are counted from March, so that a leap day ends one.
        int quarterDays = (4 * ((int)(timeMs / DayMs) + 719_468)) + 3;
        int ofCentury = (quarterDays % 146_097) | 3;
        return (12 * ((100 * (quarterDays / 146_097)) + (ofCentury / 1461))) + (((5 * (ofCentury % 1461 / 4)) + 2) / 153);
    }

    /// <summary>Goes on from a stored time, until the host tells a better one.</summary>
    public void Resume(long timeMs, bool isInPhase)
    {
        NowMs = timeMs;
        IsInPhase = isInPhase;
    }

    /// <returns>How far the hours of the day have just been found to be off; mostly 0.</returns>
    public long Tick(long monotonicMs)
    {
        long ownMs = hasTicked ? monotonicMs + offsetMs : NowMs;
        bool isTold = UnixTimeMs > 0;
        NowMs = isTold ? UnixTimeMs : ownMs;
        long shiftMs = isTold && !IsInPhase ? NowMs - ownMs : 0;
        offsetMs = NowMs - monotonicMs;
        hasTicked = true;
        IsSet |= isTold;
        IsInPhase |= isTold;
        return shiftMs;
    }
}
