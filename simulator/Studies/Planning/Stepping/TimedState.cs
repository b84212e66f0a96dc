using Basepoint.Studies.Planning.Curves;
using Basepoint.Studies.Planning.Modelling;

namespace Basepoint.Studies.Planning.Stepping;

/// <summary>A change from a state to the next interval's set, and what its starts cost.</summary>
internal readonly record struct Handover(TimedState From, int Set, double Cost);

/// <summary>A set with its clocks in one interval, and the least cost so far against the charge before and after it.</summary>
internal sealed class TimedState(int set, UnitClock[] clocks)
{
    public int Set { get; } = set;

    public UnitClock[] Clocks { get; } = clocks;

    /// <summary>The ways into it, each of which is the cheapest for some charge.</summary>
    public List<Handover> Sources { get; } = new(1);

    public Move[] Moves { get; set; } = [];

    public Curve Before { get; set; }

    public Curve After { get; set; }

    /// <summary>The cheapest route that ends in this state of the last interval; null if its charge is too low.</summary>
    public Route? ReadBack(Stages stages, double[] peaksMw)
    {
        (double value, double mwh) = After.LeastPlus(stages.End);
        var route = new Route(new int[stages.Site.Count], new double[stages.Site.Count + 1], peaksMw, value);
        TimedState state = this;
        for (int at = route.Sets.Length - 1; at >= 0 && double.IsFinite(value); at--)
        {
            (route.Sets[at], route.StoredMwh[at + 1]) = (state.Set, mwh);
            route.StoredMwh[at] = mwh = stages.Store is null ? mwh : state.ChargeBefore(stages, mwh);
            state = state.Sources.Count == 1 ? state.Sources[0].From : state.Sources.MinBy(source => source.From.After.LeastPlus(Near(stages, mwh)).Value + source.Cost).From;
        }

        return double.IsFinite(value) ? route : null;
    }

    /// <summary>Rounding can put a charge just outside a curve, so a little distance is charged for instead of refused.</summary>
    private static Curve Near(Stages stages, double mwh) => Curve.Kink(mwh - 1e-6, mwh, mwh + 1e-6, -1e3 * stages.MissPrice, 1e3 * stages.MissPrice);

    /// <summary>A tie takes the higher charge, which stores power before it is curtailed.</summary>
    private double ChargeBefore(Stages stages, double mwh)
    {
        (CurveAlgebra algebra, double least, double beforeMwh) = (stages.Workshop.Algebra, double.PositiveInfinity, mwh);
        for (int attempt = 0; attempt < 2 && double.IsInfinity(least); attempt++)
        {
            foreach ((Curve cost, double lowMwh, double highMwh) in Moves.Where(move => mwh >= move.LowMwh - Curve.Pad && mwh <= move.HighMwh + Curve.Pad))
            {
                (double value, double gainMwh) = (attempt == 0 ? cost : algebra.Combine(cost, Near(stages, 0))).ShareWith(algebra.Clip(Before, lowMwh, highMwh), mwh);
                (least, beforeMwh) = value < least ? (value, mwh - gainMwh) : (least, beforeMwh);
            }
        }

        return beforeMwh;
    }
}
