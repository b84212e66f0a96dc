using Basepoint.Control.Inputs;
using Basepoint.Formats;

namespace Basepoint.Devices.Mqtt;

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
