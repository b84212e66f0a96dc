using Basepoint.Control.Inputs;
using static Basepoint.Tests.Control.TwoUnitPlant;

namespace Basepoint.Tests.Control;

public sealed class UnitTimelinesOnADesktop() : UnitTimelines(DesktopSlice);

public sealed class UnitTimelinesOnABoard() : UnitTimelines(BoardSlice);

public abstract class UnitTimelines(int slice)
{
    [Fact]
    public void Restart_WaitsForTelemetryAndStartsFromTheMeter()
    {
        var plant = new TwoUnitPlant(slice, 150, 50, a: OneMwACycle + """ "initialMw": 100, """);
        plant.A.IsSilent = true;
        plant.Cycle(5).Expect(null, null).ExpectStatus("waiting").ExpectAlarms("stale A");
        plant.A.IsSilent = false;
        plant.Cycle().Expect(151, 49).ExpectAlarms();
    }

    [Fact]
    public void UnitNeverHeard_HoldsUpTheRestUntilTheOperatorAccountsForIt()
    {
        var plant = new TwoUnitPlant(slice);
        plant.B.IsSilent = true;
        plant.Command(settings => settings.UnitMode[1] = UnitMode.Manual).Cycle(3).ExpectStatus("waiting");
        plant.Command(settings => settings.SetUnitMw(1, 40)).Cycle().Expect(160, null).ExpectAlarms();
        plant.Command(settings => settings.UnitMode[1] = UnitMode.Off).Cycle().Expect(200, null).ExpectCost(2500);
    }

    [Fact]
    public void UnitBelowItsMinimum_RisesAtFullRamp()
    {
        var plant = new TwoUnitPlant(slice, 5, 95, a: OneMwACycle).Demand(100);
        plant.Cycle().Expect(6, 94).ExpectStates("starting", "auto").ExpectLimits("ramp", null);
        plant.Cycle(14).Expect(20, 80).ExpectStates("auto", "auto");
    }

    [Fact]
    public void ManualUnit_CountsAsFixedOutputAndRejoinsWithoutAJump()
    {
        var plant = new TwoUnitPlant(slice, 140, 60, b: OneMwACycle);
        plant.B.Mode = UnitMode.Manual;
        plant.Cycle().Expect(140, null).ExpectCost(2538).ExpectStates("auto", "manual");
        Assert.Equal(60, plant.Outcome.ReserveAvailableMw);
        plant.B.Mode = UnitMode.Auto;
        plant.Cycle().Expect(141, 59);
    }

    [Fact]
    public void TelemetryThatSaysManualOrOff_BeatsTheOperator()
    {
        var plant = new TwoUnitPlant(slice, 140, 60, with: settings => settings.UnitMode[1] = UnitMode.Auto);
        plant.B.Mode = UnitMode.Manual;
        plant.Cycle().Expect(140, null);
        plant.B.Mode = UnitMode.Off;
        plant.Cycle().Expect(200, null).ExpectStates("auto", "off").ExpectAlarms("tripped B");
    }

    [Fact]
    public void SwingUnit_GetsATargetButNoSetpoint()
    {
        var plant = new TwoUnitPlant(slice, 140, 60);
        plant.B.Mode = UnitMode.Swing;
        plant.Cycle();
        plant.B.OutputMw = 33.3;
        plant.Cycle(9).Expect(166.667, null).ExpectStates("auto", "swing").ExpectStatus("ok").ExpectAlarms();
        Assert.Equal(33.333, plant.Outcome.TargetMw[1], 1e-3);
        plant.Command(settings => settings.SetMarginMw(1, 30)).Cycle().Expect(160, null);
        plant.Demand(290).Cycle().Expect(200, null).ExpectStatus("ok");
        Assert.Equal(70, plant.Outcome.TargetMw[1], 1e-6);
    }

    [Fact]
    public void SwingUnit_TakesWhatARampingUnitLeavesAndCanTrip()
    {
        var plant = new TwoUnitPlant(slice, 140, 60, a: OneMwACycle, with: settings => settings.UnitMode[1] = UnitMode.Swing);
        plant.Cycle().Expect(141, null).ExpectStatus("ok");
        plant.B.OutputMw = 0;
        plant.Cycle().Expect(142, null).ExpectStatus("unmet", "ramp", 58).ExpectAlarms("unmet", "no-swing", "tripped B", "off B");
    }

    [Fact]
    public void Island_TakesItsDemandFromTheMetersAndRelievesTheSwingUnit()
    {
        var plant = new TwoUnitPlant(slice, 140, 60, with: settings => settings.DemandFromGeneration = true).Demand(null);
        plant.B.Mode = UnitMode.Swing;
        plant.Cycle().Expect(166.667, null);
        plant.B.OutputMw = 230 - plant.A.OutputMw;
        plant.Cycle().Expect(186.667, null);
        plant.B.OutputMw = 230 - plant.A.OutputMw;
        plant.Cycle();
        plant.B.IsSilent = true;
        plant.Cycle(4).Expect(186.667, null).ExpectStatus("holding").Cycle(3).ExpectStatus("stopped");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-0.2)]
    public void BareZero_IsATrip(double meterMw)
    {
        var plant = new TwoUnitPlant(slice).Demand(150).Cycle();
        plant.B.OutputMw = meterMw;
        plant.Cycle().Expect(150, null).ExpectStates("auto", "off").ExpectAlarms("tripped B", "off B").ExpectCost(1825);
    }

    [Fact]
    public void DeratedUnit_ComesDownAtFullRamp()
    {
        var plant = new TwoUnitPlant(slice, 165, 35, a: OneMwACycle);
        plant.A.MaxMw = 150;
        plant.Cycle().Expect(164, 36).ExpectLimits("ramp", null);
        plant.Cycle(20).Expect(150, 50).ExpectCost(2525).ExpectLimits("max", null);
        plant.A.MaxMw = 400;
        plant.Demand(320).Cycle(60).Expect(200, 100);
    }

    [Fact]
    public void StuckUnit_IsProbedAndRejoinsOnlyWhenItMoves()
    {
        var plant = new TwoUnitPlant(slice, a: OneMwACycle);
        plant.A.IsStuck = true;
        plant.Cycle(10).Expect(110, 90).ExpectAlarms();
        plant.Cycle().Expect(101, 100).ExpectStates("not-following", "auto").ExpectAlarms("not-following A").ExpectStatus("ok");
        plant.Cycle(200).Expect(101, 100).ExpectStates("not-following", "auto");
        plant.A.IsStuck = false;
        plant.Cycle(3).ExpectStates("not-following", "auto");
        plant.Cycle().Expect(104, 96).ExpectStates("auto", "auto").ExpectAlarms();
    }

    [Fact]
    public void UnitStuckAtAZonesEdge_IsProbedAwayFromIt()
    {
        var plant = new TwoUnitPlant(slice, 140, 60, OneMwACycle + Zone140To160);
        plant.A.IsStuck = true;
        plant.Cycle(15).Expect(139, 60).ExpectStates("not-following", "auto");
    }

    [Fact]
    public void SilentUnit_GoesStaleAtItsLastReading()
    {
        var plant = new TwoUnitPlant(slice, 160, 40).Cycle();
        plant.B.IsSilent = true;
        plant.Cycle(3).Expect(166.667, 33.333);
        plant.Cycle().Expect(160, null).ExpectStates("auto", "stale").ExpectAlarms("stale B");
    }

    [Fact]
    public void SilentDemand_IsHeldAndThenSetpointsStop()
    {
        var plant = new TwoUnitPlant(slice, a: OneMwACycle).Demand(null);
        plant.Cycle().Expect(null, null).ExpectStatus("waiting");
        plant.Demand(200).Cycle().Demand(null).Cycle(3).ExpectStatus("ok");
        plant.Cycle(3).Expect(107, 93).ExpectStatus("holding").ExpectAlarms("stale-demand");
        plant.Cycle().Expect(null, null).ExpectStatus("stopped").ExpectAlarms("stale-demand");
        plant.A.OutputMw = 120;
        plant.Demand(200).Cycle().Expect(121, 79).ExpectStatus("ok");
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(601)]
    [InlineData(-601)]
    public void ImpossibleValue_IsRefusedCountedAndChangesNothing(double mw)
    {
        var plant = new TwoUnitPlant(slice).Cycle(2);
        plant.A.OutputMw = mw;
        plant.B.MaxMw = mw;
        plant.Demand(mw).Cycle().Expect(166.667, 33.333).ExpectAlarms("bad-input");
        Assert.Equal(3, plant.Outcome.BadInputs);
        plant.A.OutputMw = 166.667;
        plant.B.MaxMw = Inbox.NotGiven;
        plant.Demand(200).Cycle(3).ExpectAlarms();
    }

    [Fact]
    public void WithoutMeters_RunsFromTheInitialOutputsAndThenItsOwn()
    {
        var plant = new TwoUnitPlant(slice, a: OneMwACycle + """ "initialMw": 120, """, b: OneMwACycle, with: settings => settings.NeedsTelemetry = false);
        plant.A.IsSilent = plant.B.IsSilent = true;
        plant.Cycle().Expect(121, 79).Cycle().Expect(122, 78).ExpectAlarms();
        plant.Rig.StartAgain();
        plant.Cycle().Expect(123, 77);
    }

    [Fact]
    public void StartAgain_WaitsForFreshInputs()
    {
        var plant = new TwoUnitPlant(slice, a: OneMwACycle).Cycle(5);
        plant.Rig.StartAgain();
        plant.Demand(null).Cycle().Expect(null, null).ExpectStatus("waiting");
        plant.A.OutputMw = 103;
        plant.Demand(200).Cycle().Expect(104, 96);
    }
}
