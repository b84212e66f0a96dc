using System.Security.Cryptography.X509Certificates;
using Basepoint.Runtime;
using nanoFramework.M2Mqtt;
using nanoFramework.M2Mqtt.Messages;

namespace Basepoint.Firmware;

/// <summary>The one file that touches M2Mqtt. It holds the entry point too, so that all the rest compiles without that package.</summary>
internal sealed class M2MqttSession(BrokerConfig broker, X509Certificate? authority, X509Certificate? identity) : IMqttSession
{
    private const ushort KeepAliveS = 20;

    private MqttClient? client;

    public bool IsConnected => client is { IsConnected: true };

    public static void Main() => new Application(new Esp32Board((broker, authority, identity) => new M2MqttSession(broker, authority, identity))).Run();

    public int Connect(string clientId, string willTopic, string willText, MessageHandler received)
    {
        // The constructor looks the host up, so it belongs on the connecting thread.
        client = new MqttClient(broker.Host, broker.Port, broker.UsesTls, authority, identity, broker.UsesTls ? MqttSslProtocols.TLSv1_2 : MqttSslProtocols.None);
        client.Settings.ValidateServerCertificate = true;
        client.MqttMsgPublishReceived += (_, arrived) => received(arrived.Topic, arrived.Message, arrived.Message == null ? 0 : arrived.Message.Length, arrived.Retain);
        return (int)client.Connect(
            clientId,
            broker.User,
            broker.Password,
            willRetain: true,
            MqttQoSLevel.AtLeastOnce,
            willFlag: true,
            willTopic,
            willText,
            cleanSession: true,
            KeepAliveS);
    }

    public void Subscribe(string[] topics, bool atLeastOnce)
    {
        var levels = new MqttQoSLevel[topics.Length];
        for (int index = 0; index < levels.Length; index++)
        {
            levels[index] = Level(atLeastOnce);
        }

        client!.Subscribe(topics, levels);
    }

    public void Publish(string topic, byte[] payload, bool atLeastOnce, bool retain) =>
        client!.Publish(topic, payload, contentType: null, userProperties: null, Level(atLeastOnce), retain);

    public void Disconnect() => client!.Disconnect();

    public void Dispose() => client?.Dispose();

    private static MqttQoSLevel Level(bool atLeastOnce) => atLeastOnce ? MqttQoSLevel.AtLeastOnce : MqttQoSLevel.AtMostOnce;
}
