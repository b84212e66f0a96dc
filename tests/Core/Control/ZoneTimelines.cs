using static Basepoint.Tests.Control.TwoUnitPlant;

namespace Basepoint.Tests.Control;

public sealed class ZoneTimelinesOnADesktop() : ZoneTimelines(DesktopSlice);

public sealed class ZoneTimelinesOnABoard() : ZoneTimelines(BoardSlice);

public abstract class ZoneTimelines(int slice)
{
    private const string Zone120To140 = """ "zonesMw": [[120, 140]], """;
    private const string TenMwOfReserve = """ "maxReserveMw": 10, """;

    [Theory]
    [InlineData("auto")]
    [InlineData("gwo")]
    [InlineData("mfo-bat")]
    public void OptimumInsideAZone_TakesTheCheaperEdge(string solver) =>
        new TwoUnitPlant(slice, 160, 10, a: Zone140To160, with: settings => settings.Solver = solver)
            .Demand(170).Cycle(20).Expect(140, 30).ExpectCost(2124).ExpectLimits("zone", null);

    [Theory]
    [InlineData("")]
    [InlineData(OneMwACycle)]
    public void Crossing_GoesAtFullRampAndKeepsTheBalance(string b)
    {
        var plant = new TwoUnitPlant(slice, 140, 60, OneMwACycle + Zone140To160, b);
        for (int cycle = 1; cycle < 20; cycle++)
        {
            plant.Cycle().Expect(140 + cycle, 60 - cycle).ExpectStates("crossing", "auto").ExpectStatus("ok");
        }

        plant.Cycle().Expect(160, 40).ExpectStates("auto", "auto");
        plant.Cycle(7).Expect(166.667, 33.333);
    }

    [Fact]
    public void Crossing_DoesNotTurnBackWhenTheDemandDoes()
    {
        var plant = new TwoUnitPlant(slice, 140, 60, OneMwACycle + Zone140To160, with: settings => settings.DwellS = 0).Cycle(5);
        plant.Demand(160).Cycle(5).Expect(150, 10).ExpectStatus("ok");
        plant.Cycle(10).Expect(160, 10).ExpectStatus("unmet", "zone", -10);
        plant.Cycle(30).Expect(140, 20).ExpectStatus("ok");
    }

    [Fact]
    public void Crossing_ThatTheOthersCannotMakeUpFor_IsNotBegun() =>
        new TwoUnitPlant(slice, 140, 60, OneMwACycle + Zone140To160, """ "rampDownMwPerH": 100, """).Cycle(200).Expect(140, 60).ExpectStatus("ok");

    [Fact]
    public void Crossing_RefusedWhileTheUnitsCatchUp_IsMadeWithoutWaitingForADwell() =>
        new TwoUnitPlant(slice, 140, 70, OneMwACycle + Zone140To160, OneMwACycle, settings => settings.DwellS = 3000)
            .Cycle().Expect(139, 69).Cycle(70).Expect(166.667, 33.333);

    [Fact]
    public void Crossing_ThatTheBalanceNeeds_IgnoresTheDwell()
    {
        var plant = new TwoUnitPlant(slice, 160, 10, a: Zone140To160).Demand(170).ExpectOncePlanned(140, 30);
        plant.Demand(260).Cycle().ExpectStatus("ok").Cycle().Expect(200, 60);
    }

    [Fact]
    public void Crossing_ThatTheBalanceNeeds_IsMadeEvenIfTheOthersLag()
    {
        var plant = new TwoUnitPlant(slice, 160, 10, Zone140To160, OneMwACycle).Demand(168);
        plant.Cycle().Expect(140, 11).ExpectStatus("unmet", "zone", 17);
        plant.Cycle(17).Expect(140, 28).ExpectStatus("ok");
    }

    [Theory]
    [InlineData("", 166.667)]
    [InlineData(OneMwACycle, 115)]
    public void Crossing_WhileTheOthersCannotHoldTheReserve_IsMadeOnlyInOneStep(string ramp, double aMw) =>
        new TwoUnitPlant(slice, 110, 90, ramp + Zone120To140, TenMwOfReserve, settings => settings.ReserveMw = 15)
            .Cycle(100).Expect(aMw, Math.Round(200 - aMw, 3)).ExpectStatus("ok");

    [Fact]
    public void Crossing_ForEconomy_IsNotBegunWhileTheReserveIsBeingRestored()
    {
        var plant = new TwoUnitPlant(slice, 118, 82, OneMwACycle + Zone120To140, TenMwOfReserve, settings => (settings.ReserveMw, settings.DwellS) = (12, 0));
        plant.Cycle(5).Expect(118, 82).Command(settings => settings.ReserveMw = 19);
        plant.Cycle(7).Expect(111, 89).ExpectStatus("ok");
        plant.Cycle(100).Expect(111, 89);
        Assert.InRange(plant.Outcome.Gap, 0.03, 0.04);
    }

    [Fact]
    public void Crossings_ForEconomyUnderNoise_GoOneAtATime()
    {
        const string Dear = OneMwACycle + Zone140To160 + """ "minMw": 130, "maxMw": 200, "fuels": [{ "fromMw": 130, "toMw": 200, "cost": { "c1": 10 } }] """;
        const string Other = """ "rampUpMwPerH": 900, "minMw": 50, "maxMw": 200, "fuels": [{ "fromMw": 50, "toMw": 200, "cost": { "c1": 20 } }] """;
        var plant = new TwoUnitPlant(slice, $$"""{ "id": "A", {{Dear}} }, { "id": "B", {{Dear}} }, { "id": "C", {{Other}} }""", [160, 160, 50]);
        for (int cycle = 0; cycle < 150; cycle++)
        {
            if (cycle == 50)
            {
                plant.Command(settings => settings.SetCostFactor(2, 0.1));
            }

            plant.Demand(370.4 + (0.4 * (1 - (2 * (cycle % 2))))).Cycle().ExpectStatus("ok");
        }

        plant.Expect(130, 130);
    }

    [Fact]
    public void ChangeOfSide_WaitsForTheDwell()
    {
        var plant = new TwoUnitPlant(slice, 160, 10, a: Zone140To160).Demand(170).ExpectOncePlanned(140, 30);
        plant.Demand(200).Cycle(29).Expect(140, 60);
        plant.ExpectOncePlanned(166.667, 33.333);
    }

    [Fact]
    public void ChangeOfSide_NeedsTheMinimumSaving()
    {
        var plant = new TwoUnitPlant(slice, 160, 10, a: Zone140To160, with: settings => settings.MinSavingShare = 0.002).Demand(170);
        plant.Cycle(100).Expect(160, 10);
        Assert.Equal(4 / 2128.0, plant.Outcome.Gap, 1e-6);
        plant.Command(settings => settings.MinSavingShare = 0.0018).Cycle(3).ExpectOncePlanned(140, 30);
    }

    [Fact]
    public void UnitFoundInside_LeavesByAnEdge()
    {
        var plant = new TwoUnitPlant(slice, 143, 27, OneMwACycle + Zone140To160).Demand(170);
        plant.Cycle().Expect(142, 28).ExpectStates("crossing", "auto");
        plant.Cycle(50).Expect(140, 30).ExpectStates("auto", "auto");
    }

    [Fact]
    public void DerateIntoAZone_EndsOnItsLowerEdge()
    {
        var plant = new TwoUnitPlant(slice, 165, 35, OneMwACycle + Zone140To160);
        plant.A.MaxMw = 150;
        plant.Cycle(25).Expect(140, 60).ExpectLimits("zone", null);
    }

    [Fact]
    public void DemandThatOnlyAZoneCouldMeet_IsUnmetAndRests()
    {
        var plant = new TwoUnitPlant(slice, 140, 10, OneMwACycle + Zone140To160).Demand(155);
        plant.B.Mode = Basepoint.Control.Inputs.UnitMode.Manual;
        plant.Cycle(100).Expect(140, null).ExpectStatus("unmet", "zone", 5);
        Assert.Equal(0, plant.Rig.Referee.TravelMw);
    }

    [Theory]
    [InlineData("160.1, 170.2", 195, 160.1)]
    [InlineData("160.1, 170.2", 204, 170.2)]
    [InlineData("160.1000006, 170.2000004", 195, 160.1)]
    [InlineData("160.1000006, 170.2000004", 204, 170.200001)]
    public void SetpointOnAnEdge_IsNotRoundedIntoTheZone(string zone, double demandMw, double expectedMw) =>
        Assert.Equal(expectedMw, new TwoUnitPlant(slice, a: $""" "zonesMw": [[{zone}]], """).Demand(demandMw).Cycle(5).Outcome.SetpointMw[0]);
}
