using System.Collections;
using Basepoint.Control.Inputs;
using Basepoint.Formats;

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

/// <summary>One number in the messages of a topic.</summary>
/// <param name="topic">Where they come.</param>
/// <param name="hasOwnTopic">False for one of the standard topics.</param>
/// <param name="field">The path to the number; empty for none.</param>
/// <param name="resource">Its place in the fleet, or <see cref="Demand"/>.</param>
/// <param name="perMw">How many of the meter's unit make a MW, negative to invert it; 0 for a battery's charge in per cent.</param>
internal sealed class OwnMeter(string topic, bool hasOwnTopic, string field, int resource, double perMw)
{
    public const int Demand = -1;

    public readonly string Topic = topic;
    public readonly bool HasOwnTopic = hasOwnTopic;
    public readonly byte[] Path = Utf8.Encode(field);

    /// <summary>Why a message without the number is refused.</summary>
    public readonly string Lack = field.Length == 0 ? "it is not a number" : "it has no number at " + Spelling.Quote(field);

    public OwnMeter? Next;

    public bool WasFound { get; private set; }

    public bool IsCharge => perMw == 0;

    public bool HasArrived(Inbox inbox) => IsCharge ? WasFound : (resource == Demand ? inbox.DemandArrivedMs : inbox.ArrivedMs[resource]) != Inbox.Never;

    /// <returns>Why the number was refused and counted, or null.</returns>
    public string? Take(double number, Inbox inbox, long nowMs)
    {
        WasFound = true;
        if (IsCharge)
        {
            return inbox.SetCharge(resource, number / 100, nowMs) ? null : "a charge must be in per cent, from 0 to 100";
        }

        double mw = (number / perMw) + 0;
        return (resource == Demand ? inbox.SetDemand(mw, 0, nowMs) : inbox.SetTelemetry(resource, mw, UnitMode.Unstated, nowMs))
            ? null
            : "a value is over twice the capacity; check the meter's powerUnit";
    }

    /// <summary>Takes an object of the standard form, which names its own units, so that only the sign is left to set.</summary>
    public string? TakeStandard(byte[] payload, int length, MeterReader standard, Inbox inbox, long nowMs)
    {
        if (!(resource == Demand ? standard.ReadDemand(payload, length, inbox, nowMs) : standard.ReadTelemetry(payload, length, resource, inbox, nowMs)))
        {
            return standard.Fault;
        }

        if (perMw < 0 && resource == Demand)
        {
            inbox.SetDemand(0 - inbox.DemandMw, inbox.OtherMw, nowMs);
        }
        else if (perMw < 0)
        {
            inbox.OutputMw[resource] = 0 - inbox.OutputMw[resource];
        }

        return null;
    }
}
