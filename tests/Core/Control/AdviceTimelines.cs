using System.Text.Json.Nodes;
using Basepoint.Control.Inputs;
using Basepoint.Control.Reporting;
using Basepoint.Model;
using Basepoint.Solving;

namespace Basepoint.Tests.Control;

/// <summary>A runs 20–200 MW, B 10–100 and C 10–50, at 10, 12 and 14 a MWh. Each costs 100 an hour to run, and all may stop. A cycle is 10 s.</summary>
public sealed class AdviceTimelines
{
    public static TheoryData<string, int> Planners => new() { { "auto", 0 }, { "exact", 0 }, { "gwo", 0 }, { "mfo-bat", 0 }, { "auto", 2_000_000 }, { "gwo", 100_000 } };

    [Theory]
    [MemberData(nameof(Planners))]
    public void Advice_DemandThatNeverRests_StopsWhatIsNotNeededAndStands(string solver, int slice)
    {
        LoopRig rig = Plant(configure: settings => settings.Solver = solver);
        rig.Loop.SliceInstructions = slice;
        List<string> changes = [""];
        for (int cycle = 0; cycle < 500; cycle++)
        {
            string advice = Run(rig, 130 + (cycle % 2 * 8) + rig.Normal(), 1);
            changes.AddRange(advice == changes[^1] ? [] : [advice]);
        }

        Assert.Equal(["", "stop B, stop C"], changes);
    }

    [Fact]
    public void Advice_TwoStops_GivesEachItsSavingAndLeavesTheDispatchAlone()
    {
        LoopRig rig = Plant();

        Assert.Equal("stop B, stop C", Run(rig, 130, 40));
        Assert.Equal([0, 120, 140], rig.Outcome.Advice!.SavingPerHour.Select(saving => Math.Round(saving, 3)));
        Assert.Equal([110, 10, 10], rig.Outcome.SetpointMw);
    }

    [Theory]
    [InlineData(90, "stop B")]
    [InlineData(140, "stop C")]
    [InlineData(200, "")]
    public void Advice_WithAReserve_KeepsIt(double reserveMw, string advice) =>
        Assert.Equal(advice, Run(Plant(configure: settings => settings.ReserveMw = reserveMw, costOfB: 20), 130, 40));

    [Theory]
    [InlineData(UnitMode.Swing)]
    [InlineData(UnitMode.Manual)]
    public void Advice_UnitThatIsNotInAuto_IsNotStopped(byte mode)
    {
        LoopRig rig = Plant();
        Assert.Equal("stop B, stop C", Run(rig, 130, 40));
        rig.Units[1].Mode = mode;

        Assert.Equal(("stop C", "stop C"), (Run(rig, 130, 1), Run(rig, 130, 100)));
    }

    [Theory]
    [InlineData(100, 60, "stop B, stop C")]
    [InlineData(130, 60, "stop C")]
    [InlineData(130, 120, "stop B, stop C")]
    public void Advice_StartCost_IsWeighedOverTheLookAhead(int startCost, int lookAheadMinutes, string advice) =>
        Assert.Equal(advice, Run(Plant($"\"startCost\":{startCost},", settings => settings.LookAheadMinutes = lookAheadMinutes), 130, 40));

    [Fact]
    public void Advice_Timers_HoldAUnitOnAndThenOff()
    {
        LoopRig rig = Plant("\"minRunMinutes\":20,\"minRestMinutes\":10,");
        Assert.Equal("stop C", Run(rig, 130, 120));
        Assert.Equal("stop B, stop C", Run(rig, 130, 80));
        Switch(rig, 1, UnitMode.Off);
        Assert.Equal("stop C", Run(rig, 130, 1));

        Assert.Equal("", Run(rig, 280, 59));
        Assert.Equal("start B", Run(rig, 280, 1));
    }

    [Theory]
    [InlineData(230, 0, "start C")]
    [InlineData(280, 0, "start B")]
    [InlineData(330, 0, "start B, start C")]
    [InlineData(180, 40, "start C")]
    public void Advice_LackOfCapacity_StartsInTheSameCycle(double demandMw, double reserveMw, string advice)
    {
        LoopRig rig = Plant("\"startCost\":500,", settings => settings.ReserveMw = reserveMw);
        Switch(rig, 1, UnitMode.Off);
        Switch(rig, 2, UnitMode.Off);
        Assert.Equal("", Run(rig, 130, 40));

        Assert.Equal((advice, advice), (Run(rig, demandMw, 1), Run(rig, demandMw, 100)));
        Assert.Equal("", Run(rig, 130, 60));
    }

    [Fact]
    public void Advice_LoadComesBack_WithdrawsTheStopsAtOnce()
    {
        LoopRig rig = Plant();

        Assert.Equal(("stop B, stop C", ""), (Run(rig, 130, 40), Run(rig, 210, 1)));
    }

    [Fact]
    public void Advice_ShortDip_StopsNothing()
    {
        LoopRig rig = Plant();

        Assert.Equal(("", ""), (Run(rig, 320, 40), Run(rig, 130, 14)));
    }

    [Fact]
    public void Advice_Swap_StopsOnlyOnceTheOtherUnitRuns()
    {
        LoopRig rig = Plant();
        Switch(rig, 0, UnitMode.Off);
        Assert.Equal("start A", Run(rig, 130, 40));
        Switch(rig, 0, UnitMode.Auto);

        Assert.Equal(("", "stop B, stop C"), (Run(rig, 130, 1), Run(rig, 130, 25)));
    }

    [Fact]
    public void Advice_UnitTrippedOrOutOfService_CallsOnAnother()
    {
        LoopRig rig = Plant("\"startCost\":500,");
        Switch(rig, 1, UnitMode.Off);
        Run(rig, 230, 40);
        Switch(rig, 2, UnitMode.Off);
        Assert.Equal("start B", Run(rig, 230, 1));

        rig.Settings.UnitMode[1] = UnitMode.Off;
        rig.Loop.Apply(rig.Settings);
        Assert.Equal("start C", Run(rig, 230, 1));
    }

    [Fact]
    public void Advice_AnotherUnitStartedInItsPlace_IsWithdrawnAtOnce()
    {
        LoopRig rig = Plant("\"startCost\":500,");
        Switch(rig, 1, UnitMode.Off);
        Switch(rig, 2, UnitMode.Off);
        Assert.Equal("start C", Run(rig, 230, 5));
        Switch(rig, 1, UnitMode.Auto);

        Assert.Equal("", Run(rig, 230, 1));
    }

    [Fact]
    public void Advice_AStopThatIsFollowed_IsNoTrip()
    {
        LoopRig rig = Plant();
        Assert.Equal("stop B, stop C", Run(rig, 130, 40));
        Switch(rig, 2, UnitMode.Off);

        Assert.Equal(("stop B", 0), (Run(rig, 130, 3), rig.Outcome.UnitAlarms[2]));
    }

    [Fact]
    public void Advice_UnitUnloadedUnadvised_IsNoCapacity()
    {
        LoopRig rig = Plant("\"startCost\":500,");
        Switch(rig, 2, UnitMode.Off);
        (rig.Units[1].Mode, rig.Units[1].OutputMw) = (UnitMode.Manual, 80);
        Assert.Equal("", Run(rig, 230, 5));
        rig.Units[1].OutputMw = 70;

        Assert.Equal("start C", Run(rig, 230, 1));
    }

    [Fact]
    public void Advice_WithoutADispatch_IsWithdrawn()
    {
        LoopRig rig = Plant();
        Assert.NotEqual("", Run(rig, 130, 40));

        Assert.Equal("", Run(rig, null, 10));
    }

    [Theory]
    [InlineData("gaing-6", 900, "fuel")]
    [InlineData("gaing-6", 900, "loss")]
    [InlineData("sinha-13", 1400, "fuel")]
    [InlineData("ruta-6-500", 500, "emission")]
    public void Advice_Followed_EndsNearTheBestSetAndAllocatesNothing(string name, double demandMw, string objective)
    {
        JsonNode file = JsonNode.Parse(File.ReadAllText(Checkout.CasePath(name)))!;
        foreach (JsonObject unit in file["units"]!.AsArray().Cast<JsonObject>())
        {
            unit["mayStop"] = true;
            Array.ForEach(["initialMw", "rampUpMwPerH", "rampDownMwPerH"], key => unit.Remove(key));
        }

        Fleet fleet = Cases.FromJson(file.ToJsonString());
        var rig = new LoopRig(fleet, fleet.MinMw, settings => settings.Objective = objective) { DemandMw = demandMw };
        Array.ForEach(rig.Units, unit => unit.Mode = UnitMode.Auto);
        for (int cycle = 0; cycle < 1500; cycle++)
        {
            rig.Step();
            foreach ((int unit, byte action) in rig.Outcome.Advice!.Action.Index().Where(entry => entry.Item is AdviceList.Start or AdviceList.Stop))
            {
                Switch(rig, unit, action == AdviceList.Start ? UnitMode.Auto : UnitMode.Off);
            }
        }

        var solver = new DispatchSolver(fleet, new SolverOptions { Objective = objective });
        DispatchProblem problem = solver.Planner.Problem;
        Enumerable.Range(0, fleet.UnitCount).ToList().ForEach(problem.AllowStop);
        var best = new DispatchResult(fleet);
        solver.Solve(demandMw, best);
        double value = objective == "loss" ? rig.Outcome.LossMw : rig.Outcome.SetpointMw.Select((mw, unit) => problem.UnitValue(unit, mw)).Sum();
        Assert.Equal(CycleStatus.Ok, rig.Outcome.Status);
        Assert.InRange(value, best.ObjectiveValue - 1e-3, 1.01 * best.ObjectiveValue);
        Assert.Contains(Enumerable.Range(0, 3), _ => AllocatesNothing(rig));
    }

    // The runtime itself now and then allocates on a test's thread, so a caller tries more than once.
    private static bool AllocatesNothing(LoopRig rig)
    {
        long before = rig.AllocatedBytes;
        Run(rig, rig.DemandMw, 400);
        return rig.AllocatedBytes == before;
    }

    private static LoopRig Plant(string fieldsOfB = "", Action<ControlSettings>? configure = null, int costOfB = 12)
    {
        static string Unit(string id, int minMw, int maxMw, int cost, string fields = "") =>
            $$$"""{"id":"{{{id}}}","minMw":{{{minMw}}},"maxMw":{{{maxMw}}},"mayStop":true,{{{fields}}}"fuels":[{"fromMw":{{{minMw}}},"toMw":{{{maxMw}}},"cost":{"c0":100,"c1":{{{cost}}}}}]}""";

        Fleet fleet = Cases.FromJson($$"""{"format":1,"name":"three","units":[{{Unit("A", 20, 200, 10)}},{{Unit("B", 10, 100, costOfB, fieldsOfB)}},{{Unit("C", 10, 50, 14)}}]}""");
        return new LoopRig(fleet, [110, 10, 10], configure);
    }

    private static void Switch(LoopRig rig, int unit, byte mode) => (rig.Units[unit].Mode, rig.Units[unit].OutputMw) = (mode, 0);

    /// <returns>The advice after the last cycle.</returns>
    private static string Run(LoopRig rig, double? demandMw, int cycles)
    {
        rig.DemandMw = demandMw;
        for (int cycle = 0; cycle < cycles; cycle++)
        {
            rig.Step();
        }

        byte[] actions = rig.Outcome.Advice!.Action;
        return string.Join(", ", rig.Fleet.Ids.Zip(actions).Where(entry => AdviceList.IsPublished(entry.Second)).Select(entry => (entry.Second == AdviceList.Start ? "start " : "stop ") + entry.First));
    }
}
