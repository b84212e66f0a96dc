using System;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Solving.Exact;

/// <summary>
/// Finds a fleet's <see cref="FuelRanges"/>, in slices, by walking up each unit's range on its cheapest fuel.
/// Each other fuel waits in a queue until the output at which it might first be cheaper, so a step looks at few of them.
/// </summary>
internal sealed class FuelWalk
{
    private readonly Fleet fleet;
    private readonly Fuels fuels;
    private readonly int[] start;

    /// <summary>Both hold fuels counted from the unit's first.</summary>
    private readonly MeritOrder waiting;
    private readonly int[] rivals;

    private double[] toMw;
    private int[] burnt;
    private int count;
    private int unit;
    private double reachedMw;

    /// <summary>The fuel burnt just below <see cref="reachedMw"/>, or -1 at the unit's minimum.</summary>
    private int before = -1;

    private FuelWalk(Fleet fleet)
    {
        this.fleet = fleet;
        fuels = fleet.Fuels;
        start = new int[fleet.UnitCount + 1];
        int most = 0;
        for (int each = 0; each < fleet.UnitCount; each++)
        {
            int own = fuels.Start[each + 1] - fuels.Start[each];
            most = own > most ? own : most;
        }

        waiting = new MeritOrder(new double[most], new short[most]);
        rivals = new int[most];
        toMw = new double[fuels.C0.Length];
        burnt = new int[toMw.Length];
    }

    /// <summary>Null until the walk has ended.</summary>
    public FuelRanges? Ranges { get; private set; }

    /// <summary>The estimated device instructions of the last slice.</summary>
    public int Spent { get; private set; }

    /// <returns>Null if every unit has one fuel, so that there is nothing to find.</returns>
    public static FuelWalk? For(Fleet fleet) => fleet.Fuels.C0.Length > fleet.UnitCount ? new FuelWalk(fleet) : null;

    /// <summary>Walks on for about so many device instructions.</summary>
    /// <returns>True once the walk has ended.</returns>
    public bool Advance(int instructions)
    {
        for (Spent = 0; unit < fleet.UnitCount; Spent += Step())
        {
            if (Spent >= instructions)
            {
                return false;
            }
        }

        Ranges ??= new FuelRanges(start, toMw, burnt);
        return true;
    }

    /// <returns>The estimated instructions.</returns>
    private int Step()
    {
        int first = fuels.Start[unit];
        int fuelCount = fuels.Start[unit + 1] - first;
        double maxMw = fleet.MaxMw[unit];
        if (before < 0)
        {
            reachedMw = fleet.MinMw[unit];
            waiting.Count = 0;
            for (int own = 0; own < fuelCount; own++)
            {
                waiting.Add(own, fuels.FromMw[first + own]);
            }
        }

        double atMw = reachedMw;
        int rivalCount = GatherRivals(first, atMw, out bool isEdge);
        int onward = atMw < maxMw ? Cheapest(first, rivalCount, atMw) : -1;

        // On the edge of a fuel's range, a third fuel may be the cheapest at that one output.
        isEdge |= before < 0 || onward < 0 || fuels.ToMw[before] <= atMw;
        int here = isEdge ? fuels.Burnt(unit, atMw) : before;
        if (here != before && here != onward)
        {
            Add(here, atMw);
        }

        if (onward < 0)
        {
            start[++unit] = count;
            before = -1;
        }
        else
        {
            reachedMw = Real.Min(maxMw, QueueRivals(first, rivalCount, onward, atMw));
            Add(onward, reachedMw);
        }

        return (rivalCount > 1 ? (rivalCount - 1) * InstructionCosts.WalkPerRival : 0) + (isEdge ? fuelCount * InstructionCosts.ValuePerFuel : 0) + InstructionCosts.WalkStep;
    }

    /// <summary>Lists the fuels that run on from an output and may be the cheapest there.</summary>
    private int GatherRivals(int first, double atMw, out bool startsHere)
    {
        int rivalCount = 0;
        startsHere = false;
        if (before >= 0 && RunsOn(before, atMw))
        {
            rivals[rivalCount++] = before - first;
        }

        while (waiting.Count > 0 && waiting.LeastPrice <= atMw)
        {
            int own = waiting.TakeCheapest();
            startsHere |= fuels.FromMw[first + own] == atMw;
            if (first + own != before && RunsOn(first + own, atMw))
            {
                rivals[rivalCount++] = own;
            }
        }

        return rivalCount;
    }

    private bool RunsOn(int fuel, double atMw) => fuels.FromMw[fuel] <= atMw && atMw < fuels.ToMw[fuel];

    private int Cheapest(int first, int rivalCount, double atMw)
    {
        int best = -1;
        double least = 0;
        for (int at = 0; at < rivalCount; at++)
        {
            int fuel = first + rivals[at];
            double cost = fuels.Cost(fuel, atMw);
            if (best < 0 || cost < least || (cost == least && fuel < best))
            {
                best = fuel;
                least = cost;
            }
        }

        return best < 0 ? fuels.Burnt(unit, atMw) : best;
    }

    /// <summary>A rival that is dearer than this fuel is not the cheapest, even if a third takes over meanwhile.</summary>
    /// <returns>How far the fuel surely stays the cheapest.</returns>
    private double QueueRivals(int first, int rivalCount, int fuel, double atMw)
    {
        double endMw = fuels.ToMw[fuel] > atMw ? fuels.ToMw[fuel] : Real.Huge;
        for (int at = 0; at < rivalCount; at++)
        {
            if (first + rivals[at] != fuel)
            {
                waiting.Add(rivals[at], Real.Min(endMw, atMw + SafeStepMw(fuel, first + rivals[at], atMw)));
            }
        }

        return waiting.Count > 0 ? Real.Min(endMw, waiting.LeastPrice) : endMw;
    }

    private void Add(int fuel, double endMw)
    {
        if (fuel != before && count++ == toMw.Length)
        {
            double[] longerMw = new double[2 * count];
            int[] longer = new int[2 * count];
            Array.Copy(toMw, longerMw, toMw.Length);
            Array.Copy(burnt, longer, burnt.Length);
            toMw = longerMw;
            burnt = longer;
        }

        toMw[count - 1] = endMw;
        burnt[count - 1] = before = fuel;
    }

    /// <summary>How far the rival surely stays dearer, from its lead, the lead's slope, and the most that the lead can bend down.</summary>
    private double SafeStepMw(int fuel, int rival, double atMw)
    {
        double leastStepMw = 1e-12 * (1 + Real.Abs(atMw));
        double cost = fuels.Cost(fuel, atMw);
        double lead = Real.Max(0, fuels.Cost(rival, atMw) - cost) + (1e-14 * Real.Abs(cost)) + 1e-30;
        double c2 = fuels.C2[rival] - fuels.C2[fuel];
        double c3 = fuels.C3[rival] - fuels.C3[fuel];
        double slope = fuels.C1[rival] - fuels.C1[fuel] + (atMw * ((2 * c2) + (3 * c3 * atMw)));
        double bend = Real.Max(0, -(2 * c2) - (6 * Real.Min(c3 * atMw, c3 * fuels.ToMw[fuel])));
        double limitMw = Real.Huge;
        if (!RippleAlike(fuel, rival))
        {
            // The fuel's own valve points bend the lead down sharply, so a step ends there.
            slope += RippleSlope(rival, atMw + leastStepMw) - RippleSlope(fuel, atMw + leastStepMw);
            bend += fuels.ValveAmplitude[rival] * fuels.ValveFrequency[rival] * fuels.ValveFrequency[rival];
            if (fuels.ValveAmplitude[fuel] != 0)
            {
                limitMw = UnitCurve.ValvePointMw(fuels, fuel, UnitCurve.LobeAt(fuels, fuel, atMw + leastStepMw) + 1) - atMw;
            }
        }

        double root = Real.Sqrt((slope * slope) + (2 * bend * lead));
        double stepMw = slope < 0 ? 2 * lead / (root - slope) : bend > 0 ? (slope + root) / bend : Real.Huge;
        return Real.Max(leastStepMw, Real.Min(stepMw, limitMw));
    }

    private bool RippleAlike(int fuel, int rival)
    {
        double frequency = fuels.ValveFrequency[fuel];
        return fuels.ValveAmplitude[fuel] == fuels.ValveAmplitude[rival] && frequency == fuels.ValveFrequency[rival]
            && Real.Abs(Real.Sin(frequency * (fuels.ValveOriginMw[fuel] - fuels.ValveOriginMw[rival]))) < 1e-13;
    }

    private double RippleSlope(int fuel, double atMw)
    {
        double phase = fuels.ValveFrequency[fuel] * (atMw - fuels.ValveOriginMw[fuel]);
        double slope = fuels.ValveAmplitude[fuel] * fuels.ValveFrequency[fuel] * Real.Cos(phase);
        return Real.Sin(phase) < 0 ? -slope : slope;
    }
}
