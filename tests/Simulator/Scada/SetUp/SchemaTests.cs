using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Basepoint.Formats;
using Basepoint.Tests.Plant;
using Basepoint.Tests.Plant.Rig;
using Json.Schema;

namespace Basepoint.Tests.Scada.SetUp;

/// <summary>The schemas of docs/scada, held against what the product writes and what it accepts.</summary>
public sealed class SchemaTests
{
    private static readonly string Folder = Path.Combine(DocumentedBroker.Files, "schemas");
    private static readonly Dictionary<string, JsonSchema> Schemas = Load();

    /// <summary>Each with the topic that it is sent on, and whether the controller takes it.</summary>
    private static readonly (string Topic, string Json, bool IsGood)[] Inputs =
    [
        ("demand", "200", true),
        ("demand", """{"kw":2e5,"mw":null,"otherMw":-3,"site":"x"}""", true),
        ("demand", """{"otherMw":3}""", false),
        ("demand", """{"mw":"200"}""", true),
        ("demand", """{"mw":"200 MW"}""", false),
        ("unit/A/telemetry", """{"mode":"off"}""", true),
        ("unit/A/telemetry", """{"mw":100,"mode":"swing","maxKw":150000,"rampUpMwPerH":60}""", true),
        ("unit/A/telemetry", """{"mode":"auto"}""", false),
        ("unit/A/telemetry", """{"mw":100,"mode":"AUTO"}""", false),
        ("unit/A/telemetry", """{"mw":100,"rampUpMwPerH":-1}""", false),
        ("command", """{"id":1,"by":"night shift","set":{"reserveKw":500,"dwellS":null,"unit.B.costFactor":1.1}}""", true),
        ("command", """{"id":"2","unit":"B","set":{"mode":"manual","mw":40}}""", true),
        ("command", $$"""{"id":"3","fleet":{{TwoUnits.Json(more: "\"currency\": null,")}}}""", true),
        ("command", """{"set":{"seed":2}}""", false),
        ("command", """{"id":"4"}""", false),
        ("command", """{"id":"5","set":{"cylceMs":100}}""", false),
        ("command", """{"id":"6","set":{"cycleMs":49}}""", false),
        ("command", """{"id":"7","set":{"mode":"off"}}""", false),
        ("command", """{"id":"8","unit":"B","set":{"seed":2}}""", false),
        ("command", """{"id":"9","set":{"unit.B.mode":"on"}}""", false),
        ("command", """{"id":"10","set":{},"when":"now"}""", false),
        ("command", """{"id":"11","fleet":{"format":1,"name":"x","units":[]}}""", false),
    ];

    [Fact]
    public void Case_EveryBundledOne_PassesAsItIsAndAsItIsPublished()
    {
        string[] paths = Directory.GetFiles(Path.GetDirectoryName(Checkout.CasePath("any"))!, "*.json", SearchOption.AllDirectories);
        Assert.NotEmpty(paths);
        Assert.All(paths, path =>
        {
            var published = new JsonWriter(1024);
            CaseWriter.Write(CaseReader.Read(File.ReadAllBytes(path)), published);
            Assert.True(Passes("case", File.ReadAllText(path)));
            Assert.True(Passes("case", Encoding.UTF8.GetString(published.ToArray())));
        });
    }

    [Theory]
    [InlineData("\"format\": 1", "\"format\": 2")]
    [InlineData("\"name\": \"two\",", "")]
    [InlineData("\"minMw\": 20", "\"minMW\": 20")]
    [InlineData("\"maxMw\": 200", "\"maxMw\": \"200\"")]
    [InlineData("\"A\"", "\"A/1\"")]
    [InlineData("\"A\"", "\"A \"")]
    [InlineData("\"A\"", "\"A\\n\"")]
    [InlineData("\"c2\": 0.01", "\"a\": 0.01")]
    [InlineData("\"minMw\": 20", "\"minMw\": 20, \"zonesMw\": [30, 40]")]
    [InlineData("\"minMw\": 20", "\"minMw\": 20, \"rampUpMwPerH\": -1")]
    [InlineData("\"toMw\": 200", "\"toMw\": 200, \"emissions\": {\"c1\": 0.3}")]
    public void Case_OneMistake_FailsAsItDoesInTheReader(string good, string bad)
    {
        string json = TwoUnits.Json().Replace(good, bad, StringComparison.Ordinal);

        Assert.Throws<CaseFormatException>(() => Cases.FromJson(json));
        Assert.False(Passes("case", json));
    }

    [SkippableFact]
    public void Payloads_OfALivePlant_PassExactlyWhenTheyAreGood()
    {
        using var plant = new ServedPlant(TwoUnits.Json().Replace("\"cost\"", "\"emissions\": {\"NOx\": {\"c1\": 2}}, \"cost\"", StringComparison.Ordinal), "powerUnit = kW\nstaleAfterS = 0");
        plant.Site.NextState();
        plant.DemandMw = 200_000;
        plant.SettleAt(("A", 166.667), ("B", 33.333));
        plant.DemandMw = 500_000;
        plant.CycleUntil(() => plant.HasAlarm("unmet"));
        Assert.All(Inputs, input => Assert.Equal((input.IsGood, input.IsGood), (IsTaken(plant, input.Topic, input.Json), Passes(input.Topic.Split('/')[^1], input.Json))));
        using ChildProcess second = PlantFolder.Serve(PlantFolder.Write(plant.Broker, TwoUnits.Json(), name: "second.config"));
        plant.Site.Until(heard => heard.Topic == "standby");

        foreach (string topic in new[] { "state", "setpoint", "settings", "fleet", "ack", "connection", "standby" })
        {
            string[] payloads = [.. plant.Site.History.Where(heard => heard.Topic.Split('/')[^1] == topic).Select(heard => topic == "connection" ? $"\"{heard.Text}\"" : heard.Text)];
            Assert.NotEmpty(payloads);
            Assert.All(payloads, payload => Assert.True(Passes(topic == "fleet" ? "case" : topic, payload), payload));
        }

        ExpectStateToBeDescribed(JsonNode.Parse(plant.State.GetRawText())!.AsObject());
    }

    [Theory]
    [InlineData("setpoint", """{"mw":151,"targetMw":166,"cycle":12}""")]
    [InlineData("setpoint", """{"mw":null,"targetMw":166,"cycle":12,"validForS":6}""")]
    [InlineData("ack", """{"id":"c1","ok":false}""")]
    [InlineData("settings", """{"controlMode":"control"}""")]
    [InlineData("connection", "\"ONLINE\"")]
    [InlineData("standby", "1.5")]
    public void Output_Malformed_Fails(string schema, string json) => Assert.False(Passes(schema, json));

    private static void ExpectStateToBeDescribed(JsonObject state)
    {
        JsonObject described = JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, "state.schema.json")))!["properties"]!.AsObject();
        Assert.All(state, field => Assert.True(described.ContainsKey(field.Key), field.Key));

        state["advice"] = JsonNode.Parse("""[{"unit":"B","action":"stop","savingPerHour":12.5}]""");
        Assert.True(Passes("state", state.ToJsonString()));
        Assert.False(Passes("state", state.ToJsonString().Replace("\"stop\"", "\"halt\"", StringComparison.Ordinal)));
        state["units"]![0]!["state"] = "resting";
        Assert.False(Passes("state", state.ToJsonString()));
    }

    /// <summary>A reading has no ack, so a command behind it marks when it has been counted.</summary>
    private static bool IsTaken(ServedPlant plant, string topic, string json)
    {
        if (topic == "command")
        {
            return plant.Site.Command(json).GetProperty("ok").GetBoolean();
        }

        int BadInputs()
        {
            plant.Site.Command($$$"""{"id":"{{{Guid.NewGuid()}}}","set":{}}""");
            return plant.Site.NextState().GetProperty("badInputs").GetInt32();
        }

        int before = BadInputs();
        plant.Site.Publish(topic, json);
        return BadInputs() == before;
    }

    internal static bool Passes(string schema, string json) => Schemas[schema].Evaluate(JsonElement.Parse(json)).IsValid;

    private static Dictionary<string, JsonSchema> Load()
    {
        var options = new BuildOptions { SchemaRegistry = new SchemaRegistry() };

        // Those that others refer to come first.
        return Directory.GetFiles(Folder).Select(path => (Name: Path.GetFileName(path).Split('.')[0], Path: path)).OrderBy(file => file.Name is not ("case" or "settings"))
            .ToDictionary(file => file.Name, file => JsonSchema.FromText(File.ReadAllText(file.Path), options, new Uri("file:///" + Path.GetFileName(file.Path))));
    }
}
