using Basepoint.Budget;

namespace Basepoint.Tests.Budget;

/// <summary>The device's budgets, as docs/device.md states them. Counts are exact, so nothing here is timed.</summary>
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

    private static BudgetRequest Request(string name, string solver) => new(File.ReadAllBytes(Checkout.CasePath(name)), Cases.Load(name).DemandMw, solver);
}
