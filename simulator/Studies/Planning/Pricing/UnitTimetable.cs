using Basepoint.Studies.Planning.Modelling;

namespace Basepoint.Studies.Planning.Pricing;

/// <summary>When one unit should run, given what running costs it in each interval: a dynamic programme over its starts and stops.</summary>
internal sealed class UnitTimetable(int count)
{
    /// <summary>The sum of the running costs before each interval.</summary>
    private readonly double[] sums = new double[count + 1];

    // The cost to go from an interval: for a unit that runs and is free to stop, for one that starts, for one that stops, and for the best start from then on.
    private readonly double[] running = new double[count + 1];
    private readonly double[] starting = new double[count + 1];
    private readonly double[] stopping = new double[count + 1];

    /// <summary>For a start in each interval, how long the unit then runs for certain, and whether it stops right after.</summary>
    private readonly (int Length, bool Stops)[] firstRuns = new (int, bool)[count + 1];
    private readonly int[] bestStart = new int[count + 1];
    private readonly int[] nextOutage = new int[count + 1];
    private readonly bool[] stops = new bool[count + 1];

    /// <summary>Writes the best timetable that keeps the unit's timers and outages.</summary>
    /// <param name="unit">The unit.</param>
    /// <param name="costs">Of running in each interval.</param>
    /// <param name="runs">Gets the timetable.</param>
    /// <param name="risingCosts">By the intervals since a start, what replaces those costs while the unit rises; null for nothing.</param>
    /// <returns>Its cost, with starts.</returns>
    public double Solve(UnitRules unit, double[] costs, bool[] runs, double[][]? risingCosts = null)
    {
        if (!unit.MayStop)
        {
            return RunAlways(unit, costs, runs);
        }

        for (int at = 0; at < count; at++)
        {
            sums[at + 1] = sums[at] + costs[at];
        }

        UnitClock stopped = unit.Switch(new UnitClock(true, 0, 0), false);
        stopped = stopped with { Wait = Math.Max(1, stopped.Wait) };
        (running[count], starting[count], bestStart[count], nextOutage[count]) = (0, 0, count, count);
        for (int at = count - 1; at >= 0; at--)
        {
            nextOutage[at] = unit.IsOut(at) ? at : nextOutage[at + 1];
            stopping[at] = Rest(unit, at, stopped).Cost;
            double goingOn = unit.IsOut(at) ? double.PositiveInfinity : costs[at] + running[at + 1];
            (running[at], stops[at]) = (Math.Min(stopping[at], goingOn), stopping[at] < goingOn);
            starting[at] = unit.IsOut(at) ? double.PositiveInfinity : Start(unit, at, risingCosts ?? []);
            bestStart[at] = starting[at] < starting[bestStart[at + 1]] ? at : bestStart[at + 1];
        }

        Array.Clear(runs);
        (double cost, int next) = unit.First.IsOn ? (Hold(0, unit.First.Wait), 0) : Rest(unit, 0, unit.First);
        for (bool starts = !unit.First.IsOn; next < count; starts = true)
        {
            (int wait, bool stopsThen) = starts ? firstRuns[next] : (unit.First.Wait, false);
            for (int free = Math.Min(next + wait, nextOutage[next]); next < count && (next < free || !(stopsThen || stops[next])); next++)
            {
                runs[next] = true;
            }

            next = next < count ? Rest(unit, next, stopped).Start : next;
        }

        return cost;
    }

    private static double RunAlways(UnitRules unit, double[] costs, bool[] runs)
    {
        (UnitClock clock, double cost) = (unit.First, 0);
        for (int at = 0; at < runs.Length; at++)
        {
            runs[at] = !unit.IsOut(at);
            cost += !runs[at] ? 0 : costs[at] + (clock.IsOn ? 0 : unit.StartCost(clock));
            clock = unit.Switch(clock, runs[at]).Tick();
        }

        return cost;
    }

    /// <summary>The cost to go of a unit that starts. Once its timer allows, it may stop before it has risen all the way.</summary>
    private double Start(UnitRules unit, int at, double[][] risingCosts)
    {
        (double least, double forgone, int wait) = (double.PositiveInfinity, 0, Math.Max(1, unit.MinRun));
        for (int age = 0; age < risingCosts.Length && at + age < nextOutage[at]; age++)
        {
            double cost = age < wait ? double.PositiveInfinity : sums[at + age] - sums[at] + forgone + stopping[at + age];
            (least, firstRuns[at]) = cost < least ? (cost, (age, true)) : (least, firstRuns[at]);
            forgone += risingCosts[age][at + age] - (sums[at + age + 1] - sums[at + age]);
        }

        wait = Math.Max(wait, risingCosts.Length);
        double goingOn = Hold(at, wait) + forgone;
        firstRuns[at] = goingOn <= least ? (wait, false) : firstRuns[at];
        return Math.Min(least, goingOn);
    }

    /// <summary>The cost to go of a unit that must run for so long, or until an outage.</summary>
    private double Hold(int at, int wait)
    {
        int free = Math.Min(at + wait, nextOutage[at]);
        return sums[free] - sums[at] + running[free];
    }

    /// <summary>The best next start of a resting unit. One at the end of the profile is none.</summary>
    private (double Cost, int Start) Rest(UnitRules unit, int at, UnitClock clock)
    {
        int cold = bestStart[Math.Min(count, at + Math.Max(clock.Wait, clock.Fresh))];
        (double least, int best) = starting[cold] + unit.ColdCost < 0 ? (starting[cold] + unit.ColdCost, cold) : (0, count);
        for (int start = at + clock.Wait; start < Math.Min(count, at + clock.Fresh); start++)
        {
            (least, best) = starting[start] + unit.WarmCost < least ? (starting[start] + unit.WarmCost, start) : (least, best);
        }

        return (least, best);
    }
}
