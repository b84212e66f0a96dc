using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Basepoint.Model;
using Basepoint.Plant.Hosting;

namespace Basepoint.Benchmarks.Dashboard;

/// <summary>
/// One plant's meters, on a connection of their own. Units report each setpoint as their output. Once a cycle, at a random moment,
/// the demand takes a new value, which is timed until the setpoints of the first cycle that used it have all arrived.
/// </summary>
internal sealed class Gateway : IDisposable
{
    public const int CycleMs = 1000;

    private readonly Dictionary<double, long> demandSentAt = [];
    private readonly Lock gate = new();
    private readonly MqttLink link;
    private readonly Timer meter;
    private readonly Random random;
    private readonly Fleet fleet;
    private readonly string root;
    private bool isCounting;
    private int demands;
    private int setpoints;
    private long lastSetpointAt;
    private long countingSince;
    private long lastCycle;

    public Gateway(int brokerPort, string plant, Fleet fleet, int seed)
    {
        (this.fleet, root, random) = (fleet, $"basepoint/{plant}/", new Random(seed));
        meter = new Timer(_ => SendDemand());
        link = new MqttLink(BrokerAccess.Plain("127.0.0.1", brokerPort));
        link.StateChanged += () => link.TrySubscribe([root + "unit/+/setpoint", root + "state", root + "demand"], atLeastOnce: false);
        link.Open("meters-" + plant, willTopic: "", willText: "", Receive);
    }

    public List<double> DelaysMs { get; } = [];

    public List<double> CycleTimesMs { get; } = [];

    public List<double> EchoesMs { get; } = [];

    public int Cycles { get; private set; }

    /// <summary>Cycles that were skipped, overran, or lacked a setpoint.</summary>
    public int LostCycles { get; private set; }

    public void StartCounting()
    {
        lock (gate)
        {
            (isCounting, countingSince) = (true, Stopwatch.GetTimestamp());
        }
    }

    public void StopCounting()
    {
        lock (gate)
        {
            // Cycles that never ran leave no gap in the numbers. One may still be on its way.
            isCounting = false;
            LostCycles = Math.Max(LostCycles, (int)(Stopwatch.GetElapsedTime(countingSince).TotalMilliseconds / CycleMs) - 1 - Cycles);
        }
    }

    public void Dispose()
    {
        link.Dispose();
        meter.Dispose();
    }

    private void Receive(string topic, byte[]? payload, int length, bool retained)
    {
        long now = Stopwatch.GetTimestamp();
        using var message = JsonDocument.Parse(payload.AsMemory(0, length));
        lock (gate)
        {
            if (topic.EndsWith("/setpoint", StringComparison.Ordinal))
            {
                (lastSetpointAt, setpoints) = (now, setpoints + 1);
                Publish(topic[..^"setpoint".Length] + "telemetry", message.RootElement.GetProperty("mw").GetDouble());
            }
            else if (topic == root + "state")
            {
                EndCycle(message.RootElement);
            }
            else if (isCounting && demandSentAt.TryGetValue(message.RootElement.GetDouble(), out long sentAt))
            {
                EchoesMs.Add(Stopwatch.GetElapsedTime(sentAt, now).TotalMilliseconds);
            }
        }
    }

    private void EndCycle(JsonElement state)
    {
        long cycle = state.GetProperty("cycle").GetInt64();
        bool isNew = demandSentAt.Remove(state.GetProperty("demandMw") is { ValueKind: JsonValueKind.Number } mw ? mw.GetDouble() : 0, out long sentAt);
        if (isCounting)
        {
            bool overran = state.GetProperty("alarms").EnumerateArray().Any(alarm => alarm.GetProperty("code").ValueEquals("overrun"));
            LostCycles += (int)(cycle - lastCycle - 1) + (overran || setpoints != fleet.UnitCount ? 1 : 0);
            Cycles++;
            CycleTimesMs.Add(state.GetProperty("cycleTimeMs").GetDouble());
            DelaysMs.AddRange(isNew && setpoints > 0 ? [Stopwatch.GetElapsedTime(sentAt, lastSetpointAt).TotalMilliseconds] : []);
        }

        for (int unit = 0; setpoints == 0 && unit < fleet.UnitCount; unit++)
        {
            Publish($"{root}unit/{fleet.Ids[unit]}/telemetry", fleet.InitialMw[unit]);
        }

        (lastCycle, setpoints) = (cycle, 0);
        meter.Change(random.Next(CycleMs), Timeout.Infinite);
    }

    private void SendDemand()
    {
        lock (gate)
        {
            // Just under what the units deliver at first, and drifting within their ramps.
            double demandMw = Math.Round(1247 - (0.01 * ++demands), 2);
            demandSentAt[demandMw] = Stopwatch.GetTimestamp();
            Publish(root + "demand", demandMw);
        }
    }

    private void Publish(string topic, double mw)
    {
        byte[] payload = Encoding.UTF8.GetBytes(FormattableString.Invariant($"{mw}"));
        link.TryPublish(topic, payload, payload.Length, atLeastOnce: false, retain: false);
    }
}
