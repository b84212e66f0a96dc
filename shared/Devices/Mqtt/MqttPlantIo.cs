using System.Collections;
using Basepoint.Control.Inputs;
using Basepoint.Control.Reporting;

namespace Basepoint.Devices.Mqtt;

/// <summary>Meters and setpoints over the broker.</summary>
/// <param name="topics">Where they are.</param>
/// <param name="usesKw">True if bare numbers are kW, and setpoints also carry kw.</param>
/// <param name="inbox">Takes the readings.</param>
/// <param name="image">Has the settings in force.</param>
/// <param name="outlet">Takes the setpoints.</param>
/// <param name="payloads">Null if every meter sends the standard form.</param>
internal sealed class MqttPlantIo(MeterTopics topics, bool usesKw, Inbox inbox, PlantImage image, IMessageOutlet outlet, OwnPayloads? payloads) : IPlantIo
{
    private const int MostStrayTopics = 32;

    private readonly MeterReader reader = new(usesKw);
    private readonly SetpointMessage setpoint = new(usesKw);
    private readonly SiteOutlet? site = image.Settings.Site == null ? null : new SiteOutlet(topics, image.UnitCount, outlet);

    /// <summary>Null but for a while after an outage.</summary>
    private LastReadings? lastReadings;
    private ArrayList? strayTopics;

    public bool NeedsBroker => true;

    /// <summary>What to subscribe to.</summary>
    public string[] Filters() => payloads == null ? topics.Filters() : payloads.AddTopics(topics.Filters());

    public MeterTopics Topics => topics;

    /// <summary>Each topic on which a meter reports, once and without a wildcard.</summary>
    public string[] MeterNames() => payloads == null ? topics.Names() : payloads.AddTopics(topics.Names());

    /// <summary>Notes that the meters can be heard again.</summary>
    public void Reconnected(long nowMs) => lastReadings?.Listen(nowMs);

    /// <summary>Takes a meter's message, on the link's thread and under the inbox's lock.</summary>
    /// <returns>Why it was refused and counted; null if it was not.</returns>
    public string? Receive(string topic, byte[] payload, int length, bool retained, long nowMs)
    {
        bool isDemand = topic == topics.Demand;
        int unit = isDemand ? 0 : topics.UnitOf(topic);

        if (payloads?.On(topic) is OwnMeter meter)
        {
            return retained && image.Settings.StaleAfterS != 0 ? null : payloads.Receive(meter, payload, length, retained, reader, inbox, nowMs);
        }

        // A retained value has no known age, and is never newer than one that has already arrived.
        if (retained && (unit < 0 || image.Settings.StaleAfterS != 0 || (isDemand ? inbox.DemandArrivedMs : inbox.ArrivedMs[unit]) != Inbox.Never))
        {
            return null;
        }

        if (unit < 0)
        {
            return TakeStray(topic);
        }

        return (isDemand ? reader.ReadDemand(payload, length, inbox, nowMs) : reader.ReadTelemetry(payload, length, unit, inbox, nowMs)) ? null : reader.Fault;
    }

    public void Collect(long nowMs)
    {
        if (lastReadings != null && outlet.IsUp && !lastReadings.GiveBack(inbox, nowMs, image.Settings.StaleAfterS))
        {
            lastReadings = null;
        }
    }

    public void Send(Outcome outcome, long cycle, double validForS)
    {
        if (!outcome.IsControl)
        {
            return;
        }

        bool[] hasSetpoint = outcome.HasSetpoint;
        double[] setpointsMw = outcome.SetpointMw, targetsMw = outcome.TargetMw;
        setpoint.Begin(cycle, validForS);
        for (int unit = 0; unit < hasSetpoint.Length; unit++)
        {
            if (hasSetpoint[unit])
            {
                setpoint.Write(setpointsMw[unit], targetsMw[unit]);
                outlet.Publish(topics.Setpoint[unit], setpoint.Json.Bytes, setpoint.Json.Length, atLeastOnce: false, retain: false);
            }
        }

        site?.Send(outcome, setpoint, cycle, validForS);
    }

    public void Forget(long nowMs)
    {
        lastReadings ??= new LastReadings(inbox.Mode.Length);
        lastReadings.Keep(inbox, nowMs, image.Settings.StaleAfterS);
        inbox.Clear();
    }

    /// <summary>Refuses only the first message from a unit that the fleet lacks. Its gateway goes on publishing, and an alarm that never clears would hide others.</summary>
    private string? TakeStray(string topic)
    {
        strayTopics ??= [];
        if (strayTopics.Contains(topic))
        {
            return null;
        }

        if (strayTopics.Count < MostStrayTopics)
        {
            strayTopics.Add(topic);
        }

        inbox.Refuse();
        return "no unit of the fleet reports there";
    }
}
