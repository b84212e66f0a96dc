using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Runtime;

namespace Basepoint.Scada.Sparkplug;

/// <summary>The Sparkplug session of one connection: births, data on change, deaths and their sequence. It is not thread-safe.</summary>
internal sealed class EdgeNode
{
    private readonly BridgeOptions options;
    private readonly byte bdSeq;
    private readonly IClock clock;
    private readonly Publish publish;
    private readonly Action<string> log;
    private readonly PlantMirror plant;
    private readonly WriteDesk desk;
    private readonly MetricTable table;
    private readonly PrimaryHost host;

    /// <summary>An alias is never given to a second metric, so a write that crosses a rebirth cannot hit the wrong one.</summary>
    private readonly Dictionary<(string? Device, string Name), ulong> aliases = [];

    private Source? node;
    private List<Source> devices = [];
    private Fleet? bornFleet;
    private Quality sentQuality;
    private byte seq;
    private bool isDead;

    public EdgeNode(BridgeOptions options, byte bdSeq, PrimaryHost host, IClock clock, Publish publish, Action<string> log)
    {
        this.options = options;
        this.bdSeq = bdSeq;
        this.host = host;
        this.clock = clock;
        this.publish = publish;
        this.log = log;
        host.Reconnect();
        plant = new PlantMirror(clock, log);
        desk = new WriteDesk(options, plant, clock, publish, log);
        table = new MetricTable(plant, desk);
    }

    /// <summary>To subscribe to first, at QoS 1.</summary>
    public string[] CommandFilters =>
        [options.Topic("NCMD"), options.Topic("DCMD", "+"), options.Plant.TopicRoot + "ack", .. options.HostStateTopic is { } state ? [state] : (string[])[]];

    /// <summary>The fleet is last, so that the births which it sets off hold the other retained values.</summary>
    public string[] PlantFilters => [.. ((string[])["connection", "settings", "state", "fleet"]).Select(topic => options.Plant.TopicRoot + topic)];

    /// <summary>True once the primary host has gone, before the births or after them, when the specification has the node leave and connect afresh.</summary>
    public bool HasLostHost { get; private set; }

    /// <summary>What the births wait for; null once they are sent.</summary>
    public string? Awaited =>
        node is not null ? null
        : plant.Fleet is null ? $"{options.Plant.TopicRoot}fleet; check that the controller runs, and that the broker lets the bridge read that topic"
        : $"the primary host to say online on {options.HostStateTopic}";

    private bool MaySpeak => !isDead && !HasLostHost && (options.PrimaryHost is null || host.IsOnline);

    /// <summary>The payload of NDEATH, and of the will.</summary>
    public byte[] Death()
    {
        Metric metric = MetricTable.BdSeqMetric(bdSeq);
        return PayloadWriter.Encode(clock.UnixTimeMs, seq: null, [(metric, metric.Read())], isBirth: false);
    }

    /// <summary>Publishes NDEATH, and nothing after it.</summary>
    public void Die()
    {
        isDead = true;
        publish(options.Topic("NDEATH"), Death(), atLeastOnce: true);
    }

    public void Hear(string topic, byte[] payload, bool retained)
    {
        string devicePrefix = options.Topic("DCMD", "");
        if (topic == options.HostStateTopic)
        {
            bool wasOnline = host.IsOnline;
            host.Hear(payload);
            HasLostHost |= wasOnline && !host.IsOnline;
        }
        else if (topic == options.Topic("NCMD") || topic.StartsWith(devicePrefix, StringComparison.Ordinal))
        {
            // A retained write would be obeyed again at every connection.
            if (!retained && node is not null && MaySpeak)
            {
                Obey(topic == options.Topic("NCMD") ? null : topic[devicePrefix.Length..], payload);
            }
        }
        else if (topic == options.Plant.TopicRoot + "ack")
        {
            desk.HearAck(payload);
        }
        else
        {
            plant.Hear(topic[options.Plant.TopicRoot.Length..], payload, retained);
        }

        Report();
    }

    /// <summary>Reports what silence alone changes.</summary>
    public void Tick()
    {
        if (desk.GiveUpLateCommands() || plant.StateQuality != sentQuality)
        {
            Report();
        }
    }

    private void Obey(string? device, byte[] payload)
    {
        if (PayloadReader.Decode(payload) is not { } writes)
        {
            desk.Answer("the payload is not Sparkplug B");
            return;
        }

        if (device is null && writes.Exists(write => write is { Name: MetricTable.Rebirth, Value: true }))
        {
            SendBirths();
        }

        writes.RemoveAll(write => device is null && write is { Name: MetricTable.Rebirth, Value: bool });
        Source? target = device is null ? node : devices.Find(known => known.Device == device);
        if (target is null)
        {
            desk.Answer(plant.IsOnline ? "the fleet has no unit " + Spelling.Quote(device!) : "the controller is offline");
        }
        else if (writes.Count > 0)
        {
            desk.Take(writes, target.Metrics);
        }
    }

    private void Report()
    {
        if (plant.Fleet is not { } fleet || !MaySpeak)
        {
            return;
        }

        if (!plant.IsOnline || fleet != bornFleet)
        {
            HashSet<string?> living = plant.IsOnline ? [.. fleet.ResourceIds()] : [];
            devices.FindAll(device => !living.Contains(device.Device)).ForEach(device => Send("DDEATH", device.Device, [], isBirth: false));
            devices.Clear();
        }

        // Units that return get a whole rebirth, because every DBIRTH must come straight after an NBIRTH.
        if (fleet != bornFleet || (plant.IsOnline && devices.Count == 0))
        {
            SendBirths();
            log($"Published the births of {options.Group}/{options.Node}, " + (plant.IsOnline ? $"with {devices.Count} units" : "without units until the controller is online"));
        }

        sentQuality = plant.StateQuality;
        SendChanges("NDATA", node!);
        devices.ForEach(device => SendChanges("DDATA", device));
    }

    private void SendBirths()
    {
        Fleet fleet = bornFleet = plant.Fleet!;
        var rebirth = new Metric(MetricTable.Rebirth, DataType.Boolean, () => new Reading(false)) { IsWritable = true };
        node = new Source(null, [MetricTable.BdSeqMetric(bdSeq), rebirth, .. WithAliases(null, table.OfNode(fleet))]);
        devices = plant.IsOnline ? [.. fleet.ResourceIds().Select((id, index) => new Source(id, [.. WithAliases(id, table.OfDevice(fleet, index))]))] : [];
        seq = 0;
        Send("NBIRTH", null, node.TakeChanges(), isBirth: true);
        devices.ForEach(device => Send("DBIRTH", device.Device, device.TakeChanges(), isBirth: true));
    }

    private IEnumerable<Metric> WithAliases(string? device, IEnumerable<Metric> metrics) => !options.UsesAliases ? metrics : metrics.Select(metric =>
    {
        aliases.TryAdd((device, metric.Name), (ulong)aliases.Count + 1);
        return metric with { Alias = aliases[(device, metric.Name)] };
    });

    private void SendChanges(string type, Source source)
    {
        if (source.TakeChanges() is { Count: > 0 } changes)
        {
            Send(type, source.Device, changes, isBirth: false);
        }
    }

    private void Send(string type, string? device, List<(Metric, Reading)> metrics, bool isBirth) =>
        publish(options.Topic(type, device), PayloadWriter.Encode(clock.UnixTimeMs, unchecked(seq++), metrics, isBirth), atLeastOnce: false);

    /// <summary>The node or one device, with what the host has been told of it.</summary>
    private sealed record Source(string? Device, Metric[] Metrics)
    {
        private readonly Reading?[] sent = new Reading?[Metrics.Length];

        /// <summary>Every metric the first time.</summary>
        public List<(Metric, Reading)> TakeChanges()
        {
            var changes = new List<(Metric, Reading)>();
            for (int index = 0; index < Metrics.Length; index++)
            {
                Reading reading = Metrics[index].Read();
                if (reading != sent[index])
                {
                    sent[index] = reading;
                    changes.Add((Metrics[index], reading));
                }
            }

            return changes;
        }
    }
}
