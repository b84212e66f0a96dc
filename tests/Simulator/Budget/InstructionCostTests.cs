using Basepoint.Budget;

namespace Basepoint.Tests.Budget;

/// <summary>A planner ends its slice by its own estimates, so a cycle's budget holds only as well as they do.</summary>
public sealed class InstructionCostTests
{
    [Theory]
    [InlineData("gaing-6", "fuel")]
    [InlineData("gaing-6-reserve", "fuel")]
    [InlineData("gaing-15", "fuel")]
    [InlineData("walters-3", "fuel")]
    [InlineData("sinha-13", "fuel")]
    [InlineData("sinha-40-losses", "fuel")]
    [InlineData("chiang-10-multifuel", "fuel")]
    [InlineData("ieee30-units-multifuel", "fuel")]
    [InlineData("ruta-6-three-gas", "combined")]
    [InlineData("sundaram-6-valve", "combined")]
    public void Estimates_OfEachKindOfStep_AreWithinThirtyPercentOfTheMeter(string name, string objective)
    {
        Dictionary<string, StepCost> costs = StepMeter.Measure(File.ReadAllBytes(Checkout.CasePath(name)), objective);

        Assert.InRange(costs.Count, 7, 20);
        Assert.All(costs, kind => Assert.InRange((double)kind.Value.Estimated / kind.Value.Metered, 0.7, 1.3));
    }
}
