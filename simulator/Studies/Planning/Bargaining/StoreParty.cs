using Basepoint.Studies.Planning.Curves;
using Basepoint.Studies.Planning.Modelling;

namespace Basepoint.Studies.Planning.Bargaining;

/// <summary>A battery, whose state is its charge: its past is reckoned as an interval begins, and its future as it ends.</summary>
internal sealed class StoreParty : Party
{
    private readonly Store store;
    private readonly double hours;
    private readonly CurveAlgebra algebra;
    private readonly double tolerance;
    private readonly Curve wear;
    private readonly Curve[] past, future;

    /// <summary>Past and future together, against the charge gained between them.</summary>
    private Curve linked;
    private Curve offered;

    public StoreParty(Store store, Site site, CurveAlgebra algebra, double tolerance)
    {
        (this.store, hours, this.algebra, this.tolerance) = (store, site.Hours, algebra, tolerance);
        wear = Curve.Kink(-store.ChargeMw - Curve.Pad, 0, store.DischargeMw + Curve.Pad, 0, store.WearPerMwh);
        past = [.. Enumerable.Repeat(Free(store.LowestMwh, store.HighestMwh), site.Count)];
        (future, StoredMwh) = ([.. past], new double[site.Count]);
        (past[0], future[^1]) = (Free(store.FirstMwh, store.FirstMwh), Free(Math.Max(store.LowestMwh, store.FinalMwh), store.HighestMwh));
    }

    /// <summary>After each interval, as it last committed.</summary>
    public double[] StoredMwh { get; }

    public override Curve Offer(int at)
    {
        linked = algebra.Combine(future[at], past[at].Mirrored(), store.GainMwh(wear.To, hours), store.GainMwh(wear.From, hours), tolerance);
        return offered = algebra.Add(wear, Stretch(linked.Mirrored(), store.ChargeEfficiency * hours, hours / store.DischargeEfficiency));
    }

    public override double Carry(int at, int way, Curve others, double share, double ceiling)
    {
        Curve cost = algebra.Add(offered, others);
        double least = cost.Least;
        cost = algebra.Lower(cost.Plus(-least), offered.Scaled(0).Plus(ceiling)).Scaled(share);
        Curve kept = algebra.Add(Stretch(cost, 1 / (store.ChargeEfficiency * hours), store.DischargeEfficiency / hours).Mirrored(), linked.Scaled(-1), tolerance / 2);
        kept = algebra.Coarsen(kept, Sharing.MostSegments, tolerance);
        Curve next = algebra.Combine(way > 0 ? past[at] : future[at], way > 0 ? kept : kept.Mirrored(), store.LowestMwh - Curve.Pad, store.HighestMwh + Curve.Pad, tolerance / 2);
        if (at + way < 0 || at + way == past.Length)
        {
            return (share * least) + next.LeastPlus(way > 0 ? future[at] : past[at]).Value;
        }

        (way > 0 ? past : future)[at + way] = algebra.Coarsen(next, Sharing.MostSegments, tolerance);
        return share * least;
    }

    public override void Commit(int at, double mw)
    {
        StoredMwh[at] = Math.Clamp((at == 0 ? store.FirstMwh : StoredMwh[at - 1]) + store.GainMwh(mw, hours), store.LowestMwh, store.HighestMwh);
        if (at + 1 < past.Length)
        {
            past[at + 1] = Free(StoredMwh[at], StoredMwh[at]);
        }
    }

    private static Curve Free(double fromMwh, double toMwh) => Curve.Line(fromMwh - Curve.Pad, toMwh + Curve.Pad, 0);

    /// <summary>The curve against its argument divided by one number where that is negative, and by another where it is positive.</summary>
    private Curve Stretch(Curve curve, double below, double above) => algebra.Lower(
        algebra.Clip(curve, double.NegativeInfinity, 0).Mapped(x => x / below),
        algebra.Clip(curve, 0, double.PositiveInfinity).Mapped(x => x / above));
}
