using Basepoint.Studies.Planning.Modelling;
using Basepoint.Studies.Planning.Pricing;

namespace Basepoint.Studies.Planning.Dispatching;

/// <summary>Makes the most of a plan's starts and stops, by moving all outputs of all intervals at once.</summary>
internal sealed class Refiner(Site site, Workshop workshop, Func<bool> mustStop)
{
    /// <summary>Beyond this many rows times the square of their band, a programme is not attempted.</summary>
    private const double MostWork = 3e9;

    private readonly bool isCurved = site.Fleet.Losses is not null || site.Fleet.Fuels.ValveAmplitude.Any(amplitude => amplitude > 0);
    private readonly bool hasGaps = site.Units.Any(unit => unit.IsZoned || site.Fleet.Fuels.Start[unit.Index + 1] - site.Fleet.Fuels.Start[unit.Index] > 1);

    /// <summary>What ramps and stored energy were worth in the last programme; null before the first.</summary>
    public LinkPrices? Prices { get; private set; }

    /// <summary>The plan, or a better one.</summary>
    public Candidate Refine(Candidate plan, Follower follower)
    {
        double rows = 6 + (3 * site.Stores.Length) + site.Units.Count(unit => unit.HasRamps) + (2 * site.Units.Count(unit => unit.IsCapped));
        if (site.Count * Math.Pow(rows, 3) > MostWork || (long)site.Count * (site.Width + rows) > 500_000)
        {
            return plan;
        }

        Candidate best = Descend(plan);
        if (hasGaps && (!best.IsMet || (site.HasRamps && Array.Exists(site.Units, unit => unit.IsZoned))) && Solve(best, new Leeway { Ways = NoWays(), IsLoose = true }) is { } guide)
        {
            Candidate other = Descend(follower.Follow(new Outline(best.Running(), guide.StoredMwh, null, guide.OutputsMw)));
            best = other.Beats(best) ? other : best;
        }

        return best;
    }

    private int[][] NoWays() => [.. Enumerable.Range(0, site.Count).Select(_ => new int[site.Stores.Length])];

    /// <summary>One programme is exact for a convex plant. Losses, lobes and a charge outside its limits need a new one around each answer.</summary>
    private Candidate Descend(Candidate plan)
    {
        Candidate best = plan;
        int rounds = site.IsLoss ? 30 : isCurved ? 8 : Array.Exists(site.Stores, store => store.FirstMwh < store.FloorMwh || store.FirstMwh > store.RoofMwh) ? 3 : 1;

        // Growing damping settles a cost that swings. The loss itself cannot swing, and would only be cut short.
        for (int round = 0; round < rounds && Step(plan, site.IsLoss ? 1 : Math.Pow(2, Math.Max(0, round - 2))) is { } next; round++)
        {
            bool isSettled = next.IsMet == plan.IsMet && Math.Abs(next.Value - plan.Value) <= 1e-6 * Math.Abs(plan.Value) && Math.Abs(next.ShortMwh - plan.ShortMwh) <= 1e-3 * plan.ShortMwh;
            (best, plan) = (next.Beats(best) ? next : best, next);
            if (isSettled)
            {
                break;
            }
        }

        return best;
    }

    private Candidate? Step(Candidate plan, double damping)
    {
        var leeway = new Leeway { Ways = NoWays(), Damping = damping };
        Answer? answer = Solve(plan, leeway);
        if (answer is not null && Array.Exists(answer.UnservedMw, mw => mw != 0) && Solve(plan, leeway with { OnlyServes = true }) is { } fullest)
        {
            // No price of reserve or money may buy a miss, so the least is found alone, and then kept.
            bool canServeMore = fullest.UnservedMw.Sum(Math.Abs) < answer.UnservedMw.Sum(Math.Abs) - Candidate.Tolerance;
            answer = canServeMore ? Solve(plan, leeway with { UnservedMw = [.. fullest.UnservedMw.Select(mw => mw * (1 + 1e-8))] }) ?? fullest : answer;
        }

        if (answer is null)
        {
            return null;
        }

        var pen = new Pen(site);
        foreach (bool[] runs in plan.Running())
        {
            double[] mw = answer.OutputsMw[pen.At];
            for (int index = 0; index < site.Stores.Length; index++)
            {
                mw[runs.Length + index] = pen.Toward(index, answer.StoredMwh[pen.At][index]);
            }

            pen.Settle(runs, mw, answer.UnservedMw[pen.At]);
            pen.Write(mw);
        }

        return pen.Finish();
    }

    /// <summary>Where a battery burns energy by charging and discharging at once, it is given one way, and the programme is solved again.</summary>
    private Answer? Solve(Candidate plan, Leeway leeway)
    {
        for (int round = 0; ; round++)
        {
            if (mustStop() || new DispatchProgram(site, workshop, plan, leeway) is not { } model
                || BarrierSolver.Solve(model.Program, site.DearestPerMwh * site.Hours * site.SizeMw, mustStop) is not { } solved)
            {
                return null;
            }

            double[] values = solved.Values;
            if (round == 3 || !PickWays(model, values, plan, leeway.Ways, picksAll: round == 2))
            {
                Prices = leeway.OnlyServes ? Prices : ReadPrices(model, solved.Prices);
                return new Answer(
                    [.. model.Intervals.Select(interval => Array.ConvertAll(interval.OutputsMw, output => output?.At(values) ?? 0))],
                    [.. model.Intervals.Select(interval => Array.ConvertAll(interval.StoredMwh, stored => stored.At(values)))],
                    [.. model.Intervals.Select(interval => interval.UnservedMw.At(values) is var mw && Math.Abs(mw) > Candidate.Tolerance / 5 ? mw : 0)]);
            }
        }
    }

    /// <returns>False if no battery does both.</returns>
    private bool PickWays(DispatchProgram model, double[] values, Candidate plan, int[][] ways, bool picksAll)
    {
        bool doesBoth = false;
        for (int at = 0; at < site.Count; at++)
        {
            for (int index = 0; index < site.Stores.Length; index++)
            {
                (double inMw, double outMw) = (values[model.Intervals[at].Charges[index]], values[model.Intervals[at].Discharges[index]]);
                bool burns = Math.Min(inMw, outMw) * (1 - (site.Stores[index].ChargeEfficiency * site.Stores[index].DischargeEfficiency)) > 1e-6 * site.SizeMw;
                doesBoth |= burns;
                if ((burns || picksAll) && ways[at][index] == 0)
                {
                    // The plan's own way keeps that plan within reach.
                    double mw = plan.OutputsMw[at][site.Units.Length + index];
                    ways[at][index] = (plan.Serves && mw != 0 ? mw : outMw - inMw) > 0 ? 1 : -1;
                }
            }
        }

        return doesBoth;
    }

    private LinkPrices ReadPrices(DispatchProgram model, double[] rowPrices)
    {
        var prices = new LinkPrices(site);
        for (int at = 0; at < site.Count; at++)
        {
            DispatchProgram.Interval interval = model.Intervals[at];
            foreach (UnitRules unit in site.Units.Where(unit => interval.RampRows[unit.Index] >= 0))
            {
                prices.SetRamp(unit, at, -rowPrices[interval.RampRows[unit.Index]]);
            }

            for (int index = 0; index < site.Stores.Length; index++)
            {
                prices.SetWorth(index, at, interval.StoreRows[index] < 0 ? 0 : -rowPrices[interval.StoreRows[index]]);
            }
        }

        return prices;
    }

    private sealed record Answer(double[][] OutputsMw, double[][] StoredMwh, double[] UnservedMw);
}
