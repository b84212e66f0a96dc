using Basepoint.Budget.Metering;

namespace Basepoint.Budget;

/// <summary>What to meter. The case is its file's bytes, which the caller has found valid.</summary>
internal sealed record BudgetRequest(byte[] Case, double DemandMw, string Solver);

/// <summary>What the planner alone costs, from a loaded fleet.</summary>
/// <param name="Load">Reading the case.</param>
/// <param name="FirstAnswer">Building the planner, and finding a feasible dispatch.</param>
/// <param name="FirstAnswerObjective">Null if no dispatch meets the demand.</param>
/// <param name="Proof">The same, and proving the optimum; null for a swarm, or if that takes too long.</param>
/// <param name="IsSwarm">True for a planner that has no bound to prove anything with.</param>
internal sealed record PlannerBudget(Count Load, Count FirstAnswer, double? FirstAnswerObjective, Count? Proof, bool IsSwarm);

/// <summary>What the running controller costs.</summary>
/// <param name="WorstCycle">The dearest cycle after the start.</param>
/// <param name="ReplanCycles">The more of a step up and a step down; null if the plan never came near enough, or no step can be met.</param>
/// <param name="Heap">Bytes kept, by type or field.</param>
/// <param name="LargestMessageBytes">The state, or the fleet as it is published.</param>
internal sealed record LoopBudget(Count WorstCycle, int? ReplanCycles, Dictionary<string, long> Heap, int LargestMessageBytes)
{
    /// <summary>The dearest whole plan of a day; null unless the plant is hybrid.</summary>
    public Count? Horizon { get; init; }

    public long HeapBytes => Heap.Values.Sum();
}
