using Basepoint.Studies.Planning.Curves;
using Basepoint.Studies.Planning.Modelling;

namespace Basepoint.Studies.Planning.Stepping;

/// <summary>The teams of one interval. Each is a smaller team and one more unit, and is kept for as long as no unit changes.</summary>
internal sealed class Lineup
{
    private readonly Stages stages;
    private readonly int at;
    private readonly LossTangent? tangent;
    private readonly Team[] kinds;
    private readonly Team?[] teams;
    private readonly Team[] heldUnits;

    public Lineup(Stages stages, int at, LossTangent? tangent, Lineup? neighbour)
    {
        (this.stages, this.at, this.tangent) = (stages, at, tangent);
        RunningSets sets = stages.Sets;
        kinds = new Team[sets.Kinds.Length];
        for (int kind = 0; kind < kinds.Length; kind++)
        {
            kinds[kind] = stages.Alone(sets.Kinds[kind][0], at, tangent);
            MostFreeMw += kinds[kind].Cost.IsEmpty ? 0 : sets.Kinds[kind].Length * kinds[kind].Cost.To;
        }

        teams = neighbour is not null && AreSame(kinds, neighbour.kinds) ? neighbour.teams : new Team?[sets.Count];
        teams[0] = Team.Nobody;
        heldUnits = sets.Held.Length == 0 ? [] : [.. sets.Held.Where(unit => sets.HeldRuns(at, unit)).Select(unit => stages.Alone(unit, at, tangent))];
        Held = neighbour is not null && AreSame(heldUnits, neighbour.heldUnits) ? neighbour.Held : JoinHeld();
    }

    /// <summary>The units that run whatever the set.</summary>
    public Team Held { get; }

    /// <summary>No set delivers more.</summary>
    public double MostFreeMw { get; }

    /// <summary>A set's units. With their clocks, those that started lately reach less far.</summary>
    public Team Of(int set, ReadOnlySpan<UnitClock> clocks)
    {
        RunningSets sets = stages.Sets;
        for (int kind = 0; kind < kinds.Length && !clocks.IsEmpty; kind++)
        {
            if (clocks[sets.FirstPlaces[kind]] is { IsOn: true, Fresh: > 0 } clock && sets.Running(set, kind) > 0)
            {
                UnitRules unit = sets.Kinds[kind][0];
                return Join(Of(set - sets.Strides[kind], clocks), stages.Alone(unit, at, tangent, unit.RisenMw(clock)));
            }
        }

        return teams[set] ??= Join(Of(set - sets.Strides[sets.LastKind(set)], []), kinds[sets.LastKind(set)]);
    }

    private static bool AreSame(Team[] first, Team[] second) => first.AsSpan().SequenceEqual(second, ReferenceEqualityComparer.Instance);

    private Team Join(Team team, Team unit)
    {
        (CurveAlgebra algebra, double tolerance) = (stages.Workshop.Algebra, stages.UnitTolerance);
        return team.Count == 0 ? unit : team.With(unit, algebra.Coarsen(algebra.Combine(team.Cost, unit.Cost, tolerance: tolerance), Sharing.MostSegments, tolerance));
    }

    private Team JoinHeld()
    {
        Curve[] costs = Array.ConvertAll(heldUnits, unit => unit.Cost);
        Curve cost = Array.Exists(costs, curve => curve.IsEmpty) ? default : stages.Workshop.Sharing.Combine(costs, stages.UnitTolerance * costs.Length);
        return heldUnits.Aggregate(Team.Nobody, (team, unit) => team.With(unit, cost));
    }
}
