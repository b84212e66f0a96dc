using Basepoint.Numerics;

namespace Basepoint.Horizon.Forecasts;

/// <summary>A power's own forecast: its mean for each hour over the last days, scaled by how unusual the present is, which fades with the hours.</summary>
/// <param name="memoryHours">After so long, half of the present's difference from the usual is left.</param>
/// <param name="isLoad">True for a load, whose sudden changes pass sooner than that.</param>
internal sealed class UsualDay(double memoryHours, bool isLoad)
{
    public const int Hours = 24;

    /// <summary>The mean is over about this many days.</summary>
    private const int MostDays = 10;

    /// <summary>The present is a mean over about this time, so that noise is not taken for weather.</summary>
    private const double PresentMs = 90_000;

    /// <summary>A trend is the difference from a mean over about this time.</summary>
    private const double RecentMs = 300_000;

    /// <summary>The level of the day is a mean over about this time. What the present has beyond it, such as a spike, is half gone after the second.</summary>
    private const double LevelHours = 3;
    private const double SpikeHours = 1;

    /// <summary>On the first day, nothing of the present is left after so long.</summary>
    private const double FirstDayHours = 8;

    /// <summary>The usual error is a mean over about so many hours, none of which counts for more than the share.</summary>
    private const int ErrorHours = 5 * Hours;
    private const double MostMissShare = 3;

    /// <summary>An hour that was watched for less teaches nothing.</summary>
    private const long LeastWatchedMs = 15 * SiteClock.MinuteMs;

    public readonly float[] MeanMw = new float[Hours];

    /// <summary>How many days each mean is of; 0 for an hour not yet seen.</summary>
    public readonly float[] Days = new float[Hours];

    private long hour = -1;
    private long watchedMs;
    private double sumMwMs;
    private double recentMw;
    private double usualNowMw = Real.Huge;

    /// <summary>How far the last hours have been above the usual.</summary>
    private double aboveMw;

    /// <summary>Keeps a small usual power, as at dawn, from making a large ratio.</summary>
    private double floorMw = 1e-9;

    public double PresentMw { get; private set; }

    /// <summary>By what share of the day's mean an hour misses its usual power, on average. It starts at what weather commonly does.</summary>
    public double ErrorShare { get; private set; } = 0.5;

    /// <summary>In MW a minute.</summary>
    public double TrendMw => (PresentMw - recentMw) * SiteClock.MinuteMs / (RecentMs - PresentMs);

    /// <summary>Takes a reading that stands for so long.</summary>
    public void Observe(long nowMs, long spanMs, double mw)
    {
        PresentMw += (mw - PresentMw) * (hour < 0 ? 1 : Real.Min(1, spanMs / PresentMs));
        recentMw += (mw - recentMw) * (hour < 0 ? 1 : Real.Min(1, spanMs / RecentMs));
        if (nowMs / SiteClock.HourMs != hour)
        {
            CloseHour();
            hour = nowMs / SiteClock.HourMs;
        }

        watchedMs += spanMs;
        sumMwMs += mw * spanMs;
        bool wasKnown = usualNowMw < Real.Huge;
        usualNowMw = UsualMw(nowMs);
        aboveMw = usualNowMw == Real.Huge ? 0 : aboveMw + ((mw - usualNowMw - aboveMw) * (wasKnown ? Real.Min(1, spanMs / (LevelHours * SiteClock.HourMs)) : 1));
    }

    /// <summary>The mean at a time of day, on a line between the middles of the hours; <see cref="Real.Huge"/> if it has not been seen.</summary>
    public double UsualMw(long timeMs)
    {
        int ms = (int)((timeMs + SiteClock.DayMs - (SiteClock.HourMs / 2)) % SiteClock.DayMs);
        int before = ms / (int)SiteClock.HourMs;
        int after = (before + 1) % Hours;
        return Days[before] == 0 || Days[after] == 0 ? Real.Huge : MeanMw[before] + ((MeanMw[after] - MeanMw[before]) * (ms % (int)SiteClock.HourMs) / SiteClock.HourMs);
    }

    /// <summary>On the first day the present gives way to the hours that have been seen. In the others a load lasts, and weather, which may be sun, ends.</summary>
    public double ExpectedMw(long timeMs, double hoursAhead)
    {
        double usualMw = UsualMw(timeMs);
        if (usualMw == Real.Huge || usualNowMw == Real.Huge)
        {
            double laterMw = usualMw < Real.Huge ? usualMw : isLoad ? PresentMw : 0;
            return PresentMw + ((laterMw - PresentMw) * Real.Min(1, hoursAhead / FirstDayHours));
        }

        double scale = (Real.Abs(usualMw) + floorMw) / (Real.Abs(usualNowMw) + floorMw);
        double spikeHours = isLoad ? SpikeHours : memoryHours;
        return usualMw + (scale * ((aboveMw * memoryHours / (memoryHours + hoursAhead)) + ((PresentMw - usualNowMw - aboveMw) * spikeHours / (spikeHours + hoursAhead))));
    }

    /// <summary>Moves what it has learned to later hours, when the true time becomes known.</summary>
    public void Shift(int hours)
    {
        for (; hours > 0; hours--)
        {
            Rotate(MeanMw);
            Rotate(Days);
        }

        watchedMs = 0;
        sumMwMs = 0;
    }

    private static void Rotate(float[] values)
    {
        float last = values[Hours - 1];
        for (int at = Hours - 1; at > 0; at--)
        {
            values[at] = values[at - 1];
        }

        values[0] = last;
    }

    private void CloseHour()
    {
        if (watchedMs >= LeastWatchedMs)
        {
            int at = (int)(hour % Hours);
            double missShare = Real.Min(MostMissShare, Real.Abs((sumMwMs / watchedMs) - MeanMw[at]) / (2 * floorMw));
            ErrorShare += Days[at] == 0 ? 0 : (missShare - ErrorShare) / ErrorHours;
            Days[at] += Days[at] < MostDays ? 1 : 0;
            MeanMw[at] += (float)(((sumMwMs / watchedMs) - MeanMw[at]) / Days[at]);
        }

        watchedMs = 0;
        sumMwMs = 0;
        floorMw = 1e-9;
        foreach (float meanMw in MeanMw)
        {
            floorMw += 0.5 * Real.Abs(meanMw) / Hours;
        }
    }
}
