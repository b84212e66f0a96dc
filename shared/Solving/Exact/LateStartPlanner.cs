namespace Basepoint.Solving.Exact;

/// <summary>For a fleet whose fuels take long to sort out. The swarms answer meanwhile, so that a time limit holds.</summary>
internal sealed class LateStartPlanner(FuelWalk walk, Planner swarms, SolverOptions options) : Planner(swarms.Problem, swarms.Best)
{
    /// <summary>The walk does this many times the swarms' work.</summary>
    private const int WalkShare = 16;

    private readonly bool withSwarms = options.Solver != "exact";
    private readonly int population = options.Population;
    private readonly int seed = options.Seed;
    private Planner inCharge = swarms;
    private bool isWalking = true;

    public override void Restart(bool warm)
    {
        inCharge.Restart(warm);
        ReportAs(inCharge);
    }

    public override void Advance(int instructions)
    {
        if (isWalking && walk.Advance(instructions))
        {
            isWalking = false;
            inCharge = Planners.CreateProver(Problem, Best, walk.Ranges, withSwarms, population, seed);
            inCharge.Restart(warm: false);
        }

        inCharge.Gap = Gap;
        inCharge.Advance(isWalking ? instructions / WalkShare : instructions);
        ReportAs(inCharge);
    }
}
