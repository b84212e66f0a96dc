using System.Diagnostics.CodeAnalysis;
using Basepoint.Studies.Planning.Dispatching;
using Basepoint.Studies.Planning.Modelling;
using Basepoint.Studies.Planning.Pricing;
using Basepoint.Studies.Planning.Stepping;

namespace Basepoint.Studies.Planning.Searching;

/// <summary>Improves a plan a few units at a time, for a fleet that is too large to search at once or has rules that a search sees only in part.</summary>
internal sealed class GroupSearch(Standing standing)
{
    /// <summary>As multiples of the dearest price. The largest outweigh a battery's course.</summary>
    private static readonly double[] PushPrices = [0, 0, 0, 0.1, -0.1, 2, -2, 200, -200];

    private readonly Site site = standing.Site;
    private readonly UnitRules[] stoppable = Array.FindAll(standing.Site.Units, unit => unit.MayStop);
    private readonly Random random = new(1);
    private Market? market;

    private double Tolerance => Math.Clamp(standing.Options.Gap / 10, 2e-5, 1e-3) * standing.Scale / site.Count;

    /// <summary>Finds the market's bound, unless that is known.</summary>
    public void BoundByMarket()
    {
        while (StepMarket())
        {
        }
    }

    /// <inheritdoc cref="Market.PriceColdStarts"/>
    public ColdPrices?[]? PriceColdStarts() => market?.PriceColdStarts(standing.MustStop);

    /// <summary>Finds the market's bound, and makes plans from its timetables.</summary>
    /// <param name="until">The share of the time limit at which to end.</param>
    public void ClearMarket(double until)
    {
        while (standing.Deadline.Spent < until && StepMarket())
        {
            if (market.Steps % 50 == 0 || market.HasStalled)
            {
                standing.Offer(new PriorityList(site).Draw(market));
            }
        }
    }

    /// <summary>Frees one group of units after another for the whole profile, while the others keep their timetables.</summary>
    /// <param name="patience">How many turns without a gain end it.</param>
    /// <param name="until">The share of the time limit at which to end.</param>
    public void Regroup(int patience, double until = double.PositiveInfinity)
    {
        var lessons = new Lessons(site);
        for (int turn = 0, lastGain = 0; turn < lastGain + (standing.IsMet ? patience : 40) && !standing.IsOver && standing.Deadline.Spent < until; turn++)
        {
            Candidate best = standing.Best!;
            bool[][] running = best.Running();
            int size = (site.Stores.Length == 0 ? 6 : 4) - (site.Count > 1000 ? 1 : 0) + (turn - lastGain > 30 ? 1 : 0);
            var sets = new RunningSets(site, [.. Pick(best, size).Select(unit => new[] { unit })], running);
            var framing = new Framing(sets, Tolerance)
            {
                AroundMw = best.OutputsMw,
                Battery = site.Stores.Length > 1 ? turn % site.Stores.Length : Framing.Pooled,
                Others = site.Stores.Length > 1 ? best : null,
                IsElastic = !best.IsMet,
                Lessons = best.IsMet && turn % 2 == 0 ? null : lessons,
                Prices = site.HasRamps && random.Next(2) == 0 ? standing.Refiner.Prices : null,
                Peaks = turn % 8 == 7 ? null : PeakWindow.Of(site, best),
                Bands = 3,
            };
            var relaxation = new Relaxation(new Stages(site, framing, standing.Workshop), standing.MustStop);
            if (FleetSearch.Trace(relaxation, 60) is { } route && (turn == 0 || !sets.Timetable(route.Sets).Zip(running).All(pair => pair.First.SequenceEqual(pair.Second))))
            {
                lessons.Learn(route, standing.Offer(relaxation.Stages, route), blamesSets: false);
                lastGain = IsGain(best) ? turn : lastGain;
            }
        }
    }

    /// <summary>Starts, stops or pushes a resource or two for a while, and dispatches the result on the true rules.</summary>
    public void Nudge()
    {
        var timetable = new UnitTimetable(site.Count);
        HashSet<string> tried = [];
        int patience = Math.Min(20 + (3 * site.Width * site.Count), 20_000 / site.Count);
        for (int turn = 0, idle = 0; idle < patience && turn < 40 * patience && !standing.IsOver; turn++)
        {
            Candidate best = standing.Best!;
            bool[][] running = best.Running();
            int at = PickInterval(best), length = 1 + random.Next(random.Next(2) == 0 ? 2 : Math.Min(site.Count, 12)), from = Math.Max(0, at - random.Next(length + 1));
            foreach (UnitRules unit in Pick(best, random.Next(4), at))
            {
                bool[] runs = new bool[site.Count];
                double force = 1 + (10 * (unit.ColdCost + unit.WarmCost)), flipped = best.Runs(at, unit.Index) ? 100 * force : -100 * force;
                timetable.Solve(unit, [.. running.Select((all, when) => when >= from && when < from + length ? flipped : all[unit.Index] ? -force : force)], runs);
                for (int when = 0; when < site.Count; when++)
                {
                    running[when][unit.Index] = runs[when];
                }
            }

            (int place, double price) = (random.Next(site.Width), site.DearestPerMwh * PushPrices[random.Next(PushPrices.Length)]);
            if (tried.Add(string.Concat(running.SelectMany(all => all).Select(runs => runs ? '1' : '0')) + (price == 0 ? "" : $"{place} {from} {length} {price}")))
            {
                standing.Offer(new Outline(running, best.StoredMwh) { Push = (place, from, from + length, price) });
                idle = IsGain(best) ? 0 : idle + 1;
            }
        }
    }

    /// <returns>False if it has no more to give.</returns>
    [MemberNotNullWhen(true, nameof(market))]
    private bool StepMarket()
    {
        if (standing.IsOver || market is { HasStalled: true })
        {
            return false;
        }

        market ??= new Market(new Stages(site, new Framing(new RunningSets(site, []), Tolerance) { AroundMw = standing.Best?.OutputsMw }, standing.Workshop));
        market.Step(standing.IsMet ? standing.Best!.Value : 1.1 * Math.Max(standing.Scale, market.Bound));
        standing.Raise(market.IsSound && double.IsFinite(market.Bound) ? market.Bound : double.NegativeInfinity);
        return true;
    }

    private bool IsGain(Candidate before) => standing.Best != before && (!before.IsMet || standing.Best!.Value < before.Value - (1e-6 * standing.Scale));

    /// <summary>One that misses, if any does.</summary>
    private int PickInterval(Candidate plan) =>
        Enumerable.Range(0, site.Count).Where(at => plan.UnservedMw[at] != 0 || plan.ShortMw[at] > 0).ToArray() is { Length: > 0 } missed && random.Next(4) > 0
            ? missed[random.Next(missed.Length)]
            : random.Next(site.Count);

    /// <summary>Draws units, and favours those that start or stop near one interval.</summary>
    private UnitRules[] Pick(Candidate plan, int count, int? near = null)
    {
        int at = near ?? PickInterval(plan);
        return [.. stoppable.OrderBy(unit => -Math.Log(1 - random.NextDouble()) / Weight(unit)).Take(count)];

        double Weight(UnitRules unit) => Switches(unit, at - 2, at + 3) ? 8 : Switches(unit, 0, site.Count) ? 2 : 1;
        bool Switches(UnitRules unit, int from, int to) =>
            Enumerable.Range(Math.Max(1, from), Math.Max(0, Math.Min(site.Count, to) - Math.Max(1, from))).Any(when => plan.Runs(when, unit.Index) != plan.Runs(when - 1, unit.Index));
    }
}
