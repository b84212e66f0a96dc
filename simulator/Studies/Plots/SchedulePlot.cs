using Basepoint.Studies.Scheduling;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Basepoint.Studies.Plots;

/// <summary>The units' outputs stacked under the demand, the steadiest at the bottom. What sticks out above the demand is the loss.</summary>
internal static class SchedulePlot
{
    private const int MostBands = 12;
    private const int MostColumns = 400;

    public static Chart Draw(Schedule schedule, string[]? times, string title, string subtitle)
    {
        ScheduleProblem problem = schedule.Problem;
        int group = IntervalsPerColumn(problem);
        var chart = new Chart(title, group == 1 ? subtitle : $"{subtitle}; means of {group} intervals");
        AddTimeAxis(chart, problem, times);
        LinearAxis power = chart.AddAxis<LinearAxis>(AxisPosition.Left, "MW");
        power.MinimumPadding = 0;
        (double[] aboveMw, double[] belowMw) = (new double[problem.Count], new double[problem.Count]);
        foreach ((int index, (string name, int[] units)) in Bands(schedule).Index())
        {
            OxyColor colour = index < 8 ? Chart.Colour(index) : OxyColor.Interpolate(Chart.Colour(index), OxyColors.White, 0.55);
            double[] bandMw = [.. schedule.Steps.Select(step => units.Sum(unit => step.OutputsMw[unit]))];
            Stack(chart, name, colour, aboveMw, [.. bandMw.Select(mw => Math.Max(0, mw))], group);
            if (bandMw.Min() < 0)
            {
                Stack(chart, null, colour, belowMw, [.. bandMw.Select(mw => Math.Min(0, mw))], group);
            }
        }

        chart.Add("Demand", new LineSeries { Color = Chart.Ink, StrokeThickness = problem.Count > 200 ? 1 : 2, MinimumSegmentLength = 0 }).Points.AddRange(Stairs(problem.DemandsMw, group));
        IEnumerable<int> missed = Enumerable.Range(0, problem.Count).Where(at => schedule.Steps[at].MissMw > 0).DistinctBy(at => at / group);
        chart.AddMarkers("Not met", missed.Select(at => new DataPoint(at + 0.5, problem.DemandsMw[at])), MarkerType.Diamond, 6, OxyColor.Parse("#C81E1E"), OxyColors.White);
        return chart;
    }

    /// <summary>Long columns hold whole days, or they would beat against the daily swing.</summary>
    private static int IntervalsPerColumn(ScheduleProblem problem)
    {
        int least = (problem.Count + MostColumns - 1) / MostColumns;
        int day = (int)Math.Max(1, Math.Round(24 / problem.Hours));
        return least > 1 && 4 * least > day ? (least + day - 1) / day * day : least;
    }

    /// <summary>A large fleet's smaller units share one band.</summary>
    private static IEnumerable<(string Name, int[] Units)> Bands(Schedule schedule)
    {
        double Mean(int unit) => schedule.Steps.Average(step => Math.Abs(step.OutputsMw[unit]));
        double Swing(int unit) => (schedule.Steps.Max(step => step.OutputsMw[unit]) - schedule.Steps.Min(step => step.OutputsMw[unit])) / (Mean(unit) + 1e-9);
        int[] units = [.. Enumerable.Range(0, schedule.Problem.Units).OrderByDescending(Mean)];
        int named = units.Length <= MostBands ? units.Length : MostBands - 1;
        IEnumerable<(string, int[])> own = units[..named].OrderBy(Swing).Select(unit => (schedule.Problem.Fleet.Ids[unit], new[] { unit }));
        return named == units.Length ? own : own.Append(($"{units.Length - named} other units", units[named..]));
    }

    private static void Stack(Chart chart, string? name, OxyColor colour, double[] levelMw, double[] bandMw, int group)
    {
        AreaSeries area = chart.Add(name, new AreaSeries { Fill = colour, Color = colour, Color2 = colour, StrokeThickness = 0, MinimumSegmentLength = 0 });
        area.Points2.AddRange(Stairs(levelMw, group));
        for (int at = 0; at < levelMw.Length; at++)
        {
            levelMw[at] += bandMw[at];
        }

        area.Points.AddRange(Stairs(levelMw, group));
    }

    private static IEnumerable<DataPoint> Stairs(double[] valuesMw, int group) =>
        valuesMw.Chunk(group).SelectMany((chunk, index) => new DataPoint[] { new(index * group, chunk.Average()), new((index * group) + chunk.Length, chunk.Average()) });

    private static void AddTimeAxis(Chart chart, ScheduleProblem problem, string[]? times)
    {
        LinearAxis axis = chart.AddAxis<LinearAxis>(AxisPosition.Bottom, times is null ? "Hours from the start" : "");
        (axis.Minimum, axis.Maximum) = (0, problem.Count);
        int labels = times is null ? 12 : Math.Clamp(90 / (Math.Min(25, times.Max(time => time.Length)) + 2), 2, 12);
        int least = (problem.Count + labels - 1) / labels;
        axis.MajorStep = axis.MinorStep = least <= 4 ? least : least <= 12 ? least + (least % 2) : (least + 11) / 12 * 12;
        axis.LabelFormatter = at => times is null ? Chart.Number(at * problem.Hours, 5) : Chart.Plain(times.ElementAtOrDefault((int)Math.Round(at)) ?? "", 25);
    }
}
