using Basepoint.Control.Inputs;
using Basepoint.Control.Reporting;

namespace Basepoint.Tests.Control.Sites;

/// <summary>Cycles of hybrid plants that are worked out by hand, on a board's scheduling and a desktop's, under each solver.</summary>
public sealed class WorkedCycleTimelines
{
    private static readonly DateTimeOffset Start = DateTimeOffset.FromUnixTimeMilliseconds(SiteRig.MondayMs);

    public static TheoryData<bool, string> Paths => new() { { true, "auto" }, { false, "auto" }, { true, "gwo" }, { false, "gwo" }, { true, "mfo-bat" }, { false, "mfo-bat" } };

    [Theory]
    [MemberData(nameof(Paths))]
    public void Island_SunToSpare_IsStoredBeforeItIsCurtailed(bool isBoard, string solver) => Expect(Settled(SiteCases.Island, isBoard, solver, 0.3, 0.6, 0.5), 0.1, -0.3, 0.5);

    [Theory]
    [MemberData(nameof(Paths))]
    public void Island_FullBattery_CurtailsToKeepTheMinimum(bool isBoard, string solver) => Expect(Settled(SiteCases.Island, isBoard, solver, 0.3, 0.6, 0.9), 0.1, 0, 0.2);

    [Theory]
    [MemberData(nameof(Paths))]
    public void Island_HighLoad_TakesAllOfBoth(bool isBoard, string solver) => Expect(Settled(SiteCases.Island, isBoard, solver, 0.8, 0, 0.5), 0.5, 0.3);

    [Theory]
    [MemberData(nameof(Paths))]
    public void Island_EmptyBattery_IsUnmet(bool isBoard, string solver) => Assert.All([0.1, 0.05], soc =>
    {
        SiteRig rig = Settled(SiteCases.Island, isBoard, solver, 0.7, 0, soc);

        Expect(rig, 0.5, 0);
        Assert.Equal((CycleStatus.Unmet, "capacity", 0.2), (rig.Outcome.Status, rig.Outcome.Reason, Math.Round(rig.Outcome.ShortfallMw, 6)));
    });

    [Theory]
    [MemberData(nameof(Paths))]
    public void Island_SilentBattery_CountsAtItsLastReadingWithoutReserve(bool isBoard, string solver)
    {
        SiteRig rig = Settled(SiteCases.Island, isBoard, solver, 0.3, 0.6, 0.9);

        rig.IsSilent[1] = true;
        rig.Cycle(20);

        Expect(rig, 0.1, null, 0.2);
        Assert.Equal((0.4, Alarm.Stale), (Math.Round(rig.Outcome.ReserveAvailableMw, 6), rig.Outcome.UnitAlarms[1]));
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void Grid_CheapHourBeforeDearOnes_Charges(bool isBoard, string solver) => Expect(Settled(SiteCases.OnGrid, isBoard, solver, 0.3, 0, 0.5, SiteCases.Prices(Start, 20, 200)), -0.3);

    [Theory]
    [MemberData(nameof(Paths))]
    public void Grid_DearHourBeforeCheapOnes_DischargesAndExportsNothing(bool isBoard, string solver)
    {
        SiteRig rig = Settled(SiteCases.OnGrid, isBoard, solver, 0.2, 0, 0.5, SiteCases.Prices(Start, 200, 20));
        Expect(rig, 0.2);

        rig.LoadMw = 0.3;
        Expect(rig.Cycle(), 0.3);
        Assert.Equal(0, rig.OutputMw[2], 6);
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void Grid_NegativePrice_CurtailsAndCharges(bool isBoard, string solver) => Expect(Settled(SiteCases.OnGrid, isBoard, solver, 0.3, 0.6, 0.5, SiteCases.Prices(Start, -50, 100)), -0.3, 0);

    [Theory]
    [MemberData(nameof(Paths))]
    public void Grid_BesideACurvedUnit_SharesAtEqualPrice(bool isBoard, string solver) =>
        Expect(Settled(SiteCases.Case(SiteCases.Unit("G", 0.1, 0.5, 0, 100, c2: 100), SiteCases.Grid("\"importPricePerMwh\":160,")), isBoard, solver, 0.8, 0, 0), 0.3);

    [Fact]
    public void Grid_BesideAUnitWhoseFuelIsAnnouncedCheaper_GivesWayToIt()
    {
        string fleet = SiteCases.Case(SiteCases.Unit("G", 0.1, 0.5, 0, 100, c2: 100), SiteCases.Grid("\"importPricePerMwh\":90,"));

        Expect(Settled(fleet, isBoard: false, "auto", 0.8, 0, 0, """{"start":"2030-01-07T00:00Z","intervalMinutes":60,"G.costFactor":[0.5]}"""), 0.4);
    }

    [Fact]
    public void Renewable_ThatDoesNotSayWhatIsAvailable_IsLetRiseToIt()
    {
        SiteRig rig = Settled(SiteCases.Island, isBoard: true, "auto", 0.3, 0.6, 0.9);
        rig.HidesReading[2] = true;
        Expect(rig.Cycle(20), 0.1, 0, 0.2);

        (rig.LoadMw, rig.AvailableMw[2]) = (0.6, 0.45);
        rig.Cycle(3);

        Assert.Equal((0.45, 0.0), (Math.Round(rig.OutputMw[2], 6), rig.UnservedMw));
    }

    [Fact]
    public void Battery_ThatFormsTheGrid_IsNotFilledToTheBrim()
    {
        var rig = new SiteRig(Cases.FromJson(SiteCases.Case(SiteCases.Set("A", runs: true), SiteCases.Battery("\"formsGrid\":true,"), SiteCases.Solar)), isBoard: false, 10_000) { LoadMw = 0.2 };
        rig.AvailableMw[2] = 0.6;

        rig.RunMinutes(240);

        Assert.False(rig.IsOn[0]);
        Assert.Equal(0.88, rig.SocShare[1], 3);
        Assert.Equal(0.2, rig.Outcome.SentMw(2), 3);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Battery_WithADeadChargeMeter_IsToldToRest(bool isFrozen)
    {
        var rig = new SiteRig(Cases.FromJson(SiteCases.Island), isBoard: true, 10_000) { LoadMw = 0.8, MovesCharge = !isFrozen };
        rig.Cycle(2).HidesReading[1] = !isFrozen;

        rig.RunMinutes(isFrozen ? 32 : 1);

        Assert.Equal((UnitState.Stale, true, 0.0), (rig.Site.Batteries[0].State, rig.Outcome.IsSent(1), rig.Outcome.SentMw(1)));
    }

    [Fact]
    public void Battery_BesideASlowUnit_MakesUpWhatTheRampLeaves()
    {
        string slow = SiteCases.Unit("G", 0.1, 0.5, 20, 300, "\"rampUpMwPerH\":18,\"rampDownMwPerH\":18,");
        SiteRig rig = Settled(SiteCases.Case(slow, SiteCases.Battery("\"wearCostPerMwh\":500,")), isBoard: true, "auto", 0.2, 0, 0.9);
        Expect(rig, 0.2, 0);

        rig.LoadMw = 0.4;

        Expect(rig.Cycle(), 0.21, 0.19);
        Assert.Equal(CycleStatus.Ok, rig.Outcome.Status);
        Expect(rig.Cycle(20), 0.4, 0);
    }

    [Fact]
    public void Grid_AboveItsPaidPeak_IsShavedByTheBattery()
    {
        string fleet = SiteCases.Case("", SiteCases.Battery(), SiteCases.Grid("\"importPricePerMwh\":100,\"peakPricePerMw\":10000,\"paidPeakMw\":0.5,"));
        var rig = new SiteRig(Cases.FromJson(fleet), isBoard: false, 10_000) { LoadMw = 0.7 };

        rig.RunMinutes(90, () => Assert.InRange(rig.OutputMw[1], 0, 0.5 + 1e-6));

        Assert.Equal(0.5, rig.Site.Grid!.PeakMw, 2);
    }

    [Fact]
    public void Grid_WhenThePlanForeseesMorePeaksThanTheBatteryCanShave_IsStillShavedNow()
    {
        string fleet = SiteCases.Case("", SiteCases.Battery("\"dischargeEfficiency\":0.9,"), SiteCases.Grid("\"importPricePerMwh\":100,\"peakPricePerMw\":10000,\"paidPeakMw\":0.5,"));

        Expect(Settled(fleet, isBoard: false, "auto", 0.8, 0, 0.5), 0.3);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Units_WhenAForecastMakesOneDearer_ShareTheLoadAnew(bool isBoard)
    {
        string fleet = SiteCases.Case(SiteCases.Unit("A", 0.1, 0.5, 20, 300) + "," + SiteCases.Unit("B", 0.1, 0.5, 20, 330), SiteCases.Solar);
        SiteRig rig = Settled(fleet, isBoard, "auto", 0.6, 0, 0, $$"""{"start":"{{Start.UtcDateTime:O}}","intervalMinutes":10,"A.costFactor":[1,2]}""");
        Expect(rig, 0.5, 0.1);

        Expect(rig.RunMinutes(12), 0.1, 0.5);
        Assert.Equal((2 * 50) + 185, rig.Outcome.FuelCost, 1e-3);
    }

    [Fact]
    public void Plan_OnTheFirstNoon_ExpectsNoSunAtNight()
    {
        var rig = new SiteRig(Cases.FromJson(SiteCases.Island), isBoard: false) { LoadMw = 0.4, EpochMs = SiteRig.MondayMs + (12 * 3_600_000) };
        rig.AvailableMw[2] = 0.6;

        Basepoint.Horizon.DayPlan.Outlook outlook = rig.Cycle().Horizon.Plan!.Outlook;

        double[] sunMw = [.. outlook.AvailableMw.Where((_, interval) => outlook.Minutes.Take(interval).Sum() >= 8 * 60).Select(mw => (double)mw)];
        Assert.Equal((0.6, 0), (Math.Round(outlook.AvailableMw[0], 1), sunMw.Max()));
    }

    private static SiteRig Settled(string fleet, bool isBoard, string solver, double loadMw, double sunMw, double soc, string? forecast = null)
    {
        var rig = new SiteRig(Cases.FromJson(fleet), isBoard, solver: solver) { LoadMw = loadMw, MovesCharge = false };
        Array.Fill(rig.AvailableMw, sunMw);
        Array.Fill(rig.SocShare, soc);
        Assert.Null(forecast == null ? null : rig.Forecast(forecast));
        return rig.Cycle(isBoard ? 100 : 1);
    }

    /// <summary>The setpoints of the first resources, with null for none.</summary>
    private static void Expect(SiteRig rig, params double?[] setpointsMw) =>
        Assert.Equal(setpointsMw, setpointsMw.Select((_, index) => rig.Outcome.IsSent(index) ? Math.Round(rig.Outcome.SentMw(index), 4) + 0 : (double?)null));
}
