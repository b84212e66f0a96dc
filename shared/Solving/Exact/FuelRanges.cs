using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Solving.Exact;

/// <summary>Each unit's range, cut where the fuel burnt changes. A stretch starts where the one before it ends, the first at the unit's minimum.</summary>
internal sealed class FuelRanges
{
    /// <summary>Unit i has stretches Start[i] up to Start[i + 1].</summary>
    public readonly int[] Start;
    public readonly double[] ToMw;
    public readonly int[] Fuel;

    private readonly Fuels fuels;
    private int count;

    public FuelRanges(Fleet fleet)
    {
        fuels = fleet.Fuels;
        Start = new int[fleet.UnitCount + 1];

        // The first walk only counts.
        ToMw = new double[0];
        Fuel = new int[0];
        Walk(fleet);
        ToMw = new double[count];
        Fuel = new int[count];
        Walk(fleet);
    }

    private void Walk(Fleet fleet)
    {
        count = 0;
        for (int unit = 0; unit < fleet.UnitCount; unit++)
        {
            WalkUnit(unit, fleet.MinMw[unit], fleet.MaxMw[unit]);
            Start[unit + 1] = count;
        }
    }

    private void WalkUnit(int unit, double atMw, double maxMw)
    {
        int before = -1;
        while (true)
        {
            int onward = atMw < maxMw ? CheapestOnward(unit, atMw) : -1;
            int here = fuels.Burnt(unit, atMw);
            if (here != before && here != onward)
            {
                Add(here, atMw, false);
                before = here;
            }

            if (onward < 0)
            {
                return;
            }

            atMw = Real.Min(maxMw, StaysCheapestUntilMw(unit, onward, atMw));
            Add(onward, atMw, onward == before);
            before = onward;
        }
    }

    private void Add(int fuel, double toMw, bool extendsLast)
    {
        count += extendsLast ? 0 : 1;
        if (ToMw.Length > 0)
        {
            ToMw[count - 1] = toMw;
            Fuel[count - 1] = fuel;
        }
    }

    private bool RunsOn(int fuel, double atMw) => fuels.FromMw[fuel] <= atMw && atMw < fuels.ToMw[fuel];

    private int CheapestOnward(int unit, double atMw)
    {
        int best = -1;
        for (int fuel = fuels.Start[unit]; fuel < fuels.Start[unit + 1]; fuel++)
        {
            if (RunsOn(fuel, atMw) && (best < 0 || fuels.Cost(fuel, atMw) < fuels.Cost(best, atMw)))
            {
                best = fuel;
            }
        }

        return best < 0 ? fuels.Burnt(unit, atMw) : best;
    }

    private double StaysCheapestUntilMw(int unit, int fuel, double atMw)
    {
        double untilMw = fuels.ToMw[fuel] > atMw ? fuels.ToMw[fuel] : Real.Huge;
        for (int rival = fuels.Start[unit]; rival < fuels.Start[unit + 1]; rival++)
        {
            if (fuels.FromMw[rival] > atMw)
            {
                untilMw = Real.Min(untilMw, fuels.FromMw[rival]);
            }
            else if (rival != fuel && RunsOn(rival, atMw))
            {
                untilMw = Real.Min(untilMw, atMw + SafeStepMw(fuel, rival, atMw));
            }
        }

        return untilMw;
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
