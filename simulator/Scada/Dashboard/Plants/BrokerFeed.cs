using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text.Json;
using Basepoint.Plant.Hosting;
using Basepoint.Runtime;

namespace Basepoint.Scada.Dashboard.Plants;

/// <summary>The dashboard's MQTT client: it keeps the board up to date, reconnects by itself, and carries commands.</summary>
internal sealed class BrokerFeed : IDisposable
{
    private static readonly TimeSpan FirstWait = TimeSpan.FromSeconds(0.25);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan LongestAttempt = TimeSpan.FromSeconds(20);

    /// <summary>The page works without these, so a broker may refuse them.</summary>
    private static readonly string[] OptionalTopics = ["plan", "command"];

    private readonly List<string> topics = ["connection", "fleet", "settings", "state", "ack", .. OptionalTopics];
    private readonly ConcurrentDictionary<(string Plant, string Id), TaskCompletionSource<Answer>> awaited = new();
    private readonly CancellationTokenSource ending = new();
    private readonly MqttLink link;
    private readonly PlantBoard board;
    private readonly string prefix;
    private readonly Action<string> log;
    private readonly Task running;
    private volatile TaskCompletionSource linkChanged = new();

    public BrokerFeed(BrokerAccess broker, string topicPrefix, PlantBoard board, Action<string> log)
    {
        (this.board, prefix, this.log) = (board, topicPrefix + "/", log);
        link = new MqttLink(broker);
        link.StateChanged += () => linkChanged.TrySetResult();
        running = Task.Run(KeepConnectedAsync);
    }

    /// <summary>Sends a command and waits for its acknowledgement. It is never sent twice, nor later.</summary>
    public async Task<Answer> CommandAsync(string plant, string? unit, JsonElement set, string by, TimeSpan patience)
    {
        string id = UniqueName();
        byte[] command = JsonSerializer.SerializeToUtf8Bytes(new { id, by, unit, set }, PageJson.Options);
        TaskCompletionSource<Answer> answer = awaited[(plant, id)] = new(TaskCreationOptions.RunContinuationsAsynchronously);
        try
        {
            // A broker that drops the command does not echo it either, so it is logged from here.
            board.Hear(plant, "command", command, retained: false);
            if (link.TryPublish($"{prefix}{plant}/command", command, command.Length, atLeastOnce: true, retain: false))
            {
                return await answer.Task.WaitAsync(patience, ending.Token);
            }

            Answer refusal = Answer.Refusal("the broker is not connected, so nothing was sent");
            board.Hear(plant, "ack", JsonSerializer.SerializeToUtf8Bytes(refusal with { Id = id }, PageJson.Options), retained: false);
            return refusal;
        }
        catch (Exception error) when (error is TimeoutException or OperationCanceledException)
        {
            return new Answer(Ok: null, "the command may still have been applied; check the plant, and that the broker lets this user publish commands", id);
        }
        finally
        {
            awaited.TryRemove((plant, id), out _);
        }
    }

    public void Dispose()
    {
        ending.Cancel();
        running.GetAwaiter().GetResult();
        link.Dispose();
        ending.Dispose();
    }

    private static string UniqueName() => "dashboard-" + RandomNumberGenerator.GetHexString(12, lowercase: true);

    private async Task KeepConnectedAsync()
    {
        for (TimeSpan wait = FirstWait; !ending.IsCancellationRequested; wait = wait < LongestWait ? wait * 2 : wait)
        {
            // Never broker.clientId: the broker would throw the controller off.
            link.Open(UniqueName(), willTopic: "", willText: "", Receive);
            await WhileLinkIs(LinkState.Opening, LongestAttempt);
            if (link.TrySubscribe([.. topics.Select(topic => $"{prefix}+/{topic}")], atLeastOnce: false))
            {
                Report(fault: null);
                wait = FirstWait;
                await WhileLinkIs(LinkState.Open, Timeout.InfiniteTimeSpan);
            }

            Report(link.Failure ?? "the broker did not answer");
            if (Array.Find(OptionalTopics, topic => link.Failure?.Contains($"{prefix}+/{topic}", StringComparison.Ordinal) == true) is { } refused)
            {
                topics.Remove(refused);
                log($"The dashboard goes on without the {refused} topic.");
            }

            await Task.Delay(wait, ending.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task WhileLinkIs(LinkState state, TimeSpan atMost)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(ending.Token);
        patience.CancelAfter(atMost);
        while (true)
        {
            linkChanged = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            if (link.State != state || patience.IsCancellationRequested)
            {
                return;
            }

            await linkChanged.Task.WaitAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private void Report(string? fault)
    {
        if (fault != board.BrokerFault && !ending.IsCancellationRequested)
        {
            board.NoteBroker(fault);
            log(fault is null ? "Connected to the broker." : $"No broker: {fault}.");
        }
    }

    private void Receive(string topic, byte[]? payload, int length, bool retained)
    {
        if (!topic.StartsWith(prefix, StringComparison.Ordinal) || topic[prefix.Length..].Split('/') is not [{ Length: > 0 } plant, var last])
        {
            return;
        }

        board.Hear(plant, last, payload.AsSpan(0, length), retained);
        if (last == "ack" && Answer.Read(payload.AsSpan(0, length)) is { Id: { } id } answer && awaited.TryGetValue((plant, id), out TaskCompletionSource<Answer>? waiter))
        {
            waiter.TrySetResult(answer);
        }
    }
}
