using Basepoint.Control.Resources;
using Basepoint.Horizon.Forecasts;
using Basepoint.Numerics;

namespace Basepoint.Horizon.Live;

/// <summary>Meters the peak as the utility does: the highest mean import over an interval of the clock, in a month or for good.</summary>
internal sealed class PeakMeter(LiveGrid grid, double intervalMinutes)
{
    private readonly long intervalMs = (long)Real.Max(1000, intervalMinutes * SiteClock.MinuteMs);
    private long interval = -1;
    private long watchedMs;
    private double drawnMwMs;

    public double HighestMw { get; set; }

    /// <summary>The month that <see cref="HighestMw"/> is of.</summary>
    public int Month { get; set; } = -1;

    /// <summary>False once a monthly peak has started again, since what was paid for belongs to the month before.</summary>
    public bool IsFirstPeriod { get; set; } = true;

    public void Restart()
    {
        HighestMw = drawnMwMs = watchedMs = 0;
        IsFirstPeriod = true;
    }

    /// <summary>Takes an import that stands for the time just gone.</summary>
    public void Observe(SiteClock clock, long spanMs)
    {
        double importMw = grid.IsIslanded ? 0 : Real.Max(0, grid.IsMetered ? grid.MeasuredMw : grid.OutputMw);
        long now = clock.NowMs / intervalMs;
        long intoMs = clock.NowMs % intervalMs;
        if (now != interval)
        {
            // An interval that was hardly watched counts for what was seen of it.
            drawnMwMs += now == interval + 1 && spanMs > intoMs ? importMw * (spanMs - intoMs) : 0;
            HighestMw = Real.Max(HighestMw, drawnMwMs / intervalMs);
            drawnMwMs = watchedMs = 0;
            spanMs = interval < 0 ? 0 : spanMs < intoMs ? spanMs : intoMs;
            interval = now;
            FollowMonth(clock);
        }

        drawnMwMs += importMw * spanMs;
        watchedMs += spanMs;
    }

    /// <summary>The import that keeps the present interval's mean to a level, and is never above it.</summary>
    public double AllowedMw(long nowMs, double levelMw) => Real.Clamp(levelMw - ((drawnMwMs - (levelMw * watchedMs)) / (intervalMs - (nowMs % intervalMs))), 0, levelMw);

    private void FollowMonth(SiteClock clock)
    {
        int month = clock.IsSet ? SiteClock.MonthOf(clock.NowMs) : Month;
        if (grid.Grid.PeakIsMonthly && Month >= 0 && month != Month)
        {
            HighestMw = 0;
            IsFirstPeriod = false;
        }

        Month = month;
    }
}
