using Basepoint.Numerics;

namespace Basepoint.Model;

/// <summary>The outputs that a unit can reach from where it is. Ramps are given as the MW that it can fall and rise in the time at hand.</summary>
internal static class RampWindow
{
    /// <summary>The end of a ramp that misses a limit or a zone's edge by less has reached it.</summary>
    private const double RoundingMw = 1e-9;

    /// <summary>For a target. A limit beats a ramp, so a unit that cannot reach its limits is left the nearer one.</summary>
    public static void ForTarget(double fromMw, double downMw, double upMw, double minMw, double maxMw, out double lowMw, out double highMw)
    {
        downMw = fromMw - downMw;
        upMw += fromMw;
        lowMw = downMw < minMw ? minMw : downMw > maxMw ? maxMw : downMw;
        highMw = upMw < minMw ? minMw : upMw > maxMw ? maxMw : upMw;
    }

    /// <summary>For a setpoint. A ramp beats a limit, so a unit that cannot reach its limits is left its full ramp toward them.</summary>
    public static void ForSetpoint(double fromMw, double downMw, double upMw, double minMw, double maxMw, out double lowMw, out double highMw)
    {
        downMw = fromMw - downMw;
        upMw += fromMw;
        lowMw = minMw < downMw ? downMw : minMw > upMw ? upMw : minMw;
        highMw = maxMw > upMw ? upMw : maxMw < downMw ? downMw : maxMw;
    }

    /// <summary>For one interval, at the fleet's own ramps and limits, with both ends out of the zones.</summary>
    /// <returns>False if no allowed output is in reach. Both ends are then the full ramp toward the nearest.</returns>
    public static bool ForInterval(Fleet fleet, int unit, double fromMw, double hours, out double lowMw, out double highMw)
    {
        double minMw = fleet.MinMw[unit];
        double maxMw = fleet.MaxMw[unit];
        double lowestMw = OnEdgeMw(fleet, unit, fromMw - (fleet.RampDownMwPerH[unit] * hours));
        double highestMw = OnEdgeMw(fleet, unit, fromMw + (fleet.RampUpMwPerH[unit] * hours));
        lowMw = Real.Max(minMw, lowestMw);
        highMw = Real.Min(maxMw, highestMw);
        if (fleet.Zones.Trim(unit, ref lowMw, ref highMw))
        {
            return true;
        }

        double goalMw = Real.Clamp(fromMw, minMw, maxMw);
        int zone = fleet.Zones.Forbidding(unit, goalMw);
        if (zone >= 0)
        {
            double belowMw = fleet.Zones.FromMw[zone];
            double aboveMw = fleet.Zones.ToMw[zone];
            goalMw = belowMw < minMw || (aboveMw <= maxMw && aboveMw - goalMw < goalMw - belowMw) ? aboveMw : belowMw;
        }

        lowMw = highMw = Real.Clamp(goalMw, lowestMw, highestMw);
        return false;
    }

    /// <summary>The limit or zone edge that the end of a ramp misses by rounding alone, or else that end.</summary>
    private static double OnEdgeMw(Fleet fleet, int unit, double outputMw)
    {
        int zone = fleet.Zones.Forbidding(unit, outputMw);
        double lowMw = zone < 0 ? fleet.MinMw[unit] : fleet.Zones.FromMw[zone];
        double highMw = zone < 0 ? fleet.MaxMw[unit] : fleet.Zones.ToMw[zone];
        return Real.Abs(outputMw - lowMw) < RoundingMw ? lowMw : Real.Abs(outputMw - highMw) < RoundingMw ? highMw : outputMw;
    }
}
