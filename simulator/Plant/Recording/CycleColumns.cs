using System.Globalization;
using Basepoint.Control.Inputs;
using Basepoint.Control.Reporting;
using Basepoint.Control.Resources;
using Basepoint.Control.Tracking;
using Basepoint.Model;

namespace Basepoint.Plant.Recording;

/// <summary>One cycle as a row of CSV. The columns are named after the fields of the state, and a null is an empty cell.</summary>
internal static class CycleColumns
{
    /// <summary>How every record begins, which tells it from a file that must not be written to.</summary>
    public const string Signature = "time,cycle,";

    private static readonly (string Name, Func<Outcome, string> Cell)[] OfPlant =
    [
        ("controlMode", outcome => outcome.IsControl ? "control" : "advisory"),
        ("status", outcome => outcome.Status),
        ("reason", outcome => outcome.Reason ?? ""),
        ("alarms", outcome => string.Join(' ', Alarm.Codes(outcome.Alarms))),
        ("demandMw", outcome => Number(outcome.HasDemand, outcome.DemandMw)),
        ("otherMw", outcome => Number(outcome.HasDemand, outcome.OtherMw)),
        ("shortfallMw", outcome => Number(outcome.HasDispatch, outcome.ShortfallMw)),
        ("reserveAvailableMw", outcome => Number(outcome.HasDispatch, outcome.ReserveAvailableMw)),
        ("lossMw", outcome => Number(outcome.HasDispatch, outcome.LossMw)),
        ("fuelCost", outcome => Number(outcome.HasDispatch, outcome.FuelCost)),
        ("measuredFuelCost", outcome => Number(outcome.HasDispatch, outcome.MeasuredFuelCost)),
        ("targetFuelCost", outcome => Number(outcome.HasDispatch, outcome.TargetFuelCost)),
        ("proRataFuelCost", outcome => Number(outcome.HasDispatch, outcome.ProRataFuelCost)),
        ("marginalCost", outcome => Number(outcome.HasMarginalCost, outcome.MarginalCost)),
        ("gap", outcome => outcome.HasGap ? outcome.Gap.ToString("G3", CultureInfo.InvariantCulture) : ""),
        ("foundBy", outcome => outcome.HasDispatch ? outcome.FoundBy : ""),
        ("planCause", outcome => outcome.HasDispatch ? outcome.PlanCause : ""),
    ];

    private static readonly (string Name, Func<Outcome, int, string> Cell)[] OfUnit =
    [
        ("state", (outcome, unit) => UnitState.Name(outcome.State[unit])),
        ("measuredMw", (outcome, unit) => Number(outcome.HasMeasured[unit], outcome.MeasuredMw[unit])),
        ("setpointMw", (outcome, unit) => Number(outcome.HasSetpoint[unit], outcome.SetpointMw[unit])),
        ("targetMw", (outcome, unit) => Number(outcome.HasDispatch, outcome.TargetMw[unit])),
        ("incrementalCost", (outcome, unit) => Number(outcome.HasDispatch, outcome.IncrementalCost[unit])),
        ("limit", (outcome, unit) => outcome.HasDispatch ? UnitLimit.Name(outcome.Limit[unit]) ?? "" : ""),
    ];

    /// <summary>The kind is null for a column that batteries, renewables and the grid all have.</summary>
    private static readonly (string Name, ResourceKind? Kind, Func<Outcome, LiveResource, string> Cell)[] OfResource =
    [
        ("state", null, (_, resource) => UnitState.Name(resource.State)),
        ("measuredMw", null, (_, resource) => Number(resource.HasMeasured, resource.MeasuredMw)),
        ("setpointMw", null, (_, resource) => Number(resource.HasSetpoint, resource.SetpointMw)),
        ("targetMw", null, (outcome, resource) => Number(outcome.HasDispatch, resource.OutputMw)),
        ("socShare", ResourceKind.Battery, (_, resource) => Number(((LiveBattery)resource).HasCharge, ((LiveBattery)resource).SocShare)),
        ("energyValue", ResourceKind.Battery, (outcome, resource) => Number(outcome.HasDispatch, ((LiveBattery)resource).EnergyValue)),
    ];

    public static string Header(Fleet fleet) => Signature + string.Join(',', [
        .. OfPlant.Select(column => column.Name),
        .. fleet.Fuels.Pollutants.Select(pollutant => Csv.Text("emission." + pollutant)),
        .. fleet.Ids.SelectMany(id => OfUnit.Select(column => Csv.Text($"unit.{id}.{column.Name}"))),
        .. Enumerable.Range(fleet.UnitCount, fleet.ResourceCount - fleet.UnitCount).Select(fleet.ResourceAt)
            .SelectMany(resource => ColumnsOf(resource).Select(column => Csv.Text($"unit.{resource.Id}.{column.Name}")))]);

    public static string Row(long unixTimeMs, long cycle, Outcome outcome) => string.Join(',', [
        DateTimeOffset.FromUnixTimeMilliseconds(unixTimeMs).ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture),
        cycle.ToString(CultureInfo.InvariantCulture),
        .. OfPlant.Select(column => column.Cell(outcome)),
        .. outcome.Emissions.Select(emission => Number(outcome.HasDispatch, emission)),
        .. Enumerable.Range(0, outcome.State.Length).SelectMany(unit => OfUnit.Select(column => column.Cell(outcome, unit))),
        .. (outcome.Site?.Resources ?? []).SelectMany(resource => ColumnsOf(resource.Resource).Select(column => column.Cell(outcome, resource)))]);

    private static IEnumerable<(string Name, ResourceKind? Kind, Func<Outcome, LiveResource, string> Cell)> ColumnsOf(Resource resource) =>
        OfResource.Where(column => column.Kind is null || column.Kind == resource.Kind);

    // Adding zero turns a negative zero into a plain one.
    private static string Number(bool isKnown, double value) => isKnown ? (Math.Round(value, 6) + 0.0).ToString("0.######", CultureInfo.InvariantCulture) : "";
}
