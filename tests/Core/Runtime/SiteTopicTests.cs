using System.Text.Json;
using Basepoint.Horizon.Forecasts;
using Basepoint.Protocol;

namespace Basepoint.Tests.Runtime;

/// <summary>A hybrid plant as MQTT and the store see it.</summary>
public sealed class SiteTopicTests
{
    private const string Slow = Site.Control + "cycleMs = 600000\nstaleAfterS = 1000\nfollowAfterS = 1000000\n";
    private const string Hour = "\"start\":\"2030-01-07T00:00:00Z\",\"intervalMinutes\":60";

    private readonly Site site = new() { DemandMw = 0.3 };

    public SiteTopicTests()
    {
        site.OutputMw.Clear();
        site.Clock.UnixTimeMs = SiteRig.MondayMs;
    }

    private JsonElement Plan => site.Broker.Retained[Site.Root + "plan"].Json;

    [Fact]
    public void Cycle_OfAnIsland_PublishesSetpointsStateAndPlan()
    {
        site.OutputMw["G"] = 0.1;
        site.Start(fleet: SiteCases.Island);

        Cycle(100, """{"kw":-300,"socPercent":50}""", """{"mw":0.5,"availableKw":600}""");

        Assert.Equal([0.1, -0.3, 0.5], site.Setpoints.Select(setpoint => setpoint.Json.GetProperty("mw").GetDouble()));
        Assert.Matches(
            """^.{"id":"Battery","state":"auto","measuredMw":-0.3,"setpointMw":-0.3,"targetMw":-0.3,"incrementalCost":([0-9.]+),"limit":"min","socShare":0.5,"energyValue":\1}.$""",
            site.State.GetProperty("batteries").GetRawText());
        Assert.Equal((0.6, JsonValueKind.Null), (site.State.GetProperty("renewables")[0].GetProperty("availableMw").GetDouble(), site.State.GetProperty("grid").ValueKind));
        Assert.Equal(("own", """["G","Battery","Solar"]"""), (Plan.GetProperty("forecast").GetString(), Plan.GetProperty("ids").GetRawText()));
        Assert.Equal(0.9, Plan.GetProperty("socShare")[11][0].GetDouble(), 3);
        Assert.Empty(site.Alarms);
    }

    [Theory]
    [InlineData("[1]", "not a JSON object")]
    [InlineData("{" + Hour + ",\"load\":[1,}", "not valid JSON")]
    [InlineData("{" + Hour + "}", "no series")]
    [InlineData("{" + Hour + ",\"Solr\":[0.1]}", "did you mean \"Solar\"")]
    [InlineData("{" + Hour + ",\"Solar\":[0.1,400]}", "value 2 of \"Solar\"")]
    [InlineData("{" + Hour + ",\"load\":[0.1,\"0.2\"]}", "value 2 of \"load\"")]
    [InlineData("{" + Hour + ",\"load\":[0.1],\"loadKw\":[100]}", "given twice")]
    [InlineData("{" + Hour + ",\"repeats\":true,\"importPrice\":[1,2,3,4,5]}", "a day or a week")]
    [InlineData("{\"start\":\"2030-01-07T00:00:00\",\"intervalMinutes\":60,\"load\":[1]}", "with its zone")]
    [InlineData("{\"start\":\"2030-01-06T00:00Z\",\"intervalMinutes\":60,\"load\":[1]}", "stale")]
    [InlineData("{\"start\":\"2030-01-07T00:00Z\",\"intervalMinutes\":0,\"load\":[1]}", "intervalMinutes")]
    [InlineData("large", "more than 600 values")]
    public void Forecast_ThatIsBad_IsRefusedWithItsCauseAndTheLastStays(string json, string cause)
    {
        Node node = site.Start(fleet: SiteCases.OnGrid);
        site.Send("forecast", "{" + Hour + ",\"importPrice\":[77]}", retain: true);

        site.Send("forecast", json == "large" ? $"{{{Hour},\"load\":[{string.Join(',', Enumerable.Repeat(1, 600))}]}}" : json);
        Cycle(4);

        Assert.Contains(node.Lines, line => line.Contains("forecast", StringComparison.Ordinal) && line.Contains(cause, StringComparison.Ordinal));
        Assert.Equal(77, GridPrice());
        Assert.Contains("bad-input", site.Alarms);
    }

    [Fact]
    public void Forecast_WithoutAClock_WaitsAndSaysSo()
    {
        site.Clock.UnixTimeMs = 0;
        site.Start(fleet: SiteCases.OnGrid);
        site.Send("forecast", "{" + Hour + ",\"importPrice\":[77]}");

        Cycle(4);
        Assert.Equal((0.0, true), (GridPrice(), site.Alarms.Contains("no-clock")));

        site.Clock.UnixTimeMs = SiteRig.MondayMs;
        Cycle(1);
        Assert.Equal((77.0, false), (GridPrice(), site.Alarms.Contains("no-clock")));
    }

    [Fact]
    public void Restart_AfterTwoDays_KnowsTheDayAndTheTariffFromAWriteAnHour()
    {
        var store = new FakeStore();
        Node first = site.Start(Slow, SiteCases.OnGrid, store);
        site.Send("forecast", """{"start":"2029-12-31T00:00Z","intervalMinutes":720,"repeats":true,"importPrice":[30,90]}""");
        int writes = 0;
        for (int cycle = 0; cycle < 2 * 144; cycle++)
        {
            long before = store.BytesWritten;
            site.DemandMw = cycle % 144 is >= 72 and < 108 ? 0.6 : 0.3;
            Cycle(1);
            writes += store.BytesWritten > before ? 1 : 0;
        }

        site.Kill(first);
        site.Start(Slow, SiteCases.OnGrid, store);
        Cycle(5);

        Assert.InRange(writes, 47, 48);
        Assert.Equal(30, GridPrice());
        Assert.InRange(Plan.GetProperty("load").EnumerateArray().Max(load => load.GetDouble()), 0.5, 0.61);
    }

    [Fact]
    public void StartStop_SetByCommandOnUnitsAlone_AsksOnlyASetThatReportsOff()
    {
        (site.DemandMw, site.OutputMw["A"], site.OutputMw["B"]) = (0.7, 0.5, 0);
        site.Run(fleet: SiteCases.Case($"{SiteCases.Set("A", true)},{SiteCases.Set("B", false)}"));
        Assert.Empty(Runs());

        site.Accept("""{"id":1,"set":{"startStop":"command","coverLargestUnit":false}}""");
        site.Cycle();
        Assert.Equal(["A/run {\"run\":true,\"cycle\":2,\"validForS\":6}"], Runs());

        site.OutputMw.Remove("B");
        Assert.Contains("B/run {\"run\":true", RunsWith("off")[1], StringComparison.Ordinal);
        Assert.Contains("B/run {\"run\":false", RunsWith("fault")[1], StringComparison.Ordinal);
        Assert.Contains("B/run {\"run\":false", RunsWith("off")[1], StringComparison.Ordinal);
        Assert.Contains("failed-start", site.Alarms);

        site.Accept("""{"id":2,"unit":"B","set":{"outOfService":false}}""");
        Assert.Contains("B/run {\"run\":true", RunsWith("off")[1], StringComparison.Ordinal);
        Assert.Contains("must be true or false", site.Refuse("""{"id":3,"unit":"B","set":{"outOfService":"yes"}}"""), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("2030-01-07T00:00Z")]
    [InlineData("2028-02-29 23:59:59+01:00")]
    [InlineData("2031-12-31T07:30:00.000-0330")]
    public void IsoTime_Parse_AgreesWithTheLibrary(string text)
    {
        var time = DateTimeOffset.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

        Assert.Equal(time.ToUnixTimeMilliseconds(), IsoTime.Parse(text));
        Assert.Equal((12 * time.UtcDateTime.Year) + time.UtcDateTime.Month - 3, SiteClock.MonthOf(time.ToUnixTimeMilliseconds()));
    }

    [Theory]
    [InlineData("2030-02-29T00:00Z")]
    [InlineData("2030-01-07T24:00Z")]
    [InlineData("2030-01-07")]
    [InlineData("2030-01-07T00:00:0Z")]
    [InlineData("2030-01-07T00:00+1")]
    public void IsoTime_Parse_RefusesWhatIsNoTime(string text) => Assert.Equal(0, IsoTime.Parse(text));

    private double GridPrice() => site.State.GetProperty("grid").GetProperty("incrementalCost").GetDouble();

    private string[] Runs() => [.. site.Latest.Where(message => message.Topic.EndsWith("/run", StringComparison.Ordinal)).Select(message => $"{message.Topic[(Site.Root.Length + 5)..]} {message.Text}")];

    private string[] RunsWith(string mode)
    {
        site.Send("unit/B/telemetry", $$"""{"mode":"{{mode}}"}""");
        site.Cycle();
        return Runs();
    }

    private void Cycle(int count, string battery = """{"mw":0,"socShare":0.1}""", string solar = "0")
    {
        for (int cycle = 0; cycle < count; cycle++)
        {
            long beforeMs = site.Clock.MonotonicMs;
            site.Send("unit/Battery/telemetry", battery);
            site.Send("unit/Solar/telemetry", solar);
            site.Cycle();
            site.Clock.UnixTimeMs += site.Clock.UnixTimeMs == 0 ? 0 : site.Clock.MonotonicMs - beforeMs;
        }
    }
}
