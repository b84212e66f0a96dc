using Basepoint.Control.Inputs;
using Basepoint.Control.Planning;
using Basepoint.Model;

namespace Basepoint.Control.Tracking;

/// <summary>Rounds the outputs as they will be sent, and notes the limit that binds each.</summary>
internal sealed class SetpointWriter(PlantImage image, FollowWatch followWatch, Plan plan, Reach reach, ZoneCrossings crossings, Setpoints setpoints)
{
    /// <summary>An output this near a limit is on it.</summary>
    public const double NearMw = 1e-7;

    public void Write(double[] outputsMw)
    {
        double[] setpointsMw = setpoints.Mw, lowsMw = reach.LowMw, highsMw = reach.HighMw;
        bool reserveBinds = plan.ReserveBinds;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            double outputMw = outputsMw[unit];
            setpointsMw[unit] = Setpoints.Round(outputMw);
            if (!image.IsSteered[unit])
            {
                WriteUnsteered(unit);
                continue;
            }

            setpoints.IsGiven[unit] = true;
            setpoints.TargetMw[unit] = plan.TargetMw[unit];
            if (outputMw > lowsMw[unit] + 1e-6 && outputMw < highsMw[unit] - 1e-6 && crossings.State[unit] == UnitState.Auto)
            {
                setpoints.Limit[unit] = reserveBinds ? ReserveLimit(unit, outputMw) : UnitLimit.None;
                continue;
            }

            setpoints.Limit[unit] = Limit(unit, outputMw);
            if (setpointsMw[unit] > image.MaxMw[unit] || setpointsMw[unit] < image.MinMw[unit])
            {
                setpointsMw[unit] = KeepInLimits(unit, outputMw, setpointsMw[unit]);
            }

            if (reach.IsAnyNearZone || crossings.State[unit] == UnitState.Crossing)
            {
                NoteZones(unit, outputMw);
            }
        }
    }

    private void WriteUnsteered(int unit)
    {
        byte state = image.State[unit];
        setpoints.IsGiven[unit] = state == UnitState.NotFollowing;
        setpoints.Limit[unit] = state == UnitState.Swing ? Limit(unit, plan.TargetMw[unit]) : UnitLimit.None;
        if (state == UnitState.NotFollowing)
        {
            setpoints.Mw[unit] = Setpoints.Round(followWatch.ProbeMw(unit));
        }
        else
        {
            setpoints.TargetMw[unit] = state == UnitState.Swing ? plan.TargetMw[unit] : image.FromMw[unit];
        }
    }

    /// <summary>A limit may have more than six decimals, and rounding must not carry a setpoint past it.</summary>
    private double KeepInLimits(int unit, double outputMw, double setpointMw)
    {
        double minMw = image.MinMw[unit];
        double maxMw = image.MaxMw[unit];
        return setpointMw > maxMw && outputMw <= maxMw + 1e-9 && setpointMw - 1e-6 >= minMw ? Setpoints.Round(setpointMw - 1e-6)
            : setpointMw < minMw && outputMw >= minMw - 1e-9 && setpointMw + 1e-6 <= maxMw ? Setpoints.Round(setpointMw + 1e-6) : setpointMw;
    }

    /// <summary>Marks a unit that is in a zone or on an edge, and keeps rounding from carrying one into a zone.</summary>
    private void NoteZones(int unit, double outputMw)
    {
        Zones zones = image.Fleet.Zones;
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
            setpoints.Limit[unit] = UnitLimit.Zone;
            double setpointMw = setpoints.Mw[unit];
            if (!isInside && setpointMw > zones.FromMw[zone] && setpointMw < zones.ToMw[zone])
            {
                setpoints.Mw[unit] = Setpoints.Round(aboveLowMw < belowHighMw ? setpointMw - 1e-6 : setpointMw + 1e-6);
            }
        }

        crossings.Mark(unit, isInside);
    }

    private byte Limit(int unit, double outputMw)
    {
        double riseMw = outputMw - image.FromMw[unit];
        double aboveMaxMw = outputMw - image.MaxMw[unit];
        double belowMinMw = image.MinMw[unit] - outputMw;
        if (aboveMaxMw > -NearMw || belowMinMw > -NearMw)
        {
            return aboveMaxMw > NearMw || belowMinMw > NearMw ? UnitLimit.Ramp : aboveMaxMw > -NearMw ? UnitLimit.Max : UnitLimit.Min;
        }

        if (riseMw > image.UpMw[unit] - NearMw || -riseMw > image.DownMw[unit] - NearMw)
        {
            return UnitLimit.Ramp;
        }

        return plan.ReserveBinds ? ReserveLimit(unit, outputMw) : UnitLimit.None;
    }

    private byte ReserveLimit(int unit, double outputMw)
    {
        double mostMw = image.Fleet.MaxReserveMw[unit];
        return mostMw > 0 && image.Fleet.Zones.CeilingMw(unit, outputMw, image.CapacityMw(unit)) - outputMw <= mostMw + 1e-6 ? UnitLimit.Reserve : UnitLimit.None;
    }
}
