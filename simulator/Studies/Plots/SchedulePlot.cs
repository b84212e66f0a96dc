using Basepoint.Studies.Scheduling;
using OxyPlot.Axes;

namespace Basepoint.Studies.Plots;

/// <summary>The units' outputs stacked under the demand, the steadiest at the bottom. What sticks out above the demand is the loss.</summary>
internal static class SchedulePlot
{
    public static Chart Draw(Schedule schedule, Timeline timeline, string title, string subtitle)
    {
        ScheduleProblem problem = schedule.Problem;
        var power = PowerUnit.Of(problem.Fleet);
        var chart = new TimeChart(timeline, title, subtitle);
        chart.Chart.AddAxis<LinearAxis>(AxisPosition.Left, power.Name).MinimumPadding = 0;
        double[][] outputsMw = [.. schedule.Steps.Select(step => step.OutputsMw)];
        chart.Stack(UnitBand.Of(problem.Fleet, outputsMw).Select((band, index) => ((string?)band.Name, Chart.Shade(index), band.Series(outputsMw, power))));
        double[] demands = [.. problem.DemandsMw.Select(power.From)];
        chart.Line("Demand", Chart.Ink, chart.Stairs(demands));
        chart.MarkMisses(at => schedule.Steps[at].MissMw > 0, demands);
        return chart.Chart;
    }
}
