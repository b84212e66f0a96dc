using System.Text;
using System.Text.Json;
using Basepoint.Scada.Dashboard;
using Basepoint.Scada.Dashboard.Plants;

namespace Basepoint.Tests.Dashboard;

public sealed class PlantBoardTests
{
    private readonly SetClock clock = new();
    private readonly PlantBoard board;

    public PlantBoardTests()
    {
        board = new PlantBoard(clock);
        board.NoteBroker(fault: null);
    }

    private PlantDetail Plant => board.Detail("p", 600);

    [Fact]
    public void Freshness_OverAPlantsLife_IsLiveOnlyWhileStatesArrive()
    {
        Assert.Equal(Freshness.Unheard, Plant.Freshness);
        Assert.Equal(Freshness.Retained, Hear("state", State(), retained: true));
        Assert.Equal(Freshness.Retained, Hear("connection", "online"));
        Assert.Equal(Freshness.Live, Hear("state", State()));
        clock.NowS += 6;
        Assert.Equal(Freshness.Live, Plant.Freshness);
        clock.NowS += 1;
        Assert.Equal(Freshness.Silent, Plant.Freshness);
        Assert.Equal(Freshness.Live, Hear("state", State()));
        board.NoteBroker("lost");
        Assert.Equal(Freshness.NoBroker, Plant.Freshness);
        board.NoteBroker(fault: null);
        Assert.Equal(Freshness.Silent, Plant.Freshness);
        Assert.Equal(Freshness.Offline, Hear("connection", "offline"));
        Assert.Equal(Freshness.Offline, Hear("state", State(), retained: true));
        Assert.Equal(Freshness.Silent, Hear("connection", "online"));
        Hear("state", "");
        Assert.Empty(board.Overview());
    }

    [Theory]
    [InlineData("{")]
    [InlineData("null")]
    [InlineData("[1]")]
    [InlineData("""{"status":"ok"}""")]
    [InlineData("""{"status":"ok","units":[null]}""")]
    [InlineData("""{"status":"ok","units":[{"id":null,"state":"auto"}]}""")]
    [InlineData("""{"status":"ok","units":[],"alarms":null}""")]
    [InlineData("""{"status":"ok","units":[],"time":"noon"}""")]
    [InlineData("""{"status":"\ud800","units":[]}""")]
    public void Hear_Nonsense_KeepsTheLastStateAndDoubtsIt(string payload)
    {
        Hear("state", State());
        Array.ForEach(["fleet", "settings"], topic => Hear(topic, payload));

        Assert.Equal((Freshness.Unreadable, 100), (Hear("state", payload), Plant.State?.DemandMw));
    }

    [Fact]
    public void Overview_APlantWhoseFiguresOverflow_CanStillBeSent()
    {
        Hear("state", """{"status":"ok","units":[{"id":"A","state":"auto","measuredMw":1e308},{"id":"B","state":"auto","measuredMw":1e308}]}""");

        Assert.Contains("\"generationMw\":\"Infinity\"", JsonSerializer.Serialize(board.Overview(), PageJson.Options), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("control", "ok", 30.0)]
    [InlineData("advisory", "ok", 15.0)]
    [InlineData("control", "unmet", null)]
    public void State_Figures_AreNetOfLossesAndSaveAgainstWhatTheModeReplaces(string mode, string status, double? saving)
    {
        Hear("state", $$"""
            {"status":"{{status}}","controlMode":"{{mode}}","lossMw":2,"fuelCost":1000,"proRataFuelCost":1030,"measuredFuelCost":1005,"targetFuelCost":990,
             "units":[{"id":"A","state":"auto","measuredMw":60,"setpointMw":61},{"id":"B","state":"auto","setpointMw":40},{"id":"C","state":"off"}]}
            """);

        Assert.Equal((98, saving), (Plant.State!.GenerationMw, Plant.State.SavingPerHour));
    }

    [Fact]
    public void Trend_LongRunThenSilenceThenAClockSetBack_IsBoundedBrokenAndCleared()
    {
        for (; clock.NowS < 2000; clock.NowS++)
        {
            Hear("state", State());
        }

        clock.NowS += 60;
        Hear("state", State());
        TrendSample[] trend = Plant.Trend!;
        Assert.InRange(trend.Length, 260, Trend.SamplesPerSpan);
        Assert.Equal((0, 1), (trend[^2].Run, trend[^1].Run));

        clock.NowS = 0;
        Hear("state", State());
        Assert.Single(Plant.Trend!);
    }

    [Fact]
    public void Alarms_OneThatChatters_TakesOneLine()
    {
        for (clock.NowS = 0; clock.NowS < 100; clock.NowS++)
        {
            Hear("state", State("""{"code":"off","unit":"A"}""" + (clock.NowS % 2 == 0 ? """,{"code":"unmet","unit":null}""" : "")));
        }

        Assert.Equal([new AlarmSpell("off", "A", 0, null), new AlarmSpell("unmet", null, 98_000, 99_000)], Plant.Alarms!);
    }

    [Fact]
    public void Alarms_UnitsThatSayOff_RaiseOneOnlyIfUnplannedAndUntilTheyReturn()
    {
        string[] ids = ["Tripped", "Stopped by hand", "Ordered.1", "Resting"];
        Alarm[] After(params string[] states)
        {
            Hear("state", JsonSerializer.Serialize(new { status = "ok", units = ids.Zip(states, (id, state) => new { id, state }) }));
            return Plant.State!.Alarms;
        }

        Assert.Empty(After("auto", "manual", "auto", "off"));
        Hear("settings", """{"solver":"auto","unit.Ordered.1.mode":"off"}""");
        Assert.Equal([new Alarm("off", "Tripped")], After("off", "off", "off", "off"));
        Assert.Equal([new Alarm("off", "Tripped")], After("off", "off", "off", "off"));
        Assert.Empty(After("starting", "off", "off", "off"));
    }

    [Fact]
    public void Hear_EndlessNames_KeepsALimitedNumber()
    {
        for (int name = 0; name < PlantBoard.MostPlants + 5; name++)
        {
            board.Hear($"p{name}", "connection", "online"u8, retained: false);
        }

        Assert.Equal(PlantBoard.MostPlants, board.Overview().Length);
    }

    private static string State(string alarms = "") => $$"""{"status":"ok","cycleMs":2000,"demandMw":100,"units":[],"alarms":[{{alarms}}]}""";

    private Freshness Hear(string topic, string payload, bool retained = false)
    {
        board.Hear("p", topic, Encoding.UTF8.GetBytes(payload), retained);
        return board.FreshnessOf("p");
    }

    private sealed class SetClock : TimeProvider
    {
        public long NowS { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => NowS;

        public override DateTimeOffset GetUtcNow() => DateTimeOffset.FromUnixTimeSeconds(NowS);
    }
}
