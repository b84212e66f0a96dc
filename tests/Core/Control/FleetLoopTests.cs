using Basepoint.Control;
using Basepoint.Control.Inputs;
using Basepoint.Control.Reporting;
using Basepoint.Control.Tracking;
using Basepoint.Horizon;
using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Tests.Solving;

namespace Basepoint.Tests.Control;

public class FleetLoopTests
{
    public static TheoryData<string> SoakCases => [.. LoopSoak.CaseNames];

    public static TheoryData<string> AllCases => [.. Cases.Names];

    [Theory]
    [MemberData(nameof(SoakCases))]
    public void Soak_RandomFaults_BreakNoRule(string name)
    {
        var soak = new LoopSoak(Cases.Load(name), seed: 7);
        soak.Run(12000);
        Assert.InRange(soak.Statuses[CycleStatus.Unmet], 100, 11900);
        Assert.True(soak.States.Count >= 5, "the faults should reach most states");
    }

    [Theory]
    [MemberData(nameof(AllCases))]
    public void SteadyDemand_SettlesAtTheOptimum(string name)
    {
        Fleet fleet = Cases.Load(name);
        double demandMw = fleet.HasDemand ? fleet.DemandMw : 0.7 * fleet.MaxMw.Sum();
        double[] startMw = [.. fleet.MaxMw.Select((maxMw, unit) => fleet.HasInitial[unit] ? fleet.InitialMw[unit] : 0.7 * maxMw)];
        var rig = new LoopRig(fleet, startMw, settings => (settings.CycleMs, settings.LookAheadMinutes) = (60000, 600)) { DemandMw = demandMw };
        rig.Loop.SliceInstructions = 1_000_000;
        Run(rig, 600);

        Array.Clear(fleet.HasInitial);
        var optimum = new DispatchResult(fleet);
        new DispatchSolver(fleet, new SolverOptions { Gap = 1e-4 }).Solve(demandMw, optimum);
        Assert.Equal(CycleStatus.Ok, rig.Outcome.Status);
        Assert.InRange(rig.Outcome.FuelCost / optimum.FuelCost, 1 - 1e-4, 1 + 2e-4);
        Assert.True(rig.Outcome.FuelCost <= rig.Outcome.ProRataFuelCost);
    }

    [Theory]
    [InlineData("ieee30-units", "emission")]
    [InlineData("kadali-6", "loss")]
    [InlineData("ruta-6-three-gas", "combined")]
    public void OtherObjectives_SettleAtTheirOptimum(string name, string objective)
    {
        Fleet fleet = Cases.Load(name);
        var rig = new LoopRig(fleet, [.. fleet.MaxMw.Select(maxMw => 0.7 * maxMw)], settings => settings.Objective = objective) { DemandMw = fleet.DemandMw };
        Run(rig, 300);
        var optimum = new DispatchResult(fleet);
        new DispatchSolver(fleet, new SolverOptions { Objective = objective }).Solve(fleet.DemandMw, optimum);
        Assert.Equal(optimum.OutputsMw, rig.Outcome.SetpointMw, (expectedMw, actualMw) => Math.Abs(expectedMw - actualMw) < 0.01);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("gwo")]
    [InlineData("mfo-bat")]
    public void NoisySteadyDemand_ChangesNoZoneSide(string solver)
    {
        for (double demandMw = 900; demandMw < 1300; demandMw += 47)
        {
            LoopRig rig = SettledUnderNoise(Cases.Load("gaing-6"), solver, demandMw, noiseMw: 1);
            int crossings = rig.Referee.Crossings;
            RunWithNoise(rig, 500, demandMw, 1);

            // A swarm may still find a better side late, but one such move is no hunting.
            Assert.InRange(rig.Referee.Crossings - crossings, 0, solver == "auto" ? 0 : 1);
        }
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("gwo")]
    [InlineData("mfo-bat")]
    public void NoisySteadyDemand_MovesValveUnitsNoFurtherThanTheNoise(string solver)
    {
        for (double demandMw = 1700; demandMw < 2600; demandMw += 173)
        {
            LoopRig rig = SettledUnderNoise(Cases.Load("sinha-13"), solver, demandMw, noiseMw: 2);
            double travelMw = rig.Referee.TravelMw;
            double noiseTravelMw = RunWithNoise(rig, 500, demandMw, 2);

            // A search may still find a better plan late, but one such move is no hunting.
            Assert.InRange(rig.Referee.TravelMw - travelMw, 0, (1.05 * noiseTravelMw) + (solver == "auto" ? 300 : 500));
        }
    }

    [Theory]
    [InlineData("gaing-6", 850, 1300, 0.001)]
    [InlineData("gaing-15", 1900, 2700, 0.001)]
    [InlineData("sinha-13", 1600, 2500, 0.005)]
    public void Day_CostsLittleMoreThanEachMomentsOptimum(string name, double lowMw, double highMw, double mostExcess)
    {
        LoopDay day = LoopDay.Run(LoopDay.WithRamps(Cases.Load(name), 0.02), "auto", lowMw, highMw, noiseMw: 0, cycleMs: 20000);
        Assert.InRange(day.ExcessShare, 0, mostExcess);
        Assert.InRange(day.UnservedShare, 0, 1e-4);
        Assert.InRange(day.TravelMw, 0, day.IdealTravelMw);
    }

    [Theory]
    [InlineData("gaing-6", "auto")]
    [InlineData("gaing-6-reserve", "gwo")]
    [InlineData("chiang-10-multifuel", "mfo-bat")]
    [InlineData("sinha-13", "exact")]
    public void MovingDemand_AllocatesNothing(string name, string solver)
    {
        Fleet fleet = Cases.Load(name);
        var loop = new DispatchCycle(fleet, new ControlSettings(fleet) { Solver = solver, IsControl = true, CycleMs = 60000 }, Horizons.Create);
        double[] metersMw = [.. fleet.MaxMw.Select(maxMw => 0.8 * maxMw)];
        long nowMs = 0;
        Allocation.AssertNone(() =>
        {
            for (int cycle = 0; cycle < 200; cycle++)
            {
                nowMs += 60000;
                loop.Inbox.SetDemand(fleet.DemandMw * (0.9 + (0.1 * Math.Sin(cycle / 30.0))), 0, nowMs);
                for (int unit = 0; unit < metersMw.Length; unit++)
                {
                    loop.Inbox.SetTelemetry(unit, metersMw[unit], UnitMode.Auto, nowMs);
                }

                loop.Freeze(nowMs);
                loop.Decide();
                loop.Outcome.SetpointMw.CopyTo(metersMw, 0);
            }
        });
        Assert.True(loop.Outcome.HasDispatch);
    }

    [Fact]
    public void RestlessDemand_DoesNotStarveThePlanner()
    {
        Fleet fleet = Cases.Load("sinha-40");
        var rig = new LoopRig(fleet, [.. fleet.MaxMw.Select(maxMw => 0.8 * maxMw)]);
        for (int cycle = 0; cycle < 150; cycle++)
        {
            rig.DemandMw = fleet.DemandMw + (cycle % 2 * 400);
            rig.Step();
        }

        Assert.True(rig.Outcome.HasGap);
    }

    [Fact]
    public void SameSeed_GivesTheSameSetpoints()
    {
        static double[] Setpoints() => SettledUnderNoise(Cases.Load("sinha-13"), "mfo-bat", 2000, 1).Outcome.SetpointMw;
        Assert.Equal(Setpoints(), Setpoints());
    }

    private static LoopRig SettledUnderNoise(Fleet fleet, string solver, double demandMw, double noiseMw)
    {
        double share = demandMw / fleet.MaxMw.Sum();
        var rig = new LoopRig(fleet, [.. fleet.MaxMw.Select(maxMw => share * maxMw)], settings => (settings.Solver, settings.CycleMs) = (solver, 30000));
        rig.MeterNoiseShare = 0.001;
        RunWithNoise(rig, 700, demandMw, noiseMw);
        return rig;
    }

    /// <returns>How far the demand itself travelled.</returns>
    private static double RunWithNoise(LoopRig rig, int cycles, double demandMw, double noiseMw)
    {
        double travelMw = 0;
        for (int cycle = 0; cycle < cycles; cycle++)
        {
            double nextMw = demandMw + (noiseMw * rig.Normal());
            travelMw += Math.Abs(nextMw - (rig.DemandMw ?? nextMw));
            rig.DemandMw = nextMw;
            rig.Step();
        }

        return travelMw;
    }

    private static void Run(LoopRig rig, int cycles)
    {
        for (int cycle = 0; cycle < cycles; cycle++)
        {
            rig.Step();
        }
    }
}
