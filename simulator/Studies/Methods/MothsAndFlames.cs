using Basepoint.Solving.Swarms;

namespace Basepoint.Studies.Methods;

/// <summary>Moth-flame optimisation, after Ruta, section 3.2. The pack holds the flames. docs/reference/methods.md lists the departures.</summary>
internal sealed class MothsAndFlames(Pack pack) : Swarm(pack, movesPerTurn: 1)
{
    public const string Method = "mfo";

    /// <summary>How wide a straying coordinate's spiral is at the start, as a share of its range.</summary>
    private const double StrayShare = 0.5;
    private const int MostStrayAxes = 4;

    private readonly double[] moths = new double[pack.Positions.Length];

    public override string Name => Method;

    protected override void Move(int member, int move)
    {
        if (Iteration == 1 && member == 0)
        {
            Pack.Positions.CopyTo(moths, 0);
        }

        Span<double> moth = moths.AsSpan(member * Pack.Dimensions, Pack.Dimensions);
        Span<double> flame = Pack.PositionOf(Pack.FlameOf(member, Progress));
        for (int axis = 0; axis < moth.Length; axis++)
        {
            double distance = Math.Abs(flame[axis] - moth[axis]); // (3.4)
            Pack.Trial[axis] = (distance * Spiral.Draw(Pack.Random, Progress, b: 1)) + flame[axis]; // (3.5)
        }

        // Where all flames agree, the distance is 0 and the spiral could never leave. So a few coordinates stray.
        for (int left = DrawAxisCount(MostStrayAxes); left > 0; left--)
        {
            int axis = Pack.Random.Next(moth.Length);
            Pack.Trial[axis] += StrayShare * (1 - Progress) * Pack.RangeOf(axis) * Pack.Random.NextSigned() * Spiral.Draw(Pack.Random, Progress, b: 1);
        }

        EvaluateTrial();
        Pack.Trial.CopyTo(moth);

        // Step 11: the flames are the best positions so far.
        int dimmest = Pack.Ranking[^1];
        if (Pack.TrialBeats(dimmest) && !IsAlight(Pack.Space.Value))
        {
            Pack.Keep(dimmest);
        }
    }

    // Repair sends many moths to one dispatch, and copies of it would put out every other flame.
    private bool IsAlight(double value)
    {
        for (int flame = 0; flame < Pack.Size; flame++)
        {
            if (Math.Abs(Pack.Values[flame] - value) <= 1e-13 * Math.Abs(value) && Pack.Violations[flame] == Pack.Space.Violation)
            {
                return true;
            }
        }

        return false;
    }
}
