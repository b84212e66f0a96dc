using System.Text;
using System.Text.Json;

namespace Basepoint.Tests.Runtime;

internal sealed record Message(string Topic, byte[] Payload, bool AtLeastOnce, bool Retain, FakeLink? Sender)
{
    public string Text => Encoding.UTF8.GetString(Payload);

    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Payload);
}

/// <summary>A broker in memory that delivers at once, with retained messages and wills.</summary>
internal sealed class FakeBroker
{
    public List<FakeLink> Links { get; } = [];

    /// <summary>Everything that reached the broker, in order.</summary>
    public List<Message> Log { get; } = [];

    public Dictionary<string, Message> Retained { get; } = [];

    public bool IsRunning { get; private set; } = true;

    public static bool Matches(string filter, string topic)
    {
        string[] wanted = filter.Split('/');
        string[] levels = topic.Split('/');
        return wanted.Length == levels.Length && wanted.Zip(levels).All(pair => pair.First == "+" || pair.First == pair.Second);
    }

    public void Publish(Message message)
    {
        if (!IsRunning)
        {
            return;
        }

        Log.Add(message);
        if (message.Retain)
        {
            Retained[message.Topic] = message;
        }

        foreach (FakeLink link in Links.ToArray())
        {
            link.Offer(message);
        }
    }

    public void Kill()
    {
        IsRunning = false;
        Retained.Clear();
        Links.ForEach(link => link.Break());
    }

    public void Restart() => IsRunning = true;
}
