using Basepoint.Model;
using Basepoint.Solving;

namespace Basepoint.Studies.Methods;

/// <summary>Every solver of one dispatch, the core's included, by the name in its options.</summary>
internal static class StudySolvers
{
    /// <param name="fleet">The plant.</param>
    /// <param name="options">They name the solver.</param>
    /// <param name="usesPenalty">For a named method: search with the papers' penalty, and repair only the last answer.</param>
    /// <param name="wrap">Puts another planner around the solver's own, to watch it.</param>
    /// <exception cref="ArgumentException">An option is unknown, or does not suit the fleet.</exception>
    public static DispatchSolver Create(Fleet fleet, SolverOptions options, bool usesPenalty = false, Func<Planner, Planner>? wrap = null)
    {
        wrap ??= planner => planner;
        if (NamedMethod.Find(options.Solver) is not { } method)
        {
            return new DispatchSolver(fleet, options, (problem, best, _) => wrap(Planners.CreateOneShot(problem, best, options)));
        }

        // The method keeps the time limit itself, and by default has none. Covering the largest unit runs it several times, under one limit.
        SolverOptions untimed = options.Copy();
        untimed.TimeLimitSeconds = fleet.CoverLargestUnit && options.TimeLimitSeconds > 0 ? options.TimeLimitSeconds : 1e10;
        return new DispatchSolver(fleet, untimed, (problem, best, _) => wrap(new MethodPlanner(problem, best, method, options, usesPenalty)));
    }

    public static SolverOptions Copy(this SolverOptions options) => new()
    {
        Solver = options.Solver,
        Objective = options.Objective,
        EmissionPrice = options.EmissionPrice,
        Seed = options.Seed,
        Population = options.Population,
        Iterations = options.Iterations,
        MaxEvaluations = options.MaxEvaluations,
        Gap = options.Gap,
        TimeLimitSeconds = options.TimeLimitSeconds,
    };

    /// <summary>The default solver's answer to the question that the options ask, which others are set against.</summary>
    /// <exception cref="ArgumentException">An option is unknown, or does not suit the fleet.</exception>
    public static (DispatchProblem Problem, DispatchResult Result) FindOptimum(Fleet fleet, SolverOptions options, double demandMw, double reserveMw)
    {
        var solver = new DispatchSolver(
            fleet, new SolverOptions { Objective = options.Objective, EmissionPrice = options.EmissionPrice, Gap = options.Gap, TimeLimitSeconds = options.TimeLimitSeconds });
        var result = new DispatchResult(fleet);
        solver.Solve(demandMw, reserveMw, result);
        return (solver.Planner.Problem, result);
    }
}
