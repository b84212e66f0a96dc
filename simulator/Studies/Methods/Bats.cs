using Basepoint.Solving.Swarms;

namespace Basepoint.Studies.Methods;

/// <summary>The bat algorithm, after Ruta, section 3.3. docs/reference/methods.md lists the departures.</summary>
internal sealed class Bats(Pack pack) : Swarm(pack, movesPerTurn: 1)
{
    public const string Method = "bat";

    private const double HighestFrequency = 0.333;
    private const double FirstLoudness = 0.8;
    private const double Alpha = 0.5;
    private const double LastPulseRate = 0.2;
    private const double Gamma = 0.99;

    /// <summary>The deviation of the walk at the start, as a share of each coordinate's range.</summary>
    private const double WalkShare = 0.3;
    private const int MostWalkAxes = 8;

    private readonly double[] velocities = new double[pack.Positions.Length];

    /// <summary>How often each bat has moved.</summary>
    private readonly int[] finds = new int[pack.Size];

    public override string Name => Method;

    public override void Reset()
    {
        base.Reset();
        Array.Clear(velocities);
        Array.Clear(finds);
    }

    protected override void Move(int member, int move)
    {
        double loudness = FirstLoudness * double.Pow(Alpha, finds[member]); // (3.9)
        double pulseRate = LastPulseRate * (1 - Math.Exp(-Gamma * Iteration)); // (3.10)
        Fly(member);
        if (Pack.Random.NextDouble() > pulseRate)
        {
            WalkNearBest();
        }

        EvaluateTrial();
        if (Pack.TrialBeats(member) && Pack.Random.NextDouble() < loudness)
        {
            Pack.Keep(member); // Step 15
            finds[member]++;
        }
        else if (Pack.TrialBeats(Pack.Ranking[0]))
        {
            Pack.Keep(Pack.Ranking[0]); // Step 17
        }
    }

    // Step 11.
    private void Fly(int bat)
    {
        Span<double> velocity = velocities.AsSpan(bat * Pack.Dimensions, Pack.Dimensions);
        Span<double> best = Pack.PositionOf(Pack.Ranking[0]);
        double frequency = HighestFrequency * Pack.Random.NextSigned(); // (3.6)
        Pack.Load(bat);
        for (int axis = 0; axis < velocity.Length; axis++)
        {
            velocity[axis] += (Pack.Trial[axis] - best[axis]) * frequency; // (3.7)
            Pack.Trial[axis] += velocity[axis]; // (3.8)
        }
    }

    // Step 12.
    private void WalkNearBest()
    {
        Pack.Load(Pack.Ranking[0]);
        for (int left = DrawAxisCount(MostWalkAxes); left > 0; left--)
        {
            int axis = Pack.Random.Next(Pack.Dimensions);
            Pack.Trial[axis] += WalkShare * (1 - Progress) * Pack.RangeOf(axis) * Pack.Random.NextNormal();
        }
    }
}
