using System.Text.Json;
using Basepoint.Model;
using Basepoint.Plant.Backtesting;
using Basepoint.Plant.Physics;
using Basepoint.Plant.Running;
using Basepoint.Solving;
using Basepoint.Studies.Planning;
using Basepoint.Studies.Plots;

namespace Basepoint.Cli.Output;

/// <summary>A finished backtest, and its forms for programs: JSON and CSV.</summary>
/// <param name="Plant">The one that the controller ran.</param>
/// <param name="Own">The controller's totals.</param>
/// <param name="Rules">The rules' totals.</param>
/// <param name="Foresight">The plan that knows the whole profile.</param>
/// <param name="Timeline">The rows that count.</param>
/// <param name="CycleMs">How often each strategy decided.</param>
/// <param name="IsForecastPerfect">True if the controller was told the load and the weather.</param>
internal sealed record BacktestResult(SimulatedPlant Plant, Strategy Own, Strategy[] Rules, PlanResult Foresight, Timeline Timeline, int CycleMs, bool IsForecastPerfect)
{
    public Fleet Fleet => Plant.Fleet;

    public Strategy[] All => [Own, .. Rules];

    public Strategy BestRule => Rules.MinBy(rule => rule.Score)!;

    /// <summary>Null if no plan meets the profile.</summary>
    public double? ForesightCost => Foresight.Status == DispatchStatus.Unmet ? null : Foresight.ObjectiveValue;

    /// <summary>False if more time might find a cheaper plan, or one at all.</summary>
    public bool IsForesightProven => Foresight.Status == DispatchStatus.Optimal || Foresight.IsUnmetProven;

    public FuelUse FuelOf(Strategy strategy) => new(Fleet, unit => strategy.Station.Units[unit].BurntCost);

    public void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteNumberOrNull("foresightCost", ForesightCost);
        json.WriteNumberOrNull("foresightLowerBound", Foresight.LowerBound);
        json.WriteBoolean("foresightIsProven", IsForesightProven);
        json.WriteString("bestRule", BestRule.Name);
        json.WriteNumberOrNull("hours", Plant.NowS / 3600);
        json.WriteNumber("cycleMs", CycleMs);
        json.WriteNumberOrNull("demandMwh", Own.Station.DemandMwh);
        json.WriteNumber("violations", Plant.ViolationCount);
        json.WriteStrings("firstViolations", Plant.FirstViolations.Select(violation => SimulationReport.Describe(violation, PowerUnit.Megawatts)));
        json.WriteStrings("unitIds", Fleet.Ids);
        json.WriteString("fuelUnit", FuelOf(Own).Sum?.Measure);
        json.WriteStartArray("strategies");
        Array.ForEach(All, strategy => Write(json, strategy));
        json.WriteEndArray();
    }

    public CsvTable Tabulate()
    {
        string[] ids = [.. Enumerable.Range(0, Fleet.ResourceCount).Select(Fleet.ResourceId)];
        string[] columns = ["cost", "unservedMwh", .. ids.Select(id => id + ".mw"), .. Fleet.Batteries.Select(battery => battery.Id + ".socShare")];
        var table = new CsvTable(["time", "loadMw", .. All.SelectMany(strategy => columns.Select(column => $"{strategy.Name}.{column}"))]);
        for (int row = 0; row < Timeline.Count; row++)
        {
            table.Add([Timeline.Time(row), Foresight.Problem.LoadMw[row], .. All.SelectMany(strategy => Cells(strategy, row)).Select(cell => (object)Math.Round(cell, 6))]);
        }

        return table;
    }

    private static double[] Cells(Strategy strategy, int row)
    {
        Strategy.Tally end = strategy.Rows[row];
        Strategy.Tally start = row > 0 ? strategy.Rows[row - 1] : new(0, 0, 0, new double[end.EnergyMwh.Length], []);
        double hours = (end.AtS - start.AtS) / 3600;
        return [end.Cost - start.Cost, end.UnservedMwh - start.UnservedMwh, .. end.EnergyMwh.Zip(start.EnergyMwh, (to, from) => (to - from) / hours), .. end.SocShare];
    }

    private void Write(Utf8JsonWriter json, Strategy strategy)
    {
        Station station = strategy.Station;
        json.WriteStartObject();
        json.WriteString("name", strategy.Name);
        json.WriteNumberOrNull("totalCost", strategy.TotalCost);
        json.WriteNumberOrNull("fuelUsed", Fleet.UnitCount == 0 ? 0 : FuelOf(strategy).Sum?.Quantity);
        json.WriteNumber("starts", strategy.Crew.Starts);
        json.WriteNumbers("runHours", station.Units.Select(unit => Math.Round(unit.RunHours, 6)));
        json.WriteNumberOrNull("unservedMwh", Math.Round(station.UnservedMwh, 9));
        json.WriteNumberOrNull("curtailedMwh", Math.Round(station.CurtailedMwh, 9));
        json.WriteNumberOrNull("shortOfReserveMinutes", Math.Round(station.ShortOfReserveMinutes, 6));
        json.WriteNumberOrNull("surplusMwh", Math.Round(station.SurplusMwh, 9));
        json.WriteNumber("brokenTimers", strategy.Crew.BrokenTimers);
        json.WriteNumberOrNull("fuelCost", station.FuelCost);
        json.WriteNumberOrNull("startCost", station.StartCost);
        json.WriteNumberOrNull("runCost", station.RunCost);
        json.WriteNumberOrNull("wearCost", station.WearCost);
        json.WriteNumberOrNull("renewableCost", station.RenewableCost);
        json.WriteNumberOrNull("gridCost", station.GridCost);
        json.WriteNumberOrNull("chargeCost", strategy.ChargeCost);
        json.WriteNumberOrNull("peakMw", station.Grid?.PeakMw);
        if (strategy.Rule is { ChargeToShare: > 0 } charging)
        {
            json.WriteNumber("chargeToShare", charging.ChargeToShare);
        }

        if (strategy.Rule is { ShaveAboveMw: { } levelMw } shaving)
        {
            json.WriteNumber("shaveAboveMw", levelMw);
            json.WriteNumber("keptShare", shaving.KeptShare);
        }

        json.WriteEndObject();
    }
}
