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

    [Fact]
    public void Battery_MarkedOffButDelivering_IsAlarmedOnceThatLasts()
    {
        SiteRig rig = Island(0.8, socShare: 0.5);
        rig.Settings.UnitMode[Battery] = UnitMode.Off;
        rig.Apply();

        Assert.Equal(0, rig.Cycle().Outcome.UnitAlarms[Battery]);
        Assert.Equal(Alarm.OffButProducing, rig.RunMinutes(2).Outcome.UnitAlarms[Battery]);
    }

    [Fact]
    public void Plant_WithNothingToFormItsGrid_IsUnmetAtOnce()
    {
        SiteRig rig = Island(0.2, socShare: 0.5);

        rig.Loop.Inbox.SetTelemetry(0, 0, UnitMode.Off, (long)(rig.Minutes * 60000));
        rig.Loop.Inbox.SetTelemetry(Battery, 0, UnitMode.Auto, (long)(rig.Minutes * 60000));
        rig.Loop.Freeze((long)(rig.Minutes * 60000));
        rig.Loop.Decide();

        Assert.Equal((CycleStatus.Unmet, 0.2), (rig.Outcome.Status, rig.Outcome.ShortfallMw));
    }

    private static SiteRig Island(double loadMw, double socShare)
    {
        var rig = new SiteRig(Cases.FromJson(SiteCases.Island), isBoard: true) { LoadMw = loadMw, MovesCharge = false };
        rig.SocShare[Battery] = socShare;
        return rig.Cycle(30);
    }
}
