using System.Net;
using System.Net.Sockets;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace Basepoint.Plant.Running;

/// <summary>An MQTT broker in this process, which only this machine can reach.</summary>
internal sealed class EmbeddedBroker : IDisposable
{
    public const string Host = "127.0.0.1";
    public const int UsualPort = 1883;

    /// <summary>Several cycles of the largest fleet. A viewer that falls further behind loses its oldest messages.</summary>
    private const int QueueLength = 20_000;

    private static readonly TimeSpan ViewerPatience = TimeSpan.FromSeconds(10);

    private readonly MqttServer server;
    private volatile bool isAway;

    private EmbeddedBroker(int port)
    {
        MqttServerOptions options = new MqttServerOptionsBuilder()
            .WithDefaultEndpoint()
            .WithDefaultEndpointPort(port)
            .WithDefaultEndpointBoundIPAddress(IPAddress.Loopback)
            .WithDefaultEndpointBoundIPV6Address(IPAddress.None)
            .WithMaxPendingMessagesPerClient(QueueLength)
            .WithoutPacketFragmentation()
            .Build();
        var factory = new MqttServerFactory();
        server = factory.CreateMqttServer(options, [.. factory.DefaultServerAdapters.Select(create => new NamingListener(create(factory)))]);
        server.ValidatingConnectionAsync += attempt =>
        {
            attempt.ReasonCode = isAway ? MqttConnectReasonCode.ServerUnavailable : MqttConnectReasonCode.Success;
            return Task.CompletedTask;
        };
        server.InterceptingPublishAsync += publication =>
        {
            publication.ProcessPublish = !isAway;
            return Task.CompletedTask;
        };
        try
        {
            server.StartAsync().GetAwaiter().GetResult();
        }
        catch (SocketException)
        {
            server.Dispose();
            throw;
        }

        Port = options.DefaultEndpointOptions.Port;
    }

    public int Port { get; }

    public bool IsAway => isAway;

    /// <param name="port">0 for any free port.</param>
    /// <param name="orAnyFree">True to take another port if that one cannot be had.</param>
    /// <exception cref="IOException">The port that was asked for cannot be had.</exception>
    public static EmbeddedBroker Start(int port, bool orAnyFree)
    {
        try
        {
            return new EmbeddedBroker(port);
        }
        catch (SocketException error)
        {
            return orAnyFree ? Start(0, orAnyFree: false) : throw new IOException($"The broker cannot listen on port {port}: {error.Message}.", error);
        }
    }

    /// <summary>Starts a viewer of all plants, and waits for its subscription: MQTTnet loses a retained message that is published during one.</summary>
    public T Admit<T>(Func<T> startViewer)
    {
        var subscribed = new TaskCompletionSource();
        Task Notice(ClientSubscribedTopicEventArgs subscription)
        {
            if (subscription.TopicFilter.Topic.EndsWith("/+/fleet", StringComparison.Ordinal))
            {
                subscribed.TrySetResult();
            }

            return Task.CompletedTask;
        }

        server.ClientSubscribedTopicAsync += Notice;
        try
        {
            T viewer = startViewer();
            subscribed.Task.Wait(ViewerPatience);
            return viewer;
        }
        finally
        {
            server.ClientSubscribedTopicAsync -= Notice;
        }
    }

    /// <summary>Drops every client and all that is retained, and refuses new ones. It keeps its port, so that nothing else can take it.</summary>
    public void GoAway()
    {
        isAway = true;
        foreach (MqttClientStatus client in server.GetClientsAsync().GetAwaiter().GetResult())
        {
            client.DisconnectAsync().GetAwaiter().GetResult();
        }

        server.DeleteRetainedMessagesAsync().GetAwaiter().GetResult();
    }

    public void ComeBack() => isAway = false;

    public void Dispose()
    {
        server.StopAsync().GetAwaiter().GetResult();
        server.Dispose();
    }
}
