namespace Basepoint.Scada.Dashboard.Plants;

/// <summary>A hybrid plant's power by kind of resource: positive into the plant, and null for a kind that it lacks or cannot read.</summary>
internal sealed record Flows(double? UnitsMw, double? RenewablesMw, double? BatteriesMw, double? GridMw, double? CurtailedMw, double? SocShare)
{
    /// <returns>Null for a plant of units alone.</returns>
    public static Flows? Of(PlantState state, FleetOutline? fleet) => state.Resources.Count() == state.Units.Length ? null : new Flows(
        Total(state.Units, unit => unit.OutputMw),
        Total(state.Renewables, renewable => renewable.OutputMw),
        Total(state.Batteries, battery => battery.OutputMw),
        state.Grid?.OutputMw,
        Total(state.Renewables, renewable => renewable.CurtailedMw),
        Total(state.Batteries, battery => battery.SocShare * CapacityMwh(battery, fleet)) / Total(state.Batteries, battery => CapacityMwh(battery, fleet)));

    private static double CapacityMwh(UnitReading battery, FleetOutline? fleet) => fleet?.Resources.FirstOrDefault(resource => resource.Id == battery.Id)?.CapacityMwh ?? 1;

    private static double? Total(UnitReading[]? resources, Func<UnitReading, double?> figure) =>
        resources is { Length: > 0 } && resources.All(resource => figure(resource) is not null) ? resources.Sum(figure) : null;
}
