using Basepoint.Solving.Swarms;

namespace Basepoint.Studies.Methods;

/// <summary>MFGWO, after Annrose et al., equations 32 to 35: wolves approach their three leaders along a moth's spiral. docs/reference/methods.md lists the departures.</summary>
/// <param name="pack">The wolves.</param>
/// <param name="addsFlame">True to put the flame's position inside the step, as printed. The step then depends on where zero is.</param>
internal sealed class SpiralWolves(Pack pack, bool addsFlame = false) : Swarm(pack, movesPerTurn: 1)
{
    public const string Method = "mfgwo";
    public const string PrintedMethod = "mfgwo-printed";
    public const int PaperPopulation = 50;

    private const int Leaders = 3;
    private const int MostAxes = 12;

    public override string Name => addsFlame ? PrintedMethod : Method;

    public override int PaperIterations => 500;

    protected override void Move(int member, int move)
    {
        Span<double> flame = Pack.PositionOf(Pack.FlameOf(member, Progress)); // L, with (31)
        Pack.Load(member);
        for (int left = DrawAxisCount(MostAxes); left > 0; left--)
        {
            int axis = Pack.Random.Next(Pack.Dimensions);
            Pack.Trial[axis] = Hunt(axis, addsFlame ? flame[axis] : 0);
        }

        KeepIfBetter(member);
    }

    private double Hunt(int axis, double flame)
    {
        double a = 2 * (1 - Progress);

        // As in GreyWolves, C scales a shrinking share of the range, and not the leader's position.
        double size = 0.25 * a * Pack.RangeOf(axis);
        double sum = 0;
        for (int rank = 0; rank < Leaders; rank++)
        {
            double leader = Pack.PositionOf(Pack.Ranking[rank])[axis];
            double distance = Math.Abs(leader + (Pack.Random.NextSigned() * size) - Pack.Trial[axis]);
            sum += leader - (a * Pack.Random.NextSigned() * ((distance * Spiral.Draw(Pack.Random, Progress, b: 1)) + flame)); // (32 to 34)
        }

        return sum / Leaders; // (35)
    }
}
