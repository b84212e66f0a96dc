using Basepoint.Studies.Planning.Curves;
using Basepoint.Studies.Planning.Modelling;

namespace Basepoint.Studies.Planning.Dispatching;

/// <summary>What a <see cref="Follower"/> keeps to.</summary>
/// <param name="Running">For each interval, which units run. It keeps their timers.</param>
/// <param name="StoredMwh">For each interval, the charge that each battery should end with.</param>
/// <param name="PeaksMw">For each period, the import to stay under; null for none.</param>
/// <param name="GuideMw">Outputs that the units should stay within a ramp of; null for none.</param>
internal sealed record Outline(bool[][] Running, double[][] StoredMwh, double[]? PeaksMw = null, double[][]? GuideMw = null)
{
    /// <summary>A price on one resource's output for a while, which pushes it into another zone, valve lobe or way of trade; null for none.</summary>
    public (int Place, int From, int To, double PerMwh)? Push { get; init; }
}

/// <summary>Dispatches an outline interval by interval, on the true limits, ramps, zones and losses. Only the balance and the reserve can be missed.</summary>
internal sealed class Follower(Site site, Workshop workshop, double tolerance, Func<bool> isLate)
{
    /// <summary>What spare is worth in each try, as multiples of the dearest price.</summary>
    private static readonly double[] SparePrices = [0, 0.003, 0.03, 0.3, 3, 300];

    private readonly UnitCurves curves = workshop.Curves(tolerance);
    private readonly Curve[] costs = new Curve[site.Width + 1];
    private readonly double[] noBends = new double[site.Units.Length];
    private readonly Curve miss = Supplies.Miss(site, 1e4 * site.DearestPerMwh);
    private int mostBent;

    /// <param name="outline">What to keep to.</param>
    /// <param name="hurries">True to share by the hulls of the costs, as it also does once it is late.</param>
    public Candidate Follow(Outline outline, bool hurries = false)
    {
        var pen = new Pen(site);
        for (int at = 0, period = 0; at < site.Count; at++)
        {
            period += at == site.PeriodStarts[period + 1] ? 1 : 0;
            double peakMw = outline.PeaksMw?[period] ?? double.PositiveInfinity;
            (double[] best, double leastMiss) = ([], double.PositiveInfinity);
            mostBent = hurries || isLate() ? 0 : Sharing.MostBent;
            for (int attempt = 0; attempt < SparePrices.Length * (outline.GuideMw is null ? 1 : 2) && leastMiss > 0; attempt++)
            {
                double[] mw = Dispatch(pen, outline, peakMw, SparePrices[attempt % SparePrices.Length] * site.DearestPerMwh, looksAhead: attempt < SparePrices.Length);
                double missMw = Math.Abs(site.LoadMw(at) + site.Fleet.LossMw(mw) - mw.Sum()), shortMw = Candidate.LackOfReserveMw(site, at, mw, pen.StoredMwh);
                double missed = (missMw > Candidate.Tolerance ? 1e3 * missMw : 0) + (shortMw > Candidate.Tolerance ? shortMw : 0);
                mostBent = missed > 0 && !isLate() ? Sharing.MostBent : mostBent;
                (best, leastMiss) = best.Length == 0 || missed < leastMiss - Candidate.Tolerance ? (mw, missed) : (best, leastMiss);
            }

            pen.Write(best);
        }

        return pen.Finish();
    }

    private double[] Dispatch(Pen pen, Outline outline, double peakMw, double sparePrice, bool looksAhead)
    {
        (int at, int units, bool[] runs) = (pen.At, site.Units.Length, outline.Running[pen.At]);
        PriceOthers(pen, outline.StoredMwh[at], peakMw, sparePrice);
        double[] mw = new double[site.Width + 1];
        for (int round = 0; round < (workshop.LossBends is null ? 1 : 3); round++)
        {
            LossTangent? tangent = workshop.LossBends is not null && new LossTangent(site, noBends, mw) is { IsUsable: true } usable ? usable : null;
            foreach (UnitRules unit in site.Units)
            {
                Curve cost = !runs[unit.Index] ? Stepping.Team.Nobody.Cost : UnitCost(pen, unit, looksAhead ? outline : null, sparePrice);
                costs[unit.Index] = (tangent?.Bend(unit.Index, cost) ?? cost).Tilted(site.IsLoss ? -1 : 0);
            }

            if (outline.Push is var (place, from, to, perMwh) && at >= from && at < to && (round == 0 || place < units))
            {
                costs[place] = costs[place].Tilted(perMwh);
            }

            double[] beforeMw = tangent is null ? mw : [.. mw];
            workshop.Sharing.Split(costs, site.LoadMw(at) + (tangent?.ConstantMw ?? 0), tolerance, mw, mostBent);
            for (int unit = 0; unit < units && tangent is not null; unit++)
            {
                // Halving the second step keeps flat costs from swinging.
                mw[unit] = round == 1 ? (tangent.OutputMw(unit, mw[unit]) + beforeMw[unit]) / 2 : tangent.OutputMw(unit, mw[unit]);
            }
        }

        mw = mw[..^1];
        pen.Settle(runs, mw, 0);
        return mw;
    }

    private void PriceOthers(Pen pen, double[] goalsMwh, double peakMw, double sparePrice)
    {
        double dearest = site.DearestPerMwh;
        for (int index = 0; index < site.Stores.Length; index++)
        {
            (double lowMw, double highMw) = site.Stores[index].Window(pen.StoredMwh[index], site.Hours);
            costs[site.Units.Length + index] = Curve.Kink(lowMw, pen.Toward(index, goalsMwh[index]), highMw, sparePrice - (100 * dearest), sparePrice + (100 * dearest));
        }

        for (int source = 0; source < site.Renewables.Length; source++)
        {
            costs[site.FirstRenewable + source] = Supplies.Renewable(site, source, pen.At).Tilted(sparePrice * site.Renewables[source].DropShare);
        }

        if (site.Grid is { } grid)
        {
            Curve cost = Supplies.Grid(site, pen.At, peakMw);
            cost = peakMw < grid.MaxImportMw ? workshop.Algebra.Combine(cost, Curve.Line(0, grid.MaxImportMw - peakMw, 10 * dearest)) : cost;
            costs[site.GridIndex] = cost.Tilted(sparePrice);
        }

        costs[^1] = miss;
    }

    private Curve UnitCost(Pen pen, UnitRules unit, Outline? ahead, double sparePrice)
    {
        int at = pen.At;
        (double lowMw, double highMw) = pen.Window(unit);
        Curve cost = default;
        if (unit.HasRamps && lowMw <= highMw && ahead?.GuideMw is { } guide && at + 1 < site.Count && ahead.Running[at + 1][unit.Index])
        {
            double nextMw = guide[at + 1][unit.Index], fromMw = Math.Clamp(nextMw - unit.UpMw, lowMw, highMw);
            cost = curves.Within(unit.Index, at, fromMw, nextMw >= unit.MostMw(at + 1) ? highMw : Math.Clamp(nextMw + unit.DownMw, fromMw, highMw));
        }

        cost = cost.IsEmpty ? curves.Within(unit.Index, at, lowMw, highMw) : cost;
        if (cost.IsEmpty)
        {
            double mw = unit.Nearest(at, lowMw, lowMw, highMw);
            return Curve.Line(mw, mw, 0);
        }

        return sparePrice == 0 ? cost : LessRoom(unit, at, cost, sparePrice);
    }

    /// <summary>Takes off what the unit's reserve is worth. That reserve is flat up to a knee, and falls from there to the next zone or the maximum.</summary>
    private Curve LessRoom(UnitRules unit, int at, Curve cost, double price)
    {
        SegmentList written = workshop.Written;
        written.Keep(0);
        foreach (ref readonly Segment segment in cost.Segments)
        {
            double ceilingMw = unit.Stretch(at, (segment.From + segment.To) / 2).High, kneeMw = Math.Clamp(ceilingMw - unit.MaxReserveMw, segment.From, segment.To);
            written.Add(segment.From, kneeMw, segment.Value - (price * unit.MaxReserveMw), segment.Slope);
            written.Add(kneeMw, segment.To, segment.At(kneeMw) - (price * (ceilingMw - kneeMw)), segment.Slope + price);
        }

        return written.ToCurve(cost.Lift);
    }
}
