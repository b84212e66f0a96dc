using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control;

/// <summary>Writes the tracker's outputs into the outcome as they will be sent, with the limit that binds each and the reason for any shortfall.</summary>
internal sealed class Explainer(Snapshot snapshot, Tracker tracker, Plan plan, Outcome outcome)
{
    private const double NearMw = 1e-7;

    public void Explain()
    {
        Snapshot view = snapshot;
        int[] zoneStart = view.Fleet.Zones.Start;
        for (int unit = 0; unit < view.State.Length; unit++)
        {
            byte state = view.State[unit];
            double outputMw = state == UnitState.NotFollowing ? view.ProbeMw(unit) : tracker.OutputsMw[unit];
            double setpointMw = Round(outputMw);
            byte limit = UnitLimit.None;
            if (state <= UnitState.Swing)
            {
                limit = Limit(unit, state == UnitState.Swing ? plan.TargetMw[unit] : outputMw);
                setpointMw = state == UnitState.Swing || setpointMw == outputMw ? setpointMw : KeepInLimits(unit, outputMw, setpointMw);
                if (state != UnitState.Swing && zoneStart[unit] != zoneStart[unit + 1])
                {
                    setpointMw = NoteZones(unit, outputMw, setpointMw, ref limit);
                }
            }

            outcome.SetpointMw[unit] = setpointMw;
            outcome.HasSetpoint[unit] = state < UnitState.Swing || state == UnitState.NotFollowing;
            outcome.TargetMw[unit] = state == UnitState.NotFollowing ? outcome.TargetMw[unit] : plan.TargetMw[unit];
            outcome.Limit[unit] = limit;
        }

        outcome.ShortfallMw = tracker.ShortfallMw;
        outcome.LossMw = tracker.LossMw;
        outcome.ReserveAvailableMw = tracker.ReserveMw;
        outcome.Reason = tracker.ShortfallMw != 0 ? Reason(tracker.ShortfallMw > 0 ? 1 : -1)
            : tracker.ReserveMw < view.Settings.ReserveMw - 1e-5 ? "reserve" : null;
    }

    public static double Round(double mw) => (long)((mw * 1e6) + (mw < 0 ? -0.5 : 0.5)) / 1e6;

    /// <summary>A limit may have more than six decimals, and rounding must not carry a setpoint past it.</summary>
    private double KeepInLimits(int unit, double outputMw, double setpointMw)
    {
        double minMw = snapshot.MinMw[unit];
        double maxMw = snapshot.MaxMw[unit];
        return setpointMw > maxMw && outputMw <= maxMw + 1e-9 && setpointMw - 1e-6 >= minMw ? Round(setpointMw - 1e-6)
            : setpointMw < minMw && outputMw >= minMw - 1e-9 && setpointMw + 1e-6 <= maxMw ? Round(setpointMw + 1e-6) : setpointMw;
    }

    /// <summary>Marks a unit that is in a zone or on an edge, and keeps rounding from carrying one into a zone.</summary>
    private double NoteZones(int unit, double outputMw, double setpointMw, ref byte limit)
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
            limit = UnitLimit.Zone;
            if (!isInside && setpointMw > zones.FromMw[zone] && setpointMw < zones.ToMw[zone])
            {
                setpointMw = Round(aboveLowMw < belowHighMw ? setpointMw - 1e-6 : setpointMw + 1e-6);
            }
        }

        if (snapshot.State[unit] != UnitState.Starting)
        {
            snapshot.State[unit] = isInside ? UnitState.Crossing : UnitState.Auto;
        }

        return setpointMw;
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

        if (!plan.ReserveBinds)
        {
            return UnitLimit.None;
        }

        double mostMw = view.Fleet.MaxReserveMw[unit];
        return mostMw > 0 && view.Fleet.Zones.CeilingMw(unit, outputMw, view.CapacityMw(unit)) - outputMw <= mostMw + 1e-6 ? UnitLimit.Reserve : UnitLimit.None;
    }

    /// <summary>The units' limits if even those fall short; else the zones, if they hold back enough ramp to meet the demand; else the ramps.</summary>
    private string Reason(int side)
    {
        double shortMw = side * tracker.ShortfallMw;
        double roomMw = 0;
        double zonedMw = 0;
        bool isRampBound = false;
        for (int unit = 0; unit < snapshot.State.Length; unit++)
        {
            if (snapshot.State[unit] < UnitState.Swing)
            {
                double outputMw = tracker.OutputsMw[unit];
                double toLimitMw = side * ((side > 0 ? snapshot.MaxMw[unit] : snapshot.MinMw[unit]) - outputMw);
                double toRampMw = (side > 0 ? snapshot.UpMw[unit] : snapshot.DownMw[unit]) - (side * (outputMw - snapshot.FromMw[unit]));
                roomMw += tracker.Weight(unit) * toLimitMw;
                zonedMw += Real.Max(0, Real.Min(toLimitMw, toRampMw));
                isRampBound |= toLimitMw > NearMw && toRampMw < NearMw;
            }
        }

        return roomMw < shortMw - NearMw ? (side > 0 ? "capacity" : "minimum")
            : zonedMw >= shortMw - NearMw || (!isRampBound && zonedMw > NearMw) ? "zone" : "ramp";
    }
}
