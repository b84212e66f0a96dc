using Basepoint.Control.Tracking;
using static Basepoint.Tests.Control.TwoUnitPlant;

namespace Basepoint.Tests.Control;

public sealed class DispatchTimelinesOnADesktop() : DispatchTimelines(DesktopSlice);

public sealed class DispatchTimelinesOnABoard() : DispatchTimelines(BoardSlice);

public abstract class DispatchTimelines(int slice)
{
    [Theory]
    [InlineData("auto")]
    [InlineData("exact")]
    [InlineData("gwo")]
    [InlineData("mfo-bat")]
    public void Cycle_AnySolver_GoesToTheOptimum(string solver)
    {
        var plant = new TwoUnitPlant(slice, with: settings => settings.Solver = solver);
        plant.Cycle().Expect(166.667, 33.333).ExpectCost(2516.67).ExpectStatus("ok").ExpectLimits(null, null).ExpectAlarms();
        Assert.Equal(13.3333, plant.Outcome.MarginalCost, 1e-3);
        Assert.All(plant.Outcome.IncrementalCost, cost => Assert.Equal(13.3333, cost, 1e-3));
        Assert.Equal(2650, plant.Outcome.MeasuredFuelCost, 1e-6);
        Assert.Equal(2550, plant.Outcome.ProRataFuelCost, 1e-6);
    }

    [Fact]
    public void Cycle_DemandBeyondTheLimits_PublishesTheShortfall()
    {
        var plant = new TwoUnitPlant(slice);
        plant.Demand(320).Cycle().Expect(200, 100).ExpectStatus("unmet", "capacity", 20).ExpectLimits("max", "max").ExpectAlarms("unmet");
        plant.Demand(25).Cycle().Expect(20, 10).ExpectStatus("unmet", "minimum", -5).ExpectLimits("min", "min");
        plant.Demand(200).Cycle().Expect(166.667, 33.333).ExpectStatus("ok").ExpectAlarms();
    }

    [Theory]
    [InlineData(10000, 101, 99)]
    [InlineData(5000, 100.5, 99.5)]
    public void Cycle_Ramp_IsTheRateTimesTheCycle(int cycleMs, double aMw, double bMw)
    {
        var plant = new TwoUnitPlant(slice, a: OneMwACycle, with: settings => settings.CycleMs = cycleMs);
        plant.Cycle().Expect(aMw, bMw).ExpectLimits("ramp", null);
        Assert.Equal(166.667, plant.Outcome.TargetMw[0], 1e-3);
        plant.Cycle(140).Expect(166.667, 33.333);
    }

    [Fact]
    public void Cycle_DemandOutrunsTheRamps_IsUnmetUntilTheyCatchUp()
    {
        var plant = new TwoUnitPlant(slice, 150, 50, OneMwACycle, OneMwACycle);
        plant.Demand(205).Cycle().Expect(151, 51).ExpectStatus("unmet", "ramp", 3);
        plant.Cycle(2).Expect(153, 52).ExpectStatus("ok");
    }

    [Fact]
    public void Cycle_RampBelowTheLastDecimal_StillMovesTheUnit() =>
        new TwoUnitPlant(slice, a: """ "rampUpMwPerH": 0.0288, """, with: settings => settings.CycleMs = 50).Cycle(5000).Expect(100.002, 99.998);

    [Fact]
    public void Cycle_LaggingUnit_RampsFromItsLastSetpoint()
    {
        var plant = new TwoUnitPlant(slice, a: OneMwACycle);
        plant.Rig.Response = 0.5;
        plant.Cycle(10).Expect(110, 90).ExpectStates("auto", "auto");
    }

    [Fact]
    public void Cycle_ShortLookAhead_KeepsTheTargetWithinReach()
    {
        var plant = new TwoUnitPlant(slice, a: OneMwACycle, with: settings => settings.LookAheadMinutes = 1).Cycle();
        Assert.Equal(106, plant.Outcome.TargetMw[0], 1e-6);
        plant.Cycle(70).Expect(166.667, 33.333);
    }

    [Fact]
    public void Cycle_Advisory_SendsNothingAndRampsFromTheMeter()
    {
        var plant = new TwoUnitPlant(slice, a: OneMwACycle, with: settings => settings.IsControl = false);
        plant.Cycle(50).Expect(null, null).ExpectStates("auto", "auto").ExpectAlarms();
        Assert.Equal([101, 99], plant.Outcome.SetpointMw);
        Assert.Equal(2516.67, plant.Outcome.TargetFuelCost, 0.005);
        plant.Command(settings => settings.IsControl = true).Cycle().Expect(101, 99).Cycle().Expect(102, 98);
    }

    [Fact]
    public void Cycle_OtherSources_AreTakenOffTheDemand()
    {
        var plant = new TwoUnitPlant(slice).Demand(260);
        plant.Rig.OtherMw = 60;
        plant.Cycle().Expect(166.667, 33.333);
        plant.Rig.OtherMw = 270;
        plant.Cycle().Expect(20, 10).ExpectStatus("unmet", "minimum", -40);
    }

    [Fact]
    public void Cycle_Reserve_CostsEconomyButNeverBalance()
    {
        var plant = new TwoUnitPlant(slice, b: """ "maxReserveMw": 10, """, with: settings => settings.ReserveMw = 60);
        plant.Cycle().Expect(150, 50).ExpectStatus("ok").ExpectLimits("reserve", null);
        plant.Demand(220).Cycle().Expect(150, 70).ExpectStatus("ok");
        plant.Demand(260).Cycle().ExpectStatus("unmet", "reserve");
        Assert.Equal(40, plant.Outcome.ReserveAvailableMw, 1e-6);
    }

    [Fact]
    public void Cycle_StepAndStepBack_IsNotTakenForNoiseThatNeedsMoreReserve()
    {
        var plant = new TwoUnitPlant(slice, b: """ "maxReserveMw": 10, """, with: settings => settings.ReserveMw = 60);
        plant.Cycle().Demand(220).Cycle().Demand(200).Cycle().Expect(150, 50);
    }

    [Fact]
    public void Cycle_Deadband_StopsSmallEconomicMovesButNotTheBalance()
    {
        var plant = new TwoUnitPlant(slice, 165, 35, with: settings => settings.DeadbandMw = 5);
        plant.Cycle(20).Expect(165, 35);
        plant.Demand(201).Cycle().Expect(166, 35).ExpectStatus("ok");
        plant.Demand(230).Cycle().Expect(186.667, 43.333);
    }

    [Fact]
    public void Cycle_NewFuelPrice_MovesTheLoadAndNamesTheCause()
    {
        var plant = new TwoUnitPlant(slice).Cycle(5);
        Assert.Equal("start", plant.Outcome.PlanCause);
        plant.Command(settings => settings.SetCostFactor(0, 2)).Cycle(5).Expect(100, 100).ExpectCost(3850);
        Assert.Equal("command", plant.Outcome.PlanCause);
        Assert.Equal("demand", plant.Demand(220).Cycle(5).Outcome.PlanCause);
        plant.B.MaxMw = 80;
        Assert.Equal("plant", plant.Cycle(5).Outcome.PlanCause);
        Assert.True(plant.Outcome.HasGap && plant.Outcome.Gap < 1e-6);
    }

    [Theory]
    [InlineData(70, 30, "auto")]
    [InlineData(30, 70, "auto")]
    [InlineData(70, 30, "gwo")]
    [InlineData(70, 30, "mfo-bat")]
    public void Cycle_EqualLinearUnits_NeverMove(double firstMw, double secondMw, string solver)
    {
        static string Unit(string id) => $$"""{ "id": "{{id}}", "minMw": 10, "maxMw": 100, "fuels": [{ "fromMw": 10, "toMw": 100, "cost": { "c1": 10 } }] }""";
        var plant = new TwoUnitPlant(slice, $"{Unit("A")}, {Unit("B")}", [firstMw, secondMw], settings => settings.Solver = solver);
        plant.Demand(100).Cycle(1000).Expect(firstMw, secondMw);
        Assert.Equal(0, plant.Rig.Referee.TravelMw);
    }

    [Theory]
    [InlineData(99.9999996, 100)]
    [InlineData(-0.0000004, 0)]
    [InlineData(-1.2345678, -1.234568)]
    public void Round_KeepsSixDecimalsAndNoNegativeZero(double mw, double expectedMw) =>
        Assert.Equal(BitConverter.DoubleToInt64Bits(expectedMw), BitConverter.DoubleToInt64Bits(Setpoints.Round(mw)));
}
