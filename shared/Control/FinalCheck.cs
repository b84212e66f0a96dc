using Basepoint.Model;

namespace Basepoint.Control;

/// <summary>Tests the rounded setpoints against the fleet and the snapshot. It shares no logic with the solvers or the tracker.</summary>
internal sealed class FinalCheck(Snapshot snapshot, double[] countedMw)
{
    /// <summary>Rounding to a millionth of a MW, and then off a zone's edge, moves a setpoint by less than this.</summary>
    private const double RoundingMw = 2e-6;

    /// <summary>True if every setpoint keeps its ramp, limits and zones, and together they miss the demand by the stated shortfall.</summary>
    public bool Passes(Outcome outcome)
    {
        double mismatchMw = outcome.DemandMw - outcome.ShortfallMw;
        for (int unit = 0; unit < countedMw.Length; unit++)
        {
            if (outcome.HasSetpoint[unit] && !IsSafe(unit, outcome.SetpointMw[unit], outcome.State[unit]))
            {
                return false;
            }

            countedMw[unit] = outcome.State[unit] == UnitState.NotFollowing ? snapshot.FromMw[unit] : outcome.SetpointMw[unit];
            mismatchMw -= countedMw[unit];
        }

        mismatchMw += snapshot.Fleet.LossMw(countedMw);
        double allowedMw = RoundingMw * (countedMw.Length + 1);
        return mismatchMw <= allowedMw && mismatchMw >= -allowedMw && !(mismatchMw > allowedMw);
    }

    private bool IsSafe(int unit, double setpointMw, byte state)
    {
        double riseMw = setpointMw - snapshot.FromMw[unit];
        double spareUpMw = snapshot.UpMw[unit] - riseMw;
        double spareDownMw = snapshot.DownMw[unit] + riseMw;
        bool isFullUp = spareUpMw <= RoundingMw;
        bool isFullDown = spareDownMw <= RoundingMw;
        if (spareUpMw < -RoundingMw || spareDownMw < -RoundingMw
            || (setpointMw < snapshot.MinMw[unit] - RoundingMw && !isFullUp) || (setpointMw > snapshot.MaxMw[unit] + RoundingMw && !isFullDown))
        {
            return false;
        }

        // Only a unit at full ramp may be inside a zone, unless its limits leave it nowhere else, or it is only being probed.
        bool mayBeInside = isFullUp || isFullDown || state == UnitState.NotFollowing || snapshot.MinMw[unit] == snapshot.MaxMw[unit];
        Zones zones = snapshot.Fleet.Zones;
        for (int zone = zones.Start[unit]; !mayBeInside && zone < zones.Start[unit + 1]; zone++)
        {
            if (setpointMw > zones.FromMw[zone] + 1e-9 && setpointMw < zones.ToMw[zone] - 1e-9)
            {
                return false;
            }
        }

        return true;
    }
}
