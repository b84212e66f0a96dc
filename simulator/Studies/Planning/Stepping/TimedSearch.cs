using System.Numerics;
using System.Runtime.InteropServices;
using Basepoint.Studies.Planning.Curves;
using Basepoint.Studies.Planning.Modelling;

namespace Basepoint.Studies.Planning.Stepping;

/// <summary>How much of a <see cref="TimedSearch"/> is kept in each interval.</summary>
/// <param name="Margin">How far above the interval's best prospect.</param>
/// <param name="Width">How many states.</param>
/// <param name="Cutoff">The highest prospect.</param>
internal readonly record struct Beam(double Margin, int Width, double Cutoff = double.PositiveInfinity);

/// <summary>
/// The dynamic programme forward, with timers, cold starts and the ramp after a start. A state's prospect is its cost so far plus the
/// <see cref="BackwardSweep"/>'s cost to go. Only states with a good prospect are kept, and the best one dropped bounds them all.
/// </summary>
internal sealed class TimedSearch
{
    private readonly Stages stages;
    private readonly RunningSets sets;
    private readonly CurveAlgebra algebra;
    private readonly Beam beam;
    private readonly List<Option> options = [];
    private readonly List<double> prospects = [];
    private readonly List<Move> moves = [];
    private readonly List<State>?[] rivals;
    private List<State> states;

    public TimedSearch(Stages stages, Beam beam)
    {
        (this.stages, sets, algebra, this.beam) = (stages, stages.Sets, stages.Workshop.Algebra, beam);
        rivals = new List<State>?[sets.Count];
        UnitClock[] clocks = [.. sets.Members.Select(unit => unit.First)];
        SortTwins(clocks);
        states = [new State(sets.First, clocks) { After = stages.Start }];
    }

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
        CollectionsMarshal.AsSpan(prospects).Sort(CollectionsMarshal.AsSpan(options));
        List<State> next = [];
        for (int rank = 0; rank < options.Count && prospects[rank] <= limit; rank++)
        {
            if (next.Count == beam.Width || rank > 30L * beam.Width)
            {
                limit = prospects[rank];
                break;
            }

            Take(options[rank], toGo[options[rank].Set], limit, next);
        }

        Dropped = Math.Min(Dropped, limit);
        Stage stage = stages.Open(at, peakMw);
        foreach (State state in next)
        {
            Cross(stage, state);
        }

        foreach (State state in next)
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

    /// <summary>The cheapest way to the end, read backward; null if none arrives.</summary>
    public Route? Finish(double[] peaksMw)
    {
        Curve end = stages.End;
        State? state = states.MinBy(last => last.After.LeastPlus(end).Value);
        if (state?.After.LeastPlus(end) is not ( < double.PositiveInfinity and var value, var mwh))
        {
            return null;
        }

        var route = new Route(new int[stages.Site.Count], new double[stages.Site.Count + 1], peaksMw, value);
        for (int at = route.Sets.Length - 1; at >= 0; at--)
        {
            (route.Sets[at], route.StoredMwh[at + 1]) = (state.Set, mwh);
            mwh = stages.Store is null ? mwh : ChargeBefore(state, mwh);
            state = state.Sources.Count == 1 ? state.Sources[0].From : state.Sources.MinBy(source => ValueNear(source.From.After, mwh) + source.Cost).From;
        }

        route.StoredMwh[0] = mwh;
        return route;
    }

    /// <summary>Rounding can put a charge just outside a curve, so distance is charged for instead of refused.</summary>
    private double ValueNear(Curve curve, double mwh) => curve.LeastPlus(Near(mwh)).Value;

    private Curve Near(double mwh) => Curve.Kink(mwh - 1e-6, mwh, mwh + 1e-6, -1e3 * stages.MissPrice, 1e3 * stages.MissPrice);

    /// <summary>A tie takes the higher charge, which stores power before it is curtailed.</summary>
    private double ChargeBefore(State state, double mwh)
    {
        (double least, double beforeMwh) = (double.PositiveInfinity, mwh);
        for (int attempt = 0; attempt < 2 && double.IsInfinity(least); attempt++)
        {
            foreach ((Curve cost, double lowMwh, double highMwh) in state.Moves.Where(move => mwh >= move.LowMwh - Curve.Pad && mwh <= move.HighMwh + Curve.Pad))
            {
                (double value, double gainMwh) = (attempt == 0 ? cost : algebra.Combine(cost, Near(0))).ShareWith(algebra.Clip(state.Before, lowMwh, highMwh), mwh);
                (least, beforeMwh) = value < least ? (value, mwh - gainMwh) : (least, beforeMwh);
            }
        }

        return beforeMwh;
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
        foreach (State state in states)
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
                    options.Add(new Option(state, open[rank], cost));
                    prospects.Add(prospect);
                    limit = Math.Min(limit, prospect + beam.Margin);
                }
            }
        }

        return limit;
    }

    /// <summary>Makes an option a state, less the charges at which a state with freer timers is no dearer.</summary>
    private void Take(Option option, Curve toGo, double limit, List<State> next)
    {
        Span<UnitClock> clocks = stackalloc UnitClock[sets.Members.Length];
        for (int place = 0; place < clocks.Length; place++)
        {
            // What ends with this interval no longer tells states apart.
            UnitClock clock = sets.Members[place].Switch(option.From.Clocks[place], ((sets.Masks[option.Set] >> place) & 1) != 0);
            clocks[place] = new UnitClock(clock.IsOn, clock.Wait > 1 ? clock.Wait : 0, clock.IsOn || clock.Fresh > 1 ? clock.Fresh : 0);
        }

        SortTwins(clocks);
        Curve before = option.From.After.Plus(option.Cost);
        before = stages.Store is null ? before : algebra.Under(before, toGo, limit);
        State? same = null;
        foreach (State rival in rivals[option.Set] ??= [])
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
            next.Add(same = new State(option.Set, [.. clocks]));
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

    private void Cross(Stage stage, State state)
    {
        State first = rivals[state.Set]![0];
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

        static bool IsRising(State state) => Array.Exists(state.Clocks, clock => clock is { IsOn: true, Fresh: > 0 });
    }

    /// <summary>Within a kind, running units come first, and those that may switch soonest stand next to the others.</summary>
    private void SortTwins(Span<UnitClock> clocks)
    {
        for (int kind = 0; kind < sets.Kinds.Length && sets.Kinds.Length < clocks.Length; kind++)
        {
            clocks.Slice(sets.FirstPlaces[kind], sets.Kinds[kind].Length).Sort(static (a, b) => (a.IsOn ? -1 - a.Wait : a.Wait) - (b.IsOn ? -1 - b.Wait : b.Wait));
        }
    }

    private readonly record struct Option(State From, int Set, double Cost);

    /// <summary>A set with its clocks in one interval, and the least cost so far against the charge before and after it.</summary>
    private sealed class State(int set, UnitClock[] clocks)
    {
        public int Set { get; } = set;

        public UnitClock[] Clocks { get; } = clocks;

        public List<Option> Sources { get; } = new(1);

        public Move[] Moves { get; set; } = [];

        public Curve Before { get; set; }

        public Curve After { get; set; }
    }
}
