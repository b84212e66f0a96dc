using Basepoint.Budget;
using Basepoint.Model;

namespace Basepoint.Tests.Budget;

/// <summary>Every bundled case at three demands under each solver, on a board's slices. docs/reference/measurements.md states the goals and the misses.</summary>
public sealed class ReplanTableTests
{
    private static readonly string[] Solvers = ["auto", "gwo", "mfo-bat"];
    private static readonly double[] DemandShares = [1, 0.9, 0.8];

    /// <summary>How many of a case's nine rows may miss the goal for replanning. Any other case has none.</summary>
    private static readonly Dictionary<string, int> SlowRows = new()
    {
        ["dynamic-10"] = 2,
        ["gaing-6-reserve"] = 6,
        ["sinha-13"] = 2,
        ["sinha-40-losses"] = 1,
    };

    /// <summary>The cases whose worst cycle misses its goal, and what they are held to instead.</summary>
    private static readonly Dictionary<string, long> DearCycles = new()
    {
        ["gaing-6-reserve"] = 95_000,
    };

    [Fact]
    public void Loop_OfEveryCase_ReplansWithinItsBudgets()
    {
        LoopBudget[][] budgets = [.. LoopMeter.MeasureAll([.. Cases.Names.SelectMany(Rows)]).Chunk(Solvers.Length * DemandShares.Length)];

        Assert.All(Cases.Names.Zip(budgets), row =>
        {
            (string name, LoopBudget[] loops) = row;
            int units = Cases.Load(name).UnitCount;
            int slow = Rows(name).Zip(loops).Count(pair => !(pair.Second.ReplanCycles <= MostCycles(pair.First.Solver, units)));
            long dearest = loops.Max(loop => loop.WorstCycle.Instructions);

            Assert.True(slow <= SlowRows.GetValueOrDefault(name), $"{name}: {slow} rows replan too slowly");
            Assert.True(dearest <= DearCycles.GetValueOrDefault(name, Math.Max(60_000, 12_000 * units)), $"{name}: a cycle takes {dearest}");
        });
    }

    [Theory]
    [InlineData("walters-3", "gwo")]
    [InlineData("walters-3", "mfo-bat")]
    [InlineData("sinha-13", "gwo")]
    [InlineData("sinha-13", "mfo-bat")]
    [InlineData("chiang-10-multifuel", "gwo")]
    [InlineData("chiang-10-multifuel", "mfo-bat")]
    [InlineData("sinha-40", "gwo")]
    [InlineData("sinha-40-losses", "mfo-bat")]
    public void Swarm_OnABoard_FindsAPlanThatTheLoopAloneDoesNot(string name, string solver)
    {
        Fleet fleet = Cases.Load(name);
        var request = new BudgetRequest(File.ReadAllBytes(Checkout.CasePath(name)), fleet.DemandMw, solver);

        Assert.InRange(LoopMeter.ReplanCycles(request) ?? int.MaxValue, 1, MostCycles(solver, fleet.UnitCount));

        // No answer saves the whole cost, so none is taken for its saving.
        Assert.Null(LoopMeter.ReplanCycles(request, "minSavingShare = 1"));
    }

    private static int MostCycles(string solver, int units) => solver == "auto" ? 25 : units > 20 ? 150 : 50;

    private static IEnumerable<BudgetRequest> Rows(string name) =>
        from solver in Solvers
        from share in DemandShares
        select new BudgetRequest(File.ReadAllBytes(Checkout.CasePath(name)), share * Cases.Load(name).DemandMw, solver);
}
