using Basepoint.Model;
using Basepoint.Solving;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Basepoint.Studies.Plots;

/// <summary>A row for each unit: its output among its limits, ramp window and zones. The picture grows with the fleet.</summary>
internal static class DispatchPlot
{
    private const double HalfBar = 0.33;

    public static Chart Draw(DispatchProblem problem, double[] outputsMw, string subtitle)
    {
        Fleet fleet = problem.Fleet;
        int[] units = [.. Enumerable.Range(0, fleet.UnitCount)];
        var power = PowerUnit.Of(fleet);
        int rowHeight = Math.Clamp(480 / units.Length, 15, 44);
        var chart = new Chart($"{Chart.Plain(fleet.Name, 60)} at {Chart.Number(power.From(problem.DemandMw))} {power.Name}", subtitle, 205 + (rowHeight * units.Length));
        AddPowerAxes(chart, power, Math.Min(fleet.MinMw.Min(), outputsMw.Min()), Math.Max(fleet.MaxMw.Max(), outputsMw.Max()), onTopToo: units.Length > 30);
        AddRowAxis(chart, AxisPosition.Left, "", [.. fleet.Ids.Select(id => Chart.Plain(id, 28))]);
        AddRowAxis(chart, AxisPosition.Right, "Output, " + power.Name, [.. outputsMw.Select(mw => Chart.Number(power.From(mw), 5))]);

        int[] ramped = [.. units.Where(unit => fleet.HasInitial[unit])];
        chart.AddBoxes("Limits", units.Select(unit => Bar(unit, fleet.MinMw[unit], fleet.MaxMw[unit])), OxyColor.Parse("#D5DAE0"));
        chart.AddBoxes("Within ramp", ramped.Select(unit => Bar(unit, problem.LowMw[unit], problem.HighMw[unit])), OxyColor.Parse("#9CCDF0"));
        chart.AddBoxes("Prohibited zone", units.SelectMany(unit => ZoneBars(fleet, unit)), OxyColor.Parse("#E8894A"));

        double size = Math.Min(rowHeight * 0.3, 6.5);
        chart.AddMarkers("Initial output", ramped.Select(unit => new DataPoint(fleet.InitialMw[unit], unit)), MarkerType.Circle, size * 0.8, OxyColors.White, Chart.Muted);
        chart.AddMarkers("Output", units.Select(unit => new DataPoint(outputsMw[unit], unit)), MarkerType.Diamond, size * 0.85, Chart.Ink, Chart.Ink);
        return chart;
    }

    private static RectangleBarItem Bar(int unit, double fromMw, double toMw) => new(fromMw, unit - HalfBar, toMw, unit + HalfBar);

    /// <summary>A zone may stick out of the limits, where it means nothing.</summary>
    private static IEnumerable<RectangleBarItem> ZoneBars(Fleet fleet, int unit)
    {
        Zones zones = fleet.Zones;
        return Enumerable.Range(zones.Start[unit], zones.Start[unit + 1] - zones.Start[unit])
            .Select(zone => Bar(unit, Math.Max(zones.FromMw[zone], fleet.MinMw[unit]), Math.Min(zones.ToMw[zone], fleet.MaxMw[unit])))
            .Where(bar => bar.X0 < bar.X1);
    }

    private static void AddPowerAxes(Chart chart, PowerUnit power, double lowestMw, double highestMw, bool onTopToo)
    {
        double fromMw = Math.Min(0, lowestMw);
        double marginMw = highestMw > fromMw ? 0.02 * (highestMw - fromMw) : 1;
        foreach (AxisPosition position in onTopToo ? [AxisPosition.Bottom, AxisPosition.Top] : new[] { AxisPosition.Bottom })
        {
            LinearAxis axis = chart.AddAxis<LinearAxis>(position, position == AxisPosition.Bottom ? power.Name : "");
            axis.LabelFormatter = mw => Chart.Number(power.From(mw), 11);
            axis.Minimum = fromMw - marginMw;
            axis.Maximum = highestMw + marginMw;
        }
    }

    private static void AddRowAxis(Chart chart, AxisPosition position, string title, string[] labels)
    {
        LinearAxis axis = chart.AddAxis<LinearAxis>(position, title);
        (axis.Minimum, axis.Maximum) = (-0.7, labels.Length - 0.3);
        (axis.StartPosition, axis.EndPosition) = (1, 0);
        axis.MajorStep = axis.MinorStep = 1;
        axis.MajorTickSize = 2;
        axis.LabelFormatter = row => labels.ElementAtOrDefault((int)Math.Round(row)) ?? "";
    }
}
