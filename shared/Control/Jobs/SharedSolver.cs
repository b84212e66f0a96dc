using System;
using Basepoint.Control.Inputs;
using Basepoint.Model;
using Basepoint.Numerics;
using Basepoint.Solving;
using Basepoint.Solving.Swarms;

namespace Basepoint.Control.Jobs;

/// <summary>The loop's one planner, with its problem and its answer: a board has no room for two. Only the <see cref="SolverJob"/> that holds it uses it.</summary>
internal sealed class SharedSolver
{
    private readonly Lease lease;
    private readonly Scratch scratch;
    private Planner? planner;
    private string name = "";
    private int seed;
    private int population;

    public SharedSolver(Fleet fleet, Workspace workspace)
    {
        Problem = new DispatchProblem(fleet);
        Best = new Incumbent(fleet.UnitCount);
        lease = new Lease(workspace, "solver");
        scratch = new Scratch(lease.NewArray(), lease.NewArray(), lease.NewArray(), lease.NewArray(), lease.NewArray());
    }

    public DispatchProblem Problem { get; }

    public Incumbent Best { get; }

    public bool IsFinished => planner == null || planner.IsFinished;

    public bool IsReleased => planner == null;

    public bool IsSwarm => planner is SwarmPlanner;

    public bool HasBound => planner != null && planner.HasBound;

    public double LowerBound => planner!.LowerBound;

    /// <summary>Whether the best answer is proven to be within this share of the optimum.</summary>
    public bool IsWithin(double share) => HasBound && Best.IsFeasible && Best.Value - LowerBound <= share * Real.Abs(Best.Value);

    /// <summary>Allocates all that these settings need, so that no later cycle has to.</summary>
    /// <param name="settings">Those in force.</param>
    /// <param name="needsReserve">True if any job may ask for a reserve.</param>
    public void Configure(ControlSettings settings, bool needsReserve)
    {
        if (planner == null || settings.Solver != name || settings.Seed != seed || settings.Population != population)
        {
            // The old planner is let go first.
            planner = null;
            Problem.ReserveMw = settings.ReserveMw;

            // A swarm needs at least one unit to move.
            planner = Planners.CreateLive(Problem.Fleet.UnitCount == 0 ? "exact" : settings.Solver, Problem, Best, settings.Population, settings.Seed, scratch);
            name = settings.Solver;
            seed = settings.Seed;
            population = settings.Population;
        }

        if (needsReserve)
        {
            planner.PrepareForReserve();
        }
    }

    /// <summary>Frees the planner's memory. Until it is configured again, every search ends at once without an answer.</summary>
    public void Release()
    {
        planner = null;
        Best.Forget();
    }

    /// <summary>Has the next restart begin from these outputs, and not from the last answer.</summary>
    public void StartFrom(double[] outputsMw, string foundBy)
    {
        Array.Copy(outputsMw, Best.OutputsMw, outputsMw.Length);
        Best.Forget();
        Best.FoundBy = foundBy;
    }

    /// <summary>Starts on what <see cref="Problem"/> now holds.</summary>
    /// <param name="warm">False to forget all that was learnt.</param>
    public void Restart(bool warm)
    {
        for (int unit = 0; !warm && unit < Best.OutputsMw.Length; unit++)
        {
            Best.OutputsMw[unit] = Real.Clamp(Best.OutputsMw[unit], Problem.LowMw[unit], Problem.HighMw[unit]);
        }

        lease.Begin();
        planner?.Restart(warm);
        lease.End();
    }

    public void Advance(int instructions)
    {
        lease.Begin();
        planner?.Advance(instructions);
        lease.End();
    }
}
