using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Basepoint.Studies.Plots;

/// <summary>One solver's best objective, after so many evaluations. Values that are not finite are left out.</summary>
internal sealed record Convergence(string Solver, IReadOnlyList<(double Evaluations, double Value)> Steps);

/// <summary>How several solvers close in on the optimum.</summary>
internal static class ConvergencePlot
{
    /// <summary>Nearer than this, in percent, is within the optimum's own proof.</summary>
    private const double FloorPercent = 1e-5;
    private const int MostSteps = 1000;

    /// <summary>With an optimum, the distance above it goes on a logarithmic scale, where the late gains still show.</summary>
    public static Chart Draw(string title, string subtitle, string valueTitle, IReadOnlyList<Convergence> curves, double? optimum)
    {
        var chart = new Chart(title, subtitle);
        LinearAxis effort = chart.AddAxis<LinearAxis>(AxisPosition.Bottom, "Evaluations");
        (effort.Minimum, effort.MaximumPadding) = (0, 0.01);
        Func<double, double> height = value => value;
        if (optimum is { } least && least != 0)
        {
            height = value => Math.Max(100 * (value - least) / Math.Abs(least), FloorPercent);
            AddDistanceAxis(chart, least, [.. curves.SelectMany(curve => curve.Steps).Select(step => height(step.Value)).Where(double.IsFinite).DefaultIfEmpty(1)]);
        }
        else
        {
            chart.AddAxis<LinearAxis>(AxisPosition.Left, valueTitle);
        }

        for (int index = 0; index < curves.Count; index++)
        {
            var steps = curves[index].Steps.Where(step => double.IsFinite(step.Value)).ToList();
            int stride = 1 + (steps.Count / MostSteps);
            LineSeries line = chart.Add(curves[index].Solver, new LineSeries
            {
                Color = Chart.Colour(index),
                StrokeThickness = 2,
                LineStyle = index % 2 == 0 ? LineStyle.Solid : LineStyle.Dash,
                MarkerType = steps.Count <= 2 ? Chart.Marker(index) : MarkerType.None,
                MarkerFill = Chart.Colour(index),
                MarkerSize = 5,
            });
            line.Points.AddRange(steps.Where((_, at) => at % stride == 0 || at == steps.Count - 1).Select(step => new DataPoint(step.Evaluations, height(step.Value))));
        }

        return chart;
    }

    private static void AddDistanceAxis(Chart chart, double optimum, double[] percents)
    {
        LogarithmicAxis axis = chart.AddAxis<LogarithmicAxis>(AxisPosition.Left, $"Above the optimum of {Chart.Number(optimum)}");
        axis.Minimum = Math.Pow(10, Math.Floor(Math.Log10(percents.Min()) + 1e-9)) / 1.3;
        axis.Maximum = Math.Max(percents.Max() * 1.3, axis.Minimum * 15);
        axis.LabelFormatter = percent => Chart.Number(percent, 3) + "%";
    }
}
