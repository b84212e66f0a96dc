using System;
using Basepoint.Model;
using Basepoint.Numerics;
using Basepoint.Solving.Cover;
using Basepoint.Solving.Swarms;

namespace Basepoint.Solving;

/// <summary>Finds the best dispatch of a fleet for a demand. Use it from one thread at a time.</summary>
/// <remarks>
/// It dispatches the units alone, without any batteries, renewables or grid.
/// Building it allocates. Solving does so only for its first reserve, for the reserve rules of a hybrid plant, and for a slow proof.
/// </remarks>
public sealed class DispatchSolver
{
    /// <summary>The work between two looks at the clock: well under a millisecond on a desktop, and about a second on a board.</summary>
    private const int SliceInstructions = 250_000;
    private const double DefaultLimitSeconds = 10;

    /// <summary>Its <see cref="Planner.Problem"/> may be changed between solves, for instance to let units stop.</summary>
    internal readonly Planner Planner;

    private readonly ObjectiveRule rule;
    private readonly MarginalCost marginal;
    private readonly double limitTicks;
    private readonly long maxEvaluations;

    /// <summary>Prepares to solve within one interval's ramp of the fleet's initial outputs.</summary>
    /// <exception cref="ArgumentException">An option is unknown, out of range, or does not suit the fleet. The message says which.</exception>
    public DispatchSolver(Fleet fleet, SolverOptions options)
        : this(fleet, options, Planners.CreateOneShot)
    {
    }

    /// <summary>The same, with a planner that the core does not carry.</summary>
    internal DispatchSolver(Fleet fleet, SolverOptions options, PlannerFactory createPlanner)
    {
        Require(fleet.UnitCount > 0, "the fleet has no units to dispatch");
        Require(options.Population == 0 || (options.Population >= Pack.LeastSize && options.Population <= Pack.MostSize), "population must be from 3 to 10000");
        Require(options.Iterations >= 0, "iterations must not be negative");
        Require(options.MaxEvaluations >= 0, "evaluations must not be negative");
        Require(IsAmount(options.Gap), "gap must be a number, 0 or more");
        Require(IsAmount(options.TimeLimitSeconds), "time limit must be a number of seconds, 0 or more");
        rule = ObjectiveRule.Parse(fleet, options.Objective, options.EmissionPrice, out string error) ?? throw new ArgumentException(error);
        Planner method = createPlanner(new DispatchProblem(fleet), new Incumbent(fleet.UnitCount), options);
        Planner = CoverPlanner.IsNeeded(fleet) ? new CoverPlanner(method, new Incumbent(fleet.UnitCount)) : method;
        marginal = new MarginalCost(Planner.Problem);
        Planner.Gap = options.Gap;
        maxEvaluations = options.MaxEvaluations > 0 ? options.MaxEvaluations : long.MaxValue;
        double seconds = options.TimeLimitSeconds > 0 ? options.TimeLimitSeconds : method is SwarmPlanner ? Real.Huge : DefaultLimitSeconds;
        limitTicks = seconds * TimeSpan.TicksPerSecond;
    }

    /// <summary>Solves from scratch, with the reserve that the case requires.</summary>
    /// <param name="demandMw">The load, without losses.</param>
    /// <param name="result">Receives the answer. It must have been made for the same fleet.</param>
    public void Solve(double demandMw, DispatchResult result) => Solve(demandMw, Planner.Problem.Fleet.RequiredReserveMw(IsAmount(demandMw) ? demandMw : 0), result);

    /// <summary>Solves from scratch. There is always an answer: if the demand cannot be met, it is the nearest dispatch.</summary>
    /// <param name="demandMw">The load, without losses.</param>
    /// <param name="reserveMw">The spinning reserve to keep.</param>
    /// <param name="result">Receives the answer. It must have been made for the same fleet.</param>
    public void Solve(double demandMw, double reserveMw, DispatchResult result)
    {
        DispatchProblem problem = Planner.Problem;
        Require(IsAmount(Real.Abs(demandMw)), "demand must be a finite number");
        Require(IsAmount(reserveMw), "reserve must be a number, 0 or more");
        Require(result.Fleet == problem.Fleet, "the result was made for another fleet");
        problem.DemandMw = demandMw;
        problem.ReserveMw = reserveMw;
        rule.Fill(problem.Objective, demandMw, null);
        Planner.Restart(warm: false);
        Search();
        result.Fill(Planner, rule, marginal);
    }

    // NaN is asked for by name, because on the device it compares as larger than every number.
    private static bool IsAmount(double number) => !double.IsNaN(number) && number >= 0 && number < Real.Huge;

    private static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw new ArgumentException(message);
        }
    }

    private void Search()
    {
        // The wall clock is the only one that both hosts' base libraries have. A step back must not lengthen the search.
        long spentTicks = 0;
        long lastTicks = DateTime.UtcNow.Ticks;
        while (!Planner.IsFinished && (!Planner.Best.Exists || (spentTicks < limitTicks && Planner.Evaluations < maxEvaluations)))
        {
            Planner.Advance(SliceInstructions);
            long nowTicks = DateTime.UtcNow.Ticks;
            spentTicks += nowTicks > lastTicks ? nowTicks - lastTicks : 0;
            lastTicks = nowTicks;
        }
    }
}
