using Basepoint.Runtime;

namespace Basepoint.Plant.Hosting;

/// <summary>The desktop's link to a broker, on MQTTnet.</summary>
internal sealed class MqttLink(BrokerAccess broker) : IMessageLink, IDisposable
{
    private MqttConnection? connection;

    /// <summary>Raised on any thread when the connection opens or closes, so that a sleeping loop can poll at once.</summary>
    public event Action? StateChanged;

    public LinkState State => connection?.State ?? LinkState.Closed;

    public string? Failure => connection?.Failure;

    public void Open(string clientId, string willTopic, string willText, MessageHandler received)
    {
        Close(politely: false);
        connection = new MqttConnection(broker, received, () => StateChanged?.Invoke());
        connection.Begin(clientId, willTopic, willText);
    }

    public bool TrySubscribe(string[] topics, bool atLeastOnce) => connection?.TrySubscribe(topics, atLeastOnce) ?? false;

    public bool TryPublish(string topic, byte[] payload, int length, bool atLeastOnce, bool retain) =>
        connection?.TryPublish(topic, payload[..length], atLeastOnce, retain) ?? false;

    public void Close(bool politely)
    {
        if (politely)
        {
            connection?.SayGoodbye();
        }

        connection?.Dispose();
    }

    public void Dispose() => Close(politely: false);
}
