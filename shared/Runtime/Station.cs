using Basepoint.Control;
using Basepoint.Model;
using Basepoint.Protocol;

namespace Basepoint.Runtime;

/// <summary>Everything that is sized for one fleet. A new fleet gets a new station, built before the old one is given up.</summary>
internal sealed class Station(PlantConfig config, Fleet fleet, ControlSettings settings, Host host)
{
    public readonly Fleet Fleet = fleet;
    public readonly DispatchCycle Cycle = new(fleet, settings) { SliceInstructions = host.SliceInstructions };
    public readonly Topics Topics = new(config.TopicRoot, fleet, config.MeterTopics);
    public readonly StateMessage State = new(fleet);
    public readonly SetpointMessage Setpoint = new(config.UsesKw);

    /// <summary>Takes over the demand and the readings of units that stay, with their ages, so that a new fleet need not wait for slow meters.</summary>
    public void Inherit(Station old)
    {
        Inbox inbox = Cycle.Inbox;
        Inbox heard = old.Cycle.Inbox;
        if (heard.DemandArrivedMs != Inbox.Never)
        {
            inbox.SetDemand(heard.DemandMw, heard.OtherMw, heard.DemandArrivedMs);
        }

        for (int unit = 0; unit < Fleet.UnitCount; unit++)
        {
            int was = SettingKeys.IndexOf(old.Fleet.Ids, Fleet.Ids[unit]);
            if (was >= 0 && heard.ArrivedMs[was] != Inbox.Never)
            {
                inbox.SetTelemetry(
                    unit,
                    heard.OutputMw[was],
                    heard.Mode[was],
                    LiveLimit(heard.MinMw, old.Fleet.MinMw, was),
                    LiveLimit(heard.MaxMw, old.Fleet.MaxMw, was),
                    LiveLimit(heard.RampUpMwPerH, old.Fleet.RampUpMwPerH, was),
                    LiveLimit(heard.RampDownMwPerH, old.Fleet.RampDownMwPerH, was),
                    heard.ArrivedMs[was]);
            }
        }
    }

    private static double LiveLimit(double[] heard, double[] ofFleet, int unit) => heard[unit] == ofFleet[unit] ? Inbox.NotGiven : heard[unit];
}
