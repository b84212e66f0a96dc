using Basepoint.Control.Inputs;
using static Basepoint.Tests.Control.TwoUnitPlant;

namespace Basepoint.Tests.Control;

public sealed class AlarmTimelinesOnADesktop() : AlarmTimelines(DesktopSlice);

public sealed class AlarmTimelinesOnABoard() : AlarmTimelines(BoardSlice);

/// <summary>A meter's fault must last 30 s, so it is alarmed in the fourth cycle that shows it.</summary>
public abstract class AlarmTimelines(int slice)
{
    [Theory]
    [InlineData(UnitMode.Auto, true)]
    [InlineData(UnitMode.Auto, false)]
    [InlineData(UnitMode.Manual, true)]
    public void Trip_InAnyMode_IsAlarmedAtOnceAndUntilTheUnitRuns(byte mode, bool isControl)
    {
        var plant = new TwoUnitPlant(slice, 140, 10, with: settings => settings.IsControl = isControl).Demand(150);
        plant.B.Mode = mode;
        plant.Cycle().ExpectAlarms();
        (plant.B.Mode, plant.B.OutputMw, plant.A.OutputMw) = (UnitMode.Off, 0, 150);
        plant.Cycle().ExpectAlarms("tripped B").Cycle(100).ExpectAlarms("tripped B");
        plant.Rig.StartAgain();
        plant.Cycle().ExpectAlarms("tripped B");
        plant.B.Mode = UnitMode.Auto;
        plant.Cycle().ExpectAlarms();
    }

    [Fact]
    public void Trip_MarkedOffByTheOperator_IsAcknowledged()
    {
        var plant = new TwoUnitPlant(slice).Demand(150).Cycle(2);
        plant.B.OutputMw = 0;
        plant.Cycle().ExpectAlarms("tripped B", "off B");
        plant.Command(settings => settings.UnitMode[1] = UnitMode.Off).Cycle().ExpectAlarms();
        plant.Command(settings => settings.UnitMode[1] = UnitMode.Unstated).Cycle().ExpectAlarms();
    }

    [Theory]
    [InlineData(UnitMode.Unstated, UnitMode.Unstated)]
    [InlineData(UnitMode.Manual, UnitMode.Off)]
    public void ParkedSet_IsNoAlarm(byte unloading, byte parked)
    {
        var plant = new TwoUnitPlant(slice, 120, 30, with: settings => settings.IsControl = false).Demand(150);
        foreach (double meterMw in new double[] { 30, 20, 10, 4, 0 })
        {
            (plant.B.Mode, plant.B.OutputMw, plant.A.OutputMw) = (meterMw > 0 ? unloading : parked, meterMw, 150 - meterMw);
            plant.Cycle().ExpectAlarms();
        }

        var restarted = new TwoUnitPlant(slice, 150, -0.5).Demand(150);
        restarted.B.Mode = parked;
        restarted.Cycle(10).ExpectStates("auto", "off").ExpectAlarms();
    }

    [Theory]
    [InlineData(UnitMode.Swing, 104, "overload B")]
    [InlineData(UnitMode.Manual, 104, "overload B")]
    [InlineData(UnitMode.Swing, -5, "reverse-power B")]
    [InlineData(UnitMode.Unstated, -5, "reverse-power B")]
    [InlineData(UnitMode.Off, 40, "off-but-producing B")]
    public void MeterBeyondALimit_IsAlarmedOnceItLasts(byte mode, double meterMw, string alarm)
    {
        var plant = new TwoUnitPlant(slice, 150, meterMw, with: settings => settings.IsControl = false).Demand(150 + meterMw);
        plant.B.Mode = mode;
        plant.Cycle(3).ExpectAlarms().Cycle().ExpectAlarms(alarm);
        (plant.B.Mode, plant.B.OutputMw) = (mode == UnitMode.Off ? UnitMode.Auto : mode, 100.5);
        plant.Demand(250).Cycle().ExpectAlarms();
    }

    [Fact]
    public void RunningUnitMarkedOff_IsOffButProducingAndSpoilsTheBalance()
    {
        var plant = new TwoUnitPlant(slice).Cycle(2);
        plant.Command(settings => settings.UnitMode[1] = UnitMode.Off).Cycle(6).ExpectAlarms("meter-mismatch", "off-but-producing B");
    }

    [Fact]
    public void DeratedUnitOnItsWayDown_IsNotOverloaded()
    {
        var plant = new TwoUnitPlant(slice, 165, 35, a: OneMwACycle);
        plant.A.MaxMw = 150;
        plant.Cycle(8).ExpectAlarms();
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(-5)]
    public void SwingUnitPushedDownToNothing_IsNotOffAndTheOthersAreUnloaded(double meterMw)
    {
        var plant = new TwoUnitPlant(slice, 190, 10, with: settings => settings.UnitMode[1] = UnitMode.Swing).Cycle();
        (plant.A.OutputMw, plant.B.OutputMw) = (200 - meterMw, meterMw);
        plant.Cycle().ExpectStates("auto", "swing").Expect(166.667, null).ExpectAlarms();
    }

    [Fact]
    public void SwingUnitThatReadsNothingAgainstItsTarget_IsNoSwing()
    {
        var plant = new TwoUnitPlant(slice, 200, 0, with: settings => settings.IsControl = false);
        plant.B.Mode = UnitMode.Swing;
        plant.Cycle(3).ExpectAlarms().Cycle().ExpectAlarms("no-swing B");
    }

    [Fact]
    public void PlantThatLosesItsSwingUnit_IsAlarmedUntilItHasOneOrTheOperatorAgrees()
    {
        var plant = new TwoUnitPlant(slice, 166, 34).Cycle().ExpectAlarms();
        foreach (byte mode in new[] { UnitMode.Swing, UnitMode.Auto, UnitMode.Swing, UnitMode.Auto })
        {
            plant.B.Mode = mode;
            plant.Cycle().ExpectAlarms(mode == UnitMode.Swing ? [] : ["no-swing"]);
        }

        plant.Command(settings => settings.UnitMode[1] = UnitMode.Auto).Cycle().ExpectAlarms();
    }

    [Theory]
    [InlineData(true, 0.05, true)]
    [InlineData(false, 0.05, true)]
    [InlineData(true, 0.1, false)]
    public void MetersThatMissTheDemand_AreAlarmedBeyondTheTolerance(bool isControl, double toleranceShare, bool isAlarmed)
    {
        var plant = new TwoUnitPlant(slice, 166.667, 48, with: settings => (settings.IsControl, settings.MeterToleranceShare) = (isControl, toleranceShare));
        plant.B.Mode = UnitMode.Swing;
        plant.Cycle(3).ExpectAlarms().Cycle().ExpectAlarms(isAlarmed ? ["meter-mismatch"] : []);
    }

    [Fact]
    public void UnitsThatRampBehindAStep_AreUnmetButNoMismatch() =>
        new TwoUnitPlant(slice, 150, 50, OneMwACycle, OneMwACycle).Demand(260).Cycle(10).ExpectAlarms("unmet");

    [Fact]
    public void SmallMiss_IsExactAtOnceButAlarmedOnlyIfItLasts()
    {
        var plant = new TwoUnitPlant(slice, 200, 100).Demand(300.003);
        plant.Cycle(3).ExpectStatus("unmet", "capacity", 0.003).ExpectAlarms().Cycle().ExpectAlarms("unmet");
    }

    [Theory]
    [InlineData(0.98)]
    [InlineData(1)]
    [InlineData(1.02)]
    public void Saving_InAdvisoryMode_DoesNotDependOnTheMetersScale(double scale)
    {
        var plant = new TwoUnitPlant(slice, 120 * scale, 80 * scale, with: settings => settings.IsControl = false).Cycle(8);

        Assert.True(plant.Outcome.HasSaving);
        Assert.Equal(2582 - 2516.667, plant.Outcome.Saving, 1e-3);
        Assert.False(plant.Command(settings => settings.IsControl = true).Cycle().Outcome.HasSaving);
    }

    [Fact]
    public void MarginalCost_UnitOnAZonesEdge_IsTheOthersSlopeAndNoneAtCapacity()
    {
        var plant = new TwoUnitPlant(slice, 140, 30, a: Zone140To160).Demand(170).Cycle(8);
        Assert.Equal(13.2, plant.Outcome.MarginalCost, 1e-4);
        Assert.False(plant.Demand(300).Cycle(12).Expect(200, 100).Outcome.HasMarginalCost);
    }

    [Fact]
    public void MarginalCost_CheapUnitJustFull_IsTheNextUnitsPrice()
    {
        static string Unit(string id, int cost) => $$"""{ "id": "{{id}}", "minMw": 0, "maxMw": 100, "fuels": [{ "fromMw": 0, "toMw": 100, "cost": { "c1": {{cost}} } }] }""";

        Assert.Equal(70, new TwoUnitPlant(slice, $"{Unit("A", 20)}, {Unit("B", 70)}", [50, 50]).Demand(100).Cycle(8).Expect(100, 0).Outcome.MarginalCost, 1e-6);
    }
}
