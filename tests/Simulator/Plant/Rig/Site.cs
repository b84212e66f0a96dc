using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Basepoint.Plant.Hosting;
using Basepoint.Runtime;

namespace Basepoint.Tests.Plant.Rig;

/// <summary>A message from under the plant's topics.</summary>
internal sealed record Heard(string Topic, string Text, bool Retained)
{
    public JsonElement Json => JsonElement.Parse(Text);

    public bool IsSetpoint => Topic.EndsWith("/setpoint", StringComparison.Ordinal);
}

/// <summary>The other end of a broker from the controller: it publishes meters and commands, and keeps what it hears in order.</summary>
internal sealed class Site : IDisposable
{
    public const string Root = "basepoint/test/";

    private readonly MqttLink link;
    private readonly BlockingCollection<Heard> unread = [];

    /// <summary>Returns once the broker has the subscription.</summary>
    public Site(int port)
    {
        link = new MqttLink(BrokerAccess.Plain("127.0.0.1", port));
        link.Open("site-" + Guid.NewGuid().ToString("N")[..8], "", "", (topic, payload, length, retained) =>
            unread.Add(new Heard(topic[Root.Length..], Encoding.UTF8.GetString(payload.AsSpan(0, length)), retained)));
        SpinWait.SpinUntil(() => link.State != LinkState.Opening, ChildProcess.Patience);
        link.TrySubscribe([Root + "#"], atLeastOnce: true);
        Publish("site", "here");
        Until(heard => heard.Topic == "site");
    }

    /// <summary>All that <see cref="Until"/> has read.</summary>
    public List<Heard> History { get; } = [];

    /// <summary>A topic that begins with a slash is taken whole; any other is under the plant's.</summary>
    public void Publish(string topic, string payload, bool retain = false)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(payload);
        if (!link.TryPublish(topic.StartsWith('/') ? topic[1..] : Root + topic, bytes, bytes.Length, atLeastOnce: topic == "command", retain))
        {
            throw new IOException($"The site is not connected: {link.Failure}");
        }
    }

    /// <summary>Reads on until a message fits.</summary>
    public Heard Until(Func<Heard, bool> fits)
    {
        var waited = Stopwatch.StartNew();
        while (waited.Elapsed < ChildProcess.Patience && unread.TryTake(out Heard? heard, ChildProcess.Patience))
        {
            History.Add(heard);
            if (fits(heard))
            {
                return heard;
            }
        }

        throw new TimeoutException("The awaited message never came. The last were:\n" + string.Join('\n', History.TakeLast(6)));
    }

    public JsonElement NextState() => Until(heard => heard is { Topic: "state", Retained: false }).Json;

    /// <summary>Sends a command and returns its acknowledgement.</summary>
    public JsonElement Command(string json)
    {
        Publish("command", json);
        return Until(heard => heard.Topic == "ack").Json;
    }

    public void Dispose() => link.Dispose();
}
