using System;
using System.Collections;
using Basepoint.Firmware;
using Basepoint.Formats;
using Basepoint.Runtime;

namespace Basepoint.DeviceTests;

/// <summary>A client and its broker, behaving as M2Mqtt and Mosquitto do on the interpreter.</summary>
internal sealed class FakeSession : IMqttSession
{
    private readonly ArrayList filters = new();

    /// <summary>What the broker has sent and the client has not parsed yet: a topic, then its payload.</summary>
    private readonly ArrayList backlog = new();
    private int queueLimit = int.MaxValue;
    private int unsent;

    public MessageHandler? Received { get; private set; }

    /// <summary>What the broker answers to CONNECT.</summary>
    public int ReturnCode { get; set; }

    /// <summary>Thrown by the next connection or publication.</summary>
    public Exception? Trouble { get; set; }

    /// <summary>True if messages wait for <see cref="Parse"/>.</summary>
    public bool IsSlow { get; set; }

    /// <summary>True if the socket takes nothing, so that publications pile up.</summary>
    public bool IsBlocked { get; set; }

    public bool IsConnected { get; private set; }

    public int RefusalCode { get; private set; }

    public bool SentDisconnect { get; private set; }

    public byte[]? LastPayload { get; private set; }

    public string LastText => Text(LastPayload);

    public string LastState { get; private set; } = "";

    public string LastAck { get; private set; } = "";

    public int Setpoints { get; private set; }

    public int PacketLimit { get; private set; }

    public bool IsHeld { get; private set; }

    /// <summary>How many states were published while messages were held.</summary>
    public int HeldCycles { get; private set; }

    public void Connect(string clientId, string willTopic, string willText, MessageHandler received)
    {
        Received = Trouble == null ? received : throw Trouble;
        RefusalCode = ReturnCode;

        // The broker hangs up after a refusal, and the client notices that before it reads the code.
        IsConnected = ReturnCode == 0 ? true : throw new LinkFault(LinkStage.Greeting, 0);
    }

    public void LimitQueue(int messages) => queueLimit = messages;

    public void LimitPacket(int bytes) => PacketLimit = bytes;

    public void Hold(bool isHeld) => IsHeld = isHeld;

    public void Subscribe(string[] topics, bool atLeastOnce)
    {
        Unsubscribe(topics);
        foreach (string topic in topics)
        {
            filters.Add(topic);
        }
    }

    public void Unsubscribe(string[] topics)
    {
        foreach (string topic in topics)
        {
            filters.Remove(topic);
        }
    }

    public void Publish(string topic, byte[] payload, bool atLeastOnce, bool retain)
    {
        if (Trouble != null || IsBlocked)
        {
            unsent += Trouble == null && unsent < queueLimit ? 1 : throw Trouble ?? new LinkFault(LinkStage.Queue, 0);
            return;
        }

        LastPayload = payload;
        LastState = topic.EndsWith("/state") ? Text(payload) : LastState;
        HeldCycles += IsHeld && topic.EndsWith("/state") ? 1 : 0;
        LastAck = topic.EndsWith("/ack") ? Text(payload) : LastAck;
        Setpoints += topic.EndsWith("/setpoint") ? 1 : 0;
        Route(topic, payload);
    }

    /// <summary>Another client publishes under the plant's root.</summary>
    public void Arrive(string leaf, string text) => Route("basepoint/p/" + leaf, Utf8.Encode(text));

    /// <summary>Delivers up to that many messages, oldest first.</summary>
    public void Parse(int messages)
    {
        for (; messages > 0 && backlog.Count > 0; messages--)
        {
            string topic = (string)backlog[0]!;
            byte[] payload = (byte[])backlog[1]!;
            backlog.RemoveAt(0);
            backlog.RemoveAt(0);
            Received!(topic, payload, payload.Length, false);
        }
    }

    public void Disconnect() => SentDisconnect = true;

    public void Dispose() => IsConnected = false;

    private static string Text(byte[]? payload) => payload == null ? "" : Utf8.Decode(payload, 0, payload.Length);

    private void Route(string topic, byte[] payload)
    {
        if (IsConnected && (filters.Contains(topic) || (topic.EndsWith("/telemetry") && filters.Contains("basepoint/p/unit/+/telemetry"))))
        {
            backlog.Add(topic);
            backlog.Add(payload);
            Parse(IsSlow ? 0 : 1);
        }
    }
}
