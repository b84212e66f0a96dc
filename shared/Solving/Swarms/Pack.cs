using System;
using Basepoint.Numerics;

namespace Basepoint.Solving.Swarms;

/// <summary>The members of a swarm, ranked, and one trial position. Several swarms can take turns on one pack.</summary>
internal sealed class Pack
{
    /// <summary>The wolves need three leaders.</summary>
    public const int LeastSize = 3;
    public const int MostSize = 10_000;

    /// <summary>The violation of a member that has not been evaluated for the present problem. It ranks last.</summary>
    private const double Stale = double.MaxValue;

    /// <summary>Violations that differ by less are a tie, which the objective decides.</summary>
    private const double ViolationNoise = 1e-7;

    public readonly SearchSpace Space;
    public readonly SeededRandom Random;

    /// <summary>Member m starts at m · <see cref="Dimensions"/>.</summary>
    public readonly double[] Positions;
    public readonly double[] Values;
    public readonly double[] Violations;

    /// <summary>The members, best first.</summary>
    public readonly int[] Ranking;

    /// <summary>Where a swarm builds its next move. It holds nothing from one step to the next.</summary>
    public readonly double[] Trial;
    public readonly int Dimensions;

    /// <summary>What <see cref="Reset"/> starts the random numbers from.</summary>
    public int Seed;

    public Pack(SearchSpace space, int size, int seed, double[]? trial = null)
    {
        size = size < LeastSize ? LeastSize : size;
        Space = space;
        Seed = seed;
        Random = new SeededRandom(seed);
        Dimensions = space.Low.Length;
        Positions = new double[size * Dimensions];
        Values = new double[size];
        Violations = new double[size];
        Ranking = new int[size];
        Trial = trial ?? new double[Dimensions];
    }

    public int Size => Ranking.Length;

    /// <summary>The member at whose position the trial started.</summary>
    public int Origin { get; private set; }

    /// <summary>Starts from the seed, with every member at a random position.</summary>
    public void Reset()
    {
        Random.Reseed(Seed);
        for (int member = 0; member < Ranking.Length; member++)
        {
            Ranking[member] = member;
        }

        Scatter(0);
    }

    /// <summary>Sends the members from a rank downward to random positions.</summary>
    public void Scatter(int fromRank)
    {
        double[] low = Space.Low;
        double[] high = Space.High;
        for (int rank = fromRank; rank < Ranking.Length; rank++)
        {
            for (int axis = 0, at = Ranking[rank] * Dimensions; axis < low.Length; axis++)
            {
                Positions[at + axis] = low[axis] + (Random.NextDouble() * (high[axis] - low[axis]));
            }

            Space.Instructions += InstructionCosts.Scatter + (InstructionCosts.ScatterPerAxis * Dimensions);
        }

        Outdate(fromRank);
    }

    /// <summary>Sends the members from a rank downward to one position, but for a few random coordinates each.</summary>
    public void ScatterAround(double[] position, int fromRank, int axes)
    {
        for (int rank = fromRank; rank < Ranking.Length; rank++)
        {
            int at = Ranking[rank] * Dimensions;
            Array.Copy(position, 0, Positions, at, Dimensions);
            for (int moved = 0; moved < axes; moved++)
            {
                int axis = Random.Next(Dimensions);
                Positions[at + axis] = Space.Low[axis] + (Random.NextDouble() * (Space.High[axis] - Space.Low[axis]));
            }

            Space.Instructions += InstructionCosts.Scatter + (2 * InstructionCosts.ScatterPerAxis * axes);
        }

        Outdate(fromRank);
    }

    /// <summary>Forgets the values of the members from a rank downward, but keeps their positions and order.</summary>
    public void Outdate(int fromRank)
    {
        for (int rank = fromRank; rank < Ranking.Length; rank++)
        {
            Violations[Ranking[rank]] = Stale;
            Values[Ranking[rank]] = 0;
        }
    }

    public bool IsStale(int member) => Violations[member] == Stale;

    /// <summary>Starts a trial at a member's position.</summary>
    public void Load(int member)
    {
        Array.Copy(Positions, member * Dimensions, Trial, 0, Dimensions);
        Origin = member;
    }

    /// <summary>Whether the position last evaluated ranks above a member.</summary>
    public bool TrialBeats(int member) => Beats(Space.Value, Space.Violation, member);

    public bool Beats(double value, double violation, int member)
    {
        double held = Violations[member];
        bool isTie = violation == held || (violation != 0 && held != 0 && violation - held < ViolationNoise && held - violation < ViolationNoise);
        return isTie ? value < Values[member] : violation < held;
    }

    /// <summary>Moves a member to the trial, which was the position last evaluated.</summary>
    public void Keep(int member) => Place(member, Trial, Space.Value, Space.Violation);

    /// <summary>Moves a member to a position of known worth, better or worse, and ranks it.</summary>
    public void Place(int member, double[] position, double value, double violation)
    {
        Array.Copy(position, 0, Positions, member * Dimensions, Dimensions);
        Values[member] = value;
        Violations[member] = violation;
        int[] ranking = Ranking;
        int rank = 0;
        while (ranking[rank] != member)
        {
            rank++;
        }

        for (; rank > 0 && Beats(value, violation, ranking[rank - 1]); rank--)
        {
            ranking[rank] = ranking[rank - 1];
        }

        for (; rank + 1 < ranking.Length && Beats(Values[ranking[rank + 1]], Violations[ranking[rank + 1]], member); rank++)
        {
            ranking[rank] = ranking[rank + 1];
        }

        ranking[rank] = member;
        Space.Instructions += InstructionCosts.PlaceMember + (InstructionCosts.PlacePerMember * ranking.Length);
    }
}
