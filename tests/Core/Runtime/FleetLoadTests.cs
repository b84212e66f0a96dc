namespace Basepoint.Tests.Runtime;

/// <summary>A fleet that loads beside the one in force, for as long as the test holds its thread back.</summary>
public sealed class FleetLoadTests
{
    private static readonly string NewFleet = $$"""{"id":"c1","fleet":{{Site.Fleet(moreOfA: "\"zonesMw\":[[160,190]],")}}}""";

    private readonly Site site = new();

    private string[] Acks => [.. site.Broker.Log.Where(message => message.Topic == Site.Root + "ack").Select(message => message.Text)];

    private bool HasGap => !site.Broker.Retained[Site.Root + "state"].Text.Contains("\"gap\":null", StringComparison.Ordinal);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Fleet_WhileItLoads_CostsNoSetpointAndKeepsLaterCommandsInOrder(bool hasRoomBeside)
    {
        Node node = Loading(hasRoomBeside);
        site.Send("command", """{"id":"c2","set":{"dwellS":1}}""");
        for (int cycle = 0; cycle < 10; cycle++)
        {
            site.Cycle().ExpectSetpoints(166.667, 33.333);
        }

        Assert.Empty(Acks);
        node.FinishBackground();
        Assert.Equal(2, site.Cycle().Setpoints.Count());
        if (!hasRoomBeside)
        {
            // The new fleet's text is written only now.
            Assert.Equal(2, site.Cycle().Setpoints.Count());
            node.FinishBackground();
        }

        site.Cycle().ExpectSetpoints(160, 40);

        Assert.Equal(["""{"id":"c1","ok":true}""", """{"id":"c2","ok":true}"""], Acks);
        Assert.Contains("zonesMw", site.Broker.Retained[Site.Root + "fleet"].Text, StringComparison.Ordinal);
    }

    [Fact]
    public void Fleet_LoadedWhileTheBrokerIsAway_IsAnsweredOnceItIsBack()
    {
        Node node = Loading(hasRoomBeside: true);
        site.Broker.Kill();
        site.Cycle();
        node.FinishBackground();
        site.Cycle(2).Broker.Restart();

        site.Cycle(6).ExpectSetpoints(160, 40);

        Assert.Equal(["""{"id":"c1","ok":true}"""], Acks);
    }

    [Fact]
    public void Fleet_TooLargeOnceBuiltInPlaceOfTheOld_IsRefusedAndLeavesTheStoreAsItWas()
    {
        Node node = Loading(hasRoomBeside: false);
        node.FinishBackground();
        node.HasHeadroom = false;

        site.Cycle(2).ExpectSetpoints(166.667, 33.333);

        Assert.Contains("does not fit", Assert.Single(Acks), StringComparison.Ordinal);
        site.Kill(node);
        site.Run(store: node.Store);
        site.ExpectSetpoints(166.667, 33.333);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Search_WhileAFleetLoads_RestsOnlyWhereRoomIsShortAndResumesAfterARefusal(bool hasRoomBeside)
    {
        Node node = Loading(hasRoomBeside);
        node.CaseVeto = _ => "too large";

        // After an outage the plan starts afresh, and has a gap only if a search has proven one.
        site.Broker.Kill();
        site.Cycle(2).Broker.Restart();
        site.Cycle(6).ExpectSetpoints(166.667, 33.333);
        Assert.Equal(hasRoomBeside, HasGap);

        node.FinishBackground();
        site.Cycle(6).ExpectSetpoints(166.667, 33.333);
        Assert.Contains("too large", Assert.Single(Acks), StringComparison.Ordinal);
        Assert.True(HasGap);
    }

    [Theory]
    [InlineData("""{"id":"c1","set":{"startStop":"command"}}""")]
    [InlineData("""{"id":"c1","fleet":{"format":1,"name":"n","units":[{"id":"A","minMw":0,"maxMw":9,"fuels":[{"fromMw":0,"toMw":9,"cost":{}}]}],"renewables":[{"id":"B","maxMw":4}]}}""")]
    public void Command_ThatMakesASiteOnABuildWithoutThem_IsRefusedWithTheRemedy(string command)
    {
        site.Run().LacksSites = true;

        site.Send("command", command);

        site.Cycle(2).ExpectSetpoints(166.667, 33.333);
        Assert.Contains("-p:Hybrid=true", Assert.Single(Acks), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("B", 2)]
    [InlineData("Renamed", 0)]
    public void Fleet_WithAUnitNotHeardYet_GoesOnUnlessThatMayBeAnOldOne(string secondId, int setpoints)
    {
        const string Added = """{"id":"C","minMw":0,"maxMw":9,"fuels":[{"fromMw":0,"toMw":9,"cost":{}}]},""";
        string fleet = Site.Fleet().Replace("\"B\"", $"\"{secondId}\"", StringComparison.Ordinal).Replace("\"units\":[", "\"units\":[" + Added, StringComparison.Ordinal);
        site.Run();

        site.Accept($$"""{"id":"c1","fleet":{{fleet}}}""");

        Assert.Equal(setpoints, site.Cycle().Setpoints.Count());
        Assert.Equal("stale", site.Broker.Retained[Site.Root + "state"].Json.GetProperty("units")[0].GetProperty("state").GetString());
    }

    private Node Loading(bool hasRoomBeside)
    {
        Node node = site.Run();
        node.HoldsBackground = true;
        node.RoomBeside = hasRoomBeside;
        site.Send("command", NewFleet);
        site.Poll();
        return node;
    }
}
