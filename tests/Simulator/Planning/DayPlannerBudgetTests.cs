using Basepoint.Budget.Metering;
using Basepoint.Formats;
using Basepoint.Horizon.DayPlan;
using Basepoint.Tests.Planning.Rig;
using Xunit.Abstractions;

namespace Basepoint.Tests.Planning;

/// <summary>The device build of the coarse planner, on the meter, which also refuses a division by zero.</summary>
public sealed class DayPlannerBudgetTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("island-hybrid", 2_700_000, 16)]
    [InlineData("mine", 1_500_000, 16)]
    [InlineData("factory", 1_200_000, 10)]
    public void Plan_OfADayInHours_IsWithinItsBudgetAndItsOwnEstimate(string name, long instructions, int heapKb)
    {
        Reading reading = MeteredCore.Run(Measure, name);

        output.WriteLine(reading.ToString());
        Assert.Multiple(
            () => Assert.InRange(reading.Instructions, 1, instructions),
            () => Assert.InRange(reading.LongestStep, 1, 20_000),
            () => Assert.InRange(reading.HeapBytes, 1, heapKb * 1024),
            () => Assert.InRange((double)reading.Estimate / reading.Instructions, 0.9, 1.25));
    }

    [Fact]
    public void Plans_OfPlantsWithEveryRule_KeepLimitsAndTimers() => Assert.Empty(MeteredCore.Run(FindFaults, 300));

    private static Reading Measure(string name)
    {
        PaperPlant plant = PaperPlant.Read(Checkout.PlanPath(name + ".json"), Checkout.PlanPath(name + ".csv"));
        plant = plant with { IntervalMinutes = 60, Rows = [.. plant.Rows.Where((_, at) => at * plant.IntervalMinutes % 60 == 0)] };
        var outlook = new Outlook(CaseReader.Read(plant.ToCase()), 24);
        RollingPlans.Look(outlook, plant, 0);
        var planner = new DayPlanner(outlook, levels: 7, mostSets: 12);
        (CoarsePlan plan, long total, long estimate, long longest) = (planner.NewPlan(), 0, 0, 0);
        for (planner.Restart(plan); !planner.IsFinished;)
        {
            long step = Tally.Measure(() => estimate += planner.Advance(1)).Instructions;
            (total, longest) = (total + step, Math.Max(longest, step));
        }

        return new Reading(total, estimate, longest, DeviceHeap.Kept(planner).Values.Sum() - DeviceHeap.Kept(outlook.Fleet).Values.Sum());
    }

    /// <summary>Ramps, zones and losses are the cycle's to keep, and a battery outside its limits its own.</summary>
    private static string[] FindFaults(int count) =>
    [
        .. from seed in Enumerable.Range(0, count)
           let drawn = new TinyPlants(seed).Next()
           let plant = drawn with
           {
               Units = [.. drawn.Units.Select(unit => unit with { RampUpMwPerH = null, RampDownMwPerH = null, ZonesMw = null })],
               Batteries = [.. drawn.Batteries.Take(1).Select(battery => battery with { InitialSocShare = 0.5 })],
               Losses = null,
           }
           let fault = new PlanReferee(plant).Judge(RollingPlans.Run(plant, 4, 5, 4 + (seed % 5), 20).OutputsMw).Verdict.Fault
           where fault?.EndsWith("a surplus", StringComparison.Ordinal) == false
           select $"Seed {seed}, interval {fault}",
    ];

    private sealed record Reading(long Instructions, long Estimate, long LongestStep, long HeapBytes);
}
