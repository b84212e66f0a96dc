using Basepoint.Runtime;

namespace Basepoint.Tests.Runtime;

public class ConnectionTests
{
    private readonly Site site = new();

    [Fact]
    public void Start_ListensThreeCycles_ThenAnnouncesItselfAndEndsTheCycleWithTheState()
    {
        site.Start();
        site.Cycle(2);
        Assert.DoesNotContain(site.Broker.Log, message => message.Sender != null);

        site.Cycle();

        Assert.Equal(
            [("fleet", false, true), ("settings", false, true), ("connection", true, true), ("unit/A/setpoint", false, false), ("unit/B/setpoint", false, false), ("state", false, true)],
            site.Latest.Select(message => (message.Topic[Site.Root.Length..], message.AtLeastOnce, message.Retain)));
        Assert.Equal("online", site.Presence);
    }

    [Fact]
    public void Will_ControllerIsKilled_SaysOffline()
    {
        site.Kill(site.Run());

        Assert.Equal("offline", site.Presence);
    }

    [Fact]
    public void Outage_BrokerAwayFor600Cycles_FirstSetpointComesFromFreshInputs()
    {
        Node node = site.Run(Site.Control + "staleAfterS = 0", Site.Fleet("\"rampUpMwPerH\":1800,\"rampDownMwPerH\":1800,"));
        site.ExpectSetpoints(151, 49);

        site.Broker.Kill();
        site.Cycle(600);
        site.DemandMw = null;
        site.OutputMw.Clear();
        site.Broker.Restart();
        int before = site.Broker.Log.Count;
        site.Cycle(8);
        Assert.Equal("waiting", site.State.GetProperty("status").GetString());
        Assert.DoesNotContain(site.Broker.Log[before..], message => message.Topic.EndsWith("setpoint", StringComparison.Ordinal));
        Assert.Equal(["connection", "fleet", "settings", "state"], site.Broker.Retained.Keys.Select(topic => topic[Site.Root.Length..]).Order());

        (site.DemandMw, site.OutputMw["A"], site.OutputMw["B"]) = (180, 100, 80);
        site.Cycle().ExpectSetpoints(101, 79);
        Assert.Single(node.Link.ClientIds.Distinct());
        Assert.InRange(node.Lines.Count, 3, 6);
    }

    [Theory]
    [InlineData(20, 0)]
    [InlineData(0, 15)]
    public void Outage_AMeterIsDead_TheRestGoOnOnceItsReadingIsStale(int deadCyclesBefore, int waitingCycles)
    {
        site.OutputMw["B"] = 40;
        Node node = site.Run();
        site.OutputMw.Remove("B");
        site.Cycle(deadCyclesBefore);
        for (int outage = 0; outage < 2; outage++)
        {
            site.Broker.Kill();
            site.Cycle(30);
            site.Broker.Restart();
            while (!node.Controller.IsConnected)
            {
                site.Cycle();
            }
        }

        for (int cycle = 0; cycle < waitingCycles; cycle++)
        {
            site.Cycle().ExpectSetpoints(null, null);
        }

        site.Cycle().ExpectSetpoints(160, null);
        Assert.Equal(["stale"], site.Alarms);
    }

    [Fact]
    public void Reconnect_BrokerStaysAway_BacksOffUpToALimitAndStartsOverAfterAGoodConnection()
    {
        Node node = site.Run();
        site.Broker.Kill();

        long[] gapsMs = RetryGapsMs(node, 9);
        Assert.All(gapsMs.Zip([250, 500, 1000, 2000, 4000, 8000, 8000, 8000, 8000]), pair => Assert.InRange(pair.First, pair.Second * 0.75, pair.Second));

        site.Broker.Restart();
        site.Cycle(8);
        site.Broker.Kill();
        Assert.InRange(RetryGapsMs(node, 1)[0], 1, Connection.FirstDelayMs);
    }

    [Fact]
    public void Open_BrokerNeverAnswers_IsGivenUpForANewClient()
    {
        Node node = site.Start(prepare: link => link.NeverAnswers = true);
        site.Cycle((Connection.OpenTimeoutMs / 2000) - 1);
        Assert.Single(node.Link.Clients);

        node.Link.NeverAnswers = false;
        site.Cycle(5);

        Assert.Equal(2, node.Link.Clients.Count);
        Assert.Equal("online", site.Presence);
        Assert.Contains("Cannot connect to 127.0.0.1:1883: no answer in time", node.Lines);
    }

    [Fact]
    public void Echo_LinkStallsButLooksOpen_ItsBacklogIsNeverSent()
    {
        Node node = site.Run();
        node.Link.IsStalled = true;
        site.Cycle(3);
        Assert.True(node.Controller.IsConnected);
        site.Cycle();
        Assert.False(node.Controller.IsConnected);

        long lastCycleBefore = node.Controller.CycleNumber;
        int before = site.Broker.Log.Count;
        node.Link.IsStalled = false;
        site.Cycle(3).ExpectSetpoints(166.667, 33.333);

        Assert.All(
            site.Broker.Log[before..].Where(message => message.Topic.EndsWith("setpoint", StringComparison.Ordinal)),
            setpoint => Assert.True(setpoint.Json.GetProperty("cycle").GetInt64() > lastCycleBefore));
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(3, 2)]
    public void Echo_IncomingMessagesAreDroppedSilently_ReconnectsOnlyAfterThreeCycles(int deafCycles, int clients)
    {
        Node node = site.Run();
        node.Link.IsDeaf = true;
        site.Cycle(deafCycles);
        node.Link.IsDeaf = false;

        site.Cycle(10);

        Assert.Equal(clients, node.Link.Clients.Count);
        Assert.Equal("online", site.Presence);
    }

    [Fact]
    public void Publish_QueueIsFullAndThrows_ReconnectsAndGoesOn()
    {
        Node node = site.Run();
        node.Link.PublishFailure = new InvalidOperationException("queue full");
        site.Cycle();
        node.Link.PublishFailure = null;

        site.Cycle(2).ExpectSetpoints(166.667, 33.333);

        Assert.Contains("Lost the broker at 127.0.0.1:1883: queue full", node.Lines);
    }

    [Fact]
    public void Receive_FromAClientThatWasGivenUp_IsIgnored()
    {
        Node node = site.Run();
        node.Link.Break();
        site.Cycle(4);
        int before = node.Controller.InputCount;

        node.Link.Clients[0](Site.Root + "demand", "90"u8.ToArray(), 2, false);

        Assert.Equal(before, node.Controller.InputCount);
    }

    [Fact]
    public void Log_FailureQuotesThePassword_ShowsNeitherItNorAControlCharacter()
    {
        Node node = site.Start("broker.user = me\nbroker.password = s3c#ret", prepare: link => link.OpenFailure = new IOException("me:s3c#ret \u001b[2J s3c#ret"));
        site.Cycle(20);

        Assert.Equal(["Cannot connect to 127.0.0.1:1883: me:*** ?[2J ***"], node.Lines);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Stop_OfflineIsStillQueued_DisconnectDoesNotOvertakeIt(bool linkRecovers)
    {
        Node node = site.Run();
        node.Link.IsStalled = true;
        node.Controller.Stop();
        int sleptMs = node.Controller.Poll();
        Assert.False(node.Controller.IsStopped);

        node.Link.IsStalled = !linkRecovers;
        node.Link.Flush();
        while (!node.Controller.IsStopped)
        {
            sleptMs += node.Controller.Poll();
        }

        Assert.Single(site.Broker.Log, message => message.Text == "offline");
        Assert.Equal(LinkState.Closed, node.Link.State);
        Assert.InRange(sleptMs, 0, 2000);
    }

    [Theory]
    [InlineData("", "^basepoint-[0-9a-f]{13}$")]
    [InlineData("broker.clientId = panel 4", "^panel 4$")]
    public void ClientId_IsTheFilesOrElseAShortUniqueOne(string config, string pattern)
    {
        site.Clock.UnixTimeMs = 1_800_000_000_000;
        string[] ids = [.. new[] { 1, -7 }.Select(entropy => site.Start(config, entropy: entropy).Link.ClientIds[0])];

        Assert.All(ids, id => Assert.Matches(pattern, id));
        Assert.Equal(config == "", ids[0] != ids[1]);
    }

    private long[] RetryGapsMs(Node node, int count)
    {
        node.Controller.Poll();
        var gapsMs = new long[count];
        for (int retry = 0; retry < count; retry++)
        {
            for (int clients = node.Link.Clients.Count; node.Link.Clients.Count == clients; gapsMs[retry]++)
            {
                site.Clock.MonotonicMs++;
                node.Controller.Poll();
            }
        }

        return gapsMs;
    }
}
