using System.Diagnostics;
using Basepoint.Plant.Hosting;
using Basepoint.Runtime;

namespace Basepoint.Plant.Running;

/// <summary>
/// A link for simulated time, which must stand still while a message is under way. The broker keeps each client's order,
/// so when a mark has come through, all that was published before it has too.
/// </summary>
internal sealed class SteppedLink : IMessageLink, IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly MqttLink link;
    private readonly string markTopic;
    private readonly object changed = new();
    private bool markArrived;

    public SteppedLink(int brokerPort, string name)
    {
        markTopic = "simulation/step/" + name;
        link = new MqttLink(BrokerAccess.Plain(EmbeddedBroker.Host, brokerPort));
        link.StateChanged += Signal;
    }

    public LinkState State => link.State;

    public string? Failure => link.Failure;

    /// <summary>Returns only when the broker has accepted or refused the client.</summary>
    public void Open(string clientId, string willTopic, string willText, MessageHandler received)
    {
        link.Open(clientId, willTopic, willText, (topic, payload, length, retained) =>
        {
            if (topic == markTopic)
            {
                markArrived = true;
                Signal();
            }
            else
            {
                received(topic, payload, length, retained);
            }
        });
        WaitUntil(() => State != LinkState.Opening);
        link.TrySubscribe([markTopic], atLeastOnce: false);
        DeliverTo(this);
    }

    public bool TrySubscribe(string[] topics, bool atLeastOnce) => link.TrySubscribe(topics, atLeastOnce);

    public bool TryPublish(string topic, byte[] payload, int length, bool atLeastOnce, bool retain) => link.TryPublish(topic, payload, length, atLeastOnce, retain);

    public void Close(bool politely) => link.Close(politely);

    /// <summary>Waits until the receiver has handled all that this link has published. If it is not connected, until the broker has.</summary>
    public void DeliverTo(SteppedLink receiver)
    {
        receiver = receiver.State == LinkState.Open ? receiver : this;
        receiver.markArrived = false;
        if (link.TryPublish(receiver.markTopic, [], 0, atLeastOnce: false, retain: false))
        {
            receiver.WaitUntil(() => receiver.markArrived || receiver.State != LinkState.Open || State != LinkState.Open);
        }
    }

    public void WaitUntilClosed() => WaitUntil(() => State == LinkState.Closed);

    public void Dispose() => link.Dispose();

    private void Signal()
    {
        lock (changed)
        {
            Monitor.PulseAll(changed);
        }
    }

    private void WaitUntil(Func<bool> isDone)
    {
        long started = Stopwatch.GetTimestamp();
        lock (changed)
        {
            while (!isDone())
            {
                if (Stopwatch.GetElapsedTime(started) > Patience)
                {
                    throw new IOException("The embedded broker has stopped answering.");
                }

                // The other link's loss raises no signal here.
                Monitor.Wait(changed, millisecondsTimeout: 100);
            }
        }
    }
}
