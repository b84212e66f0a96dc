using Basepoint.Control.Inputs;
using Basepoint.Control.Jobs;
using Basepoint.Control.Planning;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control.Tracking;

/// <summary>Finds what each unit may be told in this cycle: one stretch between zones within its ramp and limits, or its full ramp through a zone.</summary>
internal sealed class Reach(PlantImage image, ZoneCrossings crossings, PlanKeeper keeper, Lease lease)
{
    public readonly double[] LowMw = lease.NewArray();
    public readonly double[] HighMw = lease.NewArray();

    public bool HasSwing { get; private set; }

    /// <summary>False if no unit is within one ramp of a zone.</summary>
    public bool IsAnyNearZone { get; private set; }

    /// <summary>Finds every unit's reach. On the way, it begins or gives up each crossing that the plan asks for.</summary>
    /// <param name="swingRoomMw">What a swing unit is to keep free below its capacity, even if its target leaves less.</param>
    public void Open(double swingRoomMw)
    {
        Zones zones = image.Fleet.Zones;
        double[] lowsMw = LowMw, highsMw = HighMw;
        HasSwing = IsAnyNearZone = false;
        for (int unit = 0, zone = 0; unit < lowsMw.Length; unit++)
        {
            double fromMw = image.FromMw[unit];
            int end = zones.Start[unit + 1];
            if (!image.IsSteered[unit])
            {
                HasSwing |= image.State[unit] == UnitState.Swing;
                lowsMw[unit] = highsMw[unit] = image.State[unit] == UnitState.Swing ? SwingMw(unit, swingRoomMw) : fromMw;
                zone = end;
                continue;
            }

            RampWindow.ForSetpoint(fromMw, image.DownMw[unit], image.UpMw[unit], image.MinMw[unit], image.MaxMw[unit], out double lowMw, out double highMw);
            lowsMw[unit] = lowMw;
            highsMw[unit] = highMw;
            while (zone < end && zones.ToMw[zone] < lowMw)
            {
                zone++;
            }

            if (zone < end && zones.FromMw[zone] <= highMw)
            {
                IsAnyNearZone = true;
                KeepOut(unit, zone);
            }

            zone = end;
        }
    }

    private double SwingMw(int unit, double roomMw) => Real.Min(keeper.Plan.TargetMw[unit], Real.Max(image.MinMw[unit], image.CapacityMw(unit) - roomMw));

    /// <summary>Narrows the reach of a unit, which touches this zone and none below it.</summary>
    private void KeepOut(int unit, int lowestZone)
    {
        Zones zones = image.Fleet.Zones;
        double landingMw = Real.Clamp(keeper.Plan.TargetMw[unit], LowMw[unit], HighMw[unit]);
        if (crossings.State[unit] != UnitState.Auto || !keeper.Plan.Holds(unit, image.FromMw[unit]))
        {
            landingMw = LowMw[unit] == HighMw[unit] ? landingMw : Pass(unit, landingMw);
        }

        for (int zone = lowestZone, end = zones.Start[unit + 1]; zone < end; zone++)
        {
            if (landingMw <= zones.FromMw[zone])
            {
                HighMw[unit] = HighMw[unit] < zones.FromMw[zone] ? HighMw[unit] : zones.FromMw[zone];
                return;
            }

            if (landingMw < zones.ToMw[zone])
            {
                LowMw[unit] = HighMw[unit] = landingMw;
                return;
            }

            LowMw[unit] = LowMw[unit] > zones.ToMw[zone] ? LowMw[unit] : zones.ToMw[zone];
        }
    }

    /// <summary>Where a unit that would go this far ends: short of the zone in its way, inside it, or beyond.</summary>
    private double Pass(int unit, double landingMw)
    {
        Zones zones = image.Fleet.Zones;
        int zone = image.ZoneToward(unit, landingMw);
        if (zone < 0)
        {
            return landingMw;
        }

        bool isUp = landingMw > image.FromMw[unit];
        double nearMw = isUp ? zones.FromMw[zone] : zones.ToMw[zone];
        double farMw = isUp ? zones.ToMw[zone] : zones.FromMw[zone];
        bool isBound = crossings.IsCrossing(unit) || nearMw < image.MinMw[unit] || nearMw > image.MaxMw[unit];
        if (!isBound && !TryEnter(unit, zone, farMw - image.FromMw[unit], nearMw))
        {
            return nearMw;
        }

        // Ramps that add up to the zone's width end on its edge, whatever their rounding.
        if (Real.Abs(farMw - landingMw) < 1e-9)
        {
            LowMw[unit] = Real.Min(LowMw[unit], farMw);
            HighMw[unit] = Real.Max(HighMw[unit], farMw);
            return farMw;
        }

        // A unit fast enough to pass one zone and enter the next stops at that one's edge, where its entry is judged anew.
        int next = zones.Forbidding(unit, landingMw);
        double edgeMw = next < 0 || next == zone ? landingMw : isUp ? zones.FromMw[next] : zones.ToMw[next];
        return edgeMw < LowMw[unit] || edgeMw > HighMw[unit] ? landingMw : edgeMw;
    }

    private bool TryEnter(int unit, int zone, double distanceMw, double nearMw)
    {
        int side = distanceMw > 0 ? 1 : -1;
        Plan plan = keeper.Plan;
        if (crossings.MayEnter(unit, zone, distanceMw, plan))
        {
            // Those judged after it in this cycle must count on its ramp, unless one ramp takes it through.
            crossings.Mark(unit, side * distanceMw > (side > 0 ? image.UpMw[unit] : image.DownMw[unit]));
            return true;
        }

        // It waits its turn behind another crossing. Otherwise its plan is void, and it makes the best of this side.
        if (!crossings.IsAnyUnderWay && plan.ShortfallMw == 0 && !crossings.IsNeeded(-side, plan))
        {
            keeper.Redirect(unit, nearMw, -side);
        }

        return false;
    }
}
