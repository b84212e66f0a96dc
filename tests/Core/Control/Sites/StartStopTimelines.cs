using Basepoint.Control.Inputs;
using Basepoint.Control.Reporting;
using static Basepoint.Tests.Support.SiteCases;

namespace Basepoint.Tests.Control.Sites;

/// <summary>Commanded starts and stops, on a board's scheduling and a desktop's. A, B and C are equal sets of 0.15 to 0.5 MW.</summary>
public sealed class StartStopTimelines
{
    public static TheoryData<bool> Paths => [true, false];

    [Theory]
    [MemberData(nameof(Paths))]
    public void Start_UnderARisingLoad_ComesInTimeForItsDelay(bool isBoard)
    {
        SiteRig rig = Rig(isBoard, 0.3, Case($"{Set("A", true)},{Set("B", false, "\"startDelayS\":180,")}"));

        rig.RunMinutes(60, () => rig.LoadMw += 0.4 / 360);

        Assert.Equal((1, 0.0), (rig.Starts, rig.UnservedMwh));
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void Start_BeforeTheBatteryIsEmpty_LosesNoLoadWhateverTheForecast(bool isBoard)
    {
        SiteRig rig = Rig(isBoard, 0.25, Case(Set("A", false, "\"startDelayS\":300,"), Battery("\"formsGrid\":true,"), Solar, "\"reserveMinutes\":0"));
        Assert.Null(rig.Forecast("""{"start":"2030-01-07T00:00Z","intervalMinutes":1440,"Solar":[0.6],"load":[0]}"""));

        rig.RunMinutes(180, () => Assert.True(rig.IsOn[0] || rig.SocShare[1] > 0.105));

        Assert.Equal((true, 0.0), (rig.Starts > 0, rig.UnservedMwh));
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void Start_ThatFails_LocksTheSetOutAndCallsTheNext(bool isBoard)
    {
        SiteRig rig = Rig(isBoard, 0.7, Case($"{Set("A", true)},{Set("B", false)},{Set("C", false, "\"runHours\":10,")}"));
        rig.FailsToStart[1] = true;

        Assert.Equal(RunRequest.Run, rig.Cycle().Outcome.Run(1));
        rig.RunMinutes(4);

        Assert.Equal([true, false, true], rig.IsOn);
        Assert.Equal((RunRequest.Stop, Alarm.FailedStart | Alarm.LockedOut), (rig.Outcome.Run(1), rig.Outcome.UnitAlarms[1]));
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void Trip_LocksTheSetOutUntilItIsCleared(bool isBoard)
    {
        SiteRig rig = Rig(isBoard, 0.7, Case($"{Set("A", true)},{Set("B", true)}")).Cycle(3);

        rig.IsOn[1] = false;
        rig.RunMinutes(30, () => Assert.Equal(RunRequest.Stop, rig.Outcome.Run(1)));
        Assert.Equal(AdviceList.Start, rig.Outcome.Advice!.Action[1]);

        rig.Horizon.Roster.ClearLockOut(1);
        Assert.True(rig.RunMinutes(2).IsOn[1]);
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void Stop_OfOneOfThree_UnloadsItFirstAndTakesNoSecond(bool isBoard)
    {
        const string Slow = "\"rampDownMwPerH\":1.8,\"rampUpMwPerH\":3.6,";
        SiteRig rig = Rig(isBoard, 0.8, Case($"{Set("A", true, Slow)},{Set("B", true, Slow)},{Set("C", true, Slow + "\"runHours\":10,")}"));
        double lastMw = 0;

        rig.RunMinutes(60, () => lastMw = rig.IsOn[2] ? rig.OutputMw[2] : lastMw);

        Assert.Equal([true, true, false], rig.IsOn);
        Assert.InRange(lastMw, 0.15, 0.165);
        Assert.Equal((0, 0.0), (rig.Starts, rig.UnservedMwh));
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void OutOfService_StopsTheSetOnlyOnceAnotherCarriesTheLoad(bool isBoard)
    {
        SiteRig rig = Rig(isBoard, 0.4, Case($"{Set("A", true)},{Set("B", false)}")).Cycle(3);

        rig.Settings.Site!.IsOutOfService[0] = true;
        rig.Apply();
        rig.RunMinutes(5);
        Assert.Equal([false, true], rig.IsOn);

        rig.Settings.Site.IsOutOfService[1] = true;
        rig.Apply();
        Assert.Equal([false, true], rig.RunMinutes(60).IsOn);
        Assert.Equal(0, rig.UnservedMwh);
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void LowLoad_GivesUpReserveBeforeBalance(bool isBoard)
    {
        SiteRig rig = Rig(isBoard, 0.2, Case($"{Set("A", true)},{Set("B", true)}", "\"reserveMw\":0.5")).RunMinutes(60);

        Assert.Equal((1, 0, 0.0, "reserve"), (rig.IsOn.Count(isOn => isOn), rig.Starts, rig.Outcome.ShortfallMw, rig.Outcome.Reason));
    }

    [Theory]
    [InlineData("\"coverLargestUnit\":true", 0.6, 3)]
    [InlineData("\"coverLargestUnit\":true", 0.4, 2)]
    [InlineData("\"reserveLoadShare\":0.5", 0.4, 2)]
    [InlineData("\"reserveLoadShare\":0.1", 0.4, 1)]
    public void Reserve_OfUnitsAlone_RunsEnoughSets(string rule, double loadMw, int running)
    {
        SiteRig rig = Rig(isBoard: true, loadMw, Case($"{Set("A", true)},{Set("B", false)},{Set("C", false)}", rule)).RunMinutes(45);

        Assert.Equal((running, CycleStatus.Ok), (rig.IsOn.Count(isOn => isOn), rig.Outcome.Status));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0.9, 2)]
    public void Reserve_ForACloud_KeepsASetRunning(double dropShare, int running)
    {
        string solar = FormattableString.Invariant($$""" "renewables":[{"id":"Solar","maxMw":0.6,"dropShare":{{dropShare}}}] """);
        SiteRig rig = Rig(isBoard: false, 0.8, Case($"{Set("A", true)},{Set("B", true)}", solar));
        rig.AvailableMw[2] = 0.5;

        Assert.Equal(running, rig.RunMinutes(45).IsOn.Take(2).Count(isOn => isOn));
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void LostGrid_IslandsThePlantAndStartsASet(bool isBoard)
    {
        SiteRig rig = Rig(isBoard, 0.25, Case(Set("A", false), Battery("\"formsGrid\":true,"), Grid("\"importPricePerMwh\":50,"), "\"reserveMw\":0.1")).RunMinutes(5);
        Assert.False(rig.IsOn[0]);

        rig.IsOn[2] = false;
        rig.RunMinutes(20);
        Assert.Equal((true, 0.0, Alarm.Islanded), (rig.IsOn[0], rig.UnservedMwh, rig.Outcome.Alarms));

        rig.IsOn[2] = true;
        Assert.False(rig.RunMinutes(30).IsOn[0]);
    }

    [Fact]
    public void EqualSets_UnderASteadyLoad_ShareTheirHours()
    {
        var rig = new SiteRig(Cases.FromJson(Case($"{Set("A", true)},{Set("B", false)}")), isBoard: false, 60_000) { LoadMw = 0.4 };

        rig.RunMinutes(200 * 60);

        Assert.InRange(rig.Site.RunHours[0] - rig.Site.RunHours[1], -49, 49);
        Assert.Equal((2, 0.0), (rig.Starts, rig.UnservedMwh));
    }

    [Fact]
    public void Advise_AsksNothingOfTheSetsAndWithdrawsAStartThatAnotherMade()
    {
        SiteRig rig = Rig(isBoard: false, 0.7, Case($"{Set("A", true)},{Set("B", false)},{Set("C", false, "\"runHours\":10,")}"));
        rig.Settings.Site!.CommandsStarts = false;

        rig.RunMinutes(5, () => Assert.Equal(RunRequest.None, rig.Outcome.Run(1)));
        Assert.Equal([AdviceList.None, AdviceList.Start, AdviceList.None], rig.Outcome.Advice!.Action);

        rig.IsOn[2] = true;
        Assert.Equal(0, rig.Cycle().Outcome.Advice!.Count);
    }

    [Theory]
    [InlineData("island-hybrid", true)]
    [InlineData("mine", false)]
    [InlineData("factory", false)]
    public void Soak_WrongForecastsAndFaults_BreakNoRuleAndAllocateNothing(string name, bool isBoard)
    {
        var soak = new SiteSoak(name, seed: 3, isBoard);

        soak.Run(6000);

        const int Reached = Alarm.Stale | Alarm.LockedOut;
        Assert.Equal((0, Reached), (soak.AllocatingCycles, soak.Alarms & Reached));
        Assert.True(soak.Rig.Starts > 3 && soak.Statuses[CycleStatus.Ok] > 1000);
    }

    private static SiteRig Rig(bool isBoard, double loadMw, string fleet) => new(Cases.FromJson(fleet), isBoard, 10_000) { LoadMw = loadMw };
}
