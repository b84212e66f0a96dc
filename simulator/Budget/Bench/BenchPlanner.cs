using Basepoint.Model;
using Basepoint.Solving;

namespace Basepoint.Budget.Bench;

/// <summary>The loop's planner alone, on the case's own question.</summary>
internal static class BenchPlanner
{
    /// <summary>About the planner's share of a board's cycle.</summary>
    public const int SliceInstructions = 50_000;

    private const int MostStepsToAnswer = 100_000;

    /// <summary>Builds the planner, and steps it until it has a feasible answer or gives up.</summary>
    public static Planner FirstAnswer(Fleet fleet, double demandMw, string solver)
    {
        Planner planner = Planners.CreateLive(solver, new DispatchProblem(fleet) { DemandMw = demandMw }, new Incumbent(fleet.UnitCount), population: 0, seed: 1);
        planner.Restart(warm: false);
        for (int step = 0; step < MostStepsToAnswer && !planner.Best.IsFeasible && !planner.IsFinished; step++)
        {
            planner.Advance(1);
        }

        return planner;
    }

    /// <summary>Goes on until the planner has finished, or has had that many slices.</summary>
    public static void Finish(Planner planner, int mostSlices)
    {
        for (int slice = 0; slice < mostSlices && !planner.IsFinished; slice++)
        {
            planner.Advance(SliceInstructions);
        }
    }
}
