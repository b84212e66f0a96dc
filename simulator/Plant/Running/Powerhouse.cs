using Basepoint.Model;
using Basepoint.Plant.Physics;
using Basepoint.Plant.Scenarios;

namespace Basepoint.Plant.Running;

/// <summary>A station and its crew in their surroundings, whoever steers them.</summary>
internal sealed class Powerhouse
{
    /// <summary>The time before a first start is ordered.</summary>
    private const double FirstCyclesS = 120;

    private readonly Fleet fleet;
    private readonly bool isAutomatic;

    public Powerhouse(Fleet fleet, Scenario scenario, Surroundings surroundings)
    {
        (this.fleet, isAutomatic, Surroundings) = (fleet, scenario.IsAutomatic(fleet), surroundings);
        Station = new Station(fleet, scenario.LagS, holdsFrequency: isAutomatic);
        Crew = new Crew(fleet, Station, scenario);
        ApplyEvents();
        Sharing = new ProRataSharing(Station);
        Conditions now = surroundings.Now;
        for (int unit = 0; isAutomatic && unit < fleet.UnitCount && !ServesLoad(now); unit++)
        {
            Crew.BeginOnLine(unit);
        }

        Sharing.Start(now.NetLoadMw - now.AvailableMw.Sum() - (Station.Grid?.Window.HighMw ?? 0));
        Station.Settle(now);
    }

    public Surroundings Surroundings { get; }

    public Station Station { get; }

    public Crew Crew { get; }

    /// <summary>It has placed the units at the start, and may go on steering them.</summary>
    public ProRataSharing Sharing { get; }

    /// <summary>Catches up with the surroundings, which have just advanced by this much.</summary>
    public void Advance(double seconds)
    {
        if (isAutomatic)
        {
            Station.Advance(seconds, Surroundings.During);
            Switch();
            Station.Settle(Surroundings.Now);
        }
        else
        {
            // Nothing holds the frequency, so whatever changed in the step is lacking for all of it.
            Switch();
            Station.Advance(seconds, Surroundings.Now);
        }
    }

    /// <summary>Whether what is on line forms the grid, and could carry the load until another set has started.</summary>
    private bool ServesLoad(Conditions now)
    {
        Generator[] running = [.. Station.Units.Where(unit => unit.Mode != UnitMode.Off)];
        double hours = (Crew.LongestDelayS + FirstCyclesS) / 3600;
        double supplyMw = running.Sum(unit => unit.MaxMw) + Station.Batteries.Sum(battery => battery.Window(hours).HighMw) + (Station.Grid?.Window.HighMw ?? 0)
            + now.AvailableMw.Where((_, index) => !Station.Renewables[index].IsOff).Sum();
        return supplyMw >= now.NetLoadMw && (running.Length > 0 || Station.Reserve.LeastRunning == 0);
    }

    private void Switch()
    {
        Crew.MoveTo(Surroundings.NowS);
        if (Surroundings.HasNewEvents || Surroundings.HasNewRatings)
        {
            ApplyEvents();
        }
    }

    private void ApplyEvents()
    {
        ILookup<int?, PlantEvent> byResource = Surroundings.Timeline.Active.ToLookup(current => current.Unit);
        bool IsTripped(int resource) => byResource[resource].Any(current => current.Kind == EventKind.Trip);
        for (int index = 0; index < fleet.UnitCount; index++)
        {
            Apply(index, [.. byResource[index]]);
        }

        Station.Grid?.IsLost = IsTripped(fleet.GridIndex);
        bool isFormed = Station.Grid is { IsLost: false };
        foreach ((int index, Storage battery) in Station.Batteries.Index())
        {
            battery.Mode = IsTripped(fleet.FirstBattery + index) ? UnitMode.Off : battery.Figures.FormsGrid && !isFormed ? UnitMode.Swing : UnitMode.Auto;
            battery.ReferenceMw = battery.Mode == UnitMode.Off ? 0 : battery.ReferenceMw;
            isFormed |= battery.Mode == UnitMode.Swing;
        }

        foreach ((int index, Inverter renewable) in Station.Renewables.Index())
        {
            renewable.IsOff = IsTripped(fleet.FirstRenewable + index);
        }
    }

    private void Apply(int index, PlantEvent[] events)
    {
        Generator unit = Station.Units[index];
        double availableMw = Surroundings.UnitMaxMw(index, Surroundings.NowS);
        bool isOut = availableMw < unit.RatedMw && (availableMw <= 0 || availableMw < unit.MinMw);
        PlantEvent? switched = events.LastOrDefault(current => current.Kind is EventKind.Trip or EventKind.Auto or EventKind.Manual or EventKind.Swing);
        if (switched?.Kind == EventKind.Trip && unit.Mode != UnitMode.Off && Surroundings.NowS > 0)
        {
            Crew.LockOut(index);
        }

        Crew.Script(index, isOut ? UnitMode.Off : switched?.Kind switch
        {
            EventKind.Trip => UnitMode.Off,
            EventKind.Manual => UnitMode.Manual,
            EventKind.Swing => UnitMode.Swing,
            _ => UnitMode.Auto,
        });
        unit.ReferenceMw = switched?.Value ?? unit.ReferenceMw;
        unit.IsStuck = events.Any(current => current.Kind == EventKind.Stuck);
        unit.FailsToStart = events.Any(current => current.Kind == EventKind.FailedStart);
        unit.IsFaulted &= unit.FailsToStart;
        unit.MaxMw = isOut ? 0 : Math.Min(availableMw, events.Where(current => current.Kind == EventKind.Derate).Min(current => current.Value) ?? unit.RatedMw);
        unit.CostFactor = Surroundings.CostFactor(index, Surroundings.NowS);
    }
}
