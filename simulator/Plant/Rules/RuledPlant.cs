using Basepoint.Model;
using Basepoint.Plant.Physics;
using Basepoint.Plant.Running;
using Basepoint.Plant.Scenarios;

namespace Basepoint.Plant.Rules;

/// <summary>A plant that a rule runs. The rule reads the plant's true state, and its inverters curtail what nothing can take.</summary>
internal sealed class RuledPlant
{
    private const double ReachedShare = 1e-4;

    private readonly Station station;
    private readonly StartStop startStop;
    private readonly double usableMwh;

    /// <summary>True while a set runs and the batteries are under the rule's state of charge.</summary>
    private bool isCharging;

    public RuledPlant(Fleet fleet, Scenario scenario, Surroundings surroundings, Rule rule)
    {
        Rule = rule;
        Powerhouse = new Powerhouse(fleet, scenario, surroundings);
        station = Powerhouse.Station;
        startStop = new StartStop(fleet, Powerhouse, rule);
        usableMwh = fleet.Batteries.Sum(battery => battery.CapacityMwh * (battery.MaxSocShare - battery.MinSocShare) * battery.DischargeEfficiency);
    }

    public Rule Rule { get; }

    public Powerhouse Powerhouse { get; }

    private double GridMw => station.Grid?.Window.HighMw ?? 0;

    /// <summary>Gives the orders and references for the next so many seconds.</summary>
    public void Steer(double seconds)
    {
        double hours = seconds / 3600;
        startStop.Decide(seconds, mayShrink: !(isCharging && Rule.HoldsSets));
        Lineup running = default;
        foreach (Generator unit in station.Units)
        {
            running = unit.Mode == UnitMode.Off ? running : running.With(unit);
        }

        double netMw = Powerhouse.Surroundings.Now.NetLoadMw;
        foreach (Inverter renewable in station.Renewables)
        {
            netMw -= renewable.AvailableMw;
        }

        (double deliverableMwh, double aboveTargetMwh) = (0, 0);
        foreach (Storage battery in station.Batteries)
        {
            deliverableMwh += battery.DeliverableMwh;
            aboveTargetMwh += battery.DeliveredDownToMwh(Rule.ChargeToShare);
        }

        isCharging = Rule.ChargeToShare > 0 && running.Count > 0 && aboveTargetMwh < -ReachedShare * usableMwh;
        double wantedMw = BatteriesMw(netMw - running.MinMw, deliverableMwh, hours);
        if (Rule.ChargeToShare > 0 && running.Count > 0)
        {
            // Under the target this charges, and at it the batteries give only what the sets cannot.
            wantedMw = Math.Max(netMw - running.MaxMw - (isCharging ? 0 : GridMw), Math.Min(wantedMw, aboveTargetMwh / hours));
        }

        double restMw = netMw - GiveBatteries(wantedMw, hours);
        Powerhouse.Sharing.Steer(isCharging ? restMw : restMw - GridMw, seconds);
    }

    /// <param name="lackMw">What the renewables and the sets' minimums leave of the load.</param>
    /// <param name="deliverableMwh">What the batteries hold.</param>
    /// <param name="hours">The length of the step.</param>
    private double BatteriesMw(double lackMw, double deliverableMwh, double hours)
    {
        if (Rule.ShaveAboveMw is not { } levelMw || station.Grid is not { IsLost: false } grid)
        {
            return lackMw;
        }

        // Under the kept share this is negative, so the grid refills it as far as the level allows.
        double freeMw = (deliverableMwh - (Rule.KeptShare * usableMwh)) / hours;
        return Math.Max(lackMw - Math.Min(grid.Window.HighMw, Math.Max(levelMw, grid.PaidPeakMw)), Math.Min(lackMw, freeMw));
    }

    /// <summary>The batteries take their turns in the order of the case.</summary>
    /// <returns>What they will give.</returns>
    private double GiveBatteries(double wantedMw, double hours)
    {
        double givenMw = 0;
        foreach (Storage battery in station.Batteries)
        {
            givenMw += battery.ReferenceMw = battery.Window(hours).Clamp(wantedMw - givenMw);
        }

        return givenMw;
    }
}
