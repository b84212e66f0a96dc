using Basepoint.Studies.Planning.Curves;
using Basepoint.Studies.Planning.Modelling;

namespace Basepoint.Studies.Planning.Stepping;

/// <summary>
/// Solves one <see cref="Framing"/>: a sweep backward for the bound, and searches forward for routes. A peak charge is found by halving
/// ranges of the peak, each of which may import up to its top and pays only for its bottom.
/// </summary>
internal sealed class Relaxation
{
    /// <summary>The most costs to go that are kept for the search forward, at several hundred bytes each. The rest are swept again, block by block.</summary>
    private const int MostKept = 200_000;

    private const int MostRanges = 200;

    private readonly Site site;
    private readonly Func<bool> mustStop;
    private readonly BackwardSweep sweep;
    private readonly double peakPrice;
    private readonly int blockLength;

    /// <summary>For each interval of the blocks that are kept, under the peak in <see cref="sweptPeaksMw"/>.</summary>
    private readonly Curve[]?[] toGo;

    /// <summary>The cost to go after the last interval of each block.</summary>
    private readonly Curve[][] afterBlocks;
    private readonly double[] sweptPeaksMw;

    /// <summary>For each period, the cost to go at its end.</summary>
    private readonly Curve[][] ends;
    private readonly List<PeakRange>[] ranges;

    /// <summary>The charges at a period's start for which its ranges are being compared.</summary>
    private Curve probe;

    /// <summary>Sweeps the whole profile, unless it must stop first.</summary>
    public Relaxation(Stages stages, Func<bool> mustStop)
    {
        (Stages, site, this.mustStop, sweep) = (stages, stages.Site, mustStop, new BackwardSweep(stages));
        peakPrice = stages.Framing.IsElastic && stages.Framing.Lessons is null ? 0 : site.PeakPricePerMw;
        int periods = site.PeriodStarts.Length - 1;
        blockLength = Math.Max((int)Math.Sqrt(site.Count), MostKept * (stages.Store is null ? 20 : 1) / stages.Sets.Count);
        (toGo, afterBlocks) = (new Curve[]?[site.Count], new Curve[site.Count][]);
        (sweptPeaksMw, ends, ranges) = (new double[periods], new Curve[periods][], new List<PeakRange>[periods]);
        ends[^1] = [.. Enumerable.Repeat(stages.End, stages.Sets.Count)];
        for (int period = periods - 1; period >= 0 && NarrowPeak(period); period--)
        {
            IsSwept = period == 0;
            if (period > 0)
            {
                ends[period - 1] = [.. Enumerable.Range(0, stages.Sets.Count).Select(set =>
                    ranges[period].Aggregate(default(Curve), (lower, range) => stages.Workshop.Algebra.Lower(lower, range.Start[set].Plus(Charge(period, range.LowMw)))))];
            }
        }
    }

    public Stages Stages { get; }

    public bool IsSwept { get; }

    /// <summary>No route costs less. It is infinite if there is none.</summary>
    public double Bound => IsSwept ? Math.Min(Outside, ranges[0].Min(range => Floor(0, range)) + Stages.Constant) : double.NegativeInfinity;

    private double Outside => Stages.Framing.Peaks?.Outside ?? double.PositiveInfinity;

    /// <summary>The peaks under which a route may still cost less than a cutoff.</summary>
    public PeakWindow? OpenPeaks(double cutoff)
    {
        if (!IsSwept || peakPrice == 0 || ranges.Length > 1 || ranges[0].FindAll(range => Floor(0, range) + Stages.Constant < cutoff) is not { Count: > 0 } open)
        {
            return Stages.Framing.Peaks;
        }

        return new PeakWindow(open.Min(range => range.LowMw), open.Max(range => range.HighMw), Math.Min(Outside, cutoff));
    }

    /// <summary>A good route, under the peaks that look best; null if the beam finds none.</summary>
    public Route? Trace(Beam beam)
    {
        var search = new TimedSearch(Stages, mustStop);
        (double[] peaksMw, double dropped, PeakRange? range) = (new double[ranges.Length], double.PositiveInfinity, null);
        for (int period = 0; period < ranges.Length; period++)
        {
            range = IsSwept ? ranges[period].MinBy(each => search.Prospect(each.Start) + Charge(period, each.HighMw)) : null;
            if (range is null || !Follow(period, peaksMw[period] = range.HighMw, Advance))
            {
                return null;
            }
        }

        Route? route = search.Finish(peaksMw);
        if (ranges.Length == 1 && route is not null)
        {
            range!.Heed(Math.Min(dropped, route.Value), route);
        }

        return Priced(route);

        bool Advance(int at, double peakMw, Curve[] during)
        {
            dropped = Math.Min(dropped, search.Advance(at, peakMw, during, beam));
            return search.HasStates;
        }
    }

    /// <summary>Raises the bound toward a cutoff by heeding the timers, and gives each route under it that it meets.</summary>
    public IEnumerable<Route> Prove(Func<double> cutoff, int width)
    {
        while (IsSwept && ranges.Length == 1 && Bound < cutoff() && !mustStop())
        {
            PeakRange range = ranges[0].MinBy(each => Floor(0, each))!;
            double goal = cutoff() - Stages.Constant;
            if (range.SearchedWidth < width)
            {
                range.SearchedWidth = width;
                double limit = Math.Min(goal - Charge(0, range.LowMw), range.Reached);
                var proof = new TimerProof(Stages, width, limit + (1e-9 * Math.Abs(limit)) + 1e-9, mustStop);
                Route? route = Follow(0, range.HighMw, proof.Advance) ? proof.Finish(range.HighMw) : null;
                range.Heed(proof.Bound, route);
                if (route is not null)
                {
                    yield return Priced(route)!;
                }
            }
            else if (Floor(0, range) + Charge(0, range.HighMw) - Charge(0, range.LowMw) < goal || !Split(0, range, goal))
            {
                yield break;
            }
        }
    }

    private double Charge(int period, double peakMw) => peakPrice == 0 ? 0 : peakPrice * (peakMw - site.PaidPeakMw(period));

    private double Floor(int period, PeakRange range) => range.Value + Charge(period, range.LowMw);

    private Route? Priced(Route? route) =>
        route is null ? null : route with { Value = route.Value + Stages.Constant + route.PeaksMw.Select((mw, period) => Charge(period, mw)).Sum() };

    /// <summary>Takes a search through a period, for as long as it asks to go on.</summary>
    private bool Follow(int period, double peakMw, Func<int, double, Curve[], bool> advance) =>
        Enumerable.Range(site.PeriodStarts[period], site.PeriodStarts[period + 1] - site.PeriodStarts[period]).All(at => IsKept(period, at, peakMw) && advance(at, peakMw, toGo[at]!));

    /// <summary>Sweeps again whatever it takes to have an interval's cost to go.</summary>
    /// <returns>False if it had to stop.</returns>
    private bool IsKept(int period, int at, double peakMw)
    {
        int last = Math.Min(site.PeriodStarts[period + 1], ((at / blockLength) + 1) * blockLength) - 1;
        return !mustStop() && (sweptPeaksMw[period] == peakMw || Sweep(period, peakMw) is not null) && (toGo[at] is not null || Sweep(at, last, peakMw, afterBlocks[last]) is not null);
    }

    private Curve[]? Sweep(int period, double peakMw)
    {
        Curve[]? start = Sweep(site.PeriodStarts[period], site.PeriodStarts[period + 1] - 1, peakMw, ends[period]);
        sweptPeaksMw[period] = start is null ? double.NaN : peakMw;
        return start;
    }

    /// <returns>The cost to go as the first interval begins; null if it had to stop.</returns>
    private Curve[]? Sweep(int first, int last, double peakMw, Curve[] after)
    {
        if (blockLength < site.Count)
        {
            Array.Clear(toGo);
        }

        for (int at = last; at >= first; at--)
        {
            if (mustStop())
            {
                return null;
            }

            afterBlocks[at] = at == last || (at + 1) % blockLength == 0 ? after : [];
            Curve[] during = sweep.Through(at, peakMw, after);
            toGo[at] = at / blockLength == first / blockLength ? during : null;
            after = sweep.Switch(at, during);
        }

        return after;
    }

    private double ValueOf(int period, Curve[] start) => period == 0 ? probe.LeastPlus(start[Stages.Sets.First]).Value : start.Min(curve => probe.LeastPlus(curve).Value);

    /// <summary>A later period's first charge is not known, so its ranges are compared at its best, and in finer framings across all charges.</summary>
    private IEnumerable<Curve> Probes(int period)
    {
        yield return period == 0 || Stages.Store is null ? Stages.Start : Curve.Line(Stages.Store.LowestMwh, Stages.Store.HighestMwh, 0);
        for (int bands = Stages.Framing.Bands, band = 0; period > 0 && bands > 1 && band <= bands && Stages.Store is { } store; band++)
        {
            double mwh = store.FloorMwh + ((store.RoofMwh - store.FloorMwh) * band / bands);
            yield return Curve.Line(mwh, mwh, 0);
        }
    }

    private bool NarrowPeak(int period)
    {
        double mostMw = Stages.Framing.Peaks?.HighMw ?? site.Grid?.MaxImportMw ?? 0, slack = Stages.Framing.Tolerance * (site.PeriodStarts[period + 1] - site.PeriodStarts[period]) * 0.25;
        if (Sweep(period, mostMw) is not { } start)
        {
            return false;
        }

        List<PeakRange> all = ranges[period] = [new PeakRange(peakPrice == 0 ? mostMw : Stages.Framing.Peaks?.LowMw ?? site.PaidPeakMw(period), mostMw, start)];
        foreach (Curve charge in Probes(period))
        {
            probe = charge;
            all.ForEach(range => range.Value = ValueOf(period, range.Start));
            for (bool goesOn = true; goesOn;)
            {
                PeakRange range = all.MinBy(each => Floor(period, each))!;
                double goal = all.Min(each => each.Value + Charge(period, each.HighMw)) - slack;
                goal = period == 0 ? Math.Min(goal, Stages.Framing.Cutoff - Stages.Constant) : goal;
                goesOn = Floor(period, range) < goal && Split(period, range, goal);
            }
        }

        return true;
    }

    /// <summary>Cuts off the top of a range: its upper half, or as much as already costs the goal.</summary>
    private bool Split(int period, PeakRange range, double goal)
    {
        double middleMw = Math.Min((range.LowMw + range.HighMw) / 2, range.LowMw + ((goal - Floor(period, range)) * 1.001 / peakPrice));
        if (ranges[period].Count == MostRanges || !(middleMw > range.LowMw) || Sweep(period, middleMw) is not { } start)
        {
            return false;
        }

        ranges[period].Add(new PeakRange(range.LowMw, middleMw, start) { Value = Math.Max(range.Value, ValueOf(period, start)) });
        range.LowMw = middleMw;
        return true;
    }
}
