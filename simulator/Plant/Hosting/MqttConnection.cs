using System.Buffers;
using System.Threading.Channels;
using Basepoint.Runtime;
using MQTTnet;
using MQTTnet.Diagnostics.PacketInspection;
using MQTTnet.Protocol;

namespace Basepoint.Plant.Hosting;

/// <summary>One client and its queue, for one attempt to connect. What is queued when it ends is never sent.</summary>
internal sealed class MqttConnection(BrokerAccess broker, MessageHandler received, Action stateChanged) : IDisposable
{
    /// <summary>Two cycles of the largest fleet.</summary>
    private const int QueueLength = 4200;

    private static readonly TimeSpan GoodbyeTime = TimeSpan.FromSeconds(1);

    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
    private readonly CancellationTokenSource ending = new();
    private readonly Channel<Func<Task>> queue = Channel.CreateBounded<Func<Task>>(new BoundedChannelOptions(QueueLength) { SingleReader = true });
    private readonly Lock gate = new();
    private volatile LinkState state = LinkState.Opening;
    private string? certificateFault;

    public LinkState State => state;

    public string? Failure { get; private set; }

    /// <summary>Connects in the background. An empty will topic means no will.</summary>
    public void Begin(string clientId, string willTopic, string willText)
    {
        MqttClientOptionsBuilder options = broker.Options(fault => certificateFault = fault).WithClientId(clientId);
        if (willTopic.Length > 0)
        {
            options.WithWillTopic(willTopic).WithWillPayload(willText).WithWillRetain().WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce);
        }

        Start(options);
    }

    /// <summary>Connects in the background, with a binary will that is not retained.</summary>
    /// <param name="connectSent">Is told when CONNECT goes out, which it does not if the socket or TLS fails first.</param>
    public void Begin(string clientId, string willTopic, byte[] will, Action connectSent)
    {
        client.InspectPacketAsync += FirstPacket;
        Start(broker.Options(fault => certificateFault = fault).WithClientId(clientId)
            .WithWillTopic(willTopic).WithWillPayload(will).WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce));

        Task FirstPacket(InspectMqttPacketEventArgs packet)
        {
            client.InspectPacketAsync -= FirstPacket;
            connectSent();
            return Task.CompletedTask;
        }
    }

    public bool TrySubscribe(string[] topics, bool atLeastOnce)
    {
        var options = new MqttClientSubscribeOptionsBuilder();
        foreach (string topic in topics)
        {
            options.WithTopicFilter(topic, Quality(atLeastOnce));
        }

        return TryQueue(() => WithoutWaiting(SubscribeAsync(options.Build())));
    }

    public bool TryPublish(string topic, byte[] payload, bool atLeastOnce, bool retain)
    {
        var message = new MqttApplicationMessage { Topic = topic, PayloadSegment = payload, QualityOfServiceLevel = Quality(atLeastOnce), Retain = retain };
        return TryQueue(() => atLeastOnce ? WithoutWaiting(client.PublishAsync(message, ending.Token)) : client.PublishAsync(message, ending.Token));
    }

    /// <summary>Sends what is queued and then DISCONNECT, if that can be done quickly.</summary>
    public void SayGoodbye()
    {
        if (TryQueue(() => client.DisconnectAsync(new MqttClientDisconnectOptions(), ending.Token)))
        {
            ending.Token.WaitHandle.WaitOne(GoodbyeTime);
        }
    }

    public void Dispose() => End(failure: null);

    private static MqttQualityOfServiceLevel Quality(bool atLeastOnce) => atLeastOnce ? MqttQualityOfServiceLevel.AtLeastOnce : MqttQualityOfServiceLevel.AtMostOnce;

    private void Start(MqttClientOptionsBuilder options)
    {
        client.ApplicationMessageReceivedAsync += Deliver;
        client.DisconnectedAsync += Lost;
        _ = Task.Run(() => RunAsync(options.Build()));
    }

    private bool TryQueue(Func<Task> send) => state == LinkState.Open && queue.Writer.TryWrite(send);

    private async Task RunAsync(MqttClientOptions options)
    {
        try
        {
            MqttClientConnectResult result = await client.ConnectAsync(options, ending.Token);
            if (result.ResultCode != MqttClientConnectResultCode.Success)
            {
                End(LinkFailure.Refusal(result.ResultCode, broker));
                return;
            }

            lock (gate)
            {
                state = state == LinkState.Opening ? LinkState.Open : state;
            }

            stateChanged();
            await foreach (Func<Task> send in queue.Reader.ReadAllAsync(ending.Token))
            {
                await send();
            }
        }
        catch (Exception error)
        {
            End(certificateFault ?? (state == LinkState.Opening ? LinkFailure.WhileOpening(error, broker) : LinkFailure.Lost));
        }
        finally
        {
            client.Dispose();
        }
    }

    /// <summary>MQTTnet takes its turn on the socket before it returns the task, so the order holds without a wait for the broker's answer.</summary>
    private Task WithoutWaiting(Task request)
    {
        _ = request.ContinueWith(_ => End(LinkFailure.Lost), CancellationToken.None, TaskContinuationOptions.OnlyOnFaulted, TaskScheduler.Default);
        return Task.CompletedTask;
    }

    private async Task SubscribeAsync(MqttClientSubscribeOptions options)
    {
        MqttClientSubscribeResult result = await client.SubscribeAsync(options, ending.Token);
        if (result.Items.FirstOrDefault(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2) is { } refused)
        {
            End($"the broker refused the subscription to {refused.TopicFilter.Topic}; check its access list");
        }
    }

    private Task Deliver(MqttApplicationMessageReceivedEventArgs arrival)
    {
        MqttApplicationMessage message = arrival.ApplicationMessage;
        int length = (int)message.Payload.Length;
        byte[] payload = ArrayPool<byte>.Shared.Rent(length);
        message.Payload.CopyTo(payload);
        if (state != LinkState.Closed)
        {
            received(message.Topic, payload, length, message.Retain);
        }

        ArrayPool<byte>.Shared.Return(payload);
        return Task.CompletedTask;
    }

    private Task Lost(MqttClientDisconnectedEventArgs loss)
    {
        // A failure to connect is reported by the attempt itself, which knows why.
        if (loss.ClientWasConnected || loss.ConnectResult is null && loss.Exception is null)
        {
            End(LinkFailure.Lost);
        }

        return Task.CompletedTask;
    }

    private void End(string? failure)
    {
        lock (gate)
        {
            if (state == LinkState.Closed)
            {
                return;
            }

            Failure = failure;
            state = LinkState.Closed;
        }

        ending.Cancel();
        stateChanged();
    }
}
