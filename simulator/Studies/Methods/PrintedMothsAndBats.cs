using Basepoint.Solving.Swarms;

namespace Basepoint.Studies.Methods;

/// <summary>MFO-BAT with the settings of Ruta's section 3.4.2 and Appendix A, to set beside the core's. The pack holds the bats' finds.</summary>
internal sealed class PrintedMothsAndBats(Pack pack) : Swarm(pack, movesPerTurn: 1)
{
    public const string Method = "mfo-bat-printed";

    private const double B = 5;
    private const double HighestFrequency = 0.333;
    private const double Loudness = 0.9;
    private const double PulseRate = 0.001;
    private const int LongWalkIterations = 200;
    private const double LongWalkMw = 1.5;
    private const double ShortWalkMw = 0.001;

    private readonly double[] moths = new double[pack.Positions.Length];
    private readonly double[] velocities = new double[pack.Positions.Length];

    public override string Name => Method;

    protected override void Move(int member, int move)
    {
        if (Iteration == 1 && member == 0)
        {
            Pack.Positions.CopyTo(moths, 0);
            Array.Clear(velocities);
        }

        LaunchFromMoth(member);
        if (Pack.Random.NextDouble() > PulseRate)
        {
            WalkNearBest();
        }

        // Without snapping, which would undo every walk this short.
        Pack.Space.Evaluate(Pack.Trial);
        int keeper = Pack.Random.NextDouble() < Loudness ? member : Pack.Ranking[0]; // Steps 25 and 26
        if (Pack.TrialBeats(keeper))
        {
            Pack.Keep(keeper);
        }
    }

    // Steps 12 to 21.
    private void LaunchFromMoth(int member)
    {
        Span<double> flame = Pack.PositionOf(Pack.FlameOf(member, Progress));
        Span<double> best = Pack.PositionOf(Pack.Ranking[0]);
        double frequency = HighestFrequency * Pack.Random.NextSigned(); // (3.21)
        for (int axis = 0, at = member * Pack.Dimensions; axis < Pack.Dimensions; axis++, at++)
        {
            double flown = (Math.Abs(flame[axis] - moths[at]) * Spiral.Draw(Pack.Random, Progress, B)) + flame[axis]; // (3.19, 3.20)
            moths[at] = Math.Clamp(flown, Pack.Space.Low[axis], Pack.Space.High[axis]);
            velocities[at] += (moths[at] - best[axis]) * frequency; // (3.22)
            Pack.Trial[axis] = moths[at] + velocities[at]; // (3.23)
        }
    }

    // Step 22.
    private void WalkNearBest()
    {
        Pack.Load(Pack.Ranking[0]);
        for (int axis = 0; axis < Pack.Dimensions; axis++)
        {
            Pack.Trial[axis] += (Iteration < LongWalkIterations ? LongWalkMw : ShortWalkMw) * Pack.Random.NextNormal();
        }
    }
}
