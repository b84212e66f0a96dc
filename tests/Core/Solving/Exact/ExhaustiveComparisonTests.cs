using System.Text;
using Basepoint.Solving;

namespace Basepoint.Tests.Solving.Exact;

public class ExhaustiveComparisonTests
{
    [Theory]
    [InlineData("exact", 1, 500, 200)]
    [InlineData("exact", 2, 1500, 100)]
    [InlineData("exact", 3, 1000, 12)]
    [InlineData("auto", 4, 400, 2)]
    public void Solve_GeneratedFleets_ProvesWhatTheExhaustiveSearchCannotBeat(string solver, int unitCount, int fleets, int gridPoints)
    {
        int unmet = 0;
        for (int seed = 0; seed < fleets; seed++)
        {
            unmet += Compare(solver, unitCount, seed, gridPoints).Status == DispatchStatus.Unmet ? 1 : 0;
        }

        // Both kinds of answer must have been put to the test.
        Assert.InRange(unmet, fleets / 100, fleets / 3);
    }

    [Theory]
    [InlineData(3, 16338)]
    [InlineData(4, 23047)]
    public void Solve_TwoFuelsCostTheSameAtOneOutput_KeepsThatOutput(int unitCount, int seed) =>
        Assert.Equal(DispatchStatus.Optimal, Compare("exact", unitCount, seed, 4).Status);

    [Fact]
    public void Solve_LeastLossWithAMismatchWithinTolerance_ReportsTheTrueLoss()
    {
        DispatchResult result = Compare("exact", 1, 122332, 4);

        Assert.Equal(result.LossMw, result.ObjectiveValue, 1e-12);
    }

    [Fact]
    public void Fault_AnswerToAnotherDemand_IsCaught()
    {
        SmallFleet fleet = new SmallFleetGenerator(16338).Next(3, false);
        DispatchResult result = Verdict.Solve(fleet with { DemandMw = fleet.DemandMw + 1 }, "exact");

        Assert.Equal("an infeasible answer is called feasible", Verdict.Fault(fleet, result, new ExhaustiveSearch(fleet, 4)));
    }

    private static DispatchResult Compare(string solver, int unitCount, int seed, int gridPoints)
    {
        SmallFleet fleet = new SmallFleetGenerator(seed).Next(unitCount, unitsMayStop: seed % 5 == 0);
        DispatchResult result = Verdict.Solve(fleet, solver);
        if (Verdict.Fault(fleet, result, new ExhaustiveSearch(fleet, gridPoints)) is { } fault)
        {
            Assert.Fail($"Seed {seed}, {fleet.Objective}: {fault}\n{Encoding.UTF8.GetString(fleet.ToJson())}");
        }

        return result;
    }
}
