using Basepoint.Runtime;

namespace Basepoint.Plant.Backtesting;

/// <summary>One of two ends that talk without a broker. What one publishes reaches, at once, each end that has subscribed to it.</summary>
internal sealed class DirectLink : IMessageLink
{
    private readonly List<string[]> filters = [];
    private readonly Dictionary<string, bool> isSubscribed = [];
    private readonly DirectLink other;
    private MessageHandler? received;

    public DirectLink() => other = new DirectLink(this);

    private DirectLink(DirectLink other) => this.other = other;

    public DirectLink OtherEnd => other;

    public LinkState State => received is null ? LinkState.Closed : LinkState.Open;

    public string? Failure => null;

    public void Open(string clientId, string willTopic, string willText, MessageHandler received) => this.received = received;

    public bool TrySubscribe(string[] topics, bool atLeastOnce)
    {
        filters.AddRange(topics.Select(topic => topic.Split('/')));
        isSubscribed.Clear();
        return true;
    }

    public bool TryPublish(string topic, byte[] payload, int length, bool atLeastOnce, bool retain)
    {
        Deliver(topic, payload, length);
        other.Deliver(topic, payload, length);
        return true;
    }

    public void Close(bool politely) => received = null;

    private bool Matches(string topic)
    {
        string[] levels = topic.Split('/');
        return filters.Exists(filter => filter.Length == levels.Length && filter.Zip(levels).All(level => level.First == "+" || level.First == level.Second));
    }

    private void Deliver(string topic, byte[] payload, int length)
    {
        if (isSubscribed.TryGetValue(topic, out bool isWanted) ? isWanted : isSubscribed[topic] = Matches(topic))
        {
            received?.Invoke(topic, payload, length, retained: false);
        }
    }
}
