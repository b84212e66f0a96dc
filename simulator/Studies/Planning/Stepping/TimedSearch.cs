using System.Numerics;
using System.Runtime.InteropServices;
using Basepoint.Studies.Planning.Curves;
using Basepoint.Studies.Planning.Modelling;

namespace Basepoint.Studies.Planning.Stepping;

/// <summary>
/// The dynamic programme forward, with timers, cold starts and the ramp after a start. A state's prospect is its cost so far plus the
/// <see cref="BackwardSweep"/>'s cost to go. Only states with a good prospect are kept, and the best one dropped bounds them all.
/// </summary>
internal sealed class TimedSearch
{
    /// <summary>The most states in all intervals together, which keeps a long search within memory.</summary>
    private const int MostStates = 600_000;

    /// <summary>How many options are looked at for each state that may be kept.</summary>
    private const int OptionsPerState = 30;

    private readonly Stages stages;
    private readonly RunningSets sets;
    private readonly CurveAlgebra algebra;
    private readonly Beam beam;
    private readonly Func<bool> mustStop;
    private readonly List<Handover> options = [];
    private readonly List<double> prospects = [];
    private readonly List<Move> moves = [];
    private readonly List<TimedState>?[] rivals;
    private List<TimedState> states;

    /// <summary>Begins with the profile.</summary>
    public TimedSearch(Stages stages, Beam beam, Func<bool> mustStop)
        : this(stages, beam with { Width = Math.Min(beam.Width, Math.Max(40, MostStates / stages.Site.Count)) }, mustStop, [])
    {
        UnitClock[] clocks = [.. sets.Members.Select(unit => unit.First)];
        SortTwins(clocks);
        states.Add(new TimedState(sets.First, clocks) { After = stages.Start });
    }

    /// <summary>Begins anywhere: from every set and charge, with free timers and a prospect of 0. Prospects then show what timers add.</summary>
    public TimedSearch(Stages stages, Beam beam, Func<bool> mustStop, Curve[] toGo)
    {
        (this.stages, sets, algebra, this.beam, this.mustStop) = (stages, stages.Sets, stages.Workshop.Algebra, beam, mustStop);
        rivals = new List<TimedState>?[sets.Count];
        states = [.. Enumerable.Range(0, toGo.Length).Where(set => !toGo[set].IsEmpty).Select(set =>
            new TimedState(set, [.. sets.Members.Select((unit, place) => unit.Freest(sets.Takes(set, place)))]) { After = toGo[set].Negated() })];
    }

    /// <summary>The best prospect in the last interval.</summary>
    public double BestProspect => prospects.Count == 0 ? double.PositiveInfinity : prospects[0];

    /// <summary>No way that was dropped costs less.</summary>
    public double Dropped { get; private set; } = double.PositiveInfinity;

    /// <summary>The least total, given a cost to go for each set that ran last.</summary>
    public double Prospect(Curve[] toGo) => states.Select(state => state.After.LeastPlus(toGo[state.Set]).Value).DefaultIfEmpty(double.PositiveInfinity).Min();

    /// <summary>Goes through the next interval.</summary>
    /// <param name="at">The interval.</param>
    /// <param name="peakMw">The limit on imports.</param>
    /// <param name="toGo">From <see cref="BackwardSweep.Through"/>.</param>
    /// <returns>False if no state is left.</returns>
    public bool Advance(int at, double peakMw, Curve[] toGo)
    {
        double limit = ListOptions(at, toGo);
        limit = Math.Min(limit, Rank());
        List<TimedState> next = [];
        for (int rank = 0; rank < options.Count && prospects[rank] <= limit; rank++)
        {
            if (next.Count == beam.Width || (rank % 256 == 255 && mustStop()))
            {
                limit = prospects[rank];
                break;
            }

            Take(options[rank], toGo[options[rank].Set], limit, next);
        }

        Dropped = Math.Min(Dropped, limit);
        Stage stage = stages.Open(at, peakMw);
        foreach (TimedState state in next)
        {
            Cross(stage, state);
        }

        foreach (TimedState state in next)
        {
            rivals[state.Set]!.Clear();
            foreach (ref UnitClock clock in state.Clocks.AsSpan())
            {
                clock = clock.Tick();
            }
        }

        states = next.FindAll(state => !state.After.IsEmpty);
        return states.Count > 0;
    }

    /// <summary>The cheapest way to the end; null if none arrives.</summary>
    public Route? Finish(double[] peaksMw)
    {
        Curve end = stages.End;
        return states.MinBy(last => last.After.LeastPlus(end).Value)?.ReadBack(stages, peaksMw);
    }

    /// <summary>Lists each state's next sets whose prospect is good enough.</summary>
    /// <returns>The highest prospect that is.</returns>
    private double ListOptions(int at, Curve[] toGo)
    {
        int[] open = [.. Enumerable.Range(0, toGo.Length).Where(set => !toGo[set].IsEmpty)];
        double[] leasts = Array.ConvertAll(open, set => toGo[set].Least), costs = new double[sets.Members.Length];
        Array.Sort(leasts, open);
        options.Clear();
        prospects.Clear();
        double limit = beam.Cutoff;
        foreach (TimedState state in states)
        {
            (ulong locked, ulong mask, double floor) = (0, sets.Masks[state.Set], state.After.Least);
            for (int place = 0; place < costs.Length; place++)
            {
                (UnitRules unit, UnitClock clock) = (sets.Members[place], state.Clocks[place]);
                locked |= unit.Allows(clock, at, !clock.IsOn) ? 0 : 1UL << place;
                costs[place] = stages.SwitchPrice(unit, at, !clock.IsOn) + (clock.IsOn ? 0 : unit.StartCost(clock));
                floor += Math.Min(0, costs[place]);
            }

            for (int rank = 0; rank < open.Length && floor + leasts[rank] <= limit; rank++)
            {
                ulong switched = sets.Masks[open[rank]] ^ mask;
                if ((switched & locked) != 0)
                {
                    continue;
                }

                double cost = 0;
                for (; switched != 0; switched &= switched - 1)
                {
                    cost += costs[BitOperations.TrailingZeroCount(switched)];
                }

                double prospect = cost + state.After.LeastPlus(toGo[open[rank]]).Value;
                if (prospect <= limit && prospect < double.PositiveInfinity)
                {
                    options.Add(new Handover(state, open[rank], cost));
                    prospects.Add(prospect);
                    limit = Math.Min(limit, options.Count > 4 * OptionsPerState * beam.Width ? Rank() : prospect + beam.Margin);
                }
            }
        }

        return limit;
    }

    /// <summary>Sorts the options, and drops those that would never be looked at.</summary>
    /// <returns>The best prospect that was dropped.</returns>
    private double Rank()
    {
        CollectionsMarshal.AsSpan(prospects).Sort(CollectionsMarshal.AsSpan(options));
        int kept = Math.Min(options.Count, OptionsPerState * beam.Width);
        double dropped = kept < options.Count ? prospects[kept] : double.PositiveInfinity;
        CollectionsMarshal.SetCount(options, kept);
        CollectionsMarshal.SetCount(prospects, kept);
        return dropped;
    }

    /// <summary>Makes an option a state, less the charges at which a state with freer timers is no dearer.</summary>
    private void Take(Handover option, Curve toGo, double limit, List<TimedState> next)
    {
        Span<UnitClock> clocks = stackalloc UnitClock[sets.Members.Length];
        for (int place = 0; place < clocks.Length; place++)
        {
            // What ends with this interval no longer tells states apart.
            UnitClock clock = sets.Members[place].Switch(option.From.Clocks[place], sets.Takes(option.Set, place));
            clocks[place] = new UnitClock(clock.IsOn, clock.Wait > 1 ? clock.Wait : 0, clock.IsOn || clock.Fresh > 1 ? clock.Fresh : 0);
        }

        SortTwins(clocks);
        Curve before = option.From.After.Plus(option.Cost);
        before = stages.Store is null ? before : algebra.Under(before, toGo, limit);
        TimedState? same = null;
        foreach (TimedState rival in rivals[option.Set] ??= [])
        {
            if (!before.IsEmpty && Handicap(rival.Clocks, clocks) is < double.PositiveInfinity and var handicap)
            {
                before = stages.Store is not null ? algebra.Unbeaten(before, rival.Before.Plus(handicap)) : rival.Before.Lift + handicap <= before.Lift ? default : before;
                same = handicap == 0 && clocks.SequenceEqual(rival.Clocks) ? rival : same;
            }
        }

        if (before.IsEmpty)
        {
            return;
        }

        if (same is null)
        {
            next.Add(same = new TimedState(option.Set, [.. clocks]));
            rivals[option.Set]!.Add(same);
        }

        same.Before = algebra.Lower(same.Before, before);
        same.Sources.Add(option);
    }

    /// <summary>The most that a rival's clocks can cost it later, beyond what these would; infinite if they forbid something that these allow.</summary>
    private double Handicap(UnitClock[] rival, ReadOnlySpan<UnitClock> own)
    {
        double handicap = 0;
        for (int place = 0; place < own.Length; place++)
        {
            int fresher = rival[place].Fresh - own[place].Fresh;
            if (rival[place].Wait > own[place].Wait || (fresher > 0 && own[place].IsOn))
            {
                return double.PositiveInfinity;
            }

            handicap += fresher == 0 || own[place].IsOn ? 0 : Math.Max(0, Math.Sign(fresher) * (sets.Members[place].WarmCost - sets.Members[place].ColdCost));
        }

        return handicap;
    }

    private void Cross(Stage stage, TimedState state)
    {
        TimedState first = rivals[state.Set]![0];
        if (first != state && !IsRising(first) && !IsRising(state))
        {
            state.Moves = first.Moves;
        }
        else
        {
            stage.FindMoves(state.Set, state.Clocks, moves);
            state.Moves = [.. moves];
        }

        foreach ((Curve cost, double lowMwh, double highMwh) in state.Moves)
        {
            Curve after = stages.Store is null
                ? state.Before.Plus(cost.Lift)
                : algebra.Combine(algebra.Clip(state.Before, lowMwh, highMwh), cost, lowMwh, highMwh, stages.Framing.Tolerance / 8);
            state.After = algebra.Lower(state.After, after);
        }

        static bool IsRising(TimedState state) => Array.Exists(state.Clocks, clock => clock is { IsOn: true, Fresh: > 0 });
    }

    /// <summary>Within a kind, running units come first, and those that may switch soonest stand next to the others.</summary>
    private void SortTwins(Span<UnitClock> clocks)
    {
        for (int kind = 0; kind < sets.Kinds.Length && sets.Kinds.Length < clocks.Length; kind++)
        {
            clocks.Slice(sets.FirstPlaces[kind], sets.Kinds[kind].Length).Sort(static (a, b) => (a.IsOn ? -1 - a.Wait : a.Wait) - (b.IsOn ? -1 - b.Wait : b.Wait));
        }
    }
}
