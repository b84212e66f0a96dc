using System.Text;
using Basepoint.Budget.Bench;
using Basepoint.Budget.Metering;
using Basepoint.Control;
using Basepoint.Devices;
using Basepoint.Firmware;
using Basepoint.Formats;
using Basepoint.Modbus;
using Basepoint.Modbus.Wire;
using Basepoint.Model;
using Basepoint.Runtime;

namespace Basepoint.Budget;

/// <summary>What it costs to have every unit and the load meter on Modbus TCP, each with a connection of its own.</summary>
/// <param name="Instructions">A cycle's reading and writing, with the polls that wait for replies.</param>
/// <param name="MqttInstructions">The same meters and setpoints as MQTT messages, with the client's share.</param>
/// <param name="Heap">Bytes kept beyond those of the plant on MQTT, by type or field.</param>
/// <param name="Profile">The instructions, by method.</param>
internal sealed record ModbusBudget(long Instructions, long MqttInstructions, Dictionary<string, long> Heap, Dictionary<string, long> Profile)
{
    // Measured on the interpreter: its classes' tables, and a socket with its adapter.
    private const int TableBytes = 1450;
    private const int SocketBytes = 330;

    public long HeapBytes => Heap.Values.Sum();

    /// <summary>All that a board needs beyond the plant on MQTT.</summary>
    public long BoardBytes(int unitCount) => HeapBytes + TableBytes + (SocketBytes * (unitCount + 1L));
}

/// <summary>Runs one plant both ways, poll by poll, and takes the difference outside the dispatch itself.</summary>
internal sealed class ModbusMeter : Host, IClock, IStore, IModbusHost
{
    private const int SettlingCycles = 12;

    /// <summary>A set's power and mode in one request, and a setpoint and a heartbeat.</summary>
    private const string SetMap = """
        { "format": 1,
          "read": { "kw": { "table": "input", "address": 0, "type": "f32" }, "running": { "table": "input", "address": 2, "type": "u16", "bit": 0 },
                    "auto": { "table": "input", "address": 2, "type": "u16", "bit": 1 } },
          "write": { "kw": { "table": "holding", "address": 0, "type": "s32" }, "heartbeat": { "table": "holding", "address": 9, "type": "u16" } } }
        """;

    private const string MeterMap = """{ "format": 1, "read": { "kw": { "table": "input", "address": 0, "type": "f32" } } }""";

    private readonly BenchLink link = new();
    private readonly Controller controller;
    private readonly string[] topics;

    /// <summary>Each unit's, and then the load.</summary>
    private readonly double[] metersMw;

    private ModbusMeter(Fleet fleet, BudgetRequest request, bool isOnModbus, string controlMode = "control")
    {
        topics = isOnModbus ? [] : [.. fleet.Ids.Select(id => $"unit/{id}/telemetry"), "demand"];
        metersMw = [.. fleet.MinMw.Zip(fleet.MaxMw, (low, high) => (float)(500 * (low + high)) / 1000.0), (float)(1000 * request.DemandMw) / 1000.0];
        string[] stems = isOnModbus ? [.. fleet.Ids.Select(id => "unit." + id), "demand"] : [];
        string keys = string.Concat(stems.Select((stem, meter) => $"{stem}.modbus = tcp://10.0.0.21:{meter + 1}/1\n{stem}.map = {(stem == "demand" ? "meter" : "set")}.json\n"));
        byte[] config = Encoding.UTF8.GetBytes($"plant = bench\nfleet = bench.json\ncontrolMode = {controlMode}\nfollowToleranceShare = 1\nsolver = {request.Solver}\n{keys}");
        controller = new Controller(PlantConfig.Read(config, "nf.config"), fleet, this, link, this, this);
    }

    public long MonotonicMs { get; private set; }

    public long UnixTimeMs => 0;

    public bool AnswersAtOnce => false;

    public static ModbusBudget Measure(BudgetRequest request) => MeteredCore.Run(Metered, request);

    public override IPlantIo WireModbus(PlantConfig config, DispatchCycle cycle, IPlantIo overBroker) => new ModbusPlantIo(config, cycle, overBroker, this, this);

    public byte[]? ReadMap(string name) => Encoding.UTF8.GetBytes(name == "set.json" ? SetMap : MeterMap);

    public string NoSuchMap(string name) => name;

    public IByteStream Open(Endpoint endpoint) => new Peer(this, (float)(1000 * metersMw[endpoint.Port - 1]));

    byte[]? IStore.Read(string name) => null;

    void IStore.Write(string name, byte[] content)
    {
    }

    private static ModbusBudget Metered(BudgetRequest request)
    {
        Fleet fleet = CaseReader.Read(request.Case);
        ModbusMeter mqtt = new(fleet, request, isOnModbus: false), modbus = new(fleet, request, isOnModbus: true);
        (Count meters, Count without) = mqtt.SettledCycle();
        Count advising = new ModbusMeter(fleet, request, isOnModbus: false, "advisory").SettledCycle().Polls;
        Dictionary<string, long> profile = Less(OfTypes(modbus.SettledCycle().Polls, "Modbus", "Runtime", "Devices"), OfTypes(without, "Runtime", "Devices"));
        long setpoints = Less(OfTypes(without, "Runtime", "Devices", "Formats"), OfTypes(advising, "Runtime", "Devices", "Formats")).Values.Sum();
        long mqttInstructions = meters.Instructions + setpoints
            + (BoardPace.ClientInstructionsPerMessageIn * (fleet.UnitCount + 1)) + (BoardPace.ClientInstructionsPerMessageOut * fleet.UnitCount);
        return new ModbusBudget(profile.Values.Sum(), mqttInstructions, Less(DeviceHeap.Kept(modbus.controller), DeviceHeap.Kept(mqtt.controller)), profile);
    }

    /// <summary>The instructions of the types in some folders of the core, by method.</summary>
    private static Dictionary<string, long> OfTypes(Count count, params string[] folders)
    {
        HashSet<string> types = [.. typeof(Fleet).Assembly.GetTypes().Where(type => type.Namespace?.Split('.') is [_, var folder, ..] && folders.Contains(folder)).Select(type => type.Name)];
        return count.ByMethodName().Where(method => types.Contains(method.Key.Split('.')[0])).ToDictionary();
    }

    private static Dictionary<string, long> Less(Dictionary<string, long> more, Dictionary<string, long> fewer) =>
        more.Keys.Union(fewer.Keys).Select(key => KeyValuePair.Create(key, more.GetValueOrDefault(key) - fewer.GetValueOrDefault(key))).Where(entry => entry.Value != 0).ToDictionary();

    private (Count Meters, Count Polls) SettledCycle() =>
        Enumerable.Range(0, SettlingCycles).Select(_ => (Tally.Measure(SendMeters), Tally.Measure(RunCycle))).ToArray()[^1];

    private void SendMeters()
    {
        foreach ((string topic, double mw) in topics.Zip(metersMw))
        {
            link.Deliver(BenchPlant.TopicRoot + topic, FormattableString.Invariant($"{{\"mw\":{mw:0.###}{(topic == "demand" ? "" : ",\"mode\":\"auto\"")}}}"));
        }
    }

    private void RunCycle()
    {
        for (long endMs = MonotonicMs + controller.Settings.CycleMs; MonotonicMs < endMs; link.EchoState())
        {
            MonotonicMs += Math.Max(1, controller.Poll());
        }
    }

    /// <summary>A device that answers after a few milliseconds, so never within the poll that asked.</summary>
    private sealed class Peer(IClock clock, float kw) : IByteStream
    {
        private byte[] reply = [];
        private long askedMs;

        public LinkState State => LinkState.Open;

        public string? Failure => null;

        public int Read(byte[] buffer, int start, int count)
        {
            int length = clock.MonotonicMs > askedMs ? reply.Length : 0;
            Array.Copy(reply, 0, buffer, start, length);
            reply = reply[length..];
            return length;
        }

        public bool Write(byte[] frame, int start, int length)
        {
            int bits = BitConverter.SingleToInt32Bits(kw);
            byte[] registers = [(byte)(bits >> 24), (byte)(bits >> 16), (byte)(bits >> 8), (byte)bits, 0, 3];
            byte[] body = frame[7] == Stretch.Input ? [frame[6], Stretch.Input, (byte)(2 * frame[11]), .. registers[..(2 * frame[11])]] : frame[6..12];
            (reply, askedMs) = ([.. frame[..5], (byte)body.Length, .. body], clock.MonotonicMs);
            return true;
        }

        public void Close() => reply = [];
    }
}
