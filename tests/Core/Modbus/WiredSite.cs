using System.Text;
using Basepoint.Control.Inputs;
using Basepoint.Control.Reporting;
using Basepoint.Modbus;
using Basepoint.Modbus.Wire;
using Basepoint.Tests.Runtime;

namespace Basepoint.Tests.Modbus;

/// <summary>Sets A and B of 200 and 100 kW and a load meter, as unit ids 1, 2 and 3 of one port. The clock moves as the controllers ask to sleep.</summary>
internal sealed class WiredSite
{
    public const int Setpoint = 20;
    public const int Heartbeat = 30;
    public const string Kw = """ "kw": { "table": "input", "address": 0, "type": "s32", "scale": 0.001 } """;
    public const string Orders = """
        "kw": { "table": "holding", "address": 20, "type": "s32", "scale": 0.001 }, "heartbeat": { "table": "holding", "address": 30, "type": "u16" }
        """;

    private readonly List<Node> running = [];
    private readonly string scheme;
    private int clients;

    public WiredSite(string scheme = "tcp")
    {
        this.scheme = scheme;
        Port = new FakePort(Site.Clock) { Devices = { [1] = A, [2] = B, [3] = Meter } };
        Site.Modbus = () => new Client(this, clients++);
        foreach ((FakeDevice device, int watts) in new[] { (A, 150_000), (B, 50_000), (Meter, 200_000) })
        {
            FakeDevice.Put32(device.Input, 0, watts);
            device.Holding[Setpoint] = device.Holding[Setpoint + 1] = device.Holding[Heartbeat] = 0;
            device.Hearing = heard => Follow(device, heard);
        }
    }

    public Site Site { get; } = new();

    public FakePort Port { get; }

    public FakeDevice A { get; } = new();

    public FakeDevice B { get; } = new();

    public FakeDevice Meter { get; } = new();

    public Dictionary<string, string> Maps { get; } = new() { ["a"] = Map(Kw, Orders), ["b"] = Map(Kw, Orders), ["meter"] = Map(Kw, Orders) };

    public string Fleet { get; set; } = Site.Fleet(scale: 0.001);

    public long NowMs => Site.Clock.MonotonicMs;

    public Node Node => running[0];

    public Outcome Outcome => Node.Controller.Outcome;

    public IEnumerable<Heard> Writes => Port.Devices.Values.SelectMany(device => device.Writes).OrderBy(write => write.AtMs);

    public string Log => string.Join('\n', Node.Lines);

    public static string Map(string read, string write = "", string more = "") => $$"""{ "format": 1, {{more}} "read": { {{read}} }, "write": { {{write}} } }""";

    public static string Bundled(string name) => File.ReadAllText(Path.Combine(Checkout.Root, "simulator", "Plant", "Modbus", "Maps", name + ".json"));

    public static int Watts(Heard write) => (write.Values[0] << 16) | write.Values[1];

    public string Keys(string stem, int unitId, string map) => $"{stem}.modbus = {scheme}://{(scheme == "rtu" ? "/dev/bus" : "site")}/{unitId}\n{stem}.map = {map}\n";

    public Node Start(string settings = Site.Control, int entropy = 5) => StartWith(Keys("unit.A", 1, "a") + Keys("unit.B", 2, "b") + Keys("demand", 3, "meter") + settings, entropy);

    public Node StartWith(string config, int entropy = 5)
    {
        running.Add(Site.Start(config, Fleet, entropy: entropy));
        return running[^1];
    }

    /// <summary>Starts a controller, and runs it to half a cycle after its third.</summary>
    public WiredSite Running(string settings = Site.Control)
    {
        Start(settings);
        return Run(11);
    }

    public void Kill(Node node)
    {
        running.Remove(node);
        Site.Kill(node);
    }

    public WiredSite Run(double seconds)
    {
        long endMs = NowMs + (long)(seconds * 1000);
        while (NowMs < endMs)
        {
            int sleepMs = running.Select(node => node.Controller.Poll()).DefaultIfEmpty(1000).Min();
            Site.Clock.MonotonicMs = Math.Min(endMs, NowMs + Math.Max(1, sleepMs));
        }

        return this;
    }

    public double MeasuredKw(int unit) => Math.Round(Outcome.MeasuredMw[unit] * 1000, 3);

    public bool IsStale(int unit) => Outcome.State[unit] == UnitState.Stale;

    private static void Follow(FakeDevice device, Heard heard)
    {
        if (heard is { Function: 16, Address: Setpoint, Count: 2 })
        {
            FakeDevice.Put32(device.Input, 0, Watts(heard));
        }
    }

    private sealed class Client(WiredSite site, int number) : IModbusHost
    {
        public bool AnswersAtOnce => false;

        public byte[]? ReadMap(string name) => site.Maps.TryGetValue(name, out string? text) ? Encoding.UTF8.GetBytes(text) : null;

        public string NoSuchMap(string name) => "no map " + name;

        public IByteStream Open(Endpoint endpoint) => site.Port.Open(endpoint.IsRtu, number);
    }
}
