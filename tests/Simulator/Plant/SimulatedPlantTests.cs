using Basepoint.Model;
using Basepoint.Plant.Physics;
using Basepoint.Plant.Running;
using Basepoint.Plant.Scenarios;

namespace Basepoint.Tests.Plant;

public sealed class SimulatedPlantTests
{
    private static readonly Scenario Steady = new() { HourlyLoadMw = [150], MeterNoiseShare = 0, DemandNoiseShare = 0 };

    public static TheoryData<string> CaseNames => [.. Cases.Names];

    [Fact]
    public void Advance_AnHourWithoutSetpoints_CostsWhatTheSharesCost()
    {
        var plant = new SimulatedPlant(TwoUnits.Fleet(), Steady, seed: 1);
        plant.Advance(3600);

        // A carries 100 MW at 1,200 an hour, and B 50 MW at 700.
        Assert.Equal(1900, plant.Station.TotalCost, 1e-6);
        Assert.Equal(1900, plant.Twin.TotalCost, 1e-6);
        Assert.Equal(150, plant.Station.DemandMwh, 1e-9);
    }

    [Fact]
    public void Advance_AfterASetpoint_LagsAndKeepsTheRamp()
    {
        var plant = new SimulatedPlant(TwoUnits.Fleet(TwoUnits.Ramp(1, 5)), Steady, seed: 1);
        plant.Report(0);
        plant.Report(1);
        plant.Command(0, 120, cycle: 1, cycleS: 5);
        plant.Command(1, 40, cycle: 1, cycleS: 5);
        plant.Advance(5);

        Assert.Equal(101, plant.Station.Units[0].OutputMw, 1e-6);
        Assert.Equal(40 + (10 / Math.E), plant.Station.Units[1].OutputMw, 1e-6);
        Assert.Equal((9 - (10 / Math.E)) * 5 / 3600, plant.Station.UnservedMwh, 1e-6);
        Assert.Equal(1, plant.ViolationCount);
        Assert.Equal("A", plant.FirstViolations[0].Unit);
    }

    [Fact]
    public void Advance_TripBesideASwingUnit_IsTakenUpAtOnceAndUndoneOnTime()
    {
        PlantEvent[] events = [new(EventKind.Swing, Unit: 0), new(EventKind.Trip, Unit: 1, AtS: 10, ForS: 10)];
        var plant = new SimulatedPlant(TwoUnits.Fleet(), Steady with { Events = events }, seed: 1);

        plant.Advance(10);
        Assert.Equal(new Telemetry(150, UnitMode.Swing, 200), plant.Report(0));
        Assert.Equal(new Telemetry(0, UnitMode.Off, 100), plant.Report(1));
        plant.Advance(10);
        Assert.Equal(new Telemetry(0, UnitMode.Auto, 100), plant.Report(1));
        Assert.Equal(0, plant.Station.UnservedMwh, 1e-9);
    }

    [Fact]
    public void Advance_EventsThatOverlap_EachEndsOnItsOwn()
    {
        PlantEvent[] events = [new(EventKind.LoadBy, Value: 10, AtS: 10, ForS: 20), new(EventKind.DeadMeter, AtS: 10, ForS: 20), new(EventKind.DeadMeter, AtS: 10, ForS: 10)];
        var plant = new SimulatedPlant(TwoUnits.Fleet(), Steady with { Events = events }, seed: 1);
        plant.Timeline.Add(new PlantEvent(EventKind.LoadBy, Value: 5));

        plant.Advance(10);
        plant.Advance(10);
        Assert.Equal((165, null), (plant.LoadMw, plant.ReadDemandMw()));
        plant.Advance(10);
        Assert.Equal(155, plant.ReadDemandMw());
    }

    [Fact]
    public void Station_PublishedDispatch_HasThePublishedLossAndCost()
    {
        // Gaing 2003, the best dispatch of example 1.
        double[] outputsMw = [447.4970, 173.3221, 263.4745, 139.0594, 165.4761, 87.1280];
        var station = new Station(Cases.Load("gaing-6"), lagS: 0);
        Array.ForEach([.. station.Units.Index()], unit => unit.Item.OutputMw = outputsMw[unit.Index]);

        Assert.Equal(12.9584, outputsMw.Sum() - station.NetMw(outputsMw), 1e-3);
        Assert.Equal(15450, station.Units.Sum(unit => unit.CostPerHour()), 0.5);
    }

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void Twin_OverTheDay_ServesTheLoadWithinEveryLimit(string name)
    {
        const double CycleS = 120;
        Fleet fleet = Cases.Load(name);
        var plant = new SimulatedPlant(fleet, new Scenario { LagS = 0 }, seed: 1);
        SetpointReferee[] referees = [.. plant.Twin.Units.Select(unit => new SetpointReferee(unit))];
        for (int cycle = 0; plant.NowS < 86_400; cycle++)
        {
            Array.ForEach([.. plant.Twin.Units.Index()], unit => referees[unit.Index].Reported(new Telemetry(unit.Item.OutputMw, UnitMode.Auto, unit.Item.MaxMw)));
            plant.Advance(CycleS);
            Assert.DoesNotContain(plant.Twin.Units.Index(), unit => referees[unit.Index].Judge(unit.Item.ReferenceMw, cycle, CycleS) is not null);
        }

        // Sharing acts on the last cycle's load, which costs it up to 0.06% at this long cycle.
        Assert.InRange(plant.Twin.UnservedMwh / plant.Twin.DemandMwh, 0, 0.001);
        Assert.InRange(plant.Twin.SurplusMwh / plant.Twin.DemandMwh, 0, 0.001);
    }
}
