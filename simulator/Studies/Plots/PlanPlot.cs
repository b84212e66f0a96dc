using Basepoint.Model;
using Basepoint.Studies.Planning;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Basepoint.Studies.Plots;

/// <summary>A plan in panels over one time axis: the sources stacked under the load, the charge, the price, and which sets run.</summary>
internal sealed class PlanPlot
{
    private const int MostRows = 20;

    /// <summary>A thin line, so that nobody takes it for a run.</summary>
    private const double OutageThickness = 0.2;

    // In pixels.
    private const int PowerHeight = 320;
    private const int SmallHeight = 95;
    private const int RowHeight = 17;
    private const int Gap = 18;
    private const int Margins = 170;

    // Each kind keeps to a family of colours: earth for what burns fuel, sun and sea for renewables, violet for storage, blue for the grid.
    private static readonly string[] UnitColours = ["#8A6A4F", "#C0561F", "#8E9AA6", "#E09A6B", "#7A2E2E", "#B8A990", "#3E4C59", "#D9777F", "#8C7A00", "#CBD2D9", "#A3683A", "#69757F"];
    private static readonly string[] RenewableColours = ["#F2C230", "#2FA889", "#A8CF5A", "#1B6F5C"];
    private static readonly string[] BatteryColours = ["#8E5BB5", "#DB7FC0", "#54307A"];
    private static readonly OxyColor GridColour = OxyColor.Parse("#2F80C3");
    private static readonly OxyColor ExportColour = OxyColor.Parse("#7FC4E8");
    private static readonly OxyColor CurtailedColour = OxyColor.Parse("#FBEFC0");

    private readonly PlanTally tally;
    private readonly PlanResult plan;
    private readonly Fleet fleet;
    private readonly PowerUnit power;
    private readonly UnitBand[] bands;
    private readonly TimeChart chart;
    private readonly int panelsHeight;
    private int usedHeight;

    private PlanPlot(PlanTally tally, Timeline timeline, string title, string subtitle)
    {
        (this.tally, plan, fleet, power) = (tally, tally.Plan, tally.Fleet, PowerUnit.Of(tally.Fleet));
        bands = UnitBand.Of(fleet, plan.OutputsMw);
        panelsHeight = PowerHeight + new[] { ChargeHeight, PriceHeight, RunningHeight }.Where(height => height > 0).Sum(height => Gap + height);
        chart = new TimeChart(timeline, title, subtitle, panelsHeight + Margins);
    }

    private int ChargeHeight => fleet.Batteries.Length > 0 ? SmallHeight : 0;

    private int PriceHeight => fleet.Grid is null ? 0 : SmallHeight;

    private int RunningHeight => !fleet.AnyMayStop && plan.Problem.UnitMaxMw is null ? 0 : fleet.UnitCount > MostRows ? SmallHeight : RowHeight * fleet.UnitCount;

    public static Chart Draw(PlanTally tally, Timeline timeline, string title, string subtitle)
    {
        var plot = new PlanPlot(tally, timeline, title, subtitle);
        plot.DrawPower();
        plot.DrawCharge();
        plot.DrawPrices();
        plot.DrawRunning();
        return plot.chart.Chart;
    }

    private static OxyColor Pick(string[] colours, int index) => OxyColor.Parse(colours[index % colours.Length]);

    private double[] Series(Func<int, double> value) => [.. tally.Intervals.Select(value)];

    /// <summary>The next panel down.</summary>
    private LinearAxis AddPanel(string key, string title, int height)
    {
        LinearAxis axis = chart.Chart.AddAxis<LinearAxis>(AxisPosition.Left, title);
        (axis.Key, axis.IntervalLength) = (key, height < PowerHeight ? 28 : axis.IntervalLength);
        (axis.StartPosition, axis.EndPosition) = (1 - ((double)(usedHeight + height) / panelsHeight), 1 - ((double)usedHeight / panelsHeight));
        usedHeight += height + Gap;
        return axis;
    }

    private void DrawPower()
    {
        AddPanel("power", power.Name + (fleet.Batteries.Length > 0 ? "; charging is below 0" : ""), PowerHeight);
        chart.Stack(Sources().Where(source => source.Values.Any(value => Math.Abs(value) > power.From(1e-6))));
        double[] loads = Series(at => power.From(plan.Problem.LoadMw[at]));
        chart.Line(null, OxyColors.White, chart.Stairs(loads)).StrokeThickness *= 1.7;
        chart.Line("Load", Chart.Ink, chart.Stairs(loads));
        chart.MarkMisses(tally.IsMissed, loads);
    }

    private IEnumerable<(string? Name, OxyColor Colour, double[] Values)> Sources()
    {
        double[] Outputs(int resource) => Series(at => power.From(plan.OutputsMw[at][resource]));
        foreach ((int index, UnitBand band) in bands.Index())
        {
            yield return (band.Name, Pick(UnitColours, index), band.Series(plan.OutputsMw, power));
        }

        if (fleet.Grid is { } grid)
        {
            yield return (grid.Id + " import", GridColour, [.. Outputs(fleet.GridIndex).Select(value => Math.Max(0, value))]);
        }

        foreach ((int index, Renewable renewable) in fleet.Renewables.Index())
        {
            yield return (renewable.Id, Pick(RenewableColours, index), Outputs(fleet.FirstRenewable + index));
        }

        foreach ((int index, Battery battery) in fleet.Batteries.Index())
        {
            yield return (battery.Id, Pick(BatteryColours, index), Outputs(fleet.FirstBattery + index));
        }

        if (fleet.Grid is not null)
        {
            yield return (fleet.Grid.Id + " export", ExportColour, [.. Outputs(fleet.GridIndex).Select(value => Math.Min(0, value))]);
        }

        yield return ("Curtailed", CurtailedColour, Series(at => power.From(tally.CurtailedMw(at))));
    }

    private void DrawCharge()
    {
        if (ChargeHeight == 0)
        {
            return;
        }

        LinearAxis axis = AddPanel("charge", "Charge, %", ChargeHeight);
        (axis.Minimum, axis.Maximum, axis.MajorStep) = (0, 100, 50);
        foreach ((int index, Battery battery) in fleet.Batteries.Index())
        {
            OxyColor colour = Pick(BatteryColours, index);
            double[] percent = Series(at => 100 * plan.SocShare[at][index]);
            if (chart.PerColumn * plan.Problem.Hours >= 6)
            {
                DrawSwing(colour, percent, axis.Key);
            }
            else
            {
                DataPoint[] ends = [new(0, 100 * battery.InitialSocShare), .. percent.Select((value, at) => new DataPoint(at + 1, value))];
                chart.Area(null, OxyColor.FromAColor(50, colour), [new(0, 0), new(percent.Length, 0)], ends, axis.Key);
                chart.Line(null, colour, ends, axis.Key);
            }
        }
    }

    /// <summary>A mean alone would hide how far the value swings within a long column.</summary>
    private void DrawSwing(OxyColor colour, double[] values, string axis)
    {
        chart.Area(null, OxyColor.FromAColor(60, colour), chart.Stairs(values, column => column.Min()), chart.Stairs(values, column => column.Max()), axis);
        chart.Line(null, colour, chart.Stairs(values), axis);
    }

    private void DrawPrices()
    {
        if (fleet.Grid is not { } grid)
        {
            return;
        }

        LinearAxis axis = AddPanel("price", $"{Chart.Plain(fleet.Currency ?? "Price", 8)}/MWh", PriceHeight);
        if (grid.MaxExportMw > 0)
        {
            chart.Line(null, ExportColour, chart.Stairs(Series(tally.ExportPrice)), axis.Key);
        }

        DrawSwing(GridColour, Series(tally.ImportPrice), axis.Key);
    }

    private void DrawRunning()
    {
        if (RunningHeight == 0)
        {
            return;
        }

        LinearAxis axis = AddPanel("running", fleet.UnitCount < 3 ? "" : "Running", RunningHeight);
        if (fleet.UnitCount > MostRows)
        {
            (axis.Minimum, axis.MinimumMajorStep) = (0, 1);
            DrawSwing(Pick(UnitColours, 0), Series(at => tally.Units.Count(unit => tally.Runs(at, unit))), axis.Key);
            return;
        }

        (axis.StartPosition, axis.EndPosition) = (axis.EndPosition, axis.StartPosition);
        (axis.Minimum, axis.Maximum, axis.MajorStep, axis.MinorStep) = (-0.5, fleet.UnitCount - 0.5, 1, 1);
        axis.LabelFormatter = row => Chart.Plain(fleet.Ids.ElementAtOrDefault((int)Math.Round(row)) ?? "", 16);
        foreach (int unit in tally.Units)
        {
            OxyColor colour = Pick(UnitColours, Array.FindIndex(bands, band => band.Units.Contains(unit)));
            DrawBars(null, unit, colour, Series(at => tally.Runs(at, unit) ? 1 : 0), axis.Key);
        }

        int[] outages = [.. tally.Units.Where(unit => tally.Intervals.Any(at => tally.IsOut(at, unit)))];
        Array.ForEach(outages, unit => DrawBars(unit == outages[0] ? "Out of service" : null, unit, TimeChart.Alarm, Series(at => tally.IsOut(at, unit) ? OutageThickness : 0), axis.Key));
    }

    /// <summary>A bar is as thick as the share of its column's time.</summary>
    private void DrawBars(string? name, int row, OxyColor colour, double[] isOn, string axis)
    {
        RectangleBarSeries bars = chart.Chart.Add(name, new RectangleBarSeries { FillColor = colour, StrokeThickness = 0, LabelFormatString = null, YAxisKey = axis });
        foreach (DataPoint[] step in chart.Stairs(isOn).Chunk(2).Where(step => step[0].Y > 0))
        {
            var bar = new RectangleBarItem(step[0].X, row - (0.38 * step[0].Y), step[1].X, row + (0.38 * step[0].Y));
            if (bars.Items.Count > 0 && bars.Items[^1] is var last && last.X1 == bar.X0 && last.Y0 == bar.Y0)
            {
                last.X1 = bar.X1;
            }
            else
            {
                bars.Items.Add(bar);
            }
        }
    }
}
