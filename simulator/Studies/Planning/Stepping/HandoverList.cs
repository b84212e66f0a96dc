using System.Numerics;
using System.Runtime.InteropServices;
using Basepoint.Studies.Planning.Curves;
using Basepoint.Studies.Planning.Modelling;

namespace Basepoint.Studies.Planning.Stepping;

/// <summary>The ways from a search's states into the next interval's sets that the timers allow, with the best prospect first.</summary>
internal sealed class HandoverList(Stages stages, Func<bool> mustStop)
{
    /// <summary>How many are listed for each state that may be kept.</summary>
    private const int PerState = 30;

    private readonly RunningSets sets = stages.Sets;
    private readonly List<Handover> handovers = [];
    private readonly List<double> prospects = [];

    /// <summary>What it costs the state in hand to switch each unit.</summary>
    private readonly double[] switchCosts = new double[stages.Sets.Members.Length];

    public int Count => handovers.Count;

    public (Handover Handover, double Prospect) this[int rank] => (handovers[rank], prospects[rank]);

    /// <summary>
    /// There are too many pairs of a state and a set to add up their curves. So both are first measured against the lowest of the states' curves,
    /// which gives each pair a floor in one addition.
    /// </summary>
    /// <returns>No prospect that is left out is better.</returns>
    public double Fill(int at, List<TimedState> states, Curve[] toGo, Beam beam)
    {
        Curve lowest = states.Aggregate(default(Curve), (lower, state) => stages.Workshop.Algebra.Lower(lower, state.After));
        Curve negated = lowest.Scaled(-1);
        int[] open = [.. Enumerable.Range(0, toGo.Length).Where(set => !toGo[set].IsEmpty)];
        double[] floors = Array.ConvertAll(open, set => lowest.LeastPlus(toGo[set]).Value);
        Array.Sort(floors, open);
        ulong[] masks = Array.ConvertAll(open, set => sets.Masks[set]);
        handovers.Clear();
        prospects.Clear();
        double limit = beam.Cutoff;
        foreach ((int index, TimedState state) in states.Index())
        {
            if (index % 64 == 63 && mustStop())
            {
                return double.NegativeInfinity;
            }

            (ulong locked, double refund) = PriceSwitches(at, state);
            (ulong mask, double excess) = (sets.Masks[state.Set], state.After.LeastPlus(negated).Value - Curve.Noise(lowest.Lift));
            for (int rank = 0; rank < open.Length && excess + refund + floors[rank] <= limit; rank++)
            {
                ulong switched = masks[rank] ^ mask;
                if ((switched & locked) != 0 || Cost(switched) is var cost && excess + cost + floors[rank] > limit)
                {
                    continue;
                }

                double prospect = cost + state.After.LeastPlus(toGo[open[rank]]).Value;
                if (prospect <= limit && prospect < double.PositiveInfinity)
                {
                    handovers.Add(new Handover(state, open[rank], cost));
                    prospects.Add(prospect);
                    limit = Math.Min(limit, Count > 4 * PerState * beam.Width ? Rank(beam) : prospect + beam.Margin);
                }
            }
        }

        return Math.Min(limit, Rank(beam));
    }

    /// <returns>The places that may not switch, and the most that negative prices can take off.</returns>
    private (ulong Locked, double Refund) PriceSwitches(int at, TimedState state)
    {
        (ulong locked, double refund) = (0, 0);
        for (int place = 0; place < switchCosts.Length; place++)
        {
            (UnitRules unit, UnitClock clock) = (sets.Members[place], state.Clocks[place]);
            locked |= unit.Allows(clock, at, !clock.IsOn) ? 0 : 1UL << place;
            switchCosts[place] = stages.SwitchPrice(unit, at, !clock.IsOn) + (clock.IsOn ? 0 : stages.Framing.Cold?[unit.Index] is null ? unit.StartCost(clock) : unit.LeastStartCost(at));
            refund += Math.Min(0, switchCosts[place]);
        }

        return (locked, refund);
    }

    private double Cost(ulong switched)
    {
        double cost = 0;
        for (; switched != 0; switched &= switched - 1)
        {
            cost += switchCosts[BitOperations.TrailingZeroCount(switched)];
        }

        return cost;
    }

    /// <summary>Sorts the list, and drops what would never be looked at.</summary>
    /// <returns>The best prospect that was dropped.</returns>
    private double Rank(Beam beam)
    {
        CollectionsMarshal.AsSpan(prospects).Sort(CollectionsMarshal.AsSpan(handovers));
        int kept = Math.Min(Count, PerState * beam.Width);
        double dropped = kept < Count ? prospects[kept] : double.PositiveInfinity;
        CollectionsMarshal.SetCount(handovers, kept);
        CollectionsMarshal.SetCount(prospects, kept);
        return dropped;
    }
}
