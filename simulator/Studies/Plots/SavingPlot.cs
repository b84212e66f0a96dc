using OxyPlot;
using OxyPlot.Axes;

namespace Basepoint.Studies.Plots;

/// <summary>What a controller has saved against each rule as time passes, and below that, when it gained or lost against the best.</summary>
internal static class SavingPlot
{
    /// <param name="rules">Each with the saving up to the end of each interval.</param>
    /// <param name="best">The place of the cheapest rule.</param>
    /// <param name="currency">Null if the case names none.</param>
    /// <param name="timeline">The intervals.</param>
    /// <param name="title">The result.</param>
    /// <param name="subtitle">What was run.</param>
    public static Chart Draw((string Name, double[] Saved)[] rules, int best, string? currency, Timeline timeline, string title, string subtitle)
    {
        var chart = new TimeChart(timeline, title, subtitle, height: 640);
        string inCurrency = currency is null ? "" : ", " + currency;
        LinearAxis total = chart.Chart.AddAxis<LinearAxis>(AxisPosition.Left, "Saved so far" + inCurrency);
        (total.Key, total.StartPosition) = ("total", 0.32);
        LinearAxis rate = chart.Chart.AddAxis<LinearAxis>(AxisPosition.Left, "An hour" + inCurrency);
        (rate.Key, rate.EndPosition, rate.IntervalLength) = ("rate", 0.27, 28);

        int[] ends = [.. Enumerable.Range(1, timeline.Count).Where(end => end % chart.PerColumn == 0 || end == timeline.Count)];
        foreach ((int index, (string name, double[] saved)) in rules.Index())
        {
            DataPoint[] points = [new(0, 0), .. ends.Select(end => new DataPoint(end, saved[end - 1]))];
            chart.Line("Against " + name, Chart.Colour(index), points, total.Key).StrokeThickness = index == best ? 3 : 1.5;
        }

        double[] running = rules[best].Saved;
        DataPoint[] steps = chart.Stairs([.. running.Select((saved, at) => (saved - (at > 0 ? running[at - 1] : 0)) / timeline.Hours)]);
        IEnumerable<DataPoint> Part(Func<double, double> of) => steps.Select(point => new DataPoint(point.X, of(point.Y)));
        chart.Area("Gained on the best rule", Chart.Muted, Part(_ => 0), Part(saved => Math.Max(0, saved)), rate.Key);
        chart.Area("Lost to it", TimeChart.Alarm, Part(_ => 0), Part(saved => Math.Min(0, saved)), rate.Key);
        return chart.Chart;
    }
}
