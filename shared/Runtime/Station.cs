using System;
using System.Collections;
using Basepoint.Control;
using Basepoint.Model;
using Basepoint.Protocol;

namespace Basepoint.Runtime;

/// <summary>
/// Everything that is sized for one fleet. A new fleet gets a new station, built before the old one is given up.
/// The mailroom's lock guards its methods.
/// </summary>
internal sealed class Station(PlantConfig config, Fleet fleet, ControlSettings settings, Host host)
{
    private const int MostStrayTopics = 32;

    public readonly DispatchCycle Cycle = new(fleet, settings) { SliceInstructions = host.SliceInstructions };
    public readonly Topics Topics = new(config.TopicRoot, fleet, config.MeterTopics);
    public readonly StateMessage State = new(fleet);
    public readonly SetpointMessage Setpoint = new(config.UsesKw);

    /// <summary>Null but for a while after an outage.</summary>
    private LastReadings? lastReadings;

    /// <summary>Without meters, where another controller or an earlier fleet has left the units; null if neither has.</summary>
    private double[]? leftAtMw;
    private bool hasDispatched;
    private ArrayList? strayTopics;

    public Fleet Fleet => Cycle.Snapshot.Fleet;

    /// <summary>True for the first message from a unit that the fleet lacks. Its gateway goes on publishing, and an alarm that never clears would hide others.</summary>
    public bool IsNewStray(string topic)
    {
        strayTopics ??= [];
        bool isNew = !strayTopics.Contains(topic);
        if (isNew && strayTopics.Count < MostStrayTopics)
        {
            strayTopics.Add(topic);
        }

        return isNew;
    }

    /// <summary>Forgets the inputs and the last setpoints, so that the next ones come from fresh meters.</summary>
    public void StartAgain(long nowMs)
    {
        lastReadings ??= new LastReadings(Fleet.UnitCount);
        lastReadings.Keep(Cycle.Inbox, nowMs, Cycle.Settings.StaleAfterS);
        hasDispatched |= Cycle.Outcome.HasDispatch;
        Cycle.StartAgain();
    }

    public void Reconnected(long nowMs) => lastReadings?.Listen(nowMs);

    /// <summary>Takes this cycle's view of the inputs.</summary>
    public void Freeze(long nowMs, bool isConnected)
    {
        if (lastReadings != null && isConnected && !lastReadings.GiveBack(Cycle.Inbox, nowMs, Cycle.Settings.StaleAfterS))
        {
            lastReadings = null;
        }

        if (leftAtMw != null)
        {
            Cycle.Snapshot.Advance(leftAtMw);
        }

        hasDispatched |= leftAtMw != null || Cycle.Outcome.HasDispatch;
        leftAtMw = null;
        Cycle.Freeze(nowMs);
    }

    /// <summary>For a standby. Without meters, the other's setpoints are all that says where the units are.</summary>
    public void FollowState(byte[] payload, int length)
    {
        if (!Cycle.Settings.NeedsTelemetry)
        {
            double[] outputsMw = KnownOutputsMw();
            leftAtMw = StateReader.ReadSetpoints(payload, length, Fleet, outputsMw) ? outputsMw : leftAtMw;
        }
    }

    /// <summary>Takes over the demand, and the readings and setpoints of units that stay, so that slow meters cause neither a wait nor a jump.</summary>
    public void Inherit(Station old)
    {
        Inbox inbox = Cycle.Inbox;
        Inbox heard = old.Cycle.Inbox;
        if (heard.DemandArrivedMs != Inbox.Never)
        {
            inbox.SetDemand(heard.DemandMw, heard.OtherMw, heard.DemandArrivedMs);
        }

        bool haveMoved = old.hasDispatched || old.Cycle.Outcome.HasDispatch || old.leftAtMw != null;
        double[]? outputsMw = haveMoved && !Cycle.Settings.NeedsTelemetry ? old.KnownOutputsMw() : null;
        leftAtMw = outputsMw == null ? null : KnownOutputsMw();
        for (int unit = 0; unit < Fleet.UnitCount; unit++)
        {
            int was = SettingKeys.IndexOf(old.Fleet.Ids, Fleet.Ids[unit]);
            if (was >= 0 && outputsMw != null)
            {
                leftAtMw![unit] = outputsMw[was];
            }

            if (was >= 0 && old.Cycle.Outcome.IsSent(was) && old.Cycle.Outcome.State[was] != UnitState.NotFollowing)
            {
                Cycle.Snapshot.Resume(unit, old.Cycle.Snapshot.FromMw[was]);
            }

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

    private double[] KnownOutputsMw()
    {
        if (leftAtMw != null)
        {
            return leftAtMw;
        }

        double[] outputsMw = new double[Fleet.UnitCount];
        Array.Copy(Cycle.Snapshot.FromMw, outputsMw, outputsMw.Length);
        return outputsMw;
    }

    private static double LiveLimit(double[] heard, double[] ofFleet, int unit) => heard[unit] == ofFleet[unit] ? Inbox.NotGiven : heard[unit];
}
