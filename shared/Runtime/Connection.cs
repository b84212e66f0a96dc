using System;
using Basepoint.Devices.Mqtt;
using Basepoint.Formats;
using Basepoint.Protocol;

namespace Basepoint.Runtime;

/// <summary>Keeps a link open: the will, the time-out, back-off and subscriptions. Whatever goes wrong, it gives up the client and makes a new one.</summary>
internal sealed class Connection(IMessageLink link, Host host, BrokerConfig broker, Topics topics, MessageRouter router) : IMessageOutlet
{
    public const int OpenTimeoutMs = 20_000;
    public const int FirstDelayMs = 250;
    public const int LongestDelayMs = 8_000;

    /// <summary>A link that has returned no state for this long, and for three cycles, is dead.</summary>
    public const int EchoTimeoutMs = 5000;

    /// <summary>The same for a link that is alive, and still reading a flood that has been shed.</summary>
    public const int BacklogTimeoutMs = 25_000;

    private Session? session;

    /// <summary>When to try again or, while opening, when to give up.</summary>
    private long deadlineMs = long.MinValue;
    private int delayMs = FirstDelayMs;
    private int inputsAtLastCheck;

    /// <summary>True once the link is open and subscribed.</summary>
    public bool IsUp { get; private set; }

    /// <summary>True once this connection has also returned one of the controller's own messages.</summary>
    public bool IsProven => IsUp && router.Echo.IsHeard;

    /// <summary>Why the last connection failed, without the password; null once one works.</summary>
    public string? LastFailure { get; private set; }

    /// <summary>Takes the next step toward an open link, or notices that it has closed.</summary>
    public void Tend()
    {
        IClock clock = router.Clock;
        try
        {
            if (session == null && clock.MonotonicMs >= deadlineMs)
            {
                Open(clock.MonotonicMs);
            }

            if (session != null)
            {
                Watch(clock.MonotonicMs);
            }
        }
        catch (Exception failure)
        {
            Drop(Cause(failure));
        }
    }

    /// <summary>Sends a message now or never.</summary>
    public void Publish(string topic, byte[] payload, int length, bool atLeastOnce, bool retain)
    {
        try
        {
            if (IsUp && !link.TryPublish(topic, payload, length, atLeastOnce, retain))
            {
                Drop(link.Failure ?? "the link takes no more messages");
            }
        }
        catch (Exception failure)
        {
            Drop(Cause(failure));
        }
    }

    public void Publish(string topic, JsonWriter json, bool atLeastOnce, bool retain) => Publish(topic, json.Bytes, json.Length, atLeastOnce, retain);

    /// <summary>Subscribes to the meters again, which makes the broker repeat what it has retained.</summary>
    public void SubscribeToMeters()
    {
        try
        {
            if (IsUp && !(TrySubscribeToMeters() && TrySubscribeToForecasts()))
            {
                Drop(link.Failure);
            }
        }
        catch (Exception failure)
        {
            Drop(Cause(failure));
        }
    }

    /// <summary>Opens and closes a slow link's meters.</summary>
    public void TendValve(long cycleDueMs, int cycleMs)
    {
        try
        {
            if (router.Valve != null && IsUp && !router.Valve.Tend(router.Clock.MonotonicMs, cycleDueMs, cycleMs, router.Echo))
            {
                Drop(link.Failure);
            }
        }
        catch (Exception failure)
        {
            Drop(Cause(failure));
        }
    }

    /// <summary>Comes before each state or standby message is sent.</summary>
    public void ExpectEcho(long cycle, int cycleMs)
    {
        lock (router.Gate)
        {
            router.Echo.Sent(cycle, router.Clock.MonotonicMs, cycleMs);
        }
    }

    /// <summary>A client pings only when idle, so a steady publisher would notice a dead link late, with old setpoints queued behind it.</summary>
    public void CheckEcho(int cycleMs)
    {
        long unheard;
        bool isBusy;
        lock (router.Gate)
        {
            unheard = router.Echo.Unheard;
            isBusy = router.InputCount != inputsAtLastCheck && router.Valve is { IsShedding: true };
            inputsAtLastCheck = router.InputCount;
            if (IsProven)
            {
                // Only now does the back-off end: a broker may accept a client and then drop it.
                delayMs = FirstDelayMs;
                LastFailure = null;
            }
        }

        if (IsUp && unheard >= 3 && unheard * cycleMs >= (isBusy ? BacklogTimeoutMs : EchoTimeoutMs))
        {
            Drop(isBusy ? "the meters have sent more than can be read, and a new connection drops that backlog"
                : "this controller's own messages do not come back; the link is dead, or it may not read its state topic");
        }
    }

    /// <summary>Gives up the connection, and makes the next at once.</summary>
    public void Reopen()
    {
        Close(false);
        deadlineMs = router.Clock.MonotonicMs + FirstDelayMs;
        delayMs = FirstDelayMs;
        LastFailure = null;
    }

    // The device's own exceptions have no message.
    private static string Cause(Exception failure) => failure is OutOfMemoryException ? "out of memory" : failure.Message;

    /// <summary>Gives up the client with all that it has queued, and tries again later.</summary>
    private void Drop(string? cause)
    {
        string failure = WithoutPassword(cause ?? "the connection closed");
        if (IsUp || failure != LastFailure)
        {
            host.Note((IsUp ? "Lost the broker at " : "Cannot connect to ") + Address() + ": " + failure);
        }

        LastFailure = failure;
        Close(false);

        // Plants that lost the same broker come back at different moments.
        deadlineMs = router.Clock.MonotonicMs + delayMs - (router.Leadership.BootId % (delayMs / 4));
        delayMs = delayMs * 2 < LongestDelayMs ? delayMs * 2 : LongestDelayMs;
    }

    public void Close(bool politely)
    {
        IsUp = false;
        if (session == null)
        {
            return;
        }

        session.Router = null;
        session = null;
        try
        {
            link.Close(politely);
        }
        catch (Exception)
        {
            // The client is given up either way.
        }
    }

    private void Open(long nowMs)
    {
        session = new Session(router);
        deadlineMs = nowMs + OpenTimeoutMs;

        // The id stays the same between connections, so that the broker ends a half-dead one. Every broker takes 23 characters.
        string clientId = broker.ClientId ?? "basepoint-" + Checksum.Text(router.Leadership.BootId).Substring(3);
        link.Open(clientId, topics.Connection, Topics.Offline, session.Receive);
    }

    private void Watch(long nowMs)
    {
        LinkState state = link.State;
        if (state == LinkState.Closed || (IsUp && state != LinkState.Open))
        {
            Drop(link.Failure);
        }
        else if (state == LinkState.Opening && nowMs >= deadlineMs)
        {
            Drop("no answer in time");
        }
        else if (state == LinkState.Open && !IsUp)
        {
            Subscribe();
        }
    }

    private void Subscribe()
    {
        if (link.TrySubscribe([topics.Command, topics.Connection], true)
            && link.TrySubscribe([topics.State, topics.Standby], false)
            && TrySubscribeToMeters()
            && TrySubscribeToForecasts())
        {
            IsUp = true;
            host.Note("Connected to " + Address());
        }
        else
        {
            Drop(link.Failure);
        }
    }

    private bool TrySubscribeToMeters() =>
        router.Valve != null ? router.Valve.Subscribe(router.Meters) : link.TrySubscribe(router.Meters.Filters(), false);

    private bool TrySubscribeToForecasts() => router.Site is not SitePort site || link.TrySubscribe([site.ForecastTopic], true);

    private string Address() => broker.Host + ":" + broker.Port.ToString();

    private string WithoutPassword(string text)
    {
        string? password = broker.Password;
        for (int at = 0; password != null && password.Length > 0 && at + password.Length <= text.Length; at++)
        {
            if (text.Substring(at, password.Length) == password)
            {
                return text.Substring(0, at) + "***" + WithoutPassword(text.Substring(at + password.Length));
            }
        }

        return text;
    }

    /// <summary>One client's way in. A client that was given up may still deliver what it had received, and that is old.</summary>
    private sealed class Session(MessageRouter router)
    {
        public MessageRouter? Router = router;

        public void Receive(string topic, byte[]? payload, int length, bool retained) => Router?.Receive(topic, payload, length, retained);
    }
}
