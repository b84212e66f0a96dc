using Basepoint.Control.Inputs;
using Basepoint.Control.Reporting;
using Basepoint.Control.Resources;

namespace Basepoint.Tests.Control.Sites;

public sealed class SiteAlarmTimelines
{
    private const int Battery = 1;
    private const int Solar = 2;

    [Theory]
    [InlineData(0.8, Alarm.Tripped)]
    [InlineData(0.1, 0)]
    public void Battery_GoesOff_HasTrippedOnlyIfItCarriedLoad(double loadMw, int alarm)
    {
        SiteRig rig = Island(loadMw, socShare: loadMw > 0.5 ? 0.5 : 0.9);

        (rig.IsOn[Battery], rig.OutputMw[Battery]) = (false, 0);
        Assert.Equal(alarm, rig.Cycle(3).Outcome.UnitAlarms[Battery]);

        rig.Settings.UnitMode[Battery] = UnitMode.Off;
        rig.Apply();
        Assert.Equal(0, rig.Cycle().Outcome.UnitAlarms[Battery]);
    }

    [Theory]
    [InlineData(UnitMode.Off, 0.2, Alarm.OffButProducing)]
    [InlineData(UnitMode.Manual, 0.4, Alarm.Overload)]
    [InlineData(UnitMode.Manual, -0.4, Alarm.Overload)]
    [InlineData(UnitMode.Manual, 0.3, 0)]
    public void Battery_WhoseMeterIsWrong_IsAlarmedOnceThatLasts(byte mode, double meterMw, int alarm)
    {
        SiteRig rig = Island(0.1, socShare: 0.9);

        int[] alarms = [.. Enumerable.Range(0, 60).Select(cycle => Report(rig, cycle, UnitMode.Auto, 0.1, mode, meterMw).UnitAlarms[Battery])];

        Assert.Equal((0, alarm), (alarms[0], alarms[^1]));
    }

    [Fact]
    public void Plant_WithNothingToFormItsGrid_IsUnmetAtOnce()
    {
        Outcome outcome = Report(Island(0.2, socShare: 0.5), 0, UnitMode.Off, 0, UnitMode.Auto, 0);

        Assert.Equal((CycleStatus.Unmet, 0.2), (outcome.Status, outcome.ShortfallMw));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.1, Alarm.NotFollowing)]
    public void Set_WhoseGovernorTrailsARisingLoad_IsBlamedOnlyForMoreThanThat(double errorMw, int alarm)
    {
        var rig = new SiteRig(Cases.FromJson(SiteCases.Case(SiteCases.Unit("G", 0.1, 0.9, 20, 300), SiteCases.Solar)), isBoard: false, cycleMs: 10_000) { LoadMw = 0.2 };
        rig.Cycle(3).IsSilent[0] = true;

        for (int cycle = 0; cycle < 4; cycle++)
        {
            rig.LoadMw += 0.04;
            rig.Loop.Inbox.SetTelemetry(0, rig.LoadMw + errorMw, UnitMode.Auto, (long)Math.Round(rig.Minutes * 60000));
            rig.Cycle();
        }

        Assert.Equal(alarm, rig.Outcome.UnitAlarms[0]);
    }

    [Fact]
    public void Grid_LostBehindAMeterOfPowerAlone_IslandsThePlantUntilPowerFlowsAgain()
    {
        const int Grid = 2;
        string fleet = SiteCases.Case(SiteCases.Set("G", runs: false), SiteCases.Battery("\"formsGrid\":true,\"wearCostPerMwh\":200,"), SiteCases.Grid("\"importPricePerMwh\":100,"));
        var rig = new SiteRig(Cases.FromJson(fleet), isBoard: false, cycleMs: 10_000) { LoadMw = 0.25, HidesBreaker = true };
        bool IsIslanded() => (rig.Outcome.Alarms & Alarm.Islanded) != 0;
        rig.RunMinutes(5, () => Assert.False(IsIslanded()));

        rig.IsOn[Grid] = false;
        rig.RunMinutes(1).RunMinutes(180, () => Assert.True(IsIslanded()));
        Assert.Equal(0, rig.UnservedMwh);

        (rig.IsOn[Grid], rig.LoadMw) = (true, 0.27);
        rig.Cycle().RunMinutes(5, () => Assert.False(IsIslanded()));
    }

    [Fact]
    public void Grid_ThatIsLeftNothingToCarry_IsNotTakenForLost()
    {
        var rig = new SiteRig(Cases.FromJson(SiteCases.Case("", SiteCases.Battery(), SiteCases.Grid())), isBoard: false) { LoadMw = 0.2, HidesBreaker = true };
        rig.Forecast(SiteCases.Prices(DateTimeOffset.FromUnixTimeMilliseconds(SiteRig.MondayMs), 200, 20));

        rig.RunMinutes(5, () => Assert.False(rig.Site.Grid!.IsIslanded));

        Assert.Equal(0, rig.OutputMw[1], 1e-6);
    }

    [Theory]
    [InlineData(Battery, 0.5, 0.3, true)]
    [InlineData(Battery, 0.5, 0.31, false)]
    [InlineData(Battery, 0.5, double.NaN, false)]
    [InlineData(Battery, 0.1, 0.01, false)]
    [InlineData(Battery, 0.05, -0.3, true)]
    [InlineData(Battery, 0.9, -0.01, false)]
    [InlineData(Solar, 0.5, -0.01, false)]
    [InlineData(Solar, 0.5, 0.61, false)]
    public void Setpoint_BeyondAResourcesLimits_FailsTheFinalCheckAndBecomesZero(int index, double socShare, double outputMw, bool passes)
    {
        LiveResource resource = Island(0.3, socShare).Site.Resources[index - 1];

        resource.OutputMw = outputMw;

        Assert.Equal((passes, passes ? outputMw : 0), (resource.Conclude(new OfferBook([], null!) { UnusedRenewableMw = 1 }), resource.SetpointMw));
    }

    [Fact]
    public void Cycle_WhoseBatteryFailsTheFinalCheck_HoldsAndSaysSo()
    {
        SiteRig rig = Island(0.3, socShare: 0.5);

        rig.Site.Resources[0].OutputMw = double.NaN;
        rig.Site.Settle();
        rig.Outcome.Conclude(null);

        Assert.Equal((CycleStatus.Holding, 0), (rig.Outcome.Status, rig.Outcome.SentMw(Battery)));
    }

    /// <summary>A cycle on meters that the rig's own plant would not give.</summary>
    private static Outcome Report(SiteRig rig, int cycle, byte setMode, double setMw, byte batteryMode, double batteryMw)
    {
        long nowMs = (long)(rig.Minutes * 60000) + ((long)cycle * rig.Settings.CycleMs);
        rig.Loop.Inbox.SetTelemetry(0, setMw, setMode, nowMs);
        rig.Loop.Inbox.SetTelemetry(Battery, batteryMw, batteryMode, nowMs);
        rig.Loop.Freeze(nowMs);
        rig.Loop.Decide();
        return rig.Outcome;
    }

    private static SiteRig Island(double loadMw, double socShare)
    {
        var rig = new SiteRig(Cases.FromJson(SiteCases.Island), isBoard: true) { LoadMw = loadMw, MovesCharge = false };
        rig.SocShare[Battery] = socShare;
        return rig.Cycle(30);
    }
}
