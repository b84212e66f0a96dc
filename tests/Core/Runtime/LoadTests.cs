using System.Text;
using System.Text.Json;
using Basepoint.Runtime;

namespace Basepoint.Tests.Runtime;

/// <summary>The running controller under noise, floods and long runs.</summary>
public class LoadTests
{
    private static readonly (string Leaf, string Payload)[] Samples =
    [
        ("demand", """{"mw":210.5,"otherKw":1e4,"at":[true,null,"é"]}"""),
        ("demand", "200"),
        ("unit/A/telemetry", """{"mw":150,"mode":"auto","minMw":30,"maxKw":190000,"rampUpMwPerH":900,"rampDownMwPerH":900}"""),
        ("unit/B/telemetry", "-0.5"),
        ("state", """{"bootId":999999,"cycle":4}"""),
        ("standby", "999999"),
        ("connection", "offline"),
        ("command", """{"id":"ID","by":"x","set":{"reserveMw":20,"solver":"gwo","population":4,"deadbandKw":15,"emissionPrice":"per-unit"}}"""),
        ("command", """{"id":"ID","unit":"B","set":{"mode":"swing","mw":null,"marginMw":4,"costFactor":1.5}}"""),
        ("command", $$"""{"id":"ID","fleet":{{Site.Fleet("\"zonesMw\":[[140,160]],")}}}"""),
    ];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void EveryTopic_DamagedMessages_LeaveValidOutputAndAStoreThatRestarts(int seed)
    {
        var random = new Random(seed);
        var site = new Site();
        Node node = site.Start(entropy: 0);
        site.Cycle(3);
        var verdicts = new List<bool>();
        for (int round = 0; round < 1200; round++)
        {
            (string leaf, string sample) = Samples[random.Next(Samples.Length)];
            byte[] payload = Damage(sample.Replace("ID", $"c{round}", StringComparison.Ordinal), random);
            site.SendTo(Site.Root + leaf, payload);
            site.Cycle();

            JsonElement[] acks = [.. site.Latest.Where(message => message.Topic == Site.Root + "ack").Select(message => message.Json)];
            Assert.Equal(leaf == "command" && payload.Length > 0 ? 1 : 0, acks.Length);
            verdicts.AddRange(acks.Select(ack => ack.GetProperty("ok").GetBoolean()));
            Assert.Equal(2, site.State.GetProperty("units").GetArrayLength());
            Assert.All(site.Setpoints, setpoint => Assert.InRange(setpoint.Json.GetProperty("mw").GetDouble(), -1e9, 1e9));
            site.Broker.Log.Clear();
        }

        Assert.InRange(verdicts.Count(isAccepted => isAccepted), 20, verdicts.Count - 20);
        string settings = site.Settings.GetRawText();
        site.Kill(node);
        site.Run(store: node.Store);
        Assert.Equal(settings, site.Settings.GetRawText());
    }

    [Fact]
    public void Standby_WithoutMetersHearsDamagedStates_TakesOverWithSaneSetpoints()
    {
        var random = new Random(5);
        var site = new Site();
        Node first = site.Run(Site.Control + "telemetry = none");
        string state = site.State.GetRawText();
        site.Kill(first);
        site.Start(Site.Control + "telemetry = none", entropy: 6);

        for (int round = 0; round < 3000; round++)
        {
            site.SendTo(Site.Root + "state", Damage(state, random));
        }

        site.Cycle(16).ExpectSetpoints(166.667, 33.333);
    }

    [Fact]
    public void Config_DamagedFiles_StartOrGiveOneLine()
    {
        const string Sample = Site.Head + "broker.host = h\nbroker.port = 1\nbroker.tls = on\ntopicPrefix = a/b\nunit.A.topic = m/a\nunit.B.kw = 4e4\nobjective = fuel\ncycleMs = 100\n";
        var random = new Random(4);
        var fleet = Cases.FromJson(Site.Fleet());
        int refused = 0;
        for (int round = 0; round < 2000; round++)
        {
            try
            {
                _ = new Controller(PlantConfig.Read(Damage(Sample, random), "nf.config"), fleet, new FakeClock(), new EchoLink(), new FakeStore(), new Host());
            }
            catch (ConfigException failure)
            {
                Assert.Matches(@"^nf\.config: \P{Cc}+\z", failure.Message);
                refused++;
            }
        }

        Assert.InRange(refused, 500, 1950);
    }

    [Theory]
    [InlineData("gaing-6")]
    [InlineData("ruta-6-three-gas")]
    [InlineData("sinha-40")]
    public void SteadyCycle_MovingDemandAndFullTelemetry_AllocatesNothing(string name)
    {
        var clock = new FakeClock { UnixTimeMs = 1_800_000_000_000 };
        var link = new EchoLink();
        var fleet = Cases.Load(name);
        var controller = new Controller(Config(), fleet, clock, link, new FakeStore(), new Host());
        (string, byte[])[] meters =
        [
            .. fleet.Ids.Select((id, unit) => ($"{Site.Root}unit/{id}/telemetry", JsonSerializer.SerializeToUtf8Bytes(new { mw = fleet.MaxMw[unit] - 1.234567, mode = "auto", maxMw = fleet.MaxMw[unit], note = "x" }))),
        ];
        byte[][] demands = [.. Enumerable.Range(0, 7).Select(step => JsonSerializer.SerializeToUtf8Bytes(Math.Round(fleet.DemandMw * (1 - (step / 97.0)), 6)))];

        void Run(int cycles)
        {
            for (int cycle = 0; cycle < cycles; cycle++)
            {
                controller.Poll();
                link.Deliver(Site.Root + "demand", demands[cycle % demands.Length]);
                foreach ((string topic, byte[] payload) in meters)
                {
                    link.Deliver(topic, payload);
                }

                clock.MonotonicMs = controller.NextCycleAtMs;
                controller.Poll();
            }
        }

        Run(10);
        (long bytesBefore, int sentBefore) = (GC.GetAllocatedBytesForCurrentThread(), link.Sent);
        Run(100);

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - bytesBefore);
        Assert.Equal(100 * (fleet.UnitCount + 1), link.Sent - sentBefore);
    }

    [Fact]
    public async Task Flood_FromAnotherThread_AllocatesNothingAndNoCycleSeesHalfAMessage()
    {
        var clock = new FakeClock();
        var link = new EchoLink();
        var controller = new Controller(Config(), Cases.FromJson(Site.Fleet()), clock, link, new FakeStore(), new Host());
        byte[][] payloads = [.. new[] { """{"mw":200}""", """{"mw":500,"otherMw":300}""", "{\"mw\":oops" }.Select(Encoding.UTF8.GetBytes)];
        controller.Poll();
        Array.ForEach(payloads, payload => link.Deliver(Site.Root + "demand", payload));

        Task<long> flood = Task.Factory.StartNew(
            () =>
            {
                long before = GC.GetAllocatedBytesForCurrentThread();
                for (int message = 0; message < 300_000; message++)
                {
                    link.Deliver(Site.Root + "demand", payloads[message % 3]);
                }

                return GC.GetAllocatedBytesForCurrentThread() - before;
            },
            TaskCreationOptions.LongRunning);
        while (!flood.IsCompleted || controller.CycleNumber == 0)
        {
            clock.MonotonicMs = controller.NextCycleAtMs;
            controller.Poll();
            Assert.True(controller.CycleNumber == 0 || controller.Outcome.DemandMw == 200);
        }

        Assert.InRange(await flood, 0, 10_000);
        Assert.Equal(300_003, controller.InputCount);
    }

    private static PlantConfig Config() => PlantConfig.Read(Encoding.UTF8.GetBytes(Site.Head + Site.Control + "followToleranceShare = 1\nstaleAfterS = 0"), "nf.config");

    private static byte[] Damage(string text, Random random)
    {
        string[] pieces = ["\"", "\\", "{", "}", "[", "]", ",", ":", "-", ".", "0", "9", "e9", "e-9", "1e308", "null", " ", "\n", "=", "#", "/", "\\ud800", "\\u0000", "é"];
        List<byte> bytes = [.. Encoding.UTF8.GetBytes(text)];
        for (int edits = random.Next(4); edits > 0 && bytes.Count > 0; edits--)
        {
            int at = random.Next(bytes.Count);
            switch (random.Next(8))
            {
                case 0: bytes[at] = (byte)random.Next(256); break;
                case 1: bytes.RemoveRange(at, bytes.Count - at); break;
                case 2: bytes.RemoveRange(at, random.Next(Math.Min(12, bytes.Count - at)) + 1); break;
                case 3: bytes.InsertRange(random.Next(bytes.Count), bytes.Skip(at).Take(20).ToArray()); break;
                default: bytes.InsertRange(at, Encoding.UTF8.GetBytes(pieces[random.Next(pieces.Length)])); break;
            }
        }

        return [.. bytes];
    }

    /// <summary>A link that allocates nothing, and returns the state as a broker does.</summary>
    private sealed class EchoLink : IMessageLink
    {
        private MessageHandler? handler;

        public LinkState State => LinkState.Open;

        public string? Failure => null;

        public int Sent { get; private set; }

        public void Deliver(string topic, byte[] payload) => handler!(topic, payload, payload.Length, false);

        public void Open(string clientId, string willTopic, string willText, MessageHandler received) => handler = received;

        public bool TrySubscribe(string[] topics, bool atLeastOnce) => true;

        public bool TryPublish(string topic, byte[] payload, int length, bool atLeastOnce, bool retain)
        {
            Sent++;
            if (topic == Site.Root + "state")
            {
                handler!(topic, payload, length, false);
            }

            return true;
        }

        public void Close(bool politely) => handler = null;
    }
}
