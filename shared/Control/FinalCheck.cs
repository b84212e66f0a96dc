using Basepoint.Model;

namespace Basepoint.Control;

/// <summary>Tests the rounded setpoints against the fleet and the snapshot. It shares no logic with the solvers or the tracker.</summary>
internal static class FinalCheck
{
    /// <summary>Rounding to a millionth of a MW, and then off a zone's edge, moves a setpoint by less than this.</summary>
    private const double RoundingMw = 2e-6;

    /// <summary>True if every setpoint keeps its ramp, limits and zones, and together they miss the demand by the stated shortfall.</summary>
    public static bool Passes(Snapshot view, Outcome outcome, double[] scratchMw)
    {
        double[] countedMw = scratchMw, setpointsMw = outcome.SetpointMw;
        double mismatchMw = outcome.DemandMw - outcome.ShortfallMw;
        for (int unit = 0; unit < countedMw.Length; unit++)
        {
            double setpointMw = setpointsMw[unit];
            bool isProbe = view.State[unit] == UnitState.NotFollowing;
            if (outcome.HasSetpoint[unit] && !IsSafe(view, unit, setpointMw, isProbe))
            {
                return false;
            }

            mismatchMw -= countedMw[unit] = isProbe ? view.FromMw[unit] : setpointMw;
        }

        mismatchMw += view.Fleet.LossMw(countedMw);
        double allowedMw = RoundingMw * (countedMw.Length + 1);
        return mismatchMw <= allowedMw && mismatchMw >= -allowedMw && !(mismatchMw > allowedMw);
    }

    private static bool IsSafe(Snapshot view, int unit, double setpointMw, bool isProbe)
    {
        double riseMw = setpointMw - view.FromMw[unit];
        double spareUpMw = view.UpMw[unit] - riseMw;
        double spareDownMw = view.DownMw[unit] + riseMw;
        if (spareUpMw < -RoundingMw || spareDownMw < -RoundingMw
            || (setpointMw < view.MinMw[unit] - RoundingMw && spareUpMw > RoundingMw) || (setpointMw > view.MaxMw[unit] + RoundingMw && spareDownMw > RoundingMw))
        {
            return false;
        }

        // Only a unit at full ramp may be inside a zone, unless its limits leave it nowhere else, or it is only being probed.
        if (spareUpMw <= RoundingMw || spareDownMw <= RoundingMw || isProbe)
        {
            return true;
        }

        // Where a zone touches another, or a limit, the one allowed output may lie between two that can be written.
        Zones zones = view.Fleet.Zones;
        for (int zone = zones.Start[unit], end = zones.Start[unit + 1]; zone < end && setpointMw > zones.FromMw[zone] + RoundingMw; zone++)
        {
            if (setpointMw < zones.ToMw[zone] - RoundingMw)
            {
                return view.MaxMw[unit] - view.MinMw[unit] < RoundingMw;
            }
        }

        return true;
    }
}
