using System;
using System.Reflection;
using System.Security.Cryptography.X509Certificates;
using System.Threading;
using Basepoint.Runtime;
using nanoFramework.M2Mqtt;
using nanoFramework.M2Mqtt.Exceptions;
using nanoFramework.M2Mqtt.Messages;

namespace Basepoint.Firmware;

/// <summary>The one file that touches M2Mqtt. It holds the entry point too, so that all the rest compiles without that package.</summary>
internal sealed class M2MqttSession(BrokerConfig broker, X509Certificate? authority, X509Certificate? identity) : IMqttSession
{
    private const ushort KeepAliveS = 20;

    private MqttClient? client;

    /// <summary>Null with a client that has no place for it.</summary>
    private Channel? channel;
    private int packetLimitBytes = int.MaxValue;

    public bool IsConnected => client is { IsConnected: true };

    public int RefusalCode { get; private set; }

    public static void Main() => new Application(new Esp32Board((broker, authority, identity) => new M2MqttSession(broker, authority, identity))).Run();

    public void Connect(string clientId, string willTopic, string willText, MessageHandler received)
    {
        try
        {
            // The constructor looks the host up, so it belongs on the connecting thread.
            client = new MqttClient(broker.Host, broker.Port, broker.UsesTls, authority, identity, broker.UsesTls ? MqttSslProtocols.TLSv1_2 : MqttSslProtocols.None);
            client.Settings.ValidateServerCertificate = true;
            channel = Channel.Insert(client, packetLimitBytes);
            client.ConnectionOpened += TakeAnswer;
            client.MqttMsgPublishReceived += (_, arrived) =>
            {
                received(arrived.Topic, arrived.Message, arrived.Message == null ? 0 : arrived.Message.Length, arrived.Retain);
                channel?.NoteDelivered();
            };
            client.Connect(clientId, broker.User, broker.Password, willRetain: true, MqttQoSLevel.AtLeastOnce, willFlag: true, willTopic, willText, cleanSession: true, KeepAliveS);
        }
        catch (Exception error)
        {
            throw Esp32Network.Explain(error, client == null ? LinkStage.LookUp : error is MqttConnectionException ? LinkStage.Socket : LinkStage.Greeting);
        }
    }

    public void LimitQueue(int messages) => MqttSettings.Instance.InflightQueueSize = messages;

    public void LimitPacket(int bytes) => packetLimitBytes = bytes;

    public void Hold(bool isHeld)
    {
        if (channel != null)
        {
            channel.IsHeld = isHeld;
        }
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

    public void Unsubscribe(string[] topics) => client!.Unsubscribe(topics);

    public void Publish(string topic, byte[] payload, bool atLeastOnce, bool retain)
    {
        if (payload.Length > PacketGate.KeptBytes && topic.EndsWith("/state"))
        {
            channel?.NoteOwnState(topic, payload);
        }

        try
        {
            client!.Publish(topic, channel == null || atLeastOnce || payload.Length < ParcelPost.LeastBytes ? payload : channel.Post.Consign(payload), contentType: null, userProperties: null, Level(atLeastOnce), retain);
        }
        catch (MqttClientException error) when (error.ErrorCode == MqttClientErrorCode.InflightQueueFull)
        {
            throw new LinkFault(LinkStage.Queue, 0);
        }
    }

    public void Disconnect() => client!.Disconnect();

    public void Dispose() => client?.Dispose();

    private static MqttQoSLevel Level(bool atLeastOnce) => atLeastOnce ? MqttQoSLevel.AtLeastOnce : MqttQoSLevel.AtMostOnce;

    private void TakeAnswer(object sender, ConnectionOpenedEventArgs answer)
    {
        RefusalCode = (int)answer.Message.ReturnCode;

        // This is the thread that reads the socket. A backlog must not take the cycle's time.
        Thread.CurrentThread.Priority = ThreadPriority.Lowest;
    }

    private sealed class Channel(IMqttNetworkChannel socket, int limitBytes) : PacketGate(limitBytes), IMqttNetworkChannel
    {
        public ParcelPost Post { get; } = new(socket.Send);

        public bool DataAvailable => socket.DataAvailable;

        public bool ValidateServerCertificate { get => socket.ValidateServerCertificate; set => socket.ValidateServerCertificate = value; }

        /// <summary>The client takes no channel from outside, so this sets a private field of the pinned version.</summary>
        /// <returns>Null if there is no such field. The client then uses its socket directly.</returns>
        public static Channel? Insert(MqttClient client, int limitBytes)
        {
            FieldInfo? field = typeof(MqttClient).GetField("_channel", BindingFlags.Instance | BindingFlags.NonPublic);
            if (field == null || field.GetValue(client) is not IMqttNetworkChannel socket)
            {
                Console.WriteLine("warning: this M2Mqtt has no _channel field, so a flood or a long message may exhaust the heap");
                return null;
            }

            var channel = new Channel(socket, limitBytes);
            field.SetValue(client, channel);
            return channel;
        }

        int IMqttNetworkChannel.Receive(byte[] buffer, int timeout) => throw new NotSupportedException();

        public int Send(byte[] buffer) => Post.Send(buffer);

        public void Close() => socket.Close();

        public void Connect() => socket.Connect();

        public void Accept() => socket.Accept();

        protected override int Fill(byte[] buffer) => socket.Receive(buffer);
    }
}
