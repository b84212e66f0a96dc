using System;
using Basepoint.Runtime;

namespace Basepoint.Firmware;

/// <summary>One MQTT client for one connection, call for call as the library offers it. Disposing drops its socket and its queue. Any member may throw.</summary>
internal interface IMqttSession : IDisposable
{
    bool IsConnected { get; }

    /// <summary>Blocks until the broker answers, which may be never.</summary>
    /// <returns>The return code of the broker's CONNACK: 0 if it accepted.</returns>
    int Connect(string clientId, string willTopic, string willText, MessageHandler received);

    void Subscribe(string[] topics, bool atLeastOnce);

    /// <summary>Queues the message, and keeps the array.</summary>
    void Publish(string topic, byte[] payload, bool atLeastOnce, bool retain);

    /// <summary>Sends DISCONNECT.</summary>
    void Disconnect();
}
