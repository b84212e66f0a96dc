using Basepoint.Model;

namespace Basepoint.Control;

/// <summary>Writes the tracker's outputs into the outcome as they will be sent, with the limit that binds each and the reason for any shortfall.</summary>
internal sealed class Explainer(Snapshot snapshot, Tracker tracker)
{
    private const double NearMw = 1e-7;

    public void Explain()
    {
        Snapshot view = snapshot;
        Outcome outcome = view.Outcome;
        Plan plan = tracker.Plan;
        ZoneGate gate = tracker.Gate;
        double[] outputsMw = tracker.OutputsMw, setpointsMw = outcome.SetpointMw;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            double outputMw = outputsMw[unit];
            double setpointMw = Round(outputMw);
            setpointsMw[unit] = setpointMw;
            if (view.State[unit] >= UnitState.Swing)
            {
                ExplainUnsent(unit);
                continue;
            }

            outcome.HasSetpoint[unit] = true;
            outcome.TargetMw[unit] = plan.TargetMw[unit];
            if (outputMw > gate.LowMw[unit] + 1e-6 && outputMw < gate.HighMw[unit] - 1e-6 && view.State[unit] == UnitState.Auto)
            {
                outcome.Limit[unit] = plan.ReserveBinds ? ReserveLimit(unit, outputMw) : UnitLimit.None;
                continue;
            }

            outcome.Limit[unit] = Limit(unit, outputMw);
            if (setpointMw > view.MaxMw[unit] || setpointMw < view.MinMw[unit])
            {
                setpointsMw[unit] = KeepInLimits(unit, outputMw, setpointMw);
            }

            if (gate.IsAnyNearZone || view.State[unit] == UnitState.Crossing)
            {
                NoteZones(unit, outputMw);
            }
        }

        outcome.ShortfallMw = tracker.ShortfallMw;
        outcome.LossMw = tracker.LossMw;
        outcome.ReserveAvailableMw = tracker.ReserveMw;
        outcome.Reason = tracker.ShortfallMw != 0 ? Reason(tracker.ShortfallMw > 0 ? 1 : -1)
            : tracker.ReserveMw < view.Settings.ReserveMw - 1e-5 ? "reserve" : null;
    }

    public static double Round(double mw) => (long)((mw * 1e6) + (mw < 0 ? -0.5 : 0.5)) / 1e6;

    /// <summary>A unit that the tracker does not drive.</summary>
    private void ExplainUnsent(int unit)
    {
        byte state = snapshot.State[unit];
        snapshot.Outcome.HasSetpoint[unit] = state == UnitState.NotFollowing;
        snapshot.Outcome.Limit[unit] = state == UnitState.Swing ? Limit(unit, tracker.Plan.TargetMw[unit]) : UnitLimit.None;
        if (state == UnitState.NotFollowing)
        {
            snapshot.Outcome.SetpointMw[unit] = Round(snapshot.ProbeMw(unit));
        }
        else
        {
            snapshot.Outcome.TargetMw[unit] = state == UnitState.Swing ? tracker.Plan.TargetMw[unit] : snapshot.FromMw[unit];
        }
    }

    /// <summary>A limit may have more than six decimals, and rounding must not carry a setpoint past it.</summary>
    private double KeepInLimits(int unit, double outputMw, double setpointMw)
    {
        double minMw = snapshot.MinMw[unit];
        double maxMw = snapshot.MaxMw[unit];
        return setpointMw > maxMw && outputMw <= maxMw + 1e-9 && setpointMw - 1e-6 >= minMw ? Round(setpointMw - 1e-6)
            : setpointMw < minMw && outputMw >= minMw - 1e-9 && setpointMw + 1e-6 <= maxMw ? Round(setpointMw + 1e-6) : setpointMw;
    }

    /// <summary>Marks a unit that is in a zone or on an edge, and keeps rounding from carrying one into a zone.</summary>
    private void NoteZones(int unit, double outputMw)
    {
        Zones zones = snapshot.Fleet.Zones;
        bool isInside = false;
        for (int zone = zones.Start[unit], end = zones.Start[unit + 1]; zone < end; zone++)
        {
            double aboveLowMw = outputMw - zones.FromMw[zone];
            double belowHighMw = zones.ToMw[zone] - outputMw;
            if (aboveLowMw < -1e-6 || belowHighMw < -1e-6)
            {
                continue;
            }

            isInside |= aboveLowMw > 1e-9 && belowHighMw > 1e-9;
            snapshot.Outcome.Limit[unit] = UnitLimit.Zone;
            double setpointMw = snapshot.Outcome.SetpointMw[unit];
            if (!isInside && setpointMw > zones.FromMw[zone] && setpointMw < zones.ToMw[zone])
            {
                snapshot.Outcome.SetpointMw[unit] = Round(aboveLowMw < belowHighMw ? setpointMw - 1e-6 : setpointMw + 1e-6);
            }
        }

        if (snapshot.State[unit] != UnitState.Starting)
        {
            snapshot.State[unit] = isInside ? UnitState.Crossing : UnitState.Auto;
        }
    }

    private byte Limit(int unit, double outputMw)
    {
        Snapshot view = snapshot;
        double riseMw = outputMw - view.FromMw[unit];
        double aboveMaxMw = outputMw - view.MaxMw[unit];
        double belowMinMw = view.MinMw[unit] - outputMw;
        if (aboveMaxMw > -NearMw || belowMinMw > -NearMw)
        {
            return aboveMaxMw > NearMw || belowMinMw > NearMw ? UnitLimit.Ramp : aboveMaxMw > -NearMw ? UnitLimit.Max : UnitLimit.Min;
        }

        if (riseMw > view.UpMw[unit] - NearMw || -riseMw > view.DownMw[unit] - NearMw)
        {
            return UnitLimit.Ramp;
        }

        return tracker.Plan.ReserveBinds ? ReserveLimit(unit, outputMw) : UnitLimit.None;
    }

    private byte ReserveLimit(int unit, double outputMw)
    {
        Snapshot view = snapshot;
        double mostMw = view.Fleet.MaxReserveMw[unit];
        return mostMw > 0 && view.Fleet.Zones.CeilingMw(unit, outputMw, view.CapacityMw(unit)) - outputMw <= mostMw + 1e-6 ? UnitLimit.Reserve : UnitLimit.None;
    }

    /// <summary>The units' limits if even those fall short; else the zones, if they hold back enough ramp to meet the demand; else the ramps.</summary>
    private string Reason(int side)
    {
        double shortMw = side * tracker.ShortfallMw;
        Snapshot view = snapshot;
        double[] outputsMw = tracker.OutputsMw, limitsMw = side > 0 ? view.MaxMw : view.MinMw, rampsMw = side > 0 ? view.UpMw : view.DownMw;
        double roomMw = 0;
        double zonedMw = 0;
        bool isRampBound = false;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            double toLimitMw = side * (limitsMw[unit] - outputsMw[unit]);
            if (toLimitMw != 0 && view.State[unit] < UnitState.Swing)
            {
                double toRampMw = rampsMw[unit] - (side * (outputsMw[unit] - view.FromMw[unit]));
                roomMw += tracker.Sharer.Weight[unit] * toLimitMw;
                if (toLimitMw > NearMw)
                {
                    zonedMw += toLimitMw < toRampMw ? toLimitMw : toRampMw;
                    isRampBound |= toRampMw < NearMw;
                }
            }
        }

        return roomMw < shortMw - NearMw ? (side > 0 ? "capacity" : "minimum")
            : zonedMw >= shortMw - NearMw || (!isRampBound && zonedMw > NearMw) ? "zone" : "ramp";
    }
}
