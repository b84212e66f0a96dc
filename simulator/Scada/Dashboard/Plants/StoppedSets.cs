using Basepoint.Model;

namespace Basepoint.Scada.Dashboard.Plants;

/// <summary>What a plant saves by resting some of its sets. The controller's own pro rata figure shares the load among the running ones only.</summary>
/// <param name="Count">How many sets rest that could have run.</param>
/// <param name="SavingPerHour">What sharing the same power by capacity would cost more, if they ran too.</param>
internal sealed record StoppedSets(int Count, double SavingPerHour)
{
    private const int Bisections = 40;

    /// <summary>A set that has an alarm or is out of service saves nothing, and nor does one whose minimum the load could not take.</summary>
    public static StoppedSets? Of(PlantState state, Fleet? fleet, PlantSettings? settings)
    {
        if (fleet is not { AnyMayStop: true } || !fleet.Ids.SequenceEqual(state.Units.Select(unit => unit.Id)))
        {
            return null;
        }

        UnitSettings? Own(int unit) => settings?.Units.GetValueOrDefault(fleet.Ids[unit]);
        bool Rests(int unit) => state.Units[unit].State == "off" && fleet.MayStop[unit]
            && Own(unit) is not ({ Mode: "off" } or { OutOfService: true }) && !state.Alarms.Any(alarm => alarm.Unit == fleet.Ids[unit]);

        int[] running = [.. Enumerable.Range(0, fleet.UnitCount).Where(unit => state.Units[unit].State is "auto" or "swing" or "crossing" or "starting")];
        double loadMw = running.Sum(unit => state.Units[unit].SetpointMw ?? state.Units[unit].OutputMw ?? 0);
        List<int> all = [.. running];
        foreach (int unit in Enumerable.Range(0, fleet.UnitCount).Where(Rests))
        {
            if (loadMw > 0 && all.Append(unit).Sum(each => fleet.MinMw[each]) <= loadMw)
            {
                all.Add(unit);
            }
        }

        double Cost(IReadOnlyList<int> units)
        {
            double share = ShareOfCapacity(fleet, units, loadMw);
            return units.Sum(unit => fleet.FuelCost(unit, OutputMw(fleet, unit, share)) * (Own(unit)?.CostFactor ?? 1));
        }

        return all.Count > running.Length ? new StoppedSets(all.Count - running.Length, Cost(all) - Cost(running)) : null;
    }

    private static double OutputMw(Fleet fleet, int unit, double share) => Math.Max(fleet.MinMw[unit], share * fleet.MaxMw[unit]);

    private static double ShareOfCapacity(Fleet fleet, IReadOnlyList<int> units, double loadMw)
    {
        (double low, double high) = (0, 1);
        for (int step = 0; step < Bisections; step++)
        {
            double share = (low + high) / 2;
            (low, high) = units.Sum(unit => OutputMw(fleet, unit, share)) < loadMw ? (share, high) : (low, share);
        }

        return high;
    }
}
