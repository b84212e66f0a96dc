using Basepoint.Numerics;

namespace Basepoint.Solving.Swarms;

/// <summary>The grey wolf optimiser, after Kadali et al., equations 11 to 18. docs/explanation/swarms.md lists where it departs from them.</summary>
internal sealed class GreyWolves(Pack pack) : Swarm(pack, movesPerTurn: 1)
{
    public const string Method = "gwo";

    private const int Leaders = 3;
    private const int MostAxes = 12;

    public override string Name { get; } = Method;

    public override int PaperIterations => 500;

    protected override void Move(int member, int move)
    {
        Pack pack = Pack;
        double a = 2 * (1 - Progress); // (13)
        int axes = DrawAxisCount(MostAxes);
        pack.Load(member);
        for (int moved = 0; moved < axes; moved++)
        {
            int axis = pack.Random.Next(pack.Dimensions);
            pack.Trial[axis] = Hunt(axis, a);
        }

        pack.Space.Instructions += InstructionCosts.Hunt + (InstructionCosts.HuntPerAxis * axes);
        KeepIfBetter(member);
    }

    // The mean of the three places to which alpha, beta and delta each send the wolf (15).
    private double Hunt(int axis, double a)
    {
        Pack pack = Pack;
        SeededRandom random = pack.Random;
        double wolf = pack.Trial[axis];

        // C·Xp is Xp + (C − 1)·Xp. A shrinking share of the range stands in for the second Xp, so that zero is no special place.
        double size = 0.25 * a * (pack.Space.High[axis] - pack.Space.Low[axis]);
        double sum = 0;
        for (int rank = 0; rank < Leaders; rank++)
        {
            double leader = pack.Positions[(pack.Ranking[rank] * pack.Dimensions) + axis];
            double distance = leader + (random.NextSigned() * size) - wolf; // D (11, 14); its sign is lost in A's
            sum += leader - (a * random.NextSigned() * distance); // X1, X2, X3 (13, 16 to 18)
        }

        return sum / Leaders;
    }
}
