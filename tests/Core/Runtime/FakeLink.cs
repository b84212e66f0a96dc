using System.Text;
using Basepoint.Runtime;

namespace Basepoint.Tests.Runtime;

/// <summary>A link with M2Mqtt's habits: it queues while down, sends that backlog if the client is used again, and never resubscribes.</summary>
internal sealed class FakeLink : IMessageLink
{
    private readonly FakeBroker broker;
    private readonly List<string> filters = [];
    private readonly List<Message> backlog = [];
    private Message? will;

    public FakeLink(FakeBroker broker)
    {
        this.broker = broker;
        broker.Links.Add(this);
    }

    public LinkState State { get; private set; }

    public string? Failure { get; private set; }

    /// <summary>The handler of each client that was made, oldest first.</summary>
    public List<MessageHandler> Clients { get; } = [];

    public List<string> ClientIds { get; } = [];

    /// <summary>True while nothing passes either way, though the link still looks open.</summary>
    public bool IsStalled { get; set; }

    /// <summary>True to drop what arrives without a word, as a full in-flight queue does.</summary>
    public bool IsDeaf { get; set; }

    public bool NeverAnswers { get; set; }

    public Exception? OpenFailure { get; set; }

    public Exception? PublishFailure { get; set; }

    /// <summary>Called before each publication, to let time pass.</summary>
    public Action<string>? Publishing { get; set; }

    public void Open(string clientId, string willTopic, string willText, MessageHandler received)
    {
        Clients.Add(received);
        ClientIds.Add(clientId);
        if (OpenFailure != null)
        {
            throw OpenFailure;
        }

        State = NeverAnswers ? LinkState.Opening : broker.IsRunning && !IsStalled ? LinkState.Open : LinkState.Closed;
        Failure = State == LinkState.Closed ? "connection refused" : null;
        will = State == LinkState.Open ? new Message(willTopic, Encoding.UTF8.GetBytes(willText), true, true, this) : null;
        Flush();
    }

    public bool TrySubscribe(string[] topics, bool atLeastOnce)
    {
        filters.AddRange(topics);
        foreach (Message message in broker.Retained.Values.Where(kept => topics.Any(filter => FakeBroker.Matches(filter, kept.Topic))).ToArray())
        {
            Clients[^1](message.Topic, message.Payload, message.Payload.Length, true);
        }

        return State == LinkState.Open;
    }

    public bool TryPublish(string topic, byte[] payload, int length, bool atLeastOnce, bool retain)
    {
        Publishing?.Invoke(topic);
        if (PublishFailure != null)
        {
            throw PublishFailure;
        }

        backlog.Add(new Message(topic, payload[..length], atLeastOnce, retain, this));
        Flush();
        return true;
    }

    public void Close(bool politely)
    {
        will = politely ? null : will;
        backlog.Clear();
        Break();
    }

    /// <summary>Ends the connection as a killed process or broker does.</summary>
    public void Break()
    {
        State = LinkState.Closed;
        filters.Clear();
        (Message? last, will) = (will, null);
        if (last != null)
        {
            broker.Publish(last);
        }
    }

    public void Offer(Message message)
    {
        if (State == LinkState.Open && !IsStalled && !IsDeaf && filters.Any(filter => FakeBroker.Matches(filter, message.Topic)))
        {
            // M2Mqtt hands over null for an empty payload.
            Clients[^1](message.Topic, message.Payload.Length == 0 ? null : message.Payload, message.Payload.Length, false);
        }
    }

    public void Flush()
    {
        while (State == LinkState.Open && !IsStalled && backlog.Count > 0)
        {
            Message next = backlog[0];
            backlog.RemoveAt(0);
            broker.Publish(next);
        }
    }
}
