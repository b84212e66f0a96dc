using Basepoint.Control.Inputs;
using Basepoint.Control.Jobs;
using Basepoint.Model;

namespace Basepoint.Control.Tracking;

/// <summary>Tests the rounded setpoints against the fleet and the plant image. It shares no logic with the solvers or the tracker.</summary>
internal sealed class FinalCheck(PlantImage image, Lease lease)
{
    /// <summary>Rounding to a millionth of a MW, and then off a zone's edge, moves a setpoint by less than this.</summary>
    private const double RoundingMw = 2e-6;

    private readonly double[] countedMw = lease.NewArray();

    /// <summary>True if every setpoint keeps its ramp, limits and zones, and together they miss the demand by the stated shortfall.</summary>
    public bool Passes(Setpoints setpoints, double demandMw)
    {
        double[] setpointsMw = setpoints.Mw;
        double mismatchMw = demandMw - setpoints.ShortfallMw;
        for (int unit = 0; unit < countedMw.Length; unit++)
        {
            double setpointMw = setpointsMw[unit];
            bool isProbe = image.State[unit] == UnitState.NotFollowing;
            if (setpoints.IsGiven[unit] && !IsSafe(unit, setpointMw, isProbe))
            {
                return false;
            }

            mismatchMw -= countedMw[unit] = isProbe ? image.FromMw[unit] : setpointMw;
        }

        mismatchMw += image.Fleet.LossMw(countedMw);
        double allowedMw = RoundingMw * (countedMw.Length + 1);
        return mismatchMw <= allowedMw && mismatchMw >= -allowedMw && !(mismatchMw > allowedMw);
    }

    private bool IsSafe(int unit, double setpointMw, bool isProbe)
    {
        double riseMw = setpointMw - image.FromMw[unit];
        double spareUpMw = image.UpMw[unit] - riseMw;
        double spareDownMw = image.DownMw[unit] + riseMw;
        if (spareUpMw < -RoundingMw || spareDownMw < -RoundingMw
            || (setpointMw < image.MinMw[unit] - RoundingMw && spareUpMw > RoundingMw) || (setpointMw > image.MaxMw[unit] + RoundingMw && spareDownMw > RoundingMw))
        {
            return false;
        }

        // Only a unit at full ramp may be inside a zone, unless its limits leave it nowhere else, or it is only being probed.
        if (spareUpMw <= RoundingMw || spareDownMw <= RoundingMw || isProbe)
        {
            return true;
        }

        // Where a zone touches another, or a limit, the one allowed output may lie between two that can be written.
        Zones zones = image.Fleet.Zones;
        for (int zone = zones.Start[unit], end = zones.Start[unit + 1]; zone < end && setpointMw > zones.FromMw[zone] + RoundingMw; zone++)
        {
            if (setpointMw < zones.ToMw[zone] - RoundingMw)
            {
                return image.MaxMw[unit] - image.MinMw[unit] < RoundingMw;
            }
        }

        return true;
    }
}
