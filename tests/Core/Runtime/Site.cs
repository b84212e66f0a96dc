using System.Globalization;
using System.Text;
using System.Text.Json;
using Basepoint.Modbus;

namespace Basepoint.Tests.Runtime;

/// <summary>A broker, a clock, controllers, and units A and B that do as they are told. A test is a timeline on it, seen through MQTT alone.</summary>
internal sealed class Site
{
    public const string Root = "basepoint/north/";
    public const string Head = "plant = north\nfleet = fleet.json\n";
    public const string Control = "controlMode = control\n";

    private readonly List<Node> running = [];

    public FakeClock Clock { get; } = new();

    public FakeBroker Broker { get; } = new();

    /// <summary>Gives each controller its way to Modbus devices; null for hosts without.</summary>
    public Func<IModbusHost>? Modbus { get; set; }

    /// <summary>What each meter reads; a unit that is left out is silent.</summary>
    public Dictionary<string, double> OutputMw { get; } = new() { ["A"] = 150, ["B"] = 50 };

    /// <summary>Null for a silent load meter.</summary>
    public double? DemandMw { get; set; } = 200;

    /// <summary>What reached the broker during the last cycle or command.</summary>
    public List<Message> Latest { get; private set; } = [];

    public JsonElement State => Latest.Last(message => message.Topic == Root + "state").Json;

    public JsonElement Settings => Broker.Retained[Root + "settings"].Json;

    public string Presence => Broker.Retained[Root + "connection"].Text;

    public string[] Alarms => [.. State.GetProperty("alarms").EnumerateArray().Select(alarm => alarm.GetProperty("code").GetString()!)];

    public IEnumerable<Message> Setpoints => Latest.Where(message => message.Topic.EndsWith("/setpoint", StringComparison.Ordinal));

    /// <summary>Units A and B, which share 200 MW best as 166.667 and 33.333.</summary>
    public static string Fleet(string moreOfA = "", string idOfB = "B", double scale = 1) => string.Create(CultureInfo.InvariantCulture, $$$"""
        {"format":1,"name":"pair","units":[
          {"id":"A","minMw":{{{20 * scale}}},"maxMw":{{{200 * scale}}},{{{moreOfA}}}
           "fuels":[{"fromMw":{{{20 * scale}}},"toMw":{{{200 * scale}}},"cost":{"c0":100,"c1":{{{10 / scale}}},"c2":{{{0.01 / scale / scale}}} }}]},
          {"id":"{{{idOfB}}}","minMw":{{{10 * scale}}},"maxMw":{{{100 * scale}}},
           "fuels":[{"fromMw":{{{10 * scale}}},"toMw":{{{100 * scale}}},"cost":{"c0":50,"c1":{{{12 / scale}}},"c2":{{{0.02 / scale / scale}}} }}]}]}
        """);

    /// <summary>Starts a controller and lets it connect. It has yet to listen for three cycles.</summary>
    public Node Start(string config = Control, string? fleet = null, FakeStore? store = null, int entropy = 5, Action<FakeLink>? prepare = null)
    {
        var node = new Node(this, Head + config, fleet ?? Fleet(), store ?? new FakeStore(), entropy);
        prepare?.Invoke(node.Link);
        running.Add(node);
        node.Controller.Poll();
        return node;
    }

    /// <summary>Starts a controller and runs it to the end of its first cycle in command.</summary>
    public Node Run(string config = Control, string? fleet = null, FakeStore? store = null)
    {
        Node node = Start(config, fleet, store);
        Cycle(3);
        return node;
    }

    public void Kill(Node node)
    {
        running.Remove(node);
        node.Link.Break();
    }

    /// <summary>The meters report, a period passes, the controllers run, and the units go to their setpoints.</summary>
    public Site Cycle(int count = 1)
    {
        for (int cycle = 0; cycle < count; cycle++)
        {
            Clock.MonotonicMs += running[0].Controller.Settings.CycleMs;
            ReportMeters();
            Poll();
            foreach (Message setpoint in Setpoints.Where(setpoint => OutputMw.ContainsKey(UnitOf(setpoint))))
            {
                OutputMw[UnitOf(setpoint)] = setpoint.Json.GetProperty("mw").GetDouble();
            }
        }

        return this;
    }

    public void Poll()
    {
        int from = Broker.Log.Count;
        running.ForEach(node => node.Controller.Poll());
        Latest = Broker.Log[from..];
    }

    public void Send(string leaf, string text, bool retain = false) => SendTo(Root + leaf, Encoding.UTF8.GetBytes(text), retain);

    public void SendTo(string topic, byte[] payload, bool retain = false) => Broker.Publish(new Message(topic, payload, false, retain, null));

    /// <returns>The command's one acknowledgement.</returns>
    public JsonElement Command(string json)
    {
        Send("command", json);
        Poll();
        return Latest.Single(message => message.Topic == Root + "ack").Json;
    }

    public void Accept(string json)
    {
        JsonElement ack = Command(json);
        Assert.True(ack.GetProperty("ok").GetBoolean(), ack.ToString());
    }

    /// <returns>The reason.</returns>
    public string Refuse(string json)
    {
        JsonElement ack = Command(json);
        Assert.False(ack.GetProperty("ok").GetBoolean());
        return ack.GetProperty("reason").GetString()!;
    }

    public JsonElement Unit(string id) => State.GetProperty("units").EnumerateArray().Single(unit => unit.GetProperty("id").GetString() == id);

    /// <summary>Null stands for a unit that was sent nothing.</summary>
    public void ExpectSetpoints(double? aMw, double? bMw)
    {
        double? Sent(string id) => Setpoints.Where(message => UnitOf(message) == id).Select(message => (double?)Math.Round(message.Json.GetProperty("mw").GetDouble(), 3)).SingleOrDefault();
        Assert.Equal((aMw, bMw), (Sent("A"), Sent("B")));
    }

    private static string UnitOf(Message setpoint) => setpoint.Topic.Split('/')[^2];

    private void ReportMeters()
    {
        if (DemandMw is double demandMw)
        {
            Send("demand", JsonSerializer.Serialize(demandMw));
        }

        foreach ((string id, double mw) in OutputMw)
        {
            Send($"unit/{id}/telemetry", JsonSerializer.Serialize(new { mw }));
        }
    }
}
