using System.Runtime.InteropServices;
using Basepoint.Studies.Planning.Curves;
using Basepoint.Studies.Planning.Modelling;

namespace Basepoint.Studies.Planning.Stepping;

/// <summary>One interval: what each running set costs in it, against the charge that the store gains.</summary>
internal sealed class Stage
{
    /// <summary>Stands in for the range of charges in a plant that has no store.</summary>
    public static readonly Curve Flat = Curve.Line(0, 1, 0);

    private readonly Stages stages;
    private readonly Site site;
    private readonly CurveAlgebra algebra;
    private readonly int at;
    private readonly LossTangent? tangent;
    private readonly Lineup lineup;
    private readonly ReserveNeeds needs;

    /// <summary>With the constant part of the loss.</summary>
    private readonly double loadMw;

    /// <summary>The renewable power that may be curtailed, from 0.</summary>
    private readonly Curve curtailable;

    /// <summary>All that is neither a unit, the store, the grid nor curtailable.</summary>
    private readonly Curve sundry;
    private double peakMw = double.NaN;
    private Curve sundryAndGrid;

    /// <summary>All but the set and the store.</summary>
    private Curve rest;

    public Stage(Stages stages, int at, Stage? neighbour)
    {
        (this.stages, site, algebra, this.at) = (stages, stages.Site, stages.Workshop.Algebra, at);
        tangent = stages.Tangent(at);
        lineup = new Lineup(stages, at, tangent, neighbour?.lineup);
        loadMw = site.LoadMw(at) + (tangent?.ConstantMw ?? 0);
        (curtailable, sundry) = (Team.Nobody.Cost, Team.Nobody.Cost.Padded().Plus(site.IsLoss ? tangent?.ConstantMw ?? 0 : 0));
        for (int source = 0; source < site.Renewables.Length; source++)
        {
            (double lowMw, double highMw) = site.RenewableWindow(source, at);
            Curve cost = Curve.Line(lowMw, highMw, site.MoneyWeight * site.Renewables[source].CostPerMwh);
            (curtailable, sundry) = highMw == 0 ? (curtailable, sundry) : lowMw == 0 ? (algebra.Combine(curtailable, cost), sundry) : (curtailable, algebra.Combine(sundry, cost));
        }

        double unfirmMw = loadMw + (stages.Framing.Lessons?.MarginMw[at] ?? 0);
        foreach (int index in stages.OtherBatteries)
        {
            (Store store, Candidate? plan) = (site.Stores[index], stages.Framing.Others);
            sundry = algebra.Combine(sundry, OtherBattery(index));
            unfirmMw -= store.FirmMw(plan is null ? store.HighestMwh : Math.Min(plan.StoredMwh[at][index], at == 0 ? store.FirstMwh : plan.StoredMwh[at - 1][index]));
        }

        // The true loss may be above its floor, and take up a surplus.
        sundry = tangent is not null && stages.Framing.GivesBound ? algebra.Combine(sundry, Curve.Line(-tangent.MostMissedMw(at), 0, site.IsLoss ? -1 : 0)) : sundry;
        sundry = stages.Framing.IsElastic ? algebra.Combine(sundry, Supplies.Miss(site, 1e5 * stages.MissPrice)) : sundry;
        needs = new ReserveNeeds(site, at, unfirmMw, tangent);
    }

    private double LeastMw => loadMw - (stages.Store?.DischargeMw ?? 0) - Curve.Pad;

    private double MostMw => loadMw + (stages.Store?.ChargeMw ?? 0) + Curve.Pad;

    /// <summary>Per hour.</summary>
    private double Tolerance => stages.Framing.Tolerance / site.Hours / 2;

    /// <summary>The price of a MW of reserve that is lacking for this interval.</summary>
    private double ShortPrice => 30 * stages.MissPrice * site.Hours;

    public void LimitImports(double mostMw)
    {
        if (mostMw != peakMw)
        {
            peakMw = mostMw;
            sundryAndGrid = site.Grid is null ? sundry : algebra.Combine(Supplies.Grid(site, at, mostMw), sundry);
            rest = algebra.Combine(sundryAndGrid, curtailable);
            rest = lineup.Held.Count == 0 ? rest : algebra.Combine(lineup.Held.Cost, rest, LeastMw - lineup.MostFreeMw, MostMw);
        }
    }

    /// <summary>Lists the ways in which a set can get through. Without clocks, no unit is limited by a recent start.</summary>
    public void FindMoves(int set, ReadOnlySpan<UnitClock> clocks, List<Move> moves)
    {
        moves.Clear();
        Team free = lineup.Of(set, clocks), all = lineup.Held.Count == 0 ? free : free.With(lineup.Held, default);
        (Store? store, bool isElastic) = (stages.Store, stages.Framing.IsElastic);
        double mostFirmMw = store?.FirmMw(store.HighestMwh) ?? 0, firmMw = needs.FirmMw(all, needs.CurtailableMw) - Curve.Pad;
        double faults = Math.Max(0, site.LeastRunning - all.Count) + (0.01 * (stages.Framing.Lessons?.Failures(at, set) ?? 0));
        if (free.Cost.IsEmpty || rest.IsEmpty || (!isElastic && (firmMw > mostFirmMw || all.Count < site.LeastRunning)))
        {
            return;
        }

        double penalty = faults * ShortPrice * site.SizeMw;
        if (firmMw <= mostFirmMw)
        {
            AddBands(free, all, Math.Max(0, firmMw), mostFirmMw, penalty, moves);
        }
        else
        {
            AddMove(Supply(free, all, double.PositiveInfinity), mostFirmMw, penalty + (ShortPrice * (firmMw - mostFirmMw)), moves);
        }

        if (isElastic)
        {
            AddMove(Supply(free, all, double.PositiveInfinity), 0, penalty + (ShortPrice * Math.Max(firmMw, 0.02 * site.SizeMw)), moves);
        }
    }

    /// <summary>The outputs of the units, and of the batteries that are not followed, as the search saw them.</summary>
    /// <param name="ceilingsMw">For each unit, the most that it can have reached; −∞ if it rests.</param>
    /// <param name="gainMwh">Of the store.</param>
    public double[] Dispatch(double[] ceilingsMw, double gainMwh)
    {
        int[] running = [.. Enumerable.Range(0, site.Units.Length).Where(unit => ceilingsMw[unit] > double.NegativeInfinity)];
        List<Curve> curves = [.. running.Select(unit => stages.Alone(site.Units[unit], at, tangent, ceilingsMw[unit]).Cost), .. stages.OtherBatteries.Select(OtherBattery)];
        curves.AddRange(Enumerable.Range(0, site.Renewables.Length).Select(source => Supplies.Renewable(site, source, at)));
        curves.AddRange(Supplies.Miss(site, 1e3 * site.DearestPerMwh), site.Grid is null ? Team.Nobody.Cost : Supplies.Grid(site, at, peakMw));
        double[] parts = new double[curves.Count], outputsMw = new double[site.FirstRenewable];
        stages.Workshop.Sharing.Split(CollectionsMarshal.AsSpan(curves), loadMw - (stages.Store?.OutputMw(gainMwh, site.Hours) ?? 0), stages.UnitTolerance, parts);
        for (int place = 0; place < running.Length; place++)
        {
            outputsMw[running[place]] = tangent?.OutputMw(running[place], parts[place]) ?? parts[place];
        }

        for (int place = 0; place < stages.OtherBatteries.Length; place++)
        {
            outputsMw[site.Units.Length + stages.OtherBatteries[place]] = parts[running.Length + place];
        }

        return outputsMw;
    }

    private Curve OtherBattery(int index) => stages.Framing.Others?.OutputsMw[at][site.Units.Length + index] is { } mw
        ? Curve.Line(mw, mw, mw > 0 ? site.Stores[index].WearPerMwh : 0)
        : Supplies.PricedStore(site.Stores[index], stages.Framing.Prices!.Worth(index, at), site.Hours);

    /// <summary>More charge gives more firm power, and so more freedom. Each band needs the firm power of its bottom, and is granted that of its top.</summary>
    private void AddBands(Team free, Team all, double leastFirmMw, double mostFirmMw, double penalty, List<Move> moves)
    {
        double ampleMw = all.IsCapped ? mostFirmMw : Math.Min(mostFirmMw, needs.FirmMw(all, 0));
        bool binds = ampleMw > leastFirmMw && stages.Store?.MwhPerFirmMw > 0;
        int bands = binds ? stages.Framing.Bands : 1;
        for (int band = 0; band < bands; band++)
        {
            double stepMw = (ampleMw - leastFirmMw) / bands;
            AddMove(Supply(free, all, band == bands - 1 ? mostFirmMw : leastFirmMw + ((band + 1) * stepMw)), leastFirmMw + (band * stepMw), penalty, moves);
        }
    }

    /// <summary>The cost per hour of all that the plant supplies to the load and the store, if the store offers so much firm power.</summary>
    private Curve Supply(Team free, Team all, double firmMw)
    {
        double leastTakenMw = needs.LeastTakenMw(all, firmMw) - Curve.Pad;
        bool isLoaded = all.IsCapped && needs.LeastOutputMw(all, firmMw, Math.Max(0, leastTakenMw)) > free.Cost.From + lineup.Held.Cost.From;
        if (leastTakenMw <= 0 && !isLoaded)
        {
            return stages.Store is null
                ? Flat.Plus(free.Cost.ShareWith(rest, loadMw).Value)
                : algebra.Combine(free.Cost, rest, LeastMw, MostMw, Tolerance);
        }

        Curve units = lineup.Held.Count == 0 ? free.Cost : algebra.Combine(lineup.Held.Cost, free.Cost), taken = algebra.Clip(curtailable, leastTakenMw, double.PositiveInfinity);
        Curve supply = isLoaded
            ? algebra.Combine(Loaded(all, units, taken, firmMw), sundryAndGrid, LeastMw, MostMw, Tolerance)
            : algebra.Combine(units, algebra.Combine(taken, sundryAndGrid), LeastMw, MostMw, Tolerance);
        return stages.Store is null ? Flat.Plus(supply.At(loadMw)) : supply;
    }

    /// <summary>Units and curtailable power together, where the less is taken of that power, the more the units must carry.</summary>
    private Curve Loaded(Team all, Curve units, Curve taken, double firmMw)
    {
        Curve both = default;
        foreach (Segment offer in taken.Segments)
        {
            for (double fromMw = offer.From, toMw; fromMw < offer.To; fromMw = toMw)
            {
                toMw = needs.StraightUntilMw(all, firmMw, fromMw, offer.To);
                (double mostMw, double leastMw) = (needs.LeastOutputMw(all, firmMw, fromMw) - Curve.Pad, needs.LeastOutputMw(all, firmMw, toMw) - Curve.Pad);
                both = algebra.Lower(both, SlopedShare.Combine(algebra, units, new Segment(fromMw, toMw, offer.At(fromMw) + taken.Lift, offer.Slope), mostMw, leastMw));
            }
        }

        return both;
    }

    private void AddMove(Curve supply, double firmMw, double penalty, List<Move> moves)
    {
        if (supply.IsEmpty || double.IsInfinity(supply.Lift))
        {
            return;
        }

        if (stages.Store is not { } store)
        {
            moves.Add(new Move(Flat.Plus((supply.Lift * site.Hours) + penalty), 0, 1));
            return;
        }

        Curve cost = AgainstGain(supply, store).Plus(penalty);
        (double lowMwh, double highMwh) = (store.FloorMwh + (firmMw * store.MwhPerFirmMw) - Curve.Pad, store.RoofMwh + Curve.Pad);
        moves.Add(new Move(cost, lowMwh, highMwh));

        // A charge outside its limits may only move toward them.
        if (store.FirstMwh < store.FloorMwh && firmMw * store.MwhPerFirmMw == 0)
        {
            moves.Add(new Move(algebra.Clip(cost, -Curve.Touch, double.PositiveInfinity), store.FirstMwh - Curve.Pad, highMwh));
        }
        else if (store.FirstMwh > store.RoofMwh)
        {
            moves.Add(new Move(algebra.Clip(cost, double.NegativeInfinity, Curve.Touch), lowMwh, store.FirstMwh + Curve.Pad));
        }
    }

    /// <summary>A supply under the load draws on the store, and one above it charges.</summary>
    private Curve AgainstGain(Curve supply, Store store)
    {
        (SegmentList written, double hours) = (stages.Workshop.Written, site.Hours);
        (double drawn, double stored) = (hours / store.DischargeEfficiency, hours * store.ChargeEfficiency);
        written.Keep(0);
        foreach (ref readonly Segment segment in supply.Segments)
        {
            double fromMw = segment.From - loadMw, toMw = segment.To - loadMw;
            if (fromMw < 0)
            {
                written.Add(fromMw * drawn, Math.Min(toMw, 0) * drawn, hours * (segment.Value - (store.WearPerMwh * fromMw)), (segment.Slope - store.WearPerMwh) * store.DischargeEfficiency);
            }

            if (toMw > 0)
            {
                written.Add(Math.Max(fromMw, 0) * stored, toMw * stored, hours * (fromMw < 0 ? segment.At(loadMw) : segment.Value), segment.Slope / store.ChargeEfficiency);
            }
        }

        Curve cost = written.ToCurve(supply.Lift * hours);
        return store.MaySpill ? algebra.Combine(cost, Curve.Line(store.FloorMwh - store.RoofMwh, 0, 0)) : cost;
    }
}
