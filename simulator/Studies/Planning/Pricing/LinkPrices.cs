using Basepoint.Studies.Planning.Curves;
using Basepoint.Studies.Planning.Modelling;

namespace Basepoint.Studies.Planning.Pricing;

/// <summary>
/// Lagrange multipliers for the links between intervals that a search does not follow: ramps, and the charge of further batteries.
/// With q for a unit's output above its minimum, and 0 at rest, the ramps are q − q' ≤ up · runs and q' − q ≤ down · (runs − starts) + range · stops.
/// </summary>
internal sealed class LinkPrices
{
    private readonly Site site;

    /// <summary>Where each unit's prices begin: first those of rising into each interval, then those of falling. -1 without ramps.</summary>
    private readonly int[] firsts;

    public LinkPrices(Site site)
    {
        this.site = site;
        int count = site.Stores.Length * site.Count;
        firsts = new int[site.Units.Length];
        foreach (UnitRules unit in site.Units)
        {
            (firsts[unit.Index], count) = unit.HasRamps ? (count, count + (2 * site.Count)) : (-1, count);
        }

        Values = new double[count];
    }

    /// <summary>First the worth of a MWh in each battery, which has either sign, and then the ramps' prices for each MW, which are never negative.</summary>
    public double[] Values { get; }

    public int SignedCount => site.Stores.Length * site.Count;

    public double Worth(int battery, int at) => Values[(battery * site.Count) + at];

    public void SetWorth(int battery, int at, double perMwh) => Values[(battery * site.Count) + at] = perMwh;

    /// <summary>A positive price is on rising into the interval, and a negative one on falling.</summary>
    public void SetRamp(UnitRules unit, int at, double perMw)
    {
        perMw = Math.Abs(perMw) < 1e-7 * site.DearestPerMwh ? 0 : perMw;
        Values[firsts[unit.Index] + at] = LimitsRise(unit, at) ? Math.Max(0, perMw) : 0;
        Values[firsts[unit.Index] + site.Count + at] = LimitsFall(unit, at) ? Math.Max(0, -perMw) : 0;
    }

    /// <summary>A running unit's cost per hour, with its ramps priced.</summary>
    public Curve Price(UnitRules unit, int at, Curve cost)
    {
        if (!unit.HasRamps)
        {
            return cost;
        }

        double perMw = (Rise(unit, at) - Fall(unit, at) - Rise(unit, at + 1) + Fall(unit, at + 1)) / site.Hours;
        return cost.Tilted(perMw).Plus((-perMw * unit.MinMw) - (((Rise(unit, at) * Up(unit)) + (Fall(unit, at) * Down(unit))) / site.Hours));
    }

    public double SwitchPrice(UnitRules unit, int at, bool starts) => !unit.HasRamps ? 0 : Fall(unit, at) * (starts ? Down(unit) : unit.MinMw - unit.MaxMw);

    /// <summary>The least that a battery's charges can add, each chosen freely within its limits.</summary>
    public double StoreConstant(int battery) =>
        Enumerable.Range(0, site.Count).Sum(at => Holding(battery, at) * BestChargeMwh(battery, at, 0)) - (Worth(battery, 0) * site.Stores[battery].FirstMwh);

    /// <summary>By how much a dispatch breaks each link: the slope of the bound in each price.</summary>
    /// <param name="running">Which units run.</param>
    /// <param name="outputsMw">Of the units and the batteries.</param>
    /// <param name="batteries">Those that trade at these prices.</param>
    public double[] Breaches(bool[][] running, double[][] outputsMw, int[] batteries)
    {
        double[] breaches = new double[Values.Length];
        foreach (int battery in batteries)
        {
            double beforeMwh = site.Stores[battery].FirstMwh;
            for (int at = 0; at < site.Count; at++)
            {
                double reachedMwh = beforeMwh + site.Stores[battery].GainMwh(outputsMw[at][site.Units.Length + battery], site.Hours);
                beforeMwh = BestChargeMwh(battery, at, reachedMwh);
                breaches[(battery * site.Count) + at] = beforeMwh - reachedMwh;
            }
        }

        foreach (UnitRules unit in site.Units.Where(unit => unit.HasRamps))
        {
            for (int at = 1, index = unit.Index; at < site.Count; at++)
            {
                (bool ran, bool runs) = (running[at - 1][index], running[at][index]);
                double riseMw = (runs ? outputsMw[at][index] - unit.MinMw : 0) - (ran ? outputsMw[at - 1][index] - unit.MinMw : 0);
                breaches[firsts[index] + at] = LimitsRise(unit, at) ? riseMw - (runs ? Up(unit) : 0) : 0;
                breaches[firsts[index] + site.Count + at] = LimitsFall(unit, at) ? -riseMw - (!ran ? 0 : runs ? Down(unit) : unit.MaxMw - unit.MinMw) : 0;
            }
        }

        return breaches;
    }

    private static double Up(UnitRules unit) => Math.Min(unit.UpMw, unit.MaxMw - unit.MinMw);

    private static double Down(UnitRules unit) => Math.Min(unit.DownMw, unit.MaxMw - unit.MinMw);

    private static bool LimitsRise(UnitRules unit, int at) => at > 0 && unit.UpMw < unit.MaxMw - unit.MinMw;

    /// <summary>A derate may force a steeper fall.</summary>
    private static bool LimitsFall(UnitRules unit, int at) => at > 0 && unit.DownMw < unit.MaxMw - unit.MinMw && unit.MostMw(at) >= unit.MostMw(at - 1) - unit.DownMw;

    private double Rise(UnitRules unit, int at) => at < site.Count ? Values[firsts[unit.Index] + at] : 0;

    private double Fall(UnitRules unit, int at) => at < site.Count ? Values[firsts[unit.Index] + site.Count + at] : 0;

    /// <summary>What keeping a MWh past an interval costs.</summary>
    private double Holding(int battery, int at) => Worth(battery, at) - (at + 1 < site.Count ? Worth(battery, at + 1) : 0);

    private double BestChargeMwh(int battery, int at, double inTieMwh)
    {
        Store store = site.Stores[battery];
        double lowMwh = at + 1 < site.Count ? store.LowestMwh : Math.Max(store.LowestMwh, store.FinalMwh), holding = Holding(battery, at);
        return holding > 0 ? lowMwh : holding < 0 ? store.HighestMwh : Math.Clamp(inTieMwh, lowMwh, store.HighestMwh);
    }
}
