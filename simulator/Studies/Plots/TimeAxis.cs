using System.Globalization;
using OxyPlot.Axes;

namespace Basepoint.Studies.Plots;

/// <summary>An axis of intervals. With dates, its ticks fall on whole hours, days or months.</summary>
internal sealed class TimeAxis : LinearAxis
{
    private const int MostTicks = 13;

    /// <summary>From the finest to the coarsest: which starts get a tick, and their label.</summary>
    private static readonly (Func<DateTime, long> Period, string Format)[] Rulers =
    [
        .. new[] { 1, 2, 3, 6 }.Select(hours => ((Func<DateTime, long>)(start => start.Ticks / (hours * TimeSpan.TicksPerHour)), "HH:mm")),
        .. new[] { 1, 2, 7, 14 }.Select(days => ((Func<DateTime, long>)(start => start.Ticks / (days * TimeSpan.TicksPerDay)), days == 1 ? "ddd d MMM" : "d MMM")),
        .. new[] { 1, 3, 12 }.Select(months => ((Func<DateTime, long>)(start => ((12 * start.Year) + start.Month - 1) / months), months == 1 ? "MMM" : "MMM yyyy")),
    ];

    private Dictionary<int, string> labels = [];

    public void Span(Timeline timeline)
    {
        (Minimum, Maximum) = (0, timeline.Count);
        labels = (timeline.Starts is { } starts ? OnTheCalendar(starts, timeline.Minutes) : null) ?? Evenly(timeline);
        LabelFormatter = at => labels.GetValueOrDefault((int)Math.Round(at), "");
    }

    public override void GetTickValues(out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
    {
        majorLabelValues = majorTickValues = [.. labels.Keys.Select(at => (double)at)];
        minorTickValues = [];
    }

    private static Dictionary<int, string>? OnTheCalendar(DateTime[] starts, double minutes)
    {
        DateTime before = starts[0].Ticks > minutes * TimeSpan.TicksPerMinute ? starts[0].AddMinutes(-minutes) : starts[0];
        foreach ((Func<DateTime, long> period, string format) in Rulers)
        {
            int[] ticks = [.. Enumerable.Range(0, starts.Length).Where(at => period(starts[at]) != period(at == 0 ? before : starts[at - 1])).Take(MostTicks + 1)];
            if (ticks.Length <= (format.Length > 6 ? 9 : MostTicks))
            {
                return ticks.Length < 2 ? null : ticks.ToDictionary(at => at, at => Label(starts[at], format));
            }
        }

        return null;
    }

    /// <summary>Among hours, midnight names its day.</summary>
    private static string Label(DateTime start, string format) => start.ToString(format == "HH:mm" && start.TimeOfDay == TimeSpan.Zero ? "d MMM" : format, CultureInfo.InvariantCulture);

    private static Dictionary<int, string> Evenly(Timeline timeline)
    {
        string[]? times = timeline.Times;
        int count = times is null ? 12 : Math.Clamp(90 / (Math.Min(25, times.Max(time => time.Length)) + 2), 2, 12);
        int least = (timeline.Count + count - 1) / count;
        int step = least <= 4 ? least : least <= 12 ? least + (least % 2) : (least + 11) / 12 * 12;
        return Enumerable.Range(0, (timeline.Count / step) + 1).Select(tick => tick * step)
            .ToDictionary(at => at, at => times is null ? Chart.Number(at * timeline.Hours, 5) : Chart.Plain(times.ElementAtOrDefault(at) ?? "", 25));
    }
}
