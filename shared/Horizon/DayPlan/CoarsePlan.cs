using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Horizon.DayPlan;

/// <summary>What a <see cref="DayPlanner"/> found: which units run, what stored energy is worth, and the outputs that it expects.</summary>
/// <param name="fleet">The plant.</param>
/// <param name="mostIntervals">As the planner's.</param>
/// <param name="levels">As the planner's.</param>
internal sealed class CoarsePlan(Fleet fleet, int mostIntervals, int levels)
{
    /// <summary>For each interval, a bit for each unit that runs.</summary>
    public readonly long[] Running = new long[mostIntervals];

    /// <summary>At interval · resources + resource, as means over the interval.</summary>
    public readonly float[] OutputsMw = new float[mostIntervals * fleet.ResourceCount];

    /// <summary>The pooled batteries' charge as each interval ends.</summary>
    public readonly float[] StoredMwh = new float[mostIntervals];

    /// <summary>At interval · (levels − 1) + step: the worth of a MWh between two levels, as the interval ends.</summary>
    public readonly float[] Worths = new float[fleet.Batteries.Length == 0 ? 0 : mostIntervals * (levels - 1)];

    /// <summary>How many intervals it has; 0 until it is finished.</summary>
    public int Count;

    /// <summary>What it expects to cost, with starts and the prices of misses, and less the worth of the charge that it gains.</summary>
    public double Cost;

    /// <summary>The load that it expects not to serve.</summary>
    public double UnservedMwh;

    /// <summary>The pool's lowest level, and the charge from one level to the next; 0 without a pool.</summary>
    public double FloorMwh;
    public double StepMwh;

    public bool Runs(int interval, int unit) => (Running[interval] & (1L << unit)) != 0;

    /// <summary>What one more stored MWh is worth at that charge of the pool, if the plan's set runs through the interval.</summary>
    public double EnergyValue(int interval, double storedMwh)
    {
        if (StepMwh == 0)
        {
            return 0;
        }

        // A worth holds in the middle of its step, and changes evenly from one middle to the next.
        int steps = levels - 1;
        double place = Real.Clamp(((storedMwh - FloorMwh) / StepMwh) - 0.5, 0, steps - 1);
        int at = (interval * steps) + (int)place;
        double share = place - (int)place;
        return share == 0 ? Worths[at] : Worths[at] + (share * (Worths[at + 1] - Worths[at]));
    }
}
