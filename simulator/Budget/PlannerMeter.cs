using Basepoint.Budget.Bench;
using Basepoint.Budget.Metering;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Solving.Swarms;

namespace Basepoint.Budget;

/// <summary>Counts the way to the first answer and to the proof.</summary>
internal static class PlannerMeter
{
    /// <summary>Beyond this a proof would take a board a quarter of an hour or more.</summary>
    public const int ProofLimitInstructions = 500_000_000;

    public static PlannerBudget Measure(BudgetRequest request) => MeteredCore.Run(Metered, request);

    private static PlannerBudget Metered(BudgetRequest request)
    {
        Fleet fleet = null!;
        Planner planner = null!;
        Count load = Tally.Measure(() => fleet = CaseReader.Read(request.Case));

        // Beside other resources, the units are given only what they can supply.
        double demandMw = fleet.HasOnlyUnits ? request.DemandMw : Math.Max(fleet.MinMw.Sum(), Math.Min(request.DemandMw, 0.8 * fleet.MaxMw.Sum()));
        Count first = Tally.Measure(() => planner = BenchPlanner.FirstAnswer(fleet, demandMw, fleet.UnitCount == 0 ? "exact" : request.Solver));
        double? objective = planner.Best.IsFeasible ? planner.Best.Value : null;
        if (planner is SwarmPlanner)
        {
            return new PlannerBudget(load, first, objective, null, IsSwarm: true);
        }

        Count rest = Tally.Measure(() => BenchPlanner.Finish(planner, ProofLimitInstructions / BenchPlanner.SliceInstructions));
        return new PlannerBudget(load, first, objective, planner.IsProven ? first + rest : null, IsSwarm: false);
    }
}
