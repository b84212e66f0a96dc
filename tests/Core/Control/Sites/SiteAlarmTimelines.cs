using Basepoint.Control.Inputs;
using Basepoint.Control.Reporting;

namespace Basepoint.Tests.Control.Sites;

public sealed class SiteAlarmTimelines
{
    private const int Battery = 1;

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
