using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Basepoint.Control.Inputs;
using Basepoint.Devices.Mqtt;
using Basepoint.Runtime;
using Basepoint.Tests.Runtime;

namespace Basepoint.Tests.Devices;

public sealed class OwnPayloadTests
{
    private readonly Site site = new() { DemandMw = 0.2 };

    public OwnPayloadTests()
    {
        site.OutputMw.Remove("A");
        site.OutputMw["B"] = 0.05;
    }

    [Theory]
    [InlineData("field = value;powerUnit = W", """{"value":150000}""")]
    [InlineData("field = ENERGY.Power;powerUnit = w", """{"Time":"2026-01-01T00:00:00","Power":1,"ENERGY":{"Total":3.1,"PowerFactor":1,"Power":150000}}""")]
    [InlineData("field = emeters.1.power;powerUnit = W", """{"emeters":[{"power":7},{"power":150000.0},{"power":9}]}""")]
    [InlineData("field = params.em:0.total_act_power;powerUnit = W;invert = yes", """{"params":{"em:0":{"total_act_power":-1.5e5}}}""")]
    [InlineData("field = SML.16.7.0;powerUnit = kW", """{"SML":{"16":3,"16.7.0":" +150.0 "}}""")]
    [InlineData("field = Zähler/1;powerUnit = kW", """{"Z\u00e4hler\/1":150}""")]
    [InlineData("field = 0;powerUnit = kW", "\uFEFF[150,2]\r\n\0")]
    [InlineData("powerUnit = W", "150000")]
    [InlineData("powerUnit = kW;invert = true", "\"-150\"")]
    [InlineData("powerUnit = W;invert = true", """{"kw":-150,"mode":"auto"}""")]
    [InlineData("field = p", """{"p":0.15}""")]
    [InlineData("invert = false", """{"kw":"150"}""")]
    public void Meter_OfItsOwnForm_IsRead(string keys, string payload)
    {
        Run("topic = meter;" + keys);

        Assert.Equal((0.15, 0), Hear(payload));
    }

    [Theory]
    [InlineData("""{"ENERGY":{"power":150}}""", "it has no number at \"ENERGY.Power\"")]
    [InlineData("""{"ENERGY":{"Power":[150,1]}}""", "it has no number at \"ENERGY.Power\"")]
    [InlineData("""{"ENERGY":{"Power":"1,5"}}""", "it has no number at \"ENERGY.Power\"")]
    [InlineData("""{"ENERGY":{"Power":""}}""", "it has no number at \"ENERGY.Power\"")]
    [InlineData("""{"ENERGY":{"Power":"NaN"}}""", "it has no number at \"ENERGY.Power\"")]
    [InlineData("""{"ENERGY":{"Power":15""", "it is not valid JSON")]
    [InlineData("""{"ENERGY":{"Power":150000}}""", "a value is over twice the capacity; check the meter's powerUnit")]
    public void Message_WithoutAGoodNumber_IsRefusedWithItsCause(string payload, string cause)
    {
        Node node = Run("topic = meter;field = ENERGY.Power;powerUnit = kW");

        Assert.Equal((null, 1), Hear(payload));
        Assert.Contains("Refused a message on \"meter\": " + cause, node.Lines);
    }

    [Theory]
    [InlineData("""{"other":1}""")]
    [InlineData("""{"value":null}""")]
    [InlineData("")]
    public void Message_WithoutAFieldThatCameBefore_IsPassedOver(string payload)
    {
        Run("topic = meter;field = value");
        Hear("""{"value":0.15}""");

        Assert.Equal((0.15, 0), Hear(payload));
    }

    [Fact]
    public void Meters_OnOneTopic_EachTakeTheirField()
    {
        site.DemandMw = null;
        site.Run(Site.Control + "powerUnit = kW\nunit.A.topic = meter\nunit.A.field = a\ndemand.topic = meter\ndemand.field = load\ndemand.invert = true", Site.Fleet(scale: 0.001));

        Assert.Equal((0.15, 0), Hear("""{"load":-200,"a":150}"""));
        Assert.Equal((0.2, "ok"), (site.State.GetProperty("demandMw").GetDouble(), site.State.GetProperty("status").GetString()));
    }

    [Theory]
    [InlineData("unit.A.powerUnit = mW", "line 3: unit.A.powerUnit must be W, kW or MW")]
    [InlineData("demand.invert = maybe", "line 3: demand.invert must be true or false")]
    [InlineData("demand.field = emeters[0].power", "line 3: demand.field must be names and places joined by dots")]
    [InlineData("demand.feild = a", "did you mean \"demand.field\"")]
    [InlineData("unit.A.soc.field = a", "line 3: only a battery has a charge")]
    [InlineData("unit.A.topic = m\nunit.A.field = a\ndemand.topic = m", "line 5: demand.topic names the same topic as unit.A.topic; meters may share one if each has a field")]
    public void Key_Faulty_StopsTheStart(string keys, string message) => Assert.Contains(message, Assert.Throws<ConfigException>(() => site.Start(keys)).Message);

    [Fact]
    public void Find_DamagedMessages_AgreesWithAnotherParser()
    {
        var random = new Random(18);
        var finder = new FieldFinder();
        int found = 0;
        for (int trial = 0; trial < 1000; trial++)
        {
            byte[] payload = """{"b":[1,2],"a":[{"b":3},{"c":[],"b":-41.5}],"d":{"a":5}}"""u8.ToArray();
            payload[random.Next(payload.Length)] = "{}[],:\"019 "u8[random.Next(11)];

            double? expected = Reference(payload);

            Assert.Equal(expected, finder.Find(payload, payload.Length, "a.1.b"u8.ToArray()) == FieldState.Found ? finder.Value : null);
            found += expected == null ? 0 : 1;
        }

        Assert.InRange(found, 20, 800);
    }

    [Fact]
    public void Receive_GoodOrBad_AllocatesNothing()
    {
        var inbox = new Inbox(Cases.FromJson(Site.Fleet()));
        var payloads = new OwnPayloads();
        var standard = new MeterReader(false);
        payloads.Add(new OwnMeter("meter", true, "a.1", 0, 1));
        byte[][] messages = ["""{"a":[1,"150.5"]}"""u8.ToArray(), """{"a":[1,{}]}"""u8.ToArray(), "{"u8.ToArray()];
        long before = 0;
        for (int pass = 0; pass < 2; pass++)
        {
            before = GC.GetAllocatedBytesForCurrentThread();
            foreach (byte[] message in messages)
            {
                payloads.Receive(payloads.On("meter"), message, message.Length, false, standard, inbox, 0);
            }
        }

        Assert.Equal((before, 150.5), (GC.GetAllocatedBytesForCurrentThread(), inbox.OutputMw[0]));
    }

    private static double? Reference(byte[] payload)
    {
        try
        {
            return JsonNode.Parse(payload)?["a"] is JsonArray { Count: > 1 } list && list[1] is JsonObject item ? item["b"]?.GetValue<double>() : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private Node Run(string keysOfA) => site.Run(Site.Control + string.Concat(keysOfA.Split(';').Select(key => $"unit.A.{key}\n")), Site.Fleet(scale: 0.001));

    private (double? MeasuredMw, int BadInputs) Hear(string payload)
    {
        site.SendTo("meter", Encoding.UTF8.GetBytes(payload));
        site.Cycle();
        return (site.Unit("A").GetProperty("measuredMw").Deserialize<double?>(), site.State.GetProperty("badInputs").GetInt32());
    }
}
