using Basepoint.Budget;

namespace Basepoint.Tests.Budget;

/// <summary>The device's budgets, as docs/reference/measurements.md states them. Counts are exact, so nothing here is timed.</summary>
public sealed class BudgetTableTests
{
    [Theory]
    [InlineData("gaing-6", "auto", 50_000)]
    [InlineData("gaing-6", "gwo", 50_000)]
    [InlineData("gaing-6", "mfo-bat", 50_000)]
    [InlineData("gaing-15", "auto", 250_000)]
    public void FirstAnswer_OfEachRow_IsWithinItsBudget(string name, string solver, long instructions)
    {
        PlannerBudget planner = PlannerMeter.Measure(Request(name, solver));

        Assert.NotNull(planner.FirstAnswerObjective);
        Assert.InRange(planner.FirstAnswer.Instructions, 1, instructions);
    }

    [Fact]
    public void FortyUnitsWithValvePoints_AreAnsweredCloselyAndProvenWithinBudget()
    {
        const double Optimum = 121412.5355;

        PlannerBudget planner = PlannerMeter.Measure(Request("sinha-40", "auto"));

        Assert.InRange(planner.FirstAnswer.Instructions, 1, 250_000);
        Assert.InRange(planner.FirstAnswerObjective!.Value, Optimum, Optimum * 1.0005);
        Assert.InRange(planner.Proof!.Instructions, planner.FirstAnswer.Instructions, 5_000_000);
    }

    [Theory]
    [InlineData("gaing-6", "auto", 60_000, 5, 26)]
    [InlineData("gaing-6", "gwo", 60_000, 30, 25)]
    [InlineData("gaing-6", "mfo-bat", 60_000, 30, 25)]
    [InlineData("gaing-15", "auto", 125_000, 10, 35)]
    [InlineData("sinha-40", "auto", 300_000, 20, 60)]
    [InlineData("chiang-10-multifuel", "auto", 120_000, 25, 60)]
    public void Loop_OfEachRow_IsWithinItsBudget(string name, string solver, long cycleInstructions, int replanCycles, int heapKb)
    {
        LoopBudget loop = LoopMeter.Measure(Request(name, solver));

        Assert.Multiple(
            () => Assert.InRange(loop.WorstCycle.Instructions, 1, cycleInstructions),
            () => Assert.InRange(loop.ReplanCycles ?? int.MaxValue, 1, replanCycles),
            () => Assert.InRange(loop.HeapBytes, 1, heapKb * 1024));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("gwo")]
    [InlineData("mfo-bat")]
    public void Cycle_OfSixUnits_IsWithinItsBudgetAtAnyDemand(string solver) => Assert.All(
        new[] { 800, 870, 950, 1030, 1100, 1125, 1150, 1180 },
        demandMw => Assert.InRange(LoopMeter.Measure(Request("gaing-6", solver) with { DemandMw = demandMw }).WorstCycle.Instructions, 1, 60_000));

    private static BudgetRequest Request(string name, string solver) => new(File.ReadAllBytes(Checkout.CasePath(name)), Cases.Load(name).DemandMw, solver);
}
