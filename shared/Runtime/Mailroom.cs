using System;
using Basepoint.Control;
using Basepoint.Formats;
using Basepoint.Protocol;

namespace Basepoint.Runtime;

/// <summary>
/// Where messages arrive, on the link's thread. It only notes them: the latest value of each meter, the commands, and who
/// else is there. The loop's thread holds <see cref="Gate"/> to touch any of that.
/// </summary>
internal sealed class Mailroom(Station station, IClock clock, Health health, Leadership leadership, CommandQueue commands, bool bareIsKw)
{
    public readonly object Gate = new();
    public readonly IClock Clock = clock;
    public readonly Leadership Leadership = leadership;
    public readonly CommandQueue Commands = commands;
    public Station Station = station;
    public int InputCount;

    /// <summary>The cycle of the last state sent.</summary>
    public long SentCycle;

    /// <summary>How many states, or standby messages, were sent after the newest that has come back.</summary>
    public int Unheard;
    public bool HeardEcho;
    public bool HeardOffline;

    /// <summary>The topic of the last message refused, until the loop has logged it.</summary>
    public string? RefusedTopic;

    private readonly InputReader reader = new(bareIsKw);

    /// <summary>Why that message was refused.</summary>
    public string RefusalCause => reader.Fault;

    public void Receive(string topic, byte[]? payload, int length, bool retained)
    {
        lock (Gate)
        {
            try
            {
                Sort(topic, payload ?? new byte[0], payload == null ? 0 : length, retained);
            }
            catch (OutOfMemoryException)
            {
                // An exception would close M2Mqtt's connection.
                Refuse(topic, "there is no memory for it");
            }
        }
    }

    /// <summary>The oldest waiting command, or null.</summary>
    public CommandQueue.Entry? TakeCommand()
    {
        lock (Gate)
        {
            return Commands.Take();
        }
    }

    private void Sort(string topic, byte[] payload, int length, bool retained)
    {
        Topics topics = Station.Topics;
        if (topic != topics.State && topic != topics.Standby && !topics.IsCommand(topic) && !topics.IsConnection(topic))
        {
            TakeInput(topic, payload, length, retained);
            InputCount++;
        }
        else if (!retained && length > 0)
        {
            // What the broker replays is of unknown age, and an empty message only clears a retained one.
            TakeNews(topic, payload, length);
        }
    }

    private void TakeInput(string topic, byte[] payload, int length, bool retained)
    {
        Station station = Station;
        Inbox inbox = station.Cycle.Inbox;
        bool isDemand = topic == station.Topics.Demand;
        int unit = isDemand ? 0 : station.Topics.UnitOf(topic);

        // A retained value has no known age, and is never newer than one that has already arrived.
        if (retained && (unit < 0 || station.Cycle.Settings.StaleAfterS != 0 || (isDemand ? inbox.DemandArrivedMs : inbox.ArrivedMs[unit]) != Inbox.Never))
        {
            return;
        }

        if (unit < 0 && station.IsNewStray(topic))
        {
            Refuse(topic, "no unit of the fleet reports there");
        }
        else if (unit >= 0 && !(isDemand ? reader.ReadDemand(payload, length, inbox, Clock.MonotonicMs) : reader.ReadTelemetry(payload, length, unit, inbox, Clock.MonotonicMs)))
        {
            RefusedTopic = topic;
        }
    }

    private void TakeNews(string topic, byte[] payload, int length)
    {
        Topics topics = Station.Topics;
        if (topic == topics.State)
        {
            TakeState(payload, length);
        }
        else if (topic == topics.Standby)
        {
            TakeStandby(reader.ReadStandby(payload, length));
        }
        else if (topics.IsConnection(topic))
        {
            HeardOffline |= length == Topics.Offline.Length && Utf8.Decode(payload, 0, length) == Topics.Offline;
        }
        else if (!Commands.TryAdd(payload, length))
        {
            Refuse(topic, "too many commands are waiting");
        }
    }

    private void TakeState(byte[] payload, int length)
    {
        long cycle = health.CycleOfOwnState(payload, length);
        if (cycle >= 0 && cycle <= SentCycle && SentCycle - cycle < Unheard)
        {
            Unheard = (int)(SentCycle - cycle);
            HeardEcho = true;
        }
        else if (cycle < 0 && reader.ReadState(payload, length, out long bootId) && bootId != Leadership.BootId)
        {
            Leadership.HearState(bootId < 0 ? Leadership.UnknownId : bootId, Clock.MonotonicMs);
            if (Leadership.Role == Leadership.Standby)
            {
                Station.FollowState(payload, length);
            }
        }
    }

    private void TakeStandby(long bootId)
    {
        if (bootId == Leadership.BootId)
        {
            Unheard = 0;
            HeardEcho = true;
        }
        else
        {
            Leadership.HearStandby(Clock.MonotonicMs, Station.Cycle.Settings.CycleMs);
        }
    }

    private void Refuse(string topic, string cause)
    {
        Station.Cycle.Inbox.Refuse();
        RefusedTopic = topic;
        reader.Fault = cause;
    }
}
