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

    private readonly Stages stages;
    private readonly RunningSets sets;
    private readonly CurveAlgebra algebra;
    private readonly Func<bool> mustStop;
    private readonly HandoverList options;
    private readonly List<Move> moves = [];
    private readonly List<TimedState>?[] rivals;
    private List<TimedState> states;

    public TimedSearch(Stages stages, Func<bool> mustStop)
    {
        (this.stages, sets, algebra, this.mustStop, options) = (stages, stages.Sets, stages.Workshop.Algebra, mustStop, new HandoverList(stages, mustStop));
        rivals = new List<TimedState>?[sets.Count];
        UnitClock[] clocks = [.. sets.Members.Select(unit => unit.First)];
        SortTwins(clocks);
        states = [new TimedState(sets.First, clocks) { After = stages.Start }];
    }

    public bool HasStates => states.Count > 0;

    /// <summary>True once some states have no past, and no route can be read back.</summary>
    public bool HasReadmitted { get; private set; }

    /// <summary>In the last interval.</summary>
    public double BestProspect => options.Count == 0 ? double.PositiveInfinity : options[0].Prospect;

    /// <summary>The least total, given a cost to go for each set that ran last.</summary>
    public double Prospect(Curve[] toGo) => states.Select(state => state.After.LeastPlus(toGo[state.Set]).Value).DefaultIfEmpty(double.PositiveInfinity).Min();

    /// <summary>Adds a state with free timers for every set, which has the same prospect at every charge.</summary>
    public void Readmit(Curve[] toGo, double prospect)
    {
        HasReadmitted = true;
        states.AddRange(Enumerable.Range(0, toGo.Length).Where(set => !toGo[set].IsEmpty).Select(set =>
            new TimedState(set, [.. sets.Members.Select((unit, place) => unit.Freest(sets.Takes(set, place)))]) { After = toGo[set].Scaled(-1).Plus(prospect) }));
    }

    /// <summary>Goes through the next interval.</summary>
    /// <param name="at">The interval.</param>
    /// <param name="peakMw">The limit on imports.</param>
    /// <param name="toGo">From <see cref="BackwardSweep.Through"/>.</param>
    /// <param name="beam">What to keep.</param>
    /// <returns>No way that was dropped in it costs less.</returns>
    public double Advance(int at, double peakMw, Curve[] toGo, Beam beam)
    {
        beam = HasReadmitted ? beam : beam with { Width = Math.Min(beam.Width, Math.Max(40, MostStates / stages.Site.Count)) };
        double limit = options.Fill(at, states, toGo, beam);
        List<TimedState> next = [];
        for (int rank = 0; rank < options.Count && options[rank] is var (option, prospect) && prospect <= limit; rank++)
        {
            if (next.Count == beam.Width || (rank % 256 == 255 && mustStop()))
            {
                limit = prospect;
                break;
            }

            Take(option, toGo[option.Set], limit, next);
        }

        Stage stage = stages.Open(at, peakMw);
        for (int index = 0; index < next.Count && limit > double.NegativeInfinity; index++)
        {
            Cross(stage, next[index]);
            limit = index % 256 == 255 && mustStop() ? double.NegativeInfinity : limit;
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
        return limit;
    }

    /// <summary>The cheapest way to the end; null if none arrives.</summary>
    public Route? Finish(double[] peaksMw)
    {
        Curve end = stages.End;
        return states.MinBy(last => last.After.LeastPlus(end).Value)?.ReadBack(stages, peaksMw);
    }

    /// <summary>Makes an option a state, less the charges at which a state with freer timers is no dearer.</summary>
    private void Take(Handover option, Curve toGo, double limit, List<TimedState> next)
    {
        Span<UnitClock> clocks = stackalloc UnitClock[sets.Members.Length];
        for (int place = 0; place < clocks.Length; place++)
        {
            // What ends with this interval no longer tells states apart.
            UnitClock clock = sets.Members[place].Switch(option.From.Clocks[place], sets.Takes(option.Set, place));
            clocks[place] = new UnitClock(clock.IsOn, clock.Wait > 1 ? clock.Wait : 0, clock.IsOn || (clock.Fresh > 1 && stages.Framing.Cold?[sets.Members[place].Index] is null) ? clock.Fresh : 0);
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
        if (!HasReadmitted)
        {
            same.Sources.Add(option);
        }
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
