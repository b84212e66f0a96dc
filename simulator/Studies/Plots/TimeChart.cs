using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Basepoint.Studies.Plots;

/// <summary>A chart over a timeline, whose x is the count of intervals. A long timeline is drawn in columns that each hold several.</summary>
internal sealed class TimeChart
{
    public static readonly OxyColor Alarm = OxyColor.Parse("#C81E1E");

    private const int MostColumns = 750;
    private const int MostDays = 125;

    private readonly Timeline timeline;

    public TimeChart(Timeline timeline, string title, string subtitle, int height = 560)
    {
        this.timeline = timeline;

        // Long columns hold whole days or weeks, or they would beat against the daily or weekly swing.
        int least = (timeline.Count + MostColumns - 1) / MostColumns;
        double days = timeline.Count * timeline.Hours / 24;
        int period = (int)Math.Max(1, Math.Round((days > MostDays ? 7 * 24 : 24) / timeline.Hours));
        PerColumn = least > 1 && days > 32 ? (least + period - 1) / period * period : least;
        string means = PerColumn == 1 ? "" : (PerColumn * timeline.Hours) switch { 24 => "; daily means", 7 * 24 => "; weekly means", _ => $"; means of {PerColumn} intervals" };
        Chart = new Chart(title, subtitle + means, height);
        Chart.AddAxis<TimeAxis>(AxisPosition.Bottom, timeline.Times is null ? "Hours from the start" : "").Span(timeline);
    }

    public Chart Chart { get; }

    /// <summary>The intervals in one column.</summary>
    public int PerColumn { get; }

    /// <summary>Piles bands up from 0, and their negative parts down from it.</summary>
    public void Stack(IEnumerable<(string? Name, OxyColor Colour, double[] Values)> bands)
    {
        (double[] above, double[] below) = (new double[timeline.Count], new double[timeline.Count]);
        foreach ((string? name, OxyColor colour, double[] values) in bands)
        {
            Pile(name, colour, above, [.. values.Select(value => Math.Max(0, value))]);
            if (values.Min() < 0)
            {
                Pile(null, colour, below, [.. values.Select(value => Math.Min(0, value))]);
            }
        }
    }

    public LineSeries Line(string? name, OxyColor colour, IEnumerable<DataPoint> points, string? axis = null)
    {
        LineSeries line = Chart.Add(name, new LineSeries { Color = colour, StrokeThickness = timeline.Count / PerColumn > 200 ? 1 : 2, MinimumSegmentLength = 0, YAxisKey = axis });
        line.Points.AddRange(points);
        return line;
    }

    public void Area(string? name, OxyColor colour, IEnumerable<DataPoint> low, IEnumerable<DataPoint> high, string? axis = null)
    {
        AreaSeries area = Chart.Add(name, new AreaSeries { Fill = colour, Color = colour, Color2 = colour, StrokeThickness = 0, MinimumSegmentLength = 0, YAxisKey = axis });
        area.Points2.AddRange(low);
        area.Points.AddRange(high);
    }

    /// <summary>Marks the first missed interval of each column, at that height.</summary>
    public void MarkMisses(Func<int, bool> isMissed, double[] heights)
    {
        IEnumerable<int> missed = Enumerable.Range(0, timeline.Count).Where(isMissed).DistinctBy(at => at / PerColumn);
        Chart.AddMarkers("Not met", missed.Select(at => new DataPoint(at + 0.5, heights[at])), MarkerType.Diamond, 6, Alarm, OxyColors.White);
    }

    /// <summary>A level step for each column: its mean, unless told otherwise.</summary>
    public DataPoint[] Stairs(double[] values, Func<double[], double>? ofColumn = null) =>
    [
        .. values.Chunk(PerColumn).SelectMany((column, index) =>
        {
            double level = ofColumn?.Invoke(column) ?? column.Average();
            return new DataPoint[] { new(index * PerColumn, level), new((index * PerColumn) + column.Length, level) };
        }),
    ];

    private void Pile(string? name, OxyColor colour, double[] level, double[] band)
    {
        DataPoint[] low = Stairs(level);
        for (int at = 0; at < level.Length; at++)
        {
            level[at] += band[at];
        }

        Area(name, colour, low, Stairs(level));
    }
}
