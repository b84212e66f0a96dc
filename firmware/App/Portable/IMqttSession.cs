using System;
using Basepoint.Runtime;

namespace Basepoint.Firmware;

/// <summary>
/// One MQTT client for one connection, call for call as the library offers it. Disposing drops its socket and its queue.
/// Any member may throw, a <see cref="LinkFault"/> where the cause is known.
/// </summary>
internal interface IMqttSession : IDisposable
{
    bool IsConnected { get; }

    /// <summary>The code with which the broker refused the connection; 0 if it has not.</summary>
    int RefusalCode { get; }

    /// <summary>Blocks until the broker answers, which may be never. On a refusal it may return or throw, since the broker closes the socket at once.</summary>
    void Connect(string clientId, string willTopic, string willText, MessageHandler received);

    /// <summary>The most messages that may wait, in and out together. Beyond that, publishing throws and what arrives is lost.</summary>
    void LimitQueue(int messages);

    /// <summary>The longest message that arrives whole. A longer one is cut by a <see cref="PacketGate"/>.</summary>
    void LimitPacket(int bytes);

    /// <summary>Stops reading messages, for two seconds at most, or goes on.</summary>
    void Hold(bool isHeld);

    void Subscribe(string[] topics, bool atLeastOnce);

    void Unsubscribe(string[] topics);

    /// <summary>Queues the message, and keeps the array.</summary>
    void Publish(string topic, byte[] payload, bool atLeastOnce, bool retain);

    /// <summary>Sends DISCONNECT.</summary>
    void Disconnect();
}
