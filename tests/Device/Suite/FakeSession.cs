using Basepoint.Firmware;
using Basepoint.Formats;
using Basepoint.Runtime;

namespace Basepoint.DeviceTests;

/// <summary>A client of a broker that returns each state, and has no other traffic.</summary>
internal sealed class FakeSession : IMqttSession
{
    public MessageHandler? Received { get; private set; }

    public int ReturnCode { get; set; }

    public bool IsConnected { get; private set; }

    public bool SentDisconnect { get; private set; }

    public byte[]? LastPayload { get; private set; }

    public string LastText => LastPayload == null ? "" : Utf8.Decode(LastPayload, 0, LastPayload.Length);

    public int Connect(string clientId, string willTopic, string willText, MessageHandler received)
    {
        Received = received;
        IsConnected = ReturnCode == 0;
        return ReturnCode;
    }

    public void Subscribe(string[] topics, bool atLeastOnce)
    {
    }

    public void Publish(string topic, byte[] payload, bool atLeastOnce, bool retain)
    {
        LastPayload = payload;
        if (topic.EndsWith("/state"))
        {
            Received!(topic, payload, payload.Length, false);
        }
    }

    public void Disconnect() => SentDisconnect = true;

    public void Dispose() => IsConnected = false;
}
