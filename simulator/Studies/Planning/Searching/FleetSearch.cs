using Basepoint.Studies.Planning.Modelling;
using Basepoint.Studies.Planning.Pricing;
using Basepoint.Studies.Planning.Stepping;

namespace Basepoint.Studies.Planning.Searching;

/// <summary>Searches all running sets at once, in rounds that are each finer than the last, until the gap closes or no longer narrows.</summary>
internal sealed class FleetSearch(Standing standing, RunningSets sets, GroupSearch groups)
{
    /// <summary>Above this, a sweep takes so long that searches over a few units at a time are worth trying.</summary>
    private const int ManySets = 32;
    private const int MostRounds = 5;
    private const int MostLessons = 12;

    private readonly Site site = standing.Site;

    /// <summary>The timetables that have been dispatched at this round's prices.</summary>
    private readonly HashSet<int> tried = [];

    /// <summary>The prices that gave the best bound; null if nothing is priced.</summary>
    private LinkPrices? prices;

    private ColdPrices?[]? coldPrices;

    /// <summary>What earlier sweeps have left open.</summary>
    private PeakWindow? peaks;

    /// <summary>The battery that is followed while the others are priced.</summary>
    private int MainBattery => site.Stores.Length < 2 ? Framing.Pooled : Array.IndexOf(site.Stores, site.Stores.MaxBy(store => store.DischargeMw));

    /// <summary>A good route, from a narrow beam if that gets through.</summary>
    public static Route? Trace(Relaxation relaxation, int width)
    {
        Stages stages = relaxation.Stages;
        double startCost = stages.Sets.Members.Select(unit => Math.Max(unit.WarmCost, unit.ColdCost)).DefaultIfEmpty().Max();
        bool hasTimers = Array.Exists(stages.Sets.Members, unit => !unit.IsPlain || unit.MinRun > 1 || unit.MinRest > 1);
        double margin = (4 * stages.Framing.Tolerance) + (hasTimers ? startCost * width / 40 : 0) + (stages.Framing.IsElastic ? 0.1 * stages.MissPrice * stages.Site.SizeMw : 0);
        return relaxation.Bound == double.PositiveInfinity ? null
            : relaxation.Trace(new Beam(margin, width)) ?? relaxation.Trace(new Beam(double.PositiveInfinity, 10 * width));
    }

    public void Run()
    {
        for (int round = 0; round < MostRounds && !standing.IsOver && standing.Bound < double.PositiveInfinity; round++)
        {
            double distance = standing.Distance;
            Round(round);
            if (round == 0)
            {
                PlainFleet.Reschedule(standing);
            }

            if (round < 2 && sets.Count > ManySets && standing.IsMet)
            {
                groups.Regroup(patience: (1 + (3 * round)) * sets.Members.Length);
            }

            if (round > 1 && !(standing.Distance < 0.9 * distance))
            {
                break;
            }
        }
    }

    /// <summary>Lets every miss happen at a price, and learns from those that the search did not foresee.</summary>
    public void ComeNearest()
    {
        var lessons = new Lessons(site);
        for (int lesson = 0, lastGain = 0; lesson < MostLessons && lesson <= lastGain + 5 && !standing.IsMet && !standing.MustStop(); lesson++)
        {
            Framing framing = Frame(Math.Min(lesson, 1)) with { IsElastic = true, Lessons = lesson == 0 ? null : lessons, Prices = lesson % 2 == 0 ? null : prices };
            framing = site.Stores.Length > 1 && lesson % 2 == 1 ? framing with { Battery = lesson / 2 % site.Stores.Length, Others = standing.Best } : framing;
            var relaxation = new Relaxation(new Stages(site, framing, standing.Workshop), standing.MustStop);
            if (Trace(relaxation, 100) is not { } route)
            {
                return;
            }

            // Timers may rule out what the sweep counted on, at a price that no narrow beam would pay.
            double traced = route.Value;
            route = relaxation.Prove(() => traced - (1e-3 * relaxation.Stages.MissPrice * site.SizeMw), 1000).LastOrDefault() ?? route;
            Candidate plan = standing.Offer(relaxation.Stages, route);
            lastGain = plan == standing.Best ? lesson : lastGain;
            lessons.Learn(route, plan);
            if (standing.Bound == double.PositiveInfinity && site.IsSeenWhole)
            {
                return;
            }
        }
    }

    /// <summary>Whether no plan serves the profile, whatever charge it ends with.</summary>
    public bool Refutes()
    {
        var relaxation = new Relaxation(new Stages(site, Frame(0) with { EndsAnywhere = true }, standing.Workshop), standing.MustStop);
        return !relaxation.Prove(() => double.PositiveInfinity, 2000).Any() && relaxation.Bound == double.PositiveInfinity && relaxation.Stages.IsSound;
    }

    /// <summary>An interval seldom loses all its tolerance, so the first round is given more than its share of the gap.</summary>
    private Framing Frame(int round) => new(sets, Math.Max(standing.Options.Gap, 1e-6) * standing.Scale / site.Count * (sets.Count > ManySets ? 4 : 1.5) / Math.Pow(4, round))
    {
        AroundMw = standing.Best?.OutputsMw,
        Peaks = peaks,
        Cutoff = standing.Cutoff,
        Bands = round == 0 ? 1 : 1 << (round + 1),
    };

    private void Round(int round)
    {
        if (site.Stores.Length > 1 && sets.Count == 1 && round == 0)
        {
            standing.Offer(new PriorityList(site).Draw());
        }
        else
        {
            Sweep sweep = Solve(Frame(round), 40 << round);
            if (round == 0 || !site.HasRamps || !standing.IsMet || sweep.Route?.Value >= standing.Cutoff)
            {
                Prove(sweep, round);
            }
        }

        if (!standing.IsMet && standing.Bound < double.PositiveInfinity && round < 2)
        {
            ComeNearest();
        }

        if (round == 0)
        {
            ValveSearch.Run(standing, until: 0.7);
        }

        if (standing.IsMet && !standing.IsOver && (site.HasRamps || site.Stores.Length > 1))
        {
            RaisePrices(round);
            Prove(Solve(Frame(round) with { Battery = MainBattery, Prices = prices }, 40 << round), round);
        }

        for (int battery = 0; battery < site.Stores.Length && site.Stores.Length > 1 && standing.IsMet && !standing.IsOver; battery++)
        {
            Solve(Frame(round) with { Battery = battery, Others = standing.Best }, 40 << round);
        }
    }

    /// <summary>Sweeps, and finds a route with a beam.</summary>
    private Sweep Solve(Framing framing, int traceWidth, bool onlyNew = false)
    {
        var relaxation = new Relaxation(new Stages(site, framing, standing.Workshop), () => standing.IsOver);
        Raise(relaxation);
        Route? route = standing.IsOver ? null : Trace(relaxation, traceWidth);
        Raise(relaxation);
        if (route is not null && !standing.IsProven && (tried.Add(Hash(route.Sets)) || !onlyNew))
        {
            standing.Offer(relaxation.Stages, route);
            Raise(relaxation);
        }

        return new Sweep(relaxation, route);
    }

    /// <summary>Tries to prove that no route is much better than the best plan, by the cheapest means first.</summary>
    private void Prove(Sweep sweep, int round)
    {
        (int width, Sweep other) = (400 << (2 * round), sweep);
        bool staysWarm = Array.Exists(sets.Members, unit => unit.StaysWarm), isMany = sets.Count > ManySets;
        if (standing.IsMet && isMany && site.Grid is not null)
        {
            groups.BoundByMarket();
        }

        Prove(sweep.Relaxation, width / 4);
        if (standing.IsMet && (isMany || staysWarm))
        {
            groups.BoundByMarket();
        }

        if (standing.IsMet && staysWarm && !standing.IsOver)
        {
            other = Solve(sweep.Relaxation.Stages.Framing with { Cold = coldPrices ??= groups.PriceColdStarts(), Peaks = peaks, Cutoff = standing.Cutoff }, 40);
        }

        // A route above the cutoff shows that a framing is fine enough, so that only the timers are left to prove.
        Sweep best = new[] { sweep, other }.MaxBy(each => (each.Route?.Value >= standing.Cutoff, each.Relaxation.Bound))!;
        Prove(best.Relaxation, width);
        if (best.Route?.Value >= standing.Cutoff)
        {
            Prove(best.Relaxation, 4 * width);
        }
    }

    private void Prove(Relaxation relaxation, int width)
    {
        foreach (Route better in relaxation.Prove(() => standing.Cutoff, width))
        {
            Raise(relaxation);
            standing.Offer(relaxation.Stages, better);
        }

        Raise(relaxation);
    }

    private void Raise(Relaxation relaxation)
    {
        if (relaxation.Stages is { Framing.GivesBound: true, IsSound: true } && relaxation.Bound > double.NegativeInfinity)
        {
            standing.Raise(relaxation.Bound);
            peaks = standing.IsMet ? relaxation.OpenPeaks(standing.Cutoff) : null;
        }
    }

    private static int Hash(int[] sets) => sets.Aggregate(17, (hash, set) => unchecked((hash * 1_000_003) + set));

    /// <summary>Begins from what ramps and stored energy were worth in a dispatch, and climbs from there.</summary>
    private void RaisePrices(int round)
    {
        LinkPrices trial = prices ??= standing.Refiner.Prices ?? new LinkPrices(site);
        var ascent = new Ascent(trial.Values, trial.SignedCount, patience: 4 + (2 * round));
        for (int step = 0; step < 40 << round && !ascent.HasStalled && ascent.Bound < standing.Cutoff + (standing.Options.Gap * standing.Scale / 3) && !standing.IsOver; step++)
        {
            (Relaxation relaxation, Route? route) = Solve(Frame(Math.Min(round, 1)) with { Battery = MainBattery, Prices = trial, Peaks = PeakWindow.Of(site, standing.Best!) }, 40, onlyNew: true);
            if (route is null)
            {
                break;
            }

            if (step == 0 && round == 0 && route.Value < standing.Bound && site.Stores.Length < 2)
            {
                // At a valve point or a zone's edge, a dispatch's prices can be worse than none.
                Array.Clear(trial.Values);
                ascent = new Ascent(trial.Values, trial.SignedCount, patience: 4 + (2 * round));
                continue;
            }

            bool[][] running = sets.Timetable(route.Sets);
            ascent.Step(route.Value, trial.Breaches(running, Dispatch(relaxation.Stages, route, running), relaxation.Stages.OtherBatteries), standing.Best!.Value);
        }

        ascent.Restore();
    }

    private double[][] Dispatch(Stages stages, Route route, bool[][] running)
    {
        UnitClock[] clocks = [.. site.Units.Select(unit => unit.First)];
        double[][] outputsMw = new double[site.Count][];
        for (int at = 0, period = 0; at < site.Count; at++)
        {
            period += at == site.PeriodStarts[period + 1] ? 1 : 0;
            double[] ceilingsMw = new double[clocks.Length];
            foreach (UnitRules unit in site.Units)
            {
                UnitClock clock = unit.Switch(clocks[unit.Index], running[at][unit.Index]);
                (ceilingsMw[unit.Index], clocks[unit.Index]) = (clock.IsOn ? unit.RisenMw(clock) : double.NegativeInfinity, clock.Tick());
            }

            outputsMw[at] = stages.Open(at, route.PeaksMw[period]).Dispatch(ceilingsMw, route.StoredMwh[at + 1] - route.StoredMwh[at]);
        }

        return outputsMw;
    }

    private sealed record Sweep(Relaxation Relaxation, Route? Route);
}
