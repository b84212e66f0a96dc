using System.Diagnostics;
using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Studies.Methods;

namespace Basepoint.Studies.Commitment;

/// <summary>Chooses which units run, and their outputs, for one demand and reserve.</summary>
/// <param name="fleet">The plant.</param>
/// <param name="mayStop">For each unit, whether it may be stopped.</param>
/// <param name="options">The time limit covers the choice and the dispatch with all running, together.</param>
/// <param name="usesPenalty">For a named method: search with the papers' penalty.</param>
internal sealed class CommitSolver(Fleet fleet, bool[] mayStop, SolverOptions options, bool usesPenalty = false)
{
    private const double DefaultLimitSeconds = 10;

    /// <summary>The dispatch with all running is only a yardstick, so it gets the smaller part of the time.</summary>
    private const double YardstickShare = 0.25;

    private readonly bool isNamedMethod = NamedMethod.Find(options.Solver) is not null;

    /// <exception cref="ArgumentException">An option is unknown, or does not suit the fleet.</exception>
    public CommitResult Solve(double demandMw, double reserveMw)
    {
        var clock = Stopwatch.StartNew();
        double limitSeconds = options.TimeLimitSeconds > 0 || isNamedMethod ? options.TimeLimitSeconds : DefaultLimitSeconds;
        DispatchResult? allRunning = SolveAllRunning(demandMw, reserveMw, YardstickShare * limitSeconds);

        DispatchSolver solver = CreateChooser(Math.Max(limitSeconds - clock.Elapsed.TotalSeconds, (1 - YardstickShare) * limitSeconds));
        var chosen = new DispatchResult(fleet);
        solver.Solve(demandMw, reserveMw, chosen);
        if (allRunning is not null && chosen.Status != DispatchStatus.Optimal)
        {
            KeepBetter(solver.Planner, chosen, allRunning);
        }

        // The search took each run cost as saved by a stop, so the whole of them is still to add.
        double runCost = Enumerable.Range(0, fleet.UnitCount).Where(unit => solver.Planner.Problem.Role[unit] != UnitRole.Off).Sum(RunCost);
        chosen.AddToObjective(runCost);
        return new CommitResult(solver.Planner.Problem, chosen, allRunning?.ObjectiveValue + runCost, clock.Elapsed.TotalMilliseconds);
    }

    private DispatchResult? SolveAllRunning(double demandMw, double reserveMw, double seconds)
    {
        DispatchSolver solver = StudySolvers.Create(fleet, Within(seconds), usesPenalty);
        if (mayStop.Where((may, unit) => may && solver.Planner.Problem.Role[unit] == UnitRole.Held).Any())
        {
            return null;
        }

        var result = new DispatchResult(fleet);
        solver.Solve(demandMw, reserveMw, result);
        return result.Status == DispatchStatus.Unmet ? null : result;
    }

    private DispatchSolver CreateChooser(double seconds)
    {
        if (!isNamedMethod)
        {
            // The exact search makes room for its pieces when it is built, so it must see the roles by then.
            return new DispatchSolver(fleet, Within(seconds), (problem, best, given) => Planners.CreateOneShot(AllowStops(problem), best, given));
        }

        DispatchSolver solver = StudySolvers.Create(fleet, Within(seconds), usesPenalty);
        AllowStops(solver.Planner.Problem);
        return solver;
    }

    private DispatchProblem AllowStops(DispatchProblem problem)
    {
        foreach (int unit in Enumerable.Range(0, fleet.UnitCount).Where(unit => mayStop[unit]))
        {
            if (problem.Role[unit] == UnitRole.Held)
            {
                // Its ramp reaches no allowed output in this interval, so stopped is the one state within the rules.
                problem.TurnOff(unit);
            }

            problem.AllowStop(unit);
            if (RunCost(unit) > 0)
            {
                (problem.StopValue ??= new double[fleet.UnitCount])[unit] = -RunCost(unit);
            }
        }

        return problem;
    }

    /// <summary>A search that ended without a proof may have missed that running everything is better.</summary>
    private void KeepBetter(Planner planner, DispatchResult chosen, DispatchResult allRunning)
    {
        DispatchProblem problem = planner.Problem;
        double[] outputsMw = [.. allRunning.OutputsMw.Select((mw, unit) => Math.Max(mw, problem.LowMw[unit]))];
        if (planner.Best.Offer(outputsMw, allRunning.ObjectiveValue, 0, 0, allRunning.FoundBy))
        {
            ObjectiveRule rule = ObjectiveRule.Parse(fleet, options.Objective, options.EmissionPrice, out _)!;
            rule.Fill(problem.Objective, problem.DemandMw, null);
            chosen.Fill(planner, rule, new MarginalCost(problem));
        }
    }

    private double RunCost(int unit) => options.Objective is "fuel" or "combined" ? fleet.Details(unit).RunCostPerHour : 0;

    private SolverOptions Within(double seconds)
    {
        SolverOptions timed = options.Copy();
        timed.TimeLimitSeconds = seconds;
        return timed;
    }
}
