namespace Basepoint.Tests.Runtime;

public class LeadershipTests
{
    private static readonly string Ramped = Site.Fleet("\"rampUpMwPerH\":180,\"rampDownMwPerH\":180,");

    private readonly Site site = new();

    [Theory]
    [InlineData("staleAfterS = 30", 15)]
    [InlineData("staleAfterS = 3", 3)]
    public void SecondController_FirstIsKilledLater_StandsByThenTakesOverWithNoJump(string staleAfter, int silentCycles)
    {
        Node first = site.Run(Site.Control + staleAfter, Ramped);
        Node second = site.Start(Site.Control + staleAfter, Ramped, entropy: 1);
        site.Cycle(19).ExpectSetpoints(152, 48);
        Assert.Equal([(Site.Root + "standby", "1")], site.Broker.Log.Where(message => message.Sender == second.Link).Select(message => (message.Topic, message.Text)).Distinct());
        Assert.Equal(["duplicate"], site.Alarms);

        site.Kill(first);
        for (int cycle = 1; cycle < silentCycles; cycle++)
        {
            site.Cycle().ExpectSetpoints(null, null);
        }

        Assert.Equal("offline", site.Presence);
        site.Cycle().ExpectSetpoints(152.1, 47.9);
        Assert.Equal("online", site.Presence);
        Assert.Empty(site.Cycle(3).Alarms);
    }

    [Fact]
    public void ShortCycles_OnAHostThatIsSlowToHear_ListenForItsLeastTime()
    {
        Node node = site.Start(Site.Control + "cycleMs = 50");
        node.ListenMs = 1000;

        site.Cycle(19);
        Assert.DoesNotContain(site.Broker.Log, message => message.Sender == node.Link);
        site.Cycle().ExpectSetpoints(166.667, 33.333);
    }

    [Fact]
    public void WithoutMeters_NewFleetThenTakeOver_NeitherGoesBackToTheInitialOutputs()
    {
        const string Config = Site.Control + "telemetry = none\nstaleAfterS = 3";
        string fleet = Site.Fleet("\"initialMw\":120,\"rampUpMwPerH\":1800,\"rampDownMwPerH\":1800,");
        site.OutputMw.Clear();
        Node first = site.Run(Config, fleet);
        site.Start(Config, fleet, entropy: 6);
        site.Cycle(9).ExpectSetpoints(130, 70);

        site.Accept($$"""{"id":"c1","fleet":{{fleet.Replace("1800", "3600", StringComparison.Ordinal)}}}""");
        site.Cycle().ExpectSetpoints(132, 68);

        site.Kill(first);
        site.Cycle(3).ExpectSetpoints(134, 66);
    }

    [Fact]
    public void Start_RetainedStateOfAnEarlierRun_IsNoRival()
    {
        site.Kill(site.Run());
        site.Start(entropy: 9);

        site.Cycle(3).ExpectSetpoints(166.667, 33.333);
        Assert.Empty(site.Alarms);
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(2, 1)]
    public void TwoCommand_AfterBothWereDeaf_TheLowerBootIdStaysAndRestoresItsSettings(int firstId, int secondId)
    {
        Node[] nodes = [.. new[] { firstId, secondId }.Select(id => site.Start(Site.Control + $"seed = {id}", entropy: id, prepare: link => link.IsDeaf = true))];
        site.Cycle(3);
        Assert.All(nodes, node => Assert.True(node.Controller.IsInCommand));

        Array.ForEach(nodes, node => node.Link.IsDeaf = false);
        site.Cycle(3);

        Assert.Equal(1, Assert.Single(nodes, node => node.Controller.IsInCommand).Controller.BootId);
        Assert.Equal(1, site.Settings.GetProperty("seed").GetInt32());
        Assert.Equal(["duplicate"], site.Alarms);
    }

    [Fact]
    public void Standby_IsKilled_TheOneInCommandSaysOnlineAgainAndDropsTheAlarm()
    {
        site.Run();
        Node second = site.Start(entropy: 6);
        site.Cycle(2);

        site.Kill(second);
        Assert.Equal("offline", site.Presence);
        site.Poll();

        Assert.Equal("online", site.Presence);
        Assert.Empty(site.Cycle(4).Alarms);
    }

    [Fact]
    public void Standby_StopsCleanly_SaysNothing()
    {
        site.Run();
        Node second = site.Start(entropy: 6);
        site.Cycle(2);

        second.Controller.Stop();
        site.Poll();

        Assert.True(second.Controller.IsStopped);
        Assert.DoesNotContain(site.Broker.Log, message => message.Text == "offline");
    }

    [Fact]
    public void Standby_HearsCommands_FollowsThemSilentlyAndStoresThemOnTakingOver()
    {
        Node first = site.Run();
        Node second = site.Start(entropy: 6);
        site.Cycle(2);
        site.Accept($$"""{"id":"c1","fleet":{{Ramped}}}""");
        site.Accept("""{"id":"c2","unit":"B","set":{"mode":"manual","mw":33.3}}""");
        Assert.Empty(second.Store.Records);

        site.Kill(first);
        site.Cycle(15).ExpectSetpoints(166.7, null);

        site.Kill(second);
        Node third = site.Run(store: second.Store);
        site.ExpectSetpoints(166.7, null);
        Assert.Equal(180, third.Controller.Fleet.RampUpMwPerH[0]);
    }

    [Fact]
    public void Standby_BrokerIsAwayForLong_DoesNotTakeTheOutageForSilence()
    {
        site.Run();
        Node second = site.Start(entropy: 1);
        site.Cycle(2);

        site.Broker.Kill();
        site.Cycle(100);
        site.Broker.Restart();
        site.Cycle(30).ExpectSetpoints(166.667, 33.333);

        Assert.All(site.Broker.Log.Where(message => message.Sender == second.Link), message => Assert.Equal(Site.Root + "standby", message.Topic));
    }

    [Fact]
    public void Commander_ReturnsAfterItsStandbyTookOver_ListensAndStandsBy()
    {
        Node first = site.Run();
        Node second = site.Start(entropy: 6);
        site.Cycle(2);
        first.Link.IsStalled = true;
        site.Cycle(20);

        first.Link.IsStalled = false;
        for (int cycle = 0; cycle < 20; cycle++)
        {
            Assert.All(site.Cycle().Setpoints, setpoint => Assert.Same(second.Link, setpoint.Sender));
        }

        Assert.Equal(["duplicate"], site.Alarms);
    }

    [Theory]
    [InlineData("", false)]
    [InlineData("junk", false)]
    [InlineData("{\"cycle\":3}", false)]
    [InlineData("{\"units\":[{}],\"bootId\":\"of another make\"}", true)]
    public void Start_HearsSomethingOnTheStateTopic_StandsByOnlyForAState(string payload, bool standsBy)
    {
        Node node = site.Start();
        site.Send("state", payload);

        site.Cycle(3);

        Assert.Equal(!standsBy, node.Controller.IsInCommand);
    }
}
