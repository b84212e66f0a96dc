namespace Basepoint.Runtime;

/// <summary>Takes one incoming message, on any thread. It is quick, never throws, and keeps no reference to the payload.</summary>
/// <param name="topic">The topic on which the message came.</param>
/// <param name="payload">The message, from index 0. It may be null if <paramref name="length"/> is 0.</param>
/// <param name="length">How many bytes of the payload count.</param>
/// <param name="retained">True if the broker replayed the message because of a new subscription.</param>
public delegate void MessageHandler(string topic, byte[]? payload, int length, bool retained);

/// <summary>How far a link's latest connection has come.</summary>
public enum LinkState
{
    /// <summary>Not opened yet, refused, lost or closed.</summary>
    Closed,

    /// <summary>The broker has not answered yet.</summary>
    Opening,

    /// <summary>The broker has accepted the connection.</summary>
    Open,
}

/// <summary>
/// An MQTT 3.1.1 client with no logic: the controller does all retrying, timing out and resubscribing, from one thread.
/// A member may throw, which the controller takes as a lost connection; the exception's message must hold no password.
/// </summary>
public interface IMessageLink
{
    /// <summary>The state of the connection that <see cref="Open"/> last began. It may lag behind a dead network.</summary>
    LinkState State { get; }

    /// <summary>Why that connection was refused or lost, in words for the log and with no password; null if that is not known.</summary>
    string? Failure { get; }

    /// <summary>
    /// Makes a new client, which shares no queue with an earlier one, and begins to connect it with a clean session.
    /// It may block, but then the controller cannot give up on a broker that never answers.
    /// </summary>
    /// <param name="clientId">The MQTT client id.</param>
    /// <param name="willTopic">Where the broker publishes the will, retained and at QoS 1.</param>
    /// <param name="willText">The will.</param>
    /// <param name="received">Takes each message of this connection, in order of arrival.</param>
    void Open(string clientId, string willTopic, string willText, MessageHandler received);

    /// <summary>Asks for the topics, in order before any later publication. It need not wait for the broker's answer.</summary>
    /// <param name="topics">Topic filters.</param>
    /// <param name="atLeastOnce">True for QoS 1, false for QoS 0.</param>
    /// <returns>False if the link is down.</returns>
    bool TrySubscribe(string[] topics, bool atLeastOnce);

    /// <summary>Sends or queues one message, in order, without waiting for the broker. The caller reuses the buffer: copy what you keep.</summary>
    /// <param name="topic">Where to publish.</param>
    /// <param name="payload">The message, from index 0.</param>
    /// <param name="length">How many bytes of the payload count.</param>
    /// <param name="atLeastOnce">True for QoS 1, false for QoS 0.</param>
    /// <param name="retain">True to have the broker keep the message.</param>
    /// <returns>False if the link is down or its queue is full; the message is then never sent.</returns>
    bool TryPublish(string topic, byte[] payload, int length, bool atLeastOnce, bool retain);

    /// <summary>Gives up the client and all that it still has queued. It may be called in any state, and does not wait long.</summary>
    /// <param name="politely">True to send DISCONNECT, which cancels the will. False to drop the socket, where the library can.</param>
    void Close(bool politely);
}
