using Basepoint.Plant.Physics;
using Basepoint.Plant.Rules;
using Basepoint.Plant.Running;

namespace Basepoint.Plant.Backtesting;

/// <summary>One way of running the plant, with what it has counted.</summary>
/// <param name="station">The plant.</param>
/// <param name="crew">Its starts and stops.</param>
/// <param name="rule">Null for the controller.</param>
/// <param name="worthPerMwh">What a MWh that a battery can deliver is worth at the end.</param>
internal sealed class Strategy(Station station, Crew crew, Rule? rule, double worthPerMwh)
{
    private readonly List<Tally> rows = [];

    public string Name => rule?.Name ?? "basepoint";

    public Rule? Rule => rule;

    public Station Station => station;

    public Crew Crew => crew;

    /// <summary>The totals at the end of each row of the profile.</summary>
    public IReadOnlyList<Tally> Rows => rows;

    /// <summary>The worth of the charge that the batteries lack of their final share; negative if they hold more.</summary>
    public double ChargeCost => -station.ChargeWorth(worthPerMwh);

    public double TotalCost => station.TotalCost + ChargeCost;

    /// <summary>For choosing among rules, none of which may win by dropping load.</summary>
    public double Score => TotalCost + (10 * Math.Max(1, worthPerMwh) * station.UnservedMwh);

    /// <summary>Notes the totals at this time.</summary>
    /// <param name="nowS">Since the start.</param>
    /// <param name="withOutputs">False to spare the memory of each resource's energy and charge.</param>
    public void EndRow(double nowS, bool withOutputs) => rows.Add(new Tally(
        nowS, TotalCost, station.UnservedMwh, withOutputs ? [.. station.EnergyMwh] : [], withOutputs ? [.. station.Batteries.Select(battery => battery.SocShare)] : []));

    internal readonly record struct Tally(double AtS, double Cost, double UnservedMwh, double[] EnergyMwh, double[] SocShare);
}
