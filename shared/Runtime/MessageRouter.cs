using System;
using Basepoint.Devices.Mqtt;
using Basepoint.Formats;
using Basepoint.Protocol;

namespace Basepoint.Runtime;

/// <summary>
/// Where messages arrive, on the link's thread. It only notes them: the latest value of each meter, the commands, and who
/// else is there. The loop's thread holds <see cref="Gate"/> to touch any of that.
/// </summary>
internal sealed class MessageRouter(Topics topics, IClock clock, Health health, Leadership leadership, CommandQueue commands, MeterValve? valve)
{
    /// <summary>In place of a length, from a board's link: the payload is only the start of a message that it had no room for.</summary>
    public const int CutShort = -1;

    public readonly object Gate = new();
    public readonly IClock Clock = clock;
    public readonly Leadership Leadership = leadership;
    public readonly CommandQueue Commands = commands;
    public readonly EchoWatch Echo = new();

    /// <summary>Null for a link that keeps up with any meter.</summary>
    public readonly MeterValve? Valve = valve;

    /// <summary>The fleet in force; null while a board builds the next in its place.</summary>
    public LoadedPlant? Plant;

    /// <summary>Takes the meters' messages, meanwhile too. It is set before the link first opens.</summary>
    public MqttPlantIo Meters = null!;

    /// <summary>Takes the forecasts likewise; null unless the plant is a site.</summary>
    public SitePort? Site;
    public int InputCount;
    public bool HeardOffline;

    /// <summary>The topic of the last message refused, until the loop has logged it.</summary>
    public string? RefusedTopic;

    /// <summary>Null until another controller is heard, or this one stands by.</summary>
    private StateReader? reader;

    /// <summary>Why that message was refused.</summary>
    public string RefusalCause { get; private set; } = "";

    public void Serve(LoadedPlant plant)
    {
        Plant = plant;
        Meters = plant.Mqtt;
        Site = plant.Site;
    }

    public void Receive(string topic, byte[]? payload, int length, bool retained)
    {
        lock (Gate)
        {
            try
            {
                if (length == CutShort)
                {
                    TakeStart(topic, payload!, retained);
                }
                else
                {
                    Sort(topic, payload ?? new byte[0], payload == null ? 0 : length, retained);
                }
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
        if (Site is SitePort site && topic == site.ForecastTopic)
        {
            if (site.Receive(payload, length, Clock.UnixTimeMs) is string fault)
            {
                RefusedTopic = topic;
                RefusalCause = fault;
            }
        }
        else if (topic != topics.State && topic != topics.Standby && topic != topics.Command && topic != topics.Connection)
        {
            InputCount++;
            if (Meters.Receive(topic, payload, length, retained, Echo.DateOfArrivalMs(Clock.MonotonicMs)) is string cause)
            {
                RefusedTopic = topic;
                RefusalCause = cause;
            }

            Valve?.Count(topic, retained);
        }
        else if (!retained && length > 0)
        {
            // What the broker replays is of unknown age, and an empty message only clears a retained one.
            TakeNews(topic, payload, length);
        }
    }

    /// <summary>A state's start says whose it is, and a command's start names it for the refusal.</summary>
    private void TakeStart(string topic, byte[] start, bool retained)
    {
        if (topic == topics.State)
        {
            Sort(topic, start, start.Length, retained);
        }
        else if (topic != topics.Command || (!retained && !Commands.TryAdd(start, start.Length, isCutShort: true)))
        {
            Refuse(topic, "it is too large for the memory that is free");
        }
    }

    private void TakeNews(string topic, byte[] payload, int length)
    {
        if (topic == topics.State)
        {
            TakeState(payload, length);
        }
        else if (topic == topics.Standby)
        {
            TakeStandby((reader ??= new StateReader()).ReadStandby(payload, length));
        }
        else if (topic == topics.Connection)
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
        if (cycle >= 0)
        {
            Echo.HearState(cycle);
        }
        else if ((reader ??= new StateReader()).ReadBootId(payload, length, out long bootId) && bootId != Leadership.BootId)
        {
            Leadership.HearState(bootId < 0 ? Leadership.UnknownId : bootId, Clock.MonotonicMs);
            if (Leadership.Role == Leadership.Standby)
            {
                Plant?.FollowState(payload, length);
            }
        }
    }

    private void TakeStandby(long bootId)
    {
        if (bootId == Leadership.BootId)
        {
            Echo.HearStandby();
        }
        else if (Plant != null)
        {
            Leadership.HearStandby(Clock.MonotonicMs, Plant.Cycle.Settings.CycleMs);
        }
    }

    private void Refuse(string topic, string cause)
    {
        _ = Plant != null && Plant.Cycle.Inbox.Refuse();
        RefusedTopic = topic;
        RefusalCause = cause;
    }
}
