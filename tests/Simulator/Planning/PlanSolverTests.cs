using System.Text.Json;
using Basepoint.Solving;
using Basepoint.Studies.Planning;
using Basepoint.Tests.Planning.Rig;

namespace Basepoint.Tests.Planning;

public sealed class PlanSolverTests
{
    private static readonly PaperUnit Diesel = new("G", 0.1, 0.5, [new PaperFuel(0.1, 0.5, new PaperCost(20, 300))]);
    private static readonly PaperBattery Battery = new("B", 1, 0.3, 0.3, MinSocShare: 0.1, MaxSocShare: 0.9);

    [SkippableTheory]
    [InlineData("island-winter", 1e-3)]
    [InlineData("island-summer", 1e-3)]
    [InlineData("island-week", 1e-3)]
    [InlineData("mine-day", 1e-3)]
    [InlineData("factory-negative", 1e-3)]
    [InlineData("factory-outage", 1e-3)]
    [InlineData("rye-february", 1e-3)]
    [InlineData("ouessant-year", 1e-3)]
    [InlineData("kazarlis-10", 1e-3)]
    [InlineData("kazarlis-20", 4.6e-3)]
    [InlineData("kazarlis-100", 2e-3)]
    public void Plan_OfAReferenceRow_IsProvenAndNearTheBestKnown(string profile, double gap)
    {
        JsonElement row = JsonElement.Parse(File.ReadAllBytes(Outside.ReferenceFile("hybrid/reference.json"))).EnumerateArray().Single(each => each.GetProperty("profile").GetString() == profile);
        PaperPlant plant = PaperPlant.Read(Outside.ReferenceFile($"hybrid/{row.GetProperty("case")}.json"), Outside.ReferenceFile($"hybrid/{profile}.csv"));

        ExpectProven(plant, gap, row.GetProperty("best").GetDouble());
    }

    // The best values are HiGHS's.
    [Theory]
    [InlineData("timers", 4439.4711)]
    [InlineData("cover", 4730.2695)]
    [InlineData("capped", 4900.0204)]
    [InlineData("ramps", 5936.5515)]
    [InlineData("peak", 1544.0909)]
    [InlineData("two-batteries", 3821.6443)]
    public void Plan_OfAMadeUpPlant_IsProvenAndNearTheBestKnown(string kind, double best) => ExpectProven(MadeUpPlants.Of(kind, intervals: 24), 5e-3, best);

    [Fact]
    public void Plan_ForTheLeastLossWithABattery_IsProven()
    {
        var plant = Island(Battery, 0.3, 0.9, 0.5, 0.8) with
        {
            Units = [Diesel, Diesel with { Id = "H" }],
            Losses = new PaperLosses([[0.05, 0.01], [0.01, 0.08]], [0, 0], 0),
            Objective = "loss",
        };

        Assert.Equal(DispatchStatus.Optimal, plant.Plan(5e-3).Status);
    }

    [Fact]
    public void Plan_WithMoreLoadThanEnergy_ServesAllItCanAndSaysThatItIsProven()
    {
        PlanResult result = Island(Battery, 0.3, 0.8, 0.8, 0.8).Plan();

        // The battery holds 0.4 MWh above its floor, and gains 0.2 more in the first hour.
        Assert.Equal((DispatchStatus.Unmet, true, null), (result.Status, result.IsUnmetProven, result.LowerBound));
        Assert.Equal(0.3, result.UnservedMwh, 1e-6);
    }

    [Fact]
    public void Plan_WithAFinalChargeOutOfReach_ComesAsNearAsTheLoadAllows()
    {
        PlanResult result = Island(Battery with { FinalSocShare = 0.9 }, 0.4, 0.4).Plan();

        Assert.Equal(DispatchStatus.Optimal, result.Status);
        Assert.Equal(0.7, result.SocShare[^1][0], 1e-6);
        Assert.Contains("B ends at 70%", Assert.Single(result.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void Plan_WithAMonthlyPeak_ShavesEachMonthAndForgetsWhatWasPaid()
    {
        var plant = new PaperPlant([])
        {
            Batteries = [Battery],
            Grid = new PaperGrid("Grid", 2, 0, PeakPricePerMw: 1000, PaidPeakMw: 1),
            Rows = [.. new[] { 0.2, 1, 0.2, 0.6, 0.2 }.Select((mw, at) => new PaperRow(mw, [], Period: at < 2 ? 0 : 1))],
        };

        // The first month fills the battery within its paid peak. It must end half full, which leaves 0.4 MWh for the second.
        Assert.Equal(300, plant.Plan().PeakCost, 1e-3);
    }

    [Theory]
    [InlineData("timers", true)]
    [InlineData("ramps", false)]
    [InlineData("cover", false)]
    [InlineData("peak", true)]
    [InlineData("sixteen", false)]
    public void Plan_StoppedAtOnce_IsFeasible(string kind, bool isInterrupted)
    {
        PaperPlant plant = MadeUpPlants.Of(kind, intervals: 24 * 14);
        using var stopping = new CancellationTokenSource();

        PlanResult result = isInterrupted
            ? PlanSolver.Solve(plant.ToProblem(), new PlanOptions(), _ => stopping.Cancel(), stopping.Token)
            : PlanSolver.Solve(plant.ToProblem(), new PlanOptions { TimeLimitSeconds = 1e-9 });

        Assert.True(new PlanReferee(plant).Judge(result.OutputsMw) is ({ IsMet: true }, true));
        Assert.Equal((DispatchStatus.Feasible, null), (result.Status, result.LowerBound));
    }

    [Fact]
    public void Plan_OfEightTimesTheIntervals_AllocatesAboutEightTimesAsMuch()
    {
        static double Allocated(int days)
        {
            PaperPlant plant = MadeUpPlants.Of("timers", 24 * days);
            long before = GC.GetAllocatedBytesForCurrentThread();
            Assert.Equal(DispatchStatus.Optimal, plant.Plan(5e-3).Status);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.InRange(Allocated(56) / Allocated(7), 5, 12);
    }

    private static PaperPlant Island(PaperBattery battery, params double[] loadsMw) =>
        new([Diesel]) { ReserveMinutes = 0, Batteries = [battery], Rows = [.. loadsMw.Select(mw => new PaperRow(mw, []))] };

    private static void ExpectProven(PaperPlant plant, double gap, double best)
    {
        PlanResult result = plant.Plan(gap);

        (Verdict verdict, bool endsCharged) = new PlanReferee(plant).Judge(result.OutputsMw);
        Assert.True(verdict.IsMet && endsCharged, verdict.ToString());
        Assert.Equal(verdict.Value, result.ObjectiveValue, 1e-7 * verdict.Value);
        Assert.Equal(DispatchStatus.Optimal, result.Status);
        Assert.InRange(result.LowerBound!.Value, 0, best * (1 + 1e-7));
        Assert.InRange(result.ObjectiveValue, 0, best * (1 + gap));
    }
}
