using Basepoint.Runtime;

namespace Basepoint.Budget.Bench;

/// <summary>A link to a broker with no network between. It keeps no copies, so that it adds little to a small heap.</summary>
internal sealed class BenchLink : IMessageLink
{
    private MessageHandler? received;
    private string? stateTopic;
    private byte[]? state;
    private int stateLength;

    /// <summary>Told of each message that the controller publishes.</summary>
    public MessageHandler? Listener { get; set; }

    public bool IsBrokerAway { get; set; }

    /// <summary>The largest message published so far.</summary>
    public int LargestBytes { get; private set; }

    public LinkState State => received == null || IsBrokerAway ? LinkState.Closed : LinkState.Open;

    public string? Failure => null;

    public void Open(string clientId, string willTopic, string willText, MessageHandler received) => this.received = received;

    public bool TrySubscribe(string[] topics, bool atLeastOnce) => State == LinkState.Open;

    public bool TryPublish(string topic, byte[] payload, int length, bool atLeastOnce, bool retain)
    {
        if (State != LinkState.Open)
        {
            return false;
        }

        LargestBytes = length > LargestBytes ? length : LargestBytes;
        Listener?.Invoke(topic, payload, length, retain);
        if (topic == BenchPlant.TopicRoot + "state")
        {
            stateTopic = topic;
            state = payload;
            stateLength = length;
        }

        return true;
    }

    public void Close(bool politely) => received = null;

    public void Deliver(string topic, string ascii)
    {
        char[] letters = ascii.ToCharArray();
        byte[] payload = new byte[letters.Length];
        for (int index = 0; index < payload.Length; index++)
        {
            payload[index] = (byte)letters[index];
        }

        if (State == LinkState.Open)
        {
            received!(topic, payload, payload.Length, false);
        }
    }

    /// <summary>Hands the state back, as a broker does. It is the last message of a cycle, so its buffer still holds it.</summary>
    public void EchoState()
    {
        if (state != null && State == LinkState.Open)
        {
            received!(stateTopic!, state, stateLength, false);
        }

        state = null;
    }
}
