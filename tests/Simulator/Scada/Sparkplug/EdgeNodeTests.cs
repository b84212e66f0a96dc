using System.Text;
using Basepoint.Runtime;
using Basepoint.Scada.Sparkplug;
using Basepoint.Tests.Dashboard.Rig;
using Basepoint.Tests.Plant;
using CsCheck;

namespace Basepoint.Tests.Scada.Sparkplug;

/// <summary>One session without a broker, on a clock that the test moves.</summary>
public sealed class EdgeNodeTests : IClock
{
    private const string Ncmd = "spBv1.0/g/NCMD/n";
    private const string Dcmd = "spBv1.0/g/DCMD/n/";
    private const string State = """{"cycleMs":4000,"status":"ok","demandMw":200,"units":[{"id":"A","state":"auto"}],"advice":[{"unit":"A","action":"stop","savingPerHour":7}]}""";

    private readonly List<(string Topic, byte[] Payload)> sent = [];
    private readonly PrimaryHost host = new();
    private EdgeNode node = null!;

    public long MonotonicMs { get; private set; }

    public long UnixTimeMs => MonotonicMs;

    private IEnumerable<string> Types => sent.Select(message => message.Topic.Split('/')[2]);

    [Theory]
    [InlineData("2003 50FBFFFFFF0F", -5)]
    [InlineData("50FBFFFFFF0F", -5)]
    [InlineData("50FBFFFFFFFFFFFFFFFF01 2003", -5)]
    [InlineData("2001 50FB01", -5)]
    [InlineData("2002 50FBFF03", -5)]
    [InlineData("2004 58FBFFFFFFFFFFFFFFFF01", -5)]
    [InlineData("58FBFFFFFFFFFFFFFFFF01", -5)]
    [InlineData("2007 50FBFFFFFF0F", 4294967291)]
    [InlineData("2007 58FBFFFFFF0F", 4294967291)]
    [InlineData("65CDCCCC3D", 0.1)]
    [InlineData("690000000000006940", 200)]
    public void Decode_NumberWithOrWithoutAType_KeepsItsSign(string metricHex, double expected)
    {
        byte[] metric = Convert.FromHexString(metricHex.Replace(" ", "", StringComparison.Ordinal));

        Assert.Equal(expected, Assert.Single(PayloadReader.Decode([0x12, (byte)metric.Length, .. metric])!).Value);
    }

    [Fact]
    public void Hear_BeforeTheFleet_PublishesNothing()
    {
        Start(fleet: false);
        Write(Ncmd, ("Node Control/Rebirth", true));
        Assert.Empty(sent);
        Assert.Contains("basepoint/p/fleet", node.Awaited, StringComparison.Ordinal);

        Hear("fleet", TwoUnits.Json());
        Assert.Equal(["NBIRTH", "DBIRTH", "DBIRTH"], Types);
        Assert.Equal(("stop", 7.0), (ValueOf("Advice/action", sent[1]), ValueOf("Advice/savingPerHour", sent[1])));
    }

    [Fact]
    public void Hear_TheSameAgain_PublishesNothing()
    {
        Start();
        Hear("fleet", TwoUnits.Json());
        Hear("connection", "online");
        Hear("state", State);
        Write(Ncmd, ("Node Control/Rebirth", false));

        Assert.Empty(sent);
    }

    [Fact]
    public void Tick_ThreeSilentCycles_MarksTheDataStale()
    {
        byte[] stale = [.. "Quality"u8, 0x12, 5, 0x08, 3, 0x18, 0xF4, 0x03];
        Start();
        Wait(12_000);
        Assert.Empty(sent);

        Wait(1);
        Assert.Equal(["NDATA", "DDATA"], Types);
        Assert.All(sent, message => Assert.True(message.Payload.AsSpan().IndexOf(stale) > 0));

        sent.Clear();
        node.Hear("basepoint/p/state", Encoding.UTF8.GetBytes(State), retained: true);
        Assert.Empty(sent);
    }

    [Theory]
    [InlineData(Ncmd, "Dispatch/demandMW", 1.0, "did you mean \"Dispatch/demandMw\"")]
    [InlineData(Ncmd, "Dispatch/demandMw", "200", "takes a finite number")]
    [InlineData(Ncmd, "Dispatch/demandMw", double.NaN, "takes a finite number")]
    [InlineData(Ncmd, "Dispatch/demandMw", null, "takes a finite number")]
    [InlineData(Ncmd, "Dispatch/demandMw", 601.0, "over twice the fleet's capacity")]
    [InlineData(Ncmd, "Settings/controlMode", true, "takes text")]
    [InlineData(Dcmd + "A", "setpointMw", 50.0, "setpointMw is read-only")]
    [InlineData(Dcmd + "C", "Settings/mw", 50.0, "the fleet has no unit \"C\"")]
    public void Write_Unfit_IsRefusedWithAllBesideIt(string topic, string name, object? value, string reason)
    {
        Start();
        Write(topic, (topic == Ncmd ? "Settings/reserveMw" : "Settings/marginMw", 1.0), (name, value));

        ExpectRefusal(reason);
    }

    [Fact]
    public void Write_ReadOnly_AllowsOnlyARebirth()
    {
        Start(options => options with { IsReadOnly = true });
        Write(Ncmd, ("Dispatch/demandMw", 100.0));
        ExpectRefusal("--read-only");

        Write(Ncmd, ("Node Control/Rebirth", true));
        Assert.Contains("NBIRTH", Types);
    }

    [Theory]
    [InlineData("connection", "offline", "the controller is offline")]
    [InlineData("settings", """{"demandFrom":"generation"}""", "demandFrom = generation")]
    public void Write_DemandThatNobodyWouldRead_IsRefused(string topic, string payload, string reason)
    {
        Start();
        Hear(topic, payload);
        sent.Clear();
        Write(Ncmd, ("Dispatch/demandMw", 100.0));

        ExpectRefusal(reason);
    }

    [Fact]
    public void Write_Demand_GoesInMegawattsToTheMetersOwnTopic()
    {
        Start(keys: "powerUnit = kW\ndemand.topic = site/load");
        Write(Ncmd, ("Dispatch/demandMw", 12.5));

        Assert.Equal(("site/load", """{"mw":12.5}"""), (sent[0].Topic, Encoding.UTF8.GetString(sent[0].Payload)));
    }

    [Fact]
    public void Write_EmptyOrNullAndNeverAnswered_AsksForTheDefaultAndSaysSo()
    {
        Start();
        Write(Dcmd + "A", ("Settings/mode", ""), ("Settings/mw", null));
        Assert.EndsWith("""
            "by":"sparkplug","set":{"unit.A.mode":null,"unit.A.mw":null}}
            """, Encoding.UTF8.GetString(Assert.Single(sent).Payload), StringComparison.Ordinal);

        sent.Clear();
        Hear("ack", """{"id":"another's","ok":true}""");
        Wait(10_001);
        ExpectRefusal("did not answer");
    }

    [Fact]
    public void Write_RetainedOrAfterDeath_IsIgnored()
    {
        Start();
        node.Hear(Ncmd, Encode(("Dispatch/demandMw", 100.0)), retained: true);
        node.Die();
        Write(Ncmd, ("Dispatch/demandMw", 100.0));
        Hear("connection", "offline");

        Assert.Equal(["NDEATH"], Types);
    }

    [Fact]
    public void Hear_PrimaryHost_IsAwaitedAndBelievedByItsTimestamp()
    {
        Start(options => options with { PrimaryHost = "h" });
        Host("""{"online":false,"timestamp":4}""");
        Assert.Contains("primary host", node.Awaited, StringComparison.Ordinal);
        Assert.False(node.HasLostHost);

        Host("""{"online":true,"timestamp":5}""");
        Host("""{"online":false,"timestamp":4}""");
        Assert.Equal((3, false), (sent.Count, node.HasLostHost));

        Host("""{"online":false,"timestamp":5}""");
        Assert.True(node.HasLostHost);
    }

    [Fact]
    public void Hear_PrimaryHostGoneBeforeTheBirths_EndsTheSessionAndIsRememberedInTheNext()
    {
        Start(options => options with { PrimaryHost = "h" }, fleet: false);
        Host("""{"online":true,"timestamp":5}""");
        Host("""{"online":false,"timestamp":5}""");
        Assert.Equal((0, true), (sent.Count, node.HasLostHost));

        Start(options => options with { PrimaryHost = "h" });
        Host("""{"online":true,"timestamp":4}""");
        Assert.Empty(sent);
        Host("""{"online":true,"timestamp":6}""");
        Assert.Contains("NBIRTH", Types);

        Start(options => options with { PrimaryHost = "h" });
        Assert.Contains("primary host", node.Awaited, StringComparison.Ordinal);
    }

    [Fact]
    public void Hear_AHybridPlant_HasADeviceForEachResourceAndTakesItsWrites()
    {
        object? Born(string device, string name) => ValueOf(name, sent.Single(message => message.Topic.EndsWith("BIRTH/n" + device, StringComparison.Ordinal)));
        Start(fleet: false);
        Hear("state", MadeUp.HybridState());
        Hear("fleet", File.ReadAllText(Checkout.PlanPath("factory.json")));

        Assert.Equal((0.62, 91.5, "battery", -1.0), (Born("/Battery", "socShare"), Born("/Battery", "energyValue"), Born("/Battery", "kind"), Born("/Battery", "minMw")));
        Assert.Equal((1.9, 1.25, 1234.5), (Born("/Solar", "availableMw"), Born("/Grid", "peakMw"), Born("/Engine1", "runHours")));
        Assert.Equal((true, false, false), (Born("/Engine2", "Alarms/tripped"), Born("/Engine1", "Alarms/tripped"), Born("", "Alarms/meter-mismatch")));

        sent.Clear();
        Write(Dcmd + "Engine2", ("Settings/outOfService", false));
        Write(Ncmd, ("Dispatch/demandMw", 4.0));
        Assert.EndsWith("""{"unit.Engine2.outOfService":false}}""", Encoding.UTF8.GetString(sent[0].Payload), StringComparison.Ordinal);
        Assert.Equal("basepoint/p/demand", sent[1].Topic);
    }

    [Fact]
    public void Hear_DamagedPayloads_LeaveTheNodeWorking()
    {
        Start();
        (string Topic, byte[] Payload)[] good =
        [
            (Ncmd, Encode(("Dispatch/demandMw", 100.0), ("Settings/solver", "gwo"))),
            ("basepoint/p/state", Encoding.UTF8.GetBytes(State)),
            ("basepoint/p/fleet", Encoding.UTF8.GetBytes(TwoUnits.Json())),
        ];
        var random = new PCG(1, 1);
        for (int trial = 0; trial < 3000; trial++)
        {
            byte[] payload = [.. good[trial % 3].Payload];
            payload[random.Next((uint)payload.Length)] = (byte)random.Next();
            node.Hear(good[trial % 3].Topic, trial % 7 == 0 ? payload[..(int)random.Next((uint)payload.Length)] : payload, retained: false);
        }

        Hear("state", State.Replace("200", "123", StringComparison.Ordinal));
        Assert.Equal(123.0, ValueOf("Dispatch/demandMw", sent.FindLast(message => message.Topic.Contains("NDATA", StringComparison.Ordinal))));
    }

    private static object? ValueOf(string name, (string Topic, byte[] Payload) message) => PayloadReader.Decode(message.Payload)!.Single(metric => metric.Name == name).Value;

    private static byte[] Encode(params (string Name, object? Value)[] writes) => PayloadWriter.Encode(0, seq: null, writes.Select(write =>
        (new Metric(write.Name, write.Value switch { string => DataType.String, bool => DataType.Boolean, _ => DataType.Double }, () => default), new Reading(write.Value))), isBirth: false);

    private void Start(Func<BridgeOptions, BridgeOptions>? change = null, string keys = "", bool fleet = true)
    {
        var options = new BridgeOptions(PlantConfig.Read(Encoding.UTF8.GetBytes("plant = p\nfleet = f\n" + keys), "nf.config"), "g", "n") { UsesAliases = false };
        node = new EdgeNode(change?.Invoke(options) ?? options, bdSeq: 0, host, this, (topic, payload, _) => sent.Add((topic, payload)), _ => { });
        Hear("connection", "online");
        Hear("state", State);
        Hear("fleet", fleet ? TwoUnits.Json() : "");
        sent.Clear();
    }

    private void Hear(string topic, string payload) => node.Hear("basepoint/p/" + topic, Encoding.UTF8.GetBytes(payload), retained: false);

    private void Host(string json) => node.Hear("spBv1.0/STATE/h", Encoding.UTF8.GetBytes(json), retained: false);

    private void Write(string topic, params (string Name, object? Value)[] writes) => node.Hear(topic, Encode(writes), retained: false);

    private void Wait(int ms)
    {
        MonotonicMs += ms;
        node.Tick();
    }

    private void ExpectRefusal(string reason)
    {
        Assert.Equal(["NDATA"], Types);
        Assert.Contains(reason, (string)ValueOf("Write/reason", sent[0])!, StringComparison.Ordinal);
    }
}
