using Basepoint.Studies.Planning.Curves;
using Basepoint.Studies.Planning.Modelling;
using Basepoint.Studies.Planning.Stepping;

namespace Basepoint.Studies.Planning.Pricing;

/// <summary>
/// The bound for a fleet with too many running sets. Each interval has a price for energy, one for reserve, and one for covering the largest
/// unit. Every resource then plans for itself, and what they pay in all is a lower bound (Lagrangian relaxation).
/// </summary>
internal sealed class Market
{
    private const int MostSteps = 1500;
    private const int MostRisingIntervals = 8;

    private readonly Site site;
    private readonly CurveAlgebra algebra;
    private readonly UnitTimetable timetable;
    private readonly LossTangent?[] tangents;
    private readonly double[] missedMw;
    private readonly Team[][] units;

    /// <summary>By unit, by the intervals since its start, and by interval: the unit as far as it can have risen.</summary>
    private readonly Team[][][] rising;
    private readonly ReserveNeeds[] needs;
    private readonly int largest;

    /// <summary>For each MW over an interval: the prices of energy, then of reserve, then of cover.</summary>
    private readonly double[] prices;

    /// <summary>What is lacking of each, at those prices.</summary>
    private readonly double[] lacks;
    private readonly Ascent ascent;

    public Market(Stages stages)
    {
        (site, algebra, timetable) = (stages.Site, stages.Workshop.Algebra, new UnitTimetable(stages.Site.Count));
        tangents = [.. Enumerable.Range(0, site.Count).Select(stages.Tangent)];
        units = [.. site.Units.Select(unit => tangents.Select((tangent, at) => stages.Alone(unit, at, tangent)).ToArray())];
        rising = [.. site.Units.Select(unit => Enumerable.Range(1, unit.MayStop ? Math.Min(unit.RisingIntervals, MostRisingIntervals) : 0).Select(steps =>
            tangents.Select((tangent, at) => stages.Alone(unit, at, tangent, unit.MinMw + (steps * unit.UpMw))).ToArray()).ToArray())];
        missedMw = [.. tangents.Select((tangent, at) => tangent?.MostMissedMw(at) ?? 0)];
        IsSound = stages.IsSound;
        double firmMw = site.Stores.Sum(store => store.FirmMw(store.HighestMwh));
        needs = [.. tangents.Select((tangent, at) => new ReserveNeeds(site, at, site.LoadMw(at) + (tangent?.ConstantMw ?? 0) - firmMw, tangent))];
        largest = site.Units.MaxBy(unit => unit.MaxMw)!.Index;
        (prices, lacks) = (new double[3 * site.Count], new double[3 * site.Count]);
        Array.Fill(prices, site.Units.Average(unit => site.UnitValue(unit.Index, 0, unit.MaxMw) / Math.Max(unit.MaxMw, 1e-3 * site.SizeMw)) * site.Hours * 0.8, 0, site.Count);
        ascent = new Ascent(prices, site.Count, patience: 16);
        (Runs, RunningCosts) = ([.. units.Select(_ => new bool[site.Count])], [.. units.Select(_ => new double[site.Count])]);
    }

    public double Bound => ascent.Bound;

    public int Steps { get; private set; }

    public bool HasStalled => ascent.HasStalled || Steps == MostSteps;

    /// <inheritdoc cref="Stages.IsSound"/>
    public bool IsSound { get; }

    /// <summary>For each unit, when it ran at the last prices.</summary>
    public bool[][] Runs { get; }

    /// <summary>For each unit, what running in each interval cost it at the last prices, less what it earned.</summary>
    public double[][] RunningCosts { get; }

    /// <summary>Lets every resource answer the prices, and then moves them.</summary>
    /// <param name="goal">The cost of a plan, or a guess at it.</param>
    public void Step(double goal)
    {
        Steps++;
        Array.Clear(lacks);
        double bound = Enumerable.Range(0, site.Count).Sum(Demand) + site.Units.Sum(Answer) + site.Stores.Sum(Answer);
        for (int period = 0; period + 1 < site.PeriodStarts.Length && site.Grid is not null; period++)
        {
            double paidMw = site.PeakPricePerMw == 0 ? site.Grid.MaxImportMw : site.PaidPeakMw(period), charge = site.PeakPricePerMw * (site.Grid.MaxImportMw - paidMw);

            // Trade is concave in the peak, so the best is what is paid for, or all.
            bool takesAll = charge + Trade(period, site.Grid.MaxImportMw, counts: false) < Trade(period, paidMw, counts: false);
            bound += (takesAll ? charge : 0) + Trade(period, takesAll ? site.Grid.MaxImportMw : paidMw, counts: true);
        }

        ascent.Step(bound, lacks, Math.Max(goal, Math.Max(bound, Bound) + (1e-4 * Math.Abs(goal))));
    }

    /// <summary>By unit, from what running was worth at the last prices.</summary>
    public ColdPrices?[] PriceColdStarts(Func<bool> mustStop) =>
        [.. site.Units.Select(unit => unit.StaysWarm ? new ColdPrices(unit, RunningCosts[unit.Index], mustStop) : null)];

    /// <summary>Counts what a resource gives of each.</summary>
    /// <returns>What it is paid.</returns>
    private double Give(int at, double energyMw, double reserveMw = 0, double coverMw = 0)
    {
        coverMw = site.Fleet.CoverLargestUnit ? coverMw : 0;
        (int reserve, int cover) = (site.Count + at, (2 * site.Count) + at);
        (lacks[at], lacks[reserve], lacks[cover]) = (lacks[at] - energyMw, lacks[reserve] - reserveMw, lacks[cover] - coverMw);
        return (prices[at] * energyMw) + (prices[site.Count + at] * reserveMw) + (prices[(2 * site.Count) + at] * coverMw);
    }

    /// <summary>The load, the loss and the renewables.</summary>
    private double Demand(int at)
    {
        LossTangent? tangent = tangents[at];
        double lossMw = (tangent?.ConstantMw ?? 0) + (prices[at] + (site.IsLoss ? site.Hours : 0) < 0 ? missedMw[at] : 0);
        double cost = (site.IsLoss ? lossMw * site.Hours : 0) - Give(at, -site.LoadMw(at) - lossMw, -needs[at].ReserveMw, -needs[at].CoverMw);
        for (int source = 0; source < site.Renewables.Length; source++)
        {
            (double lowMw, double highMw) = site.RenewableWindow(source, at);
            double price = site.MoneyWeight * site.Renewables[source].CostPerMwh * site.Hours, steady = 1 - ((tangent?.LeastShare ?? 1) * site.Renewables[source].DropShare);
            double moreMw = price < prices[at] + (steady * prices[site.Count + at]) + prices[(2 * site.Count) + at] ? highMw - lowMw : 0;
            cost += (price * (lowMw + moreMw)) - Give(at, lowMw + moreMw, steady * moreMw, moreMw);
        }

        return cost;
    }

    private double Answer(UnitRules unit)
    {
        (double[] costs, bool[] runs, double[] outputsMw) = (RunningCosts[unit.Index], Runs[unit.Index], new double[site.Count]);
        for (int at = 0; at < site.Count; at++)
        {
            (costs[at], outputsMw[at]) = BestOutput(unit, at, units[unit.Index][at]);
        }

        Team[][] young = rising[unit.Index];
        double total = timetable.Solve(unit, costs, runs, [.. young.Select(teams => teams.Select((team, at) => BestOutput(unit, at, team).Cost).ToArray())]);
        for (int at = 0, age = unit.First.IsOn ? young.Length : 0; at < site.Count; age = runs[at++] ? age + 1 : 0)
        {
            double mw = age < young.Length ? BestOutput(unit, at, young[age][at]).Mw : outputsMw[at], topMw = TopMw(units[unit.Index][at], at, mw);
            _ = runs[at] ? Give(at, mw, topMw, unit.Index == largest ? 0 : topMw) : 0;
        }

        return total;
    }

    /// <summary>Where a running unit's cost, less what it is paid, is least.</summary>
    private (double Cost, double Mw) BestOutput(UnitRules unit, int at, Team team)
    {
        double topPrice = prices[site.Count + at] + (unit.Index == largest ? 0 : prices[(2 * site.Count) + at]);

        // A unit that can reach no output is given a cost that keeps it at rest.
        (double Cost, double Mw) best = (team.Cost.IsEmpty ? 1e3 * site.DearestPerMwh * site.WidestMw * site.Hours : double.PositiveInfinity, 0);
        foreach (ref readonly Segment segment in team.Cost.Segments)
        {
            double kneeMw = Math.Clamp(team.TopMw - team.RoomMw, segment.From, segment.To), slope = (segment.Slope * site.Hours) - prices[at];
            double mw = slope < 0 ? segment.To : slope < topPrice && tangents[at] is null ? kneeMw : segment.From;
            double cost = ((segment.At(mw) + team.Cost.Lift) * site.Hours) - (prices[at] * mw) - (topPrice * TopMw(team, at, mw));
            best = cost < best.Cost ? (cost, mw) : best;
        }

        return best;
    }

    /// <summary>A unit's output and reserve together.</summary>
    private double TopMw(Team unit, int at, double mw) => tangents[at] is null ? Math.Min(unit.TopMw, mw + unit.RoomMw) : unit.TopMw;

    private double Answer(Store store)
    {
        var soFar = new Curve[site.Count + 1];
        soFar[0] = Curve.Line(store.FirstMwh - Curve.Pad, store.FirstMwh + Curve.Pad, 0);
        for (int at = 0; at < site.Count; at++)
        {
            soFar[at + 1] = algebra.Combine(soFar[at], Gain(at), store.LowestMwh - Curve.Pad, store.HighestMwh + Curve.Pad, 1e-7 * site.DearestPerMwh * site.SizeMw);
        }

        (double cost, double mwh) = soFar[^1].LeastPlus(Curve.Line(store.FinalMwh - Curve.Pad, store.HighestMwh + Curve.Pad, 0));
        for (int at = site.Count - 1; at >= 0; at--)
        {
            double gainMwh = Gain(at).ShareWith(soFar[at], mwh).Part;
            Give(at, store.OutputMw(gainMwh, site.Hours));
            mwh -= gainMwh;
        }

        return cost;

        Curve Gain(int at) => Curve.Kink(
            store.GainMwh(store.DischargeMw, site.Hours),
            0,
            store.GainMwh(-store.ChargeMw, site.Hours),
            ((prices[at] / site.Hours) - store.WearPerMwh) * store.DischargeEfficiency,
            prices[at] / site.Hours / store.ChargeEfficiency);
    }

    private double Trade(int period, double peakMw, bool counts)
    {
        double total = 0;
        for (int at = site.PeriodStarts[period]; at < site.PeriodStarts[period + 1]; at++)
        {
            double buying = ((site.MoneyWeight * site.ImportPrice(at) * site.Hours) - prices[at]) * peakMw;
            double selling = (prices[at] - (site.MoneyWeight * site.ExportPrice(at) * site.Hours)) * site.Grid!.MaxExportMw;
            total += Math.Min(0, Math.Min(buying, selling));
            _ = counts && Math.Min(buying, selling) < 0 ? Give(at, buying < selling ? peakMw : -site.Grid.MaxExportMw) : 0;
        }

        return total;
    }
}
