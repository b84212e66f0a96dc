using System.Text.Json;
using System.Text.Json.Nodes;
using Basepoint.Budget;
using Basepoint.Plant.Scenarios;

namespace Basepoint.Tests.Budget;

/// <summary>The device's budgets with every unit free to stop. The last two demands are so low that stops are advised. Advice may add 5 KB.</summary>
public sealed class AdviceBudgetTests
{
    [Theory]
    [InlineData("gaing-6", "auto", 1263, 60_000, 5, 30)]
    [InlineData("gaing-6", "gwo", 1263, 60_000, 30, 30)]
    [InlineData("gaing-6", "mfo-bat", 1263, 60_000, 30, 30)]
    [InlineData("gaing-15", "auto", 2630, 125_000, 10, 39)]
    [InlineData("sinha-40", "auto", 10500, 300_000, 20, 67)]
    [InlineData("sinha-40", "auto", 7000, 300_000, 20, 67)]
    [InlineData("island", "auto", 0.3, 60_000, 5, 30)]
    public void Loop_WithAdvice_IsWithinItsBudget(string name, string solver, double demandMw, long cycleInstructions, int replanCycles, int heapKb)
    {
        JsonNode fleet = JsonNode.Parse(ScenarioFile.Bundled(name)?.OwnCase ?? File.ReadAllBytes(Checkout.CasePath(name)))!;
        foreach (JsonNode? unit in fleet["units"]!.AsArray())
        {
            unit!["mayStop"] = true;
        }

        LoopBudget loop = LoopMeter.Measure(new BudgetRequest(JsonSerializer.SerializeToUtf8Bytes(fleet), demandMw, solver));

        Assert.Multiple(
            () => Assert.InRange(loop.WorstCycle.Instructions, 1, cycleInstructions),
            () => Assert.InRange(loop.ReplanCycles ?? int.MaxValue, 1, replanCycles),
            () => Assert.InRange(loop.HeapBytes, 1, heapKb * 1024));
    }
}
