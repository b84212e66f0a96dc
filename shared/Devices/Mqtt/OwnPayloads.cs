using System.Collections;
using Basepoint.Control.Inputs;

namespace Basepoint.Devices.Mqtt;

/// <summary>The meters whose messages have a form, a unit or a sign of their own. Several may share a topic.</summary>
internal sealed class OwnPayloads
{
    /// <summary>A meter's full status is larger than a message of the standard form.</summary>
    public const int MaxBytes = 8192;

    private readonly FieldFinder finder = new();
    private OwnMeter? first;

    public void Add(OwnMeter meter)
    {
        meter.Next = first;
        first = meter;
    }

    /// <summary>The first meter on a topic, or null.</summary>
    public OwnMeter? On(string topic) => From(first, topic);

    /// <summary>The filters with these meters' topics added, and each only once.</summary>
    public string[] AddTopics(string[] filters)
    {
        var all = new ArrayList();
        for (OwnMeter? meter = first; meter != null; meter = meter.Next)
        {
            if (meter.HasOwnTopic && !all.Contains(meter.Topic))
            {
                all.Add(meter.Topic);
            }
        }

        foreach (string filter in filters)
        {
            if (!all.Contains(filter))
            {
                all.Add(filter);
            }
        }

        return (string[])all.ToArray(typeof(string));
    }

    /// <summary>Gives a message to the meter, and to the others on its topic.</summary>
    /// <returns>Why one of them refused and counted it; null if none did.</returns>
    public string? Receive(OwnMeter? meter, byte[] payload, int length, bool retained, MeterReader standard, Inbox inbox, long nowMs)
    {
        string? fault = null;
        for (; meter != null; meter = From(meter.Next, meter.Topic))
        {
            // A retained value is never newer than one that has already arrived.
            if (!retained || !meter.HasArrived(inbox))
            {
                fault = Read(meter, payload, length, standard, inbox, nowMs) ?? fault;
            }
        }

        return fault;
    }

    private static OwnMeter? From(OwnMeter? meter, string topic)
    {
        while (meter != null && meter.Topic != topic)
        {
            meter = meter.Next;
        }

        return meter;
    }

    private string? Read(OwnMeter meter, byte[] payload, int length, MeterReader standard, Inbox inbox, long nowMs)
    {
        FieldState state = length <= MaxBytes ? finder.Find(payload, length, meter.Path) : FieldState.NotJson;
        if (state == FieldState.Found)
        {
            return meter.Take(finder.Value, inbox, nowMs);
        }

        if (meter.Path.Length == 0 && !meter.IsCharge)
        {
            return meter.TakeStandard(payload, length, standard, inbox, nowMs);
        }

        // Some meters send only what has changed, and null or nothing when they have no reading. A field that never came is a mistake.
        if (meter.WasFound && (state == FieldState.Absent || length == 0))
        {
            return null;
        }

        inbox.Refuse();
        return length > MaxBytes ? "it is larger than the limit of 8 KB" : state == FieldState.NotJson ? "it is not valid JSON" : meter.Lack;
    }
}
