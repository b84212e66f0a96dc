using Basepoint.Model;
using Basepoint.Plant.Physics;
using Basepoint.Plant.Running;
using Basepoint.Plant.Scenarios;
using static Basepoint.Tests.Plant.SmallHybrid;

namespace Basepoint.Tests.Plant;

/// <summary>The physics of batteries, renewables and the grid, with no controller.</summary>
public sealed class HybridPlantTests
{
    private const string Lossy = "\"chargeEfficiency\":0.8,\"dischargeEfficiency\":0.5,\"wearCostPerMwh\":10,";
    private const string Stoppable = "\"mayStop\":true,\"startCost\":5,\"startDelayS\":120,\"minRunMinutes\":30,";

    [Fact]
    public void Battery_ChargedThenDrained_LosesItsEfficienciesAndStopsAtItsLimits()
    {
        SimulatedPlant plant = Start(Fleet(Battery(Lossy) + Grid("\"importPricePerMwh\":100,")), [0.3]);

        plant.Command(0, -0.3, 1, 60);
        Run(plant, minutes: 120);
        Assert.Equal(0.9, plant.Station.Batteries[0].SocShare, 1e-9);
        plant.Command(0, 0.3, 2, 60);
        Run(plant, minutes: 120);

        // It took 0.5 MWh to store 0.4, and the 0.8 that it then held delivered 0.4.
        Assert.Equal(0.1, plant.Station.Batteries[0].SocShare, 1e-9);
        Assert.Equal((100 * (1.2 + 0.5 - 0.4)) + (10 * 0.4), plant.Station.TotalCost, 1e-6);
        Assert.Equal(0, plant.ViolationCount);
    }

    [Theory]
    [InlineData(0.5, 0, 0.31, "outside the battery's limits")]
    [InlineData(0.101, 0, 0.1, "under its least charge")]
    [InlineData(0.9, 0, -0.01, "overfill")]
    [InlineData(0.5, 1, 0.7, "outside the renewable's limits")]
    [InlineData(0.5, 2, 0.1, "the grid")]
    public void Referee_SetpointThatAResourceCannotKeep_IsAViolation(double socShare, int resource, double setpointMw, string fault)
    {
        SimulatedPlant plant = Start(Fleet(Battery(FormattableString.Invariant($"\"initialSocShare\":{socShare},")) + Solar() + Grid()), [0.3], [0]);

        plant.Command(resource, setpointMw, 1, 60);

        Assert.Contains(fault, Assert.Single(plant.FirstViolations).Fault, StringComparison.Ordinal);
    }

    [Fact]
    public void Imbalance_WithNoSetpoints_GoesToTheFormingBatteryThenTheSetThenTheInverter()
    {
        SimulatedPlant plant = Start(Fleet(Battery("\"formsGrid\":true,") + Solar(), Set()), [0.3, 0.7, 0.9], [0.6, 0, 0]);

        Assert.Equal([0.1, -0.3, 0.5], Outputs(plant));
        Run(plant, minutes: 60);
        Assert.Equal([0.4, 0.3, 0], Outputs(plant));
        Run(plant, minutes: 120);

        Assert.Equal((0.1, 0.1), (Math.Round(plant.Station.CurtailedMwh, 6), Math.Round(plant.Station.UnservedMwh, 6)));
    }

    [Theory]
    [InlineData("", 0.3)]
    [InlineData("\"formsGrid\":true,", 0)]
    public void GridOutage_OfAnHour_BlacksOutAPlantThatNothingForms(string battery, double unservedMwh)
    {
        Fleet fleet = Fleet(Battery(battery) + Solar() + Grid());
        SimulatedPlant plant = Start(fleet, [0.3], [0.1], """{"at":"1:00","do":"grid-outage","forMinutes":60}""");

        Run(plant, minutes: 90);
        Assert.Equal(UnitMode.Off, plant.ReportResource(2)!.Value.Mode);
        Run(plant, minutes: 90);

        Assert.Equal(unservedMwh, plant.Station.UnservedMwh, 1e-9);
        Assert.Equal((UnitMode.Auto, UnitMode.Swing), (plant.ReportResource(0)!.Value.Mode, plant.ReportResource(2)!.Value.Mode));
    }

    [Fact]
    public void Grid_CloudAndPriceAndPeak_AreBilled()
    {
        Fleet fleet = Fleet(Solar() + Grid("\"importPricePerMwh\":100,\"exportPricePerMwh\":10,\"peakPricePerMw\":1000,\"paidPeakMw\":0.05,"));
        SimulatedPlant plant = Start(fleet, [0.4], [0.5], """{"at":"1:00","do":"cloud","share":0.8,"forMinutes":30}, {"at":"1:00","do":"price","importPrice":300}""");

        Run(plant, minutes: 120);

        // Half an hour's import of 0.3 MW is a mean of 0.15 over its hour. The rest of the time it exports 0.1.
        Assert.Equal((300 * 0.15) + (1000 * 0.1) - (10 * 0.15), plant.Station.TotalCost, 1e-6);
    }

    [Fact]
    public void Request_ToRun_TakesTheDelayOrFailsAndStaysInFault()
    {
        Fleet fleet = Fleet(Grid(), Set("A", Stoppable), Set("B", Stoppable));
        SimulatedPlant plant = Start(fleet, [0.3], events: """{"at":"0:00","do":"failed-start","unit":"B","forMinutes":10}""");
        (UnitMode, bool) After(int minutes)
        {
            plant.Crew.Request(0, run: true);
            plant.Crew.Request(1, run: true);
            Run(plant, minutes);
            return (plant.Report(0)!.Value.Mode, plant.Report(1)!.Value.IsFaulted);
        }

        Assert.Equal([(UnitMode.Off, false), (UnitMode.Auto, true), (UnitMode.Auto, true), (UnitMode.Auto, false)], [After(1), After(1), After(7), After(1)]);
        plant.Crew.Request(0, run: false);
        Assert.Equal((2, 10, 1), (plant.Crew.Starts, plant.Station.StartCost, plant.Crew.BrokenTimers));
    }

    [Fact]
    public void Reserve_BatteryNearlyEmptyUnderACloudRisk_IsCountedShort()
    {
        // 0.05 MWh lasts ten minutes at 0.3 MW. Draining at 0.1 MW, the spare falls under 0.1 MW once 0.033 MWh are left.
        SimulatedPlant plant = Start(Fleet(Battery("\"formsGrid\":true,\"initialSocShare\":0.15,") + Solar("\"dropShare\":0.5,")), [0.3], [0.2]);

        Run(plant, minutes: 20);

        Assert.Equal(10, plant.Station.ShortOfReserveMinutes);
    }

    [Theory]
    [InlineData("""{"at":"0:00","do":"grid-outage"}""", "the case has no grid")]
    [InlineData("""{"at":"0:00","do":"cloud","unit":"G","share":1}""", "\"G\" is a unit, and this event is for a renewable")]
    [InlineData("""{"at":"0:00","do":"manual","unit":"Solar"}""", "\"Solar\" is a renewable")]
    public void Scenario_EventForWhatThePlantLacks_IsRefused(string events, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Start(Fleet(Solar(), Set()), [0.3], [0], events)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData(false, new[] { 1, 1, 2, 3, 3 })]
    [InlineData(true, new[] { 1, 1, 3, 3, 3 })]
    public void Replay_TwoRows_AreJoinedAtTheirMidpointsOrHeld(bool isStepped, int[] expected)
    {
        var replay = new Replay(60, [1, 3]) { IsStepped = isStepped };
        int[] times = [0, 1800, 3600, 5400, 7000];

        Assert.Equal(expected.Select(mw => (double)mw), times.Select(seconds => replay.At(replay.LoadMw, seconds)));
    }

    private static SimulatedPlant Start(Fleet fleet, double[] hourlyLoadMw, double[]? hourlySunMw = null, string events = "")
    {
        var usual = new Scenario { Replay = new Replay(60, hourlyLoadMw) { AvailableMw = hourlySunMw is null ? [] : [hourlySunMw], IsStepped = true }, MeterNoiseShare = 0, LagS = 0 };
        return new SimulatedPlant(fleet, new ScenarioFile(System.Text.Encoding.UTF8.GetBytes($$"""{"format":1,"events":[{{events}}]}"""), "test").For(fleet, usual), seed: 1);
    }

    private static void Run(SimulatedPlant plant, int minutes) => Enumerable.Range(0, minutes).ToList().ForEach(_ => plant.Advance(60));

    private static double[] Outputs(SimulatedPlant plant) => [.. Enumerable.Range(0, plant.Fleet.ResourceCount).Select(index => Math.Round(plant.Station.OutputMw(index), 6))];
}
