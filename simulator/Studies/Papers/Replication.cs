using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Studies.Checking;
using Basepoint.Studies.Fronts;
using Basepoint.Studies.Methods;

namespace Basepoint.Studies.Papers;

/// <summary>A paper's claim, beside what its method gives here and the proven optimum.</summary>
/// <param name="Ours">Each seed's objective; infinite for a dispatch that is not feasible.</param>
/// <param name="Printed">The paper's own dispatch, judged; null if it has none.</param>
internal sealed record Replication(Claim Claim, double[] Ours, DispatchResult Optimum, Judgement? Printed)
{
    private const int Seeds = 10;

    /// <summary>True if the optimum is proven, every seed is feasible, and the best matches any figure that can be reached.</summary>
    public bool Holds => Optimum.Status == DispatchStatus.Optimal && Ours.All(double.IsFinite) && (Ours.Min() <= Claim.Figure || Claim.Figure < Optimum.ObjectiveValue);

    public static Replication Run(Claim claim, Fleet fleet, CancellationToken stop)
    {
        var options = new SolverOptions { Solver = claim.Method, Objective = claim.Objective, Gap = 1e-9, TimeLimitSeconds = 600 };
        options.EmissionPrice = claim.EmissionPrice ?? options.EmissionPrice;
        (DispatchProblem problem, DispatchResult optimum) = StudySolvers.FindOptimum(fleet, options, claim.DemandMw, fleet.ReserveMw);
        double[] ours = [.. Enumerable.Range(1, Seeds).AsParallel().AsOrdered().WithCancellation(stop).Select(seed => Trial(problem, options, seed))];
        return new Replication(claim, ours, optimum, claim.OutputsMw is null ? null : new Judgement(problem, claim.OutputsMw, 1e-3));
    }

    private static double Trial(DispatchProblem problem, SolverOptions asked, int seed)
    {
        SolverOptions options = asked.Copy();
        options.Seed = seed;
        var result = new DispatchResult(problem.Fleet);
        double[][] dispatches = [result.OutputsMw];
        if (NamedMethod.Find(options.Solver) is null)
        {
            options.Objective = "emission";
            dispatches = [.. FrontSolver.Solve(problem.Fleet, problem.DemandMw, problem.ReserveMw, options, points: 20).Points.Select(point => point.OutputsMw)];
        }
        else
        {
            StudySolvers.Create(problem.Fleet, options).Solve(problem.DemandMw, result);
        }

        return dispatches.Select(outputsMw => new Judgement(problem, outputsMw, 1e-6)).Min(judged => judged.IsFeasible ? judged.ObjectiveValue : double.PositiveInfinity);
    }
}
