using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Horizon.DayPlan;

/// <summary>Goes forward from the present charge, set and timers, and takes the best move that the timers allow in each interval.</summary>
internal sealed class Walk(Outlook outlook, SetChoice sets, BatteryPool pool, SetMoves moves, CostsToGo toGo)
{
    private readonly Battery[] batteries = outlook.Fleet.Batteries;

    /// <summary>How long each unit must still stay as it is.</summary>
    private readonly float[] waitMinutes = new float[outlook.Runs.Length];
    private long running;
    private int set;
    private double place;

    /// <summary>The interval that is next.</summary>
    public int Interval { get; private set; }

    /// <summary>Of the intervals behind it.</summary>
    public double Cost { get; private set; }

    /// <summary>That, and the cost to go.</summary>
    public double Prospect { get; private set; }

    /// <summary>A bit for each unit that its timer holds as the next interval begins.</summary>
    public long Locked { get; private set; }

    public void Restart()
    {
        Interval = set = 0;
        Cost = 0;
        place = pool.Place;
        running = sets.Masks[0];
        Locked = 0;
        for (int unit = 0; unit < waitMinutes.Length; unit++)
        {
            waitMinutes[unit] = (float)outlook.WaitMinutes(unit, outlook.Runs[unit], outlook.StateMinutes[unit]);
            Locked |= waitMinutes[unit] > 0 && outlook.MaySwitch[unit] ? 1L << unit : 0;
        }
    }

    /// <summary>Whether the timers let a set run next. A unit that is out has no say.</summary>
    public bool Allows(int next, long available) => ((sets.Masks[next] ^ running) & Locked & available) == 0;

    /// <summary>The next set that the table likes best. A tie keeps the present one.</summary>
    /// <returns>-1 if the timers allow none that is in the table.</returns>
    public int Favourite()
    {
        long available = outlook.Available(Interval);
        int best = -1;
        double least = Real.Huge / 2;
        for (int next = 0; next < sets.Count; next++)
        {
            double value = sets.SwitchCosts[(set * sets.Count) + next] + SetMoves.Between(toGo.During, toGo.Row(Interval, next), place);
            if ((value < least || (value == least && next == set)) && Allows(next, available))
            {
                least = value;
                best = next;
            }
        }

        return best;
    }

    /// <summary>What the rest would cost with that set next, from the exact charge. The interval must be open.</summary>
    public double Try(int next)
    {
        moves.Weigh(sets.Masks[next]);
        moves.List(place - (int)place);
        toGo.FindAfter(Interval, next);
        return sets.SwitchCosts[(set * sets.Count) + next] + moves.Best(place, toGo.After);
    }

    /// <summary>Goes through the interval, which must be open.</summary>
    /// <param name="next">The set, or -1 for the present one.</param>
    /// <param name="plan">Where to write it down; null for a trial.</param>
    public void Take(int next, CoarsePlan? plan)
    {
        next = next < 0 ? set : next;
        Prospect = Cost + Try(next);
        Cost += sets.SwitchCosts[(set * sets.Count) + next] + moves.OwnCost + pool.LackCost(Interval, moves.NextPlace);
        set = next;
        place = moves.NextPlace;

        // A unit that comes back from an outage still waits for its timer.
        long runs = moves.Running & (running | ~Locked);
        if (plan != null)
        {
            Write(plan, runs);
        }

        Locked = 0;
        for (int unit = 0; unit < waitMinutes.Length; unit++)
        {
            long bit = 1L << unit;
            double wait = ((runs ^ running) & bit) == 0 ? waitMinutes[unit] : outlook.WaitMinutes(unit, (runs & bit) != 0, 0);
            waitMinutes[unit] = (float)(wait - outlook.Minutes[Interval] - 1e-4);
            Locked |= waitMinutes[unit] > 0 && outlook.MaySwitch[unit] ? bit : 0;
        }

        running = runs;
        Interval++;
    }

    private void Write(CoarsePlan plan, long runs)
    {
        int first = Interval * outlook.Fleet.ResourceCount;
        plan.Running[Interval] = runs;
        plan.StoredMwh[Interval] = (float)(pool.FloorMwh + (place * pool.StepMwh));
        plan.UnservedMwh += moves.Merit.Dispatch(runs, moves.Exports, outlook.LoadMw[Interval] - moves.OutputMw, plan.OutputsMw, first) * outlook.Minutes[Interval] / 60;
        pool.Share(outlook, batteries, moves.OutputMw, plan.OutputsMw, first + waitMinutes.Length);
        for (int step = 0, steps = pool.Levels - 1; step < steps; step++)
        {
            plan.Worths[(Interval * steps) + step] = (float)((toGo.After[step] - toGo.After[step + 1]) / pool.StepMwh);
        }
    }
}
