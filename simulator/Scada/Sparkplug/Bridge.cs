using System.Security.Cryptography;
using System.Text;
using Basepoint.Plant.Hosting;
using Basepoint.Runtime;

namespace Basepoint.Scada.Sparkplug;

/// <summary>Keeps an edge node on the broker, with a new connection and a new session after each failure.</summary>
internal sealed class Bridge(BridgeOptions options, BrokerAccess broker, IClock clock, Action<string> log)
{
    private const int FirstRetryMs = 250;
    private const int LastRetryMs = 8000;
    private const int TimeoutMs = 20_000;
    private const int TickMs = 250;

    /// <summary>A connection that lasts this long has worked. A broker may accept a client and then drop it.</summary>
    private const int SettledMs = 5000;

    private readonly object alarm = new();
    private readonly Lock gate = new();
    private readonly PrimaryHost host = new();
    private int connects;
    private long messages;

    /// <summary>How many CONNECT packets were sent.</summary>
    public int Connects => connects;

    public long Messages => messages;

    private string Address => $"{options.Plant.Broker.Host}:{options.Plant.Broker.Port}";

    /// <summary>
    /// The same at every start, so that the broker ends a half-dead session before the new births, and not after them.
    /// It is never the controller's, though both may read one file.
    /// </summary>
    private string ClientId => options.Plant.Broker.ClientId is { } given
        ? given + "-sparkplug"
        : "sparkplug-" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(options.Topic(""))))[..12];

    /// <summary>Runs until it is told to stop, and has sent NDEATH.</summary>
    public void Run(CancellationToken stop)
    {
        using CancellationTokenRegistration _ = stop.Register(Wake);
        string? lastFailure = null;
        for (int retryMs = FirstRetryMs; !stop.IsCancellationRequested; retryMs = Math.Min(2 * retryMs, LastRetryMs))
        {
            (string? failure, long openForMs) = RunSession(stop);
            if (failure is not null && (failure != lastFailure || openForMs > 0))
            {
                log($"No connection to {Address}: {failure}. Trying again");
            }

            lastFailure = failure;
            retryMs = failure is null || openForMs >= SettledMs ? FirstRetryMs : retryMs;
            stop.WaitHandle.WaitOne(retryMs);
        }
    }

    /// <returns>Why it ended, or null if it did so on purpose; and how long the connection was open.</returns>
    private (string? Failure, long OpenForMs) RunSession(CancellationToken stop)
    {
        EdgeNode? node = null;
        using var connection = new MqttConnection(broker, (topic, payload, length, retained) => Hear(node!, topic, payload.AsSpan(0, length).ToArray(), retained), Wake);
        node = new EdgeNode(options, unchecked((byte)connects), host, clock, (topic, payload, atLeastOnce) => Send(connection, topic, payload, atLeastOnce), log);
        connection.Begin(ClientId, options.Topic("NDEATH"), node.Death(), () => Interlocked.Increment(ref connects));
        long begunMs = clock.MonotonicMs;
        while (connection.State == LinkState.Opening && !stop.IsCancellationRequested && clock.MonotonicMs - begunMs < TimeoutMs)
        {
            Doze();
        }

        if (connection.State != LinkState.Open)
        {
            return (stop.IsCancellationRequested ? null : connection.Failure ?? $"the broker did not answer in {TimeoutMs / 1000} s", 0);
        }

        log($"Connected to {Address}");
        long openedMs = clock.MonotonicMs;
        connection.TrySubscribe(node.CommandFilters, atLeastOnce: true);
        connection.TrySubscribe(node.PlantFilters, atLeastOnce: false);
        Serve(connection, node, stop);
        string? failure = connection.State == LinkState.Open ? null : connection.Failure ?? "the broker stopped taking messages";
        if (failure is null)
        {
            Leave(connection, node);
        }

        return (failure, Math.Max(1, clock.MonotonicMs - openedMs));
    }

    private void Serve(MqttConnection connection, EdgeNode node, CancellationToken stop)
    {
        long explainAtMs = clock.MonotonicMs + SettledMs;
        while (connection.State == LinkState.Open && !stop.IsCancellationRequested && !node.HasLostHost)
        {
            Doze();
            lock (gate)
            {
                node.Tick();
                if (clock.MonotonicMs >= explainAtMs && node.Awaited is { } awaited)
                {
                    log("The births wait for " + awaited);
                    explainAtMs = long.MaxValue;
                }
            }
        }
    }

    /// <summary>DISCONNECT cancels the will, so NDEATH goes first.</summary>
    private void Leave(MqttConnection connection, EdgeNode node)
    {
        if (node.HasLostHost)
        {
            log("The primary host is offline");
        }

        lock (gate)
        {
            node.Die();
        }

        connection.SayGoodbye();
    }

    private void Hear(EdgeNode node, string topic, byte[] payload, bool retained)
    {
        lock (gate)
        {
            node.Hear(topic, payload, retained);
        }
    }

    /// <summary>Waits for room in the queue. A message that is dropped would break the sequence, so the session ends instead.</summary>
    private void Send(MqttConnection connection, string topic, byte[] payload, bool atLeastOnce)
    {
        if (!SpinWait.SpinUntil(() => connection.State != LinkState.Open || connection.TryPublish(topic, payload, atLeastOnce, retain: false), TimeoutMs))
        {
            connection.Dispose();
        }

        messages += connection.State == LinkState.Open ? 1 : 0;
    }

    private void Wake()
    {
        lock (alarm)
        {
            Monitor.Pulse(alarm);
        }
    }

    /// <summary>Sleeps for one tick, or until the connection changes state or the bridge is stopped.</summary>
    private void Doze()
    {
        lock (alarm)
        {
            Monitor.Wait(alarm, TickMs);
        }
    }
}
