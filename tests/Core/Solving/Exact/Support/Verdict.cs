using Basepoint.Formats;
using Basepoint.Solving;

namespace Basepoint.Tests.Solving.Exact;

/// <summary>Sets the solver's answer for a small fleet against the exhaustive search.</summary>
internal static class Verdict
{
    public static DispatchResult Solve(SmallFleet small, string solverName, long mostEvaluations = 200_000)
    {
        var fleet = CaseReader.Read(small.ToJson());
        var options = new SolverOptions { Solver = solverName, Objective = small.Objective, MaxEvaluations = mostEvaluations, TimeLimitSeconds = 600 };
        options.EmissionPrice = small.Objective == "combined" ? FormattableString.Invariant($"NOx={small.EmissionPrice}") : options.EmissionPrice;
        var solver = new DispatchSolver(fleet, options);
        for (int unit = 0; unit < fleet.UnitCount; unit++)
        {
            if (fleet.MayStop[unit])
            {
                solver.Planner.Problem.AllowStop(unit);
            }
        }

        var result = new DispatchResult(fleet);
        solver.Solve(small.DemandMw, result);
        return result;
    }

    /// <returns>What is wrong with the answer, or null.</returns>
    public static string? Fault(SmallFleet fleet, DispatchResult result, ExhaustiveSearch search)
    {
        double[] mw = result.OutputsMw;
        double imbalanceMw = Math.Abs(fleet.ShortfallMw(mw));
        double value = fleet.Value(mw);

        // The solver may miss the balance by 1e-7 MW, and a unit that may stop runs from 1e-9 MW.
        double slack = fleet.Objective == "loss" ? 1e-8 : 1e-6;
        if (fleet.Units.Where((unit, i) => !unit.Allows(mw[i]) && !(unit.MayStop && mw[i] == 1e-9)).Any())
        {
            return "an output is not allowed";
        }

        if (result.Status == DispatchStatus.Unmet)
        {
            return double.IsFinite(search.LeastValue) ? "a demand that can be met is called unmet"
                : !result.UnmetIsProven && imbalanceMw + fleet.DeficitMw(mw) > 1e-6 ? "unmet, but not proven"
                : imbalanceMw > search.LeastImbalanceMw + 1e-6 ? $"the balance is off by {imbalanceMw}, but {search.LeastImbalanceMw} is possible"
                : fleet.DeficitMw(mw) > search.LeastDeficitMw + 1e-6 ? $"the reserve lacks {fleet.DeficitMw(mw)}, but {search.LeastDeficitMw} is possible"
                : null;
        }

        return imbalanceMw > 1.1e-7 || fleet.DeficitMw(mw) > 1.1e-7 ? "an infeasible answer is called feasible"
            : Math.Abs(value - result.ObjectiveValue) > slack ? $"the value is {value}, not {result.ObjectiveValue}"
            : result.HasBound && result.LowerBound > search.LeastValue + slack ? $"the bound {result.LowerBound} is above a feasible {search.LeastValue}"
            : result.Status != DispatchStatus.Optimal ? $"unproven at a gap of {result.Gap}"
            : value > search.LeastValue + (1e-7 * Math.Abs(value)) + slack ? $"{value} is called optimal, but {search.LeastValue} is feasible"
            : null;
    }
}
