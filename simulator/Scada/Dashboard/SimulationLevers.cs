using Basepoint.Formats;
using Basepoint.Plant.Running;
using Basepoint.Plant.Scenarios;
using Basepoint.Scada.Dashboard.Plants;

namespace Basepoint.Scada.Dashboard;

/// <summary>What the page can do to a simulated plant. The controller learns of it from its meters, as it would on a real one.</summary>
internal sealed class SimulationLevers(SimulatedPlant plant)
{
    private readonly string[] ids = plant.Fleet.ResourceIds();

    /// <summary>The controller takes anything above for a broken meter.</summary>
    private readonly double mostLoadMw = 2 * Enumerable.Range(0, plant.Fleet.ResourceCount).Sum(plant.SizeMw);

    /// <summary>Null while the load follows its curve.</summary>
    public double? HeldLoadMw { get; private set; }

    private string MostLoad => plant.Fleet.ReportsInKw ? $"{NumberText.Rounded(1000 * mostLoadMw)} kW" : $"{NumberText.Rounded(mostLoadMw)} MW";

    public Answer Pull(LeverPull pull) => pull.Action switch
    {
        Lever.HoldLoad when pull.Mw is not >= 0 || pull.Mw > mostLoadMw => Answer.Refusal($"the load must be from 0 to {MostLoad}"),
        Lever.HoldLoad or Lever.ReleaseLoad => Switch(new PlantEvent(EventKind.LoadTo, Value: pull.Mw), isOn: pull.Action == Lever.HoldLoad),
        _ when Array.IndexOf(ids, pull.Unit) is var unit and >= 0 => Switch(new PlantEvent(EventKind.Trip, unit), isOn: pull.Action == Lever.Trip),
        _ => Answer.Refusal($"the plant has no unit {Spelling.Quote(pull.Unit ?? "")}"),
    };

    private Answer Switch(PlantEvent condition, bool isOn)
    {
        plant.Timeline.End(condition.Kind, condition.Unit);
        if (isOn)
        {
            plant.Timeline.Add(condition);
        }

        HeldLoadMw = condition.Kind != EventKind.LoadTo ? HeldLoadMw : isOn ? condition.Value : null;
        return Answer.Done;
    }
}

internal enum Lever
{
    HoldLoad,
    ReleaseLoad,
    Trip,
    Restore,
}

internal sealed record LeverPull(Lever Action, string? Unit = null, double? Mw = null);
