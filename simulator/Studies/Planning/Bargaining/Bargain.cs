using Basepoint.Studies.Planning.Curves;
using Basepoint.Studies.Planning.Dispatching;
using Basepoint.Studies.Planning.Modelling;
using Basepoint.Studies.Planning.Stepping;

namespace Basepoint.Studies.Planning.Bargaining;

/// <summary>
/// A bound for valve points under ramps, where a price for each MW cannot tell one lobe from the next. Each interval is balanced exactly, and its
/// cost is shared out among the resources as whole curves, which they carry through their own ramps or charge to the next. Every pass gives a bound,
/// and passes to and fro raise it (message passing, as in Kolmogorov, IEEE Trans. PAMI 28(10), 2006). Reserve, timers and peak charges are left out.
/// </summary>
internal sealed class Bargain
{
    private readonly Site site;
    private readonly Workshop workshop;
    private readonly double tolerance;
    private readonly Party[] parties;
    private readonly Curve[] offers;

    /// <summary>For each interval, what the renewables and the grid cost, against the power of all parties.</summary>
    private readonly Curve[] rests;

    public Bargain(Stages stages)
    {
        (site, workshop, tolerance) = (stages.Site, stages.Workshop, stages.UnitTolerance);
        LossTangent?[] tangents = [.. Enumerable.Range(0, site.Count).Select(stages.Tangent)];
        parties = [.. site.Units.Select(unit => new UnitParty(unit, stages, tangents)), .. site.Stores.Select(store => new StoreParty(store, site, workshop.Algebra, tolerance))];
        (offers, rests) = (new Curve[parties.Length], [.. tangents.Select((tangent, at) => Rest(at, tangent))]);
    }

    /// <summary>Goes through the profile once.</summary>
    /// <param name="way">1 to go forward, and -1 to go backward.</param>
    /// <param name="distance">About how far the bound is from the optimum.</param>
    /// <param name="mustStop">Asked in each interval.</param>
    /// <returns>A bound; −∞ if it had to stop, or found no balance.</returns>
    public double Pass(int way, double distance, Func<bool> mustStop)
    {
        (double bound, double share) = (0, 1.0 / parties.Count(party => party.Carries));
        for (int at = way > 0 ? 0 : site.Count - 1; at >= 0 && at < site.Count; at += way)
        {
            if (mustStop() || !Gather(at))
            {
                return double.NegativeInfinity;
            }

            foreach ((Party party, Curve others) in parties.Zip(Others(Total(0, parties.Length), rests[at])).Where(pair => pair.First.Carries))
            {
                bound += party.Carry(at, way, others, share, distance / site.Hours);
            }
        }

        return double.IsFinite(bound) ? bound * site.Hours : double.NegativeInfinity;
    }

    /// <summary>After a pass backward, takes the best powers in each interval in turn; null if they lead to a dead end, or it had to stop.</summary>
    public Outline? Draw(Func<bool> mustStop)
    {
        double[][] powersMw = new double[site.Count][];
        for (int at = 0; at < site.Count; at++)
        {
            if (mustStop() || !Gather(at))
            {
                return null;
            }

            // A small miss is left for the dispatch to make good.
            powersMw[at] = new double[parties.Length + 2];
            workshop.Sharing.Split([.. offers, rests[at].Mirrored(), Supplies.Miss(site, 10 * site.DearestPerMwh)], 0, tolerance, powersMw[at]);
            foreach ((Party party, double mw) in parties.Zip(powersMw[at]))
            {
                party.Commit(at, mw);
            }
        }

        (UnitParty[] units, StoreParty[] stores) = ([.. parties.OfType<UnitParty>()], [.. parties.OfType<StoreParty>()]);
        return new Outline(
            [.. powersMw.Select((_, at) => Array.ConvertAll(units, unit => unit.Runs[at]))],
            [.. powersMw.Select((_, at) => Array.ConvertAll(stores, store => store.StoredMwh[at]))],
            GuideMw: [.. powersMw.Select((_, at) => Array.ConvertAll(units, unit => unit.OutputsMw[at]))]);
    }

    private Curve Coarse(Curve curve) => workshop.Algebra.Coarsen(curve, Sharing.MostSegments, tolerance);

    private bool Gather(int at)
    {
        for (int place = 0; place < parties.Length; place++)
        {
            offers[place] = Coarse(parties[place].Offer(at));
        }

        return !Array.Exists(offers, offer => offer.IsEmpty);
    }

    /// <summary>The true loss may be above its floor, and take up a surplus.</summary>
    private Curve Rest(int at, LossTangent? tangent)
    {
        double loadMw = site.LoadMw(at) + (tangent?.ConstantMw ?? 0);
        Curve rest = Curve.Line(-loadMw - (tangent?.MostMissedMw(at) ?? 0), -loadMw, 0).Padded();
        for (int source = 0; source < site.Renewables.Length; source++)
        {
            (double lowMw, double highMw) = site.RenewableWindow(source, at);
            rest = workshop.Algebra.Combine(rest, Curve.Line(lowMw, highMw, site.MoneyWeight * site.Renewables[source].CostPerMwh));
        }

        return (site.Grid is null ? rest : workshop.Algebra.Combine(rest, Supplies.Grid(site, at, double.PositiveInfinity))).Mirrored();
    }

    /// <summary>Halves a range of the parties again and again. Nothing asks for the cost of all together.</summary>
    private Group Total(int from, int to)
    {
        if (to - from == 1)
        {
            return new Group(offers[from], null, null);
        }

        (Group left, Group right) = (Total(from, (from + to) / 2), Total((from + to) / 2, to));
        return new Group(to - from == parties.Length ? default : Coarse(workshop.Algebra.Combine(left.Cost, right.Cost, tolerance: tolerance)), left, right);
    }

    /// <summary>For each party of a group, what all others cost against its power, given what those outside cost against the group's.</summary>
    private IEnumerable<Curve> Others(Group group, Curve outside)
    {
        return group is (_, { } left, { } right) ? Within(left, right).Concat(Within(right, left)) : [outside];

        IEnumerable<Curve> Within(Group half, Group other) =>
            Others(half, Coarse(workshop.Algebra.Combine(outside, other.Cost.Mirrored(), half.Cost.From - Curve.Pad, half.Cost.To + Curve.Pad, tolerance)));
    }

    private sealed record Group(Curve Cost, Group? Left, Group? Right);
}
