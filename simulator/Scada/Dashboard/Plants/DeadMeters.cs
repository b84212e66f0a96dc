namespace Basepoint.Scada.Dashboard.Plants;

/// <summary>
/// Tells a unit that runs though it is marked off from one that was marked off because its meter died. An older controller
/// repeats a dead meter's last reading for ever, but only a live one raises <c>off-but-producing</c>.
/// </summary>
internal sealed class DeadMeters
{
    /// <summary>Each off or stale unit's reading, and from when it counts as dead if it stays the same.</summary>
    private Dictionary<string, (double? ReadingMw, double DeadFromMs)> frozen = [];

    /// <param name="state">As it came.</param>
    /// <param name="atMs">Its time.</param>
    /// <param name="alarmDelayMs">How long the controller may take to raise the alarm.</param>
    public PlantState Mark(PlantState state, long atMs, double alarmDelayMs)
    {
        double DeadFromMs(UnitReading unit) =>
            unit.State == "stale" ? atMs
            : frozen.TryGetValue(unit.Id, out (double? ReadingMw, double DeadFromMs) before) && before.ReadingMw == unit.MeasuredMw
                && !state.Alarms.Contains(new Alarm("off-but-producing", unit.Id)) ? before.DeadFromMs
            : atMs + alarmDelayMs;

        frozen = state.Units.Where(unit => unit.State is "off" or "stale").DistinctBy(unit => unit.Id).ToDictionary(unit => unit.Id, unit => (unit.MeasuredMw, DeadFromMs(unit)));
        return state with { Units = [.. state.Units.Select(unit => unit.State == "off" && atMs >= frozen[unit.Id].DeadFromMs ? unit with { IsMeterDead = true } : unit)] };
    }
}
