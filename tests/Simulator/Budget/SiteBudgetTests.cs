using Basepoint.Budget;

namespace Basepoint.Tests.Budget;

public sealed class SiteBudgetTests
{
    [Fact]
    public void Loop_OfTheHybridIsland_IsWithinItsBudgets()
    {
        LoopBudget loop = LoopMeter.Measure(new BudgetRequest(File.ReadAllBytes(Checkout.PlanPath("island-hybrid.json")), 1.1, "auto"));

        Assert.InRange(loop.WorstCycle.Instructions, 40_000, 90_000);
        Assert.InRange(loop.Horizon!.Instructions, 500_000, 3_000_000);
        Assert.InRange(loop.HeapBytes, 20_000, 56 * 1024);
    }
}
