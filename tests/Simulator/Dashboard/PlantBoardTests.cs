using System.Text;
using System.Text.Json;
using Basepoint.Protocol;
using Basepoint.Scada.Dashboard;
using Basepoint.Scada.Dashboard.History;
using Basepoint.Scada.Dashboard.Plants;
using Basepoint.Tests.Dashboard.Rig;
using Basepoint.Tests.Plant;
using CoreAlarm = Basepoint.Control.Reporting.Alarm;

namespace Basepoint.Tests.Dashboard;

public sealed class PlantBoardTests : IDisposable
{
    private readonly SetClock clock = new();
    private readonly Archive archive;
    private readonly PlantBoard board;

    public PlantBoardTests()
    {
        archive = new Archive(path: null, clock, log: _ => { });
        board = new PlantBoard(clock, archive);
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
        Array.ForEach(["fleet", "settings", "plan", "command", "ack"], topic => Hear(topic, payload));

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

    [Theory]
    [InlineData("\"savingPerHour\":4,", 4.0)]
    [InlineData("\"savingPerHour\":null,", null)]
    public void State_AdvisorySaving_IsTheControllersOwnWhereItHasOne(string field, double? saving)
    {
        Hear("state", $$"""{"status":"ok","controlMode":"advisory",{{field}}"measuredFuelCost":1005,"targetFuelCost":990,"units":[]}""");

        Assert.Equal(saving, Plant.State!.SavingPerHour);
    }

    /// <summary>At 150 MW, A alone costs 1825. Sharing with B, A costs 1200 at 100 MW and B 700 at 50.</summary>
    [Theory]
    [InlineData(150, "{}", "", 75)]
    [InlineData(25, "{}", "", 0)]
    [InlineData(150, """{"unit.B.mode":"off"}""", "", 0)]
    [InlineData(150, "{}", """{"code":"tripped","unit":"B"}""", 0)]
    public void State_ASetAtRest_SavesIfItCouldHaveRun(int loadMw, string settings, string alarms, double saving)
    {
        Hear("fleet", TwoUnits.Json().Replace("\"minMw\": 10,", "\"minMw\": 10, \"mayStop\": true,", StringComparison.Ordinal));
        Hear("settings", settings);
        Hear("state", $$"""
            {"status":"ok","controlMode":"control","fuelCost":1825,"proRataFuelCost":1825,"alarms":[{{alarms}}],
             "units":[{"id":"A","state":"auto","setpointMw":{{loadMw}}},{"id":"B","state":"off"}]}
            """);

        Assert.Equal(saving, Plant.State!.SavingPerHour!.Value, precision: 6);
    }

    [Fact]
    public void State_AUnitMarkedOff_CountsAtItsMeterUnlessThatIsDead()
    {
        double? After(int seconds, string state, double mw, string alarms = "")
        {
            clock.NowS += seconds;
            Hear("state", $$"""{"status":"ok","units":[{"id":"A","state":"{{state}}","measuredMw":{{mw}}}],"alarms":[{{alarms}}]}""");
            return Plant.State!.GenerationMw;
        }

        Assert.Equal((344, 344), (After(0, "off", 344), After(100, "off", 344, """{"code":"off-but-producing","unit":"A"}""")));
        Assert.Equal((344, 0), (After(2, "stale", 344), After(2, "off", 344)));
        Assert.Equal((300, 0), (After(2, "off", 300), After(100, "off", 300)));
    }

    [Fact]
    public void Trend_LongRunThenSilenceThenAWrongTime_IsBoundedBrokenAndKept()
    {
        for (clock.NowS = 10_000; clock.NowS < 12_000; clock.NowS++)
        {
            Hear("state", State());
        }

        clock.NowS += 60;
        Hear("state", State());
        TrendSample[] trend = Plant.Trend!;
        Assert.InRange(trend.Length, 260, Trend.SamplesPerSpan);
        Assert.Equal((0, 1), (trend[^2].Run, trend[^1].Run));

        Hear("state", """{"status":"ok","time":"1970-01-01T00:00:00Z","units":[]}""");
        Assert.Single(Plant.Trend!);
        Hear("state", State());
        Assert.InRange(Plant.Trend!.Length, trend.Length - 1, trend.Length);
    }

    [Fact]
    public void Alarms_OneThatChatters_PushesOutNeitherAnotherNorItsOwnLongSpell()
    {
        for (clock.NowS = 0; clock.NowS < 400; clock.NowS++)
        {
            Hear("state", State(clock.NowS == 0 ? """{"code":"overrun"}""" : clock.NowS < 100 || clock.NowS % 2 == 0 ? """{"code":"unmet","unit":null}""" : ""));
        }

        Assert.Equal(Journal.EndedKept, Plant.Alarms!.Length);
        Assert.Equal([("unmet", 1000, 101_000), ("overrun", 0, 1000)], Plant.Alarms[^2..].Select(spell => (spell.Code, spell.SinceMs, spell.ClearedMs!.Value)));
        Assert.Equal(151, archive.LogOf("p").Length);
    }

    [Theory]
    [InlineData("stop", "auto", "manual", "off", "followed")]
    [InlineData("stop", "auto", "manual", "manual", "unloading")]
    [InlineData("stop", "auto", "manual", "auto", "withdrawn")]
    [InlineData("start", "off", "starting", "auto", "followed")]
    [InlineData("start", "off", "off", "off", "withdrawn")]
    public void Advice_OnceItEnds_HasTheOutcomeThatTheUnitShows(string action, string first, string second, string third, string outcome)
    {
        foreach ((string state, string advice) in new[] { (first, $$"""{"unit":"A","action":"{{action}}","savingPerHour":7}"""), (second, ""), (third, "") })
        {
            Hear("state", $$"""{"status":"ok","units":[{"id":"A","state":"{{state}}"}],"advice":[{{advice}}]}""");
        }

        Assert.Equal([(action, outcome, 7)], Plant.Advice!.Select(entry => (entry.Code, entry.Outcome!, entry.SavingPerHour!.Value)));
    }

    [Fact]
    public void Words_NameEveryAlarmAndSetting()
    {
        string words = File.ReadAllText(Path.Combine(Checkout.Root, "simulator", "Scada", "Dashboard", "Page", "words.js"));
        IEnumerable<int> alarms = typeof(CoreAlarm).GetFields().Select(field => field.GetRawConstantValue()).OfType<int>().Where(int.IsPow2);

        Assert.All(alarms, alarm => Assert.Contains($"[\"{CoreAlarm.Code(alarm)}\", [", words, StringComparison.Ordinal));
        Assert.All(SettingKeys.Live().Concat(SettingKeys.OfUnit()), key => Assert.Contains($" {key}: \"", words, StringComparison.Ordinal));
    }

    [Fact]
    public void Hear_EndlessNames_KeepsALimitedNumber()
    {
        for (int name = 0; name < PlantBoard.MostPlants + 5; name++)
        {
            board.Hear($"p{name}", "state", """{"status":"ok","units":[]}"""u8, retained: false);
        }

        Assert.Equal(PlantBoard.MostPlants, board.Overview().Length);
    }

    public void Dispose() => archive.Dispose();

    private static string State(string alarms = "") => $$"""{"status":"ok","cycleMs":2000,"demandMw":100,"units":[],"alarms":[{{alarms}}]}""";

    private Freshness Hear(string topic, string payload, bool retained = false)
    {
        board.Hear("p", topic, Encoding.UTF8.GetBytes(payload), retained);
        return board.FreshnessOf("p");
    }
}
