using Basepoint.Studies.Planning.Curves;
using Basepoint.Studies.Planning.Modelling;

namespace Basepoint.Studies.Planning.Stepping;

/// <summary>
/// The dynamic programme over running set and charge, from the last interval to the first. It pays for starts but forgets timers,
/// so its cost to go is a lower bound. The charge is not cut into levels: each cost to go is a curve.
/// </summary>
internal sealed class BackwardSweep(Stages stages)
{
    private readonly CurveAlgebra algebra = stages.Workshop.Algebra;
    private readonly RunningSets sets = stages.Sets;
    private readonly List<Move> moves = [];

    /// <summary>One interval back.</summary>
    /// <param name="at">The interval.</param>
    /// <param name="peakMw">The limit on imports.</param>
    /// <param name="after">The cost to go as the interval ends, for each set that ran in it.</param>
    /// <returns>The cost to go as it begins, for each set that runs in it, with its starts already paid.</returns>
    public Curve[] Through(int at, double peakMw, Curve[] after)
    {
        Stage stage = stages.Open(at, peakMw);
        (ulong must, ulong cannot) = sets.Limits(at);
        var during = new Curve[sets.Count];
        for (int set = 0; set < during.Length; set++)
        {
            if ((sets.Masks[set] & (must | cannot)) != must || after[set].IsEmpty)
            {
                continue;
            }

            stage.FindMoves(set, [], moves);
            foreach ((Curve cost, double lowMwh, double highMwh) in moves)
            {
                Curve toGo = stages.Store is null
                    ? after[set].Plus(cost.Lift)
                    : algebra.Combine(algebra.Clip(after[set], lowMwh, highMwh), cost.Mirrored(), lowMwh, highMwh, stages.Framing.Tolerance);
                during[set] = algebra.Lower(during[set], toGo);
            }
        }

        return during;
    }

    /// <summary>The cost to go for each set that ran before an interval. Starts add up, so the best next set is found one kind at a time.</summary>
    public Curve[] Switch(int at, Curve[] during)
    {
        Curve[] before = [.. during];
        for (int kind = 0; kind < sets.Kinds.Length; kind++)
        {
            (UnitRules unit, int size, int stride) = (sets.Kinds[kind][0], sets.Kinds[kind].Length, sets.Strides[kind]);
            (double startCost, double stopCost) = (unit.LeastStartCost(at) + stages.SwitchPrice(unit, at, true), stages.SwitchPrice(unit, at, false));
            for (int block = 0; block < before.Length; block += stride * (size + 1))
            {
                for (int none = block; none < block + stride; none++)
                {
                    if (size == 1)
                    {
                        SwitchOne(ref before[none], ref before[none + stride], startCost, stopCost);
                    }
                    else
                    {
                        SwitchTwins(before.AsSpan(none, 1 + (size * stride)), stride, startCost);
                    }
                }
            }
        }

        return before;
    }

    /// <summary>One comparison serves both ways. A stop can have a negative price, which must not reward a start and a stop at once.</summary>
    private void SwitchOne(ref Curve resting, ref Curve running, double startCost, double stopCost)
    {
        (double least, double most) = resting.Above(running);
        (resting, running) = (
            algebra.Lower(resting, running.Plus(startCost), (least - startCost, most - startCost)),
            algebra.Lower(running, resting.Plus(stopCost), (-most - stopCost, -least - stopCost)));
    }

    /// <summary>The stop of a twin is free.</summary>
    private void SwitchTwins(Span<Curve> byCount, int stride, double startCost)
    {
        for (int set = byCount.Length - 1 - stride; set >= 0; set -= stride)
        {
            byCount[set] = algebra.Lower(byCount[set], byCount[set + stride].Plus(startCost));
        }

        for (int set = stride; set < byCount.Length; set += stride)
        {
            byCount[set] = algebra.Lower(byCount[set], byCount[set - stride]);
        }
    }
}
