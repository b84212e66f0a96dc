using Basepoint.Model;
using Basepoint.Plant.Physics;
using Basepoint.Plant.Scenarios;

namespace Basepoint.Tests.Plant;

/// <summary>Following the advice does not cost load that the plant would have served with every set running.</summary>
public sealed class SafeAdviceTests
{
    private const int CycleS = 10;
    private const int DesktopSlice = 50_000;

    public static TheoryData<int> Paths => [DesktopSlice, 0];

    // Without a swing unit nothing takes up a set's unloading, which the loop hears of a cycle late. That much more is allowed there.
    [Theory]
    [MemberData(nameof(Paths))]
    public void GeneratedSites_OnAdvice_LoseHardlyMoreLoadThanWithEverySetRunning(int slice)
    {
        int stops = 0;
        Assert.All(Enumerable.Range(slice == 0 ? 0 : 1000, 100), seed =>
        {
            (Fleet fleet, Scenario scenario) = GeneratedSite.Of(seed, hours: 2);
            WiredPlant advised = Run(fleet, scenario, slice);
            double allowedShare = 1e-4 + (scenario.Events.Count > 0 ? 0 : advised.StoppedMw * CycleS / 3600 / advised.Plant.Station.DemandMwh);
            stops += advised.Plant.Crew.Stops;

            Assert.Equal((0, 0), (advised.Plant.Crew.BrokenTimers, advised.Plant.ViolationCount));
            if (UnservedShare(advised) > allowedShare)
            {
                Assert.InRange(UnservedShare(advised) - UnservedShare(Run(fleet, scenario, slice, followsAdvice: false)), -1, allowedShare);
            }
        });
        Assert.InRange(stops, 130, 400);
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void SetUnloadingInManual_IsNoCapacityForASecondStop(int slice)
    {
        WiredPlant site = Run(Sets((0.4, 0.5), (0.4, 0.5), (0.4, 0.5), (0.4, 0.5)), new Scenario { Hours = 1, HourlyLoadMw = [0.9] }, slice);

        Assert.Equal((1, 0), (site.Plant.Crew.Stops, site.Plant.Crew.Starts));
        Assert.InRange(UnservedShare(site), 0, 3e-4);
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void UnitsThatTakeHoursToUnload_LoseNoLoad(int slice)
    {
        Fleet fleet = Cases.Load("dynamic-10");
        Array.Fill(fleet.MayStop, true);

        WiredPlant site = Run(fleet, new Scenario { Hours = 8, HourlyLoadMw = [1500] }, slice);

        Assert.InRange(site.Plant.Crew.Stops, 1, 6);
        Assert.InRange(UnservedShare(site), 0, 5e-4);
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void QuickSetAmongSlowOnes_IsNotStopped(int slice)
    {
        Fleet fleet = Sets((1, 0.02), (1, 0.02), (1, 2));
        fleet.MayStop[0] = fleet.MayStop[1] = false;
        var scenario = new Scenario { Hours = 1, HourlyLoadMw = [1.5] };

        Assert.Equal(0, Run(fleet, scenario, slice).Plant.Crew.Stops);
        fleet.RampDownMwPerH[2] = fleet.RampDownMwPerH[0];
        Assert.Equal(1, Run(fleet, scenario, slice).Plant.Crew.Stops);
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void LoadUnderTheMinimums_GivesUpTheReserveForTheBalance(int slice)
    {
        Fleet fleet = Sets((0.5, 1.2), (0.5, 1.2), (0.35, 1.2), (0.2, 1.2));
        (fleet.ReserveMw, fleet.MinRunMinutes) = (0.5, [30, 30, 30, 20]);

        WiredPlant site = Run(fleet, new Scenario { Hours = 2, HourlyLoadMw = [0.2] }, slice);

        Assert.Equal([UnitMode.Off, UnitMode.Off, UnitMode.Auto, UnitMode.Auto], site.Plant.Station.Units.Select(unit => unit.Mode));
        Assert.Equal((0, "reserve"), (site.Loop.Outcome.ShortfallMw, site.Loop.Outcome.Reason));
        Assert.Equal(0, site.Plant.Crew.Starts);
    }

    /// <summary>Sets that may stop, with a minimum of 30% and ramps as a share of their size each minute.</summary>
    private static Fleet Sets(params (double MaxMw, double Ramp)[] sets) => Cases.FromJson($$"""{"format":1,"name":"sets","units":[{{string.Join(',', sets.Select((set, index) =>
        FormattableString.Invariant($$$"""
        {"id":"G{{{index}}}","minMw":{{{0.3 * set.MaxMw}}},"maxMw":{{{set.MaxMw}}},"rampUpMwPerH":{{{60 * set.Ramp * set.MaxMw}}},"rampDownMwPerH":{{{60 * set.Ramp * set.MaxMw}}},
         "mayStop":true,"minRestMinutes":10,"fuels":[{"fromMw":0,"toMw":{{{set.MaxMw}}},"cost":{"c0":{{{40 * set.MaxMw}}},"c1":370,"c2":20}}]}
        """)))}}]}""");

    private static double UnservedShare(WiredPlant wired) => wired.Plant.Station.UnservedMwh / wired.Plant.Station.DemandMwh;

    private static WiredPlant Run(Fleet fleet, Scenario scenario, int slice, bool followsAdvice = true)
    {
        var wired = new WiredPlant(fleet, scenario, "auto", slice, CycleS);
        while (wired.Plant.NowS < scenario.Hours * 3600)
        {
            wired.Dispatch();
            if (followsAdvice)
            {
                wired.FollowAdvice();
            }

            wired.Plant.Advance(CycleS);
        }

        return wired;
    }
}
