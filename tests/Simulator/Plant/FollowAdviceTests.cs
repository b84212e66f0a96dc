using System.Text.Json.Nodes;
using Basepoint.Plant.Physics;
using Basepoint.Plant.Running;
using Basepoint.Plant.Scenarios;
using Basepoint.Tests.Cli;

namespace Basepoint.Tests.Plant;

public sealed class FollowAdviceTests
{
    [Theory]
    [InlineData("auto", 1, 0)]
    [InlineData("auto", 2, 100_000)]
    [InlineData("exact", 3, 0)]
    [InlineData("gwo", 4, 0)]
    [InlineData("mfo-bat", 5, 0)]
    public void IslandsDay_OnAdvice_KeepsLoadReserveAndTimersAndMatchesTheBestRule(string solver, int seed, int slice)
    {
        IslandDay advised = IslandDay.Run(IslandDay.FollowAdvice, seed, solver, slice);
        IslandDay ruled = IslandDay.Run(new ThresholdRule([0, 1, 2], 0.99, 0.97).Decide, seed, solver, slice);

        Assert.Equal((false, 0, 0, 0), (advised.LosesLoad, advised.MinutesShortOfReserve, advised.Plant.Crew.BrokenTimers, advised.Plant.ViolationCount));
        Assert.InRange(advised.Plant.Crew.Starts, 2, 12);

        // On a board's slices a swarm is so slow to choose that it only draws level with the best rule.
        double allowedShare = solver is "gwo" or "mfo-bat" ? 1.002 : 1;
        Assert.InRange(advised.Plant.Station.TotalCost, 0, Math.Min(allowedShare * ruled.Plant.Station.TotalCost, 0.95 * advised.Plant.Twin.TotalCost));
    }

    [Fact]
    public void Simulate_FollowAdvice_StopsAndStartsSetsThroughTheBroker()
    {
        CliRun run = CliRun.InProcess("simulate", "--follow-advice", "--hours", "7", "--cycle-ms", "30000", "--port", "0", "--json");
        JsonObject result = run.Json;

        Assert.Equal((0, 0), (run.ExitCode, (int)result["brokenTimers"]!));
        Assert.True((int)result["starts"]! > 0 && (int)result["stops"]! > 1, run.Out);
        Assert.Equal(0, (double)result["unservedMwh"]!, 1e-9);
    }

    [Fact]
    public void Crew_OrdersTooSoon_AreCarriedOutAfterTheDelayAndCounted()
    {
        ScenarioFile island = ScenarioFile.Bundled("island")!;
        var fleet = island.OwnFleet()!;
        var plant = new SimulatedPlant(fleet, island.For(fleet), seed: 1);
        UnitMode After(int cycles)
        {
            Enumerable.Range(0, cycles).ToList().ForEach(_ => plant.Advance(10));
            return plant.Station.Units[1].Mode;
        }

        plant.Crew.Stop(0);
        plant.Crew.Stop(1);
        Assert.Equal([UnitMode.Manual, UnitMode.Off], [After(1), After(9)]);
        plant.Crew.Start(1);
        Assert.Equal([UnitMode.Off, UnitMode.Auto], [After(8), After(1)]);

        Assert.Equal((UnitMode.Swing, 2, 4), (plant.Station.Units[0].Mode, plant.Crew.BrokenTimers, plant.Station.StartCost));
        Assert.StartsWith("G2 was stopped after a run of 0 minutes, not 45", plant.Crew.FirstBrokenTimers[0], StringComparison.Ordinal);
    }
}
