using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control;

/// <summary>Notices a unit that does not follow its setpoints, probes it, and lets it rejoin once it has really moved.</summary>
internal sealed class FollowWatch(Snapshot snapshot)
{
    /// <summary>The least tolerance, as a share of the maximum, so that a probe is a move even when none is allowed for.</summary>
    private const double LeastToleranceShare = 1e-4;

    /// <summary>True while a unit is too far from its setpoint, but has not been for too long.</summary>
    public readonly bool[] IsAstray = new bool[snapshot.State.Length];

    /// <summary>For a unit that is astray, since when. For one that does not follow, the output at which it was found so.</summary>
    private readonly double[] marks = new double[snapshot.State.Length];

    public void Forget(int unit) => IsAstray[unit] = false;

    /// <summary>Judges a unit that was sent a setpoint. If it does not follow, or has just rejoined, its ramp starts from its meter.</summary>
    public bool Follows(int unit)
    {
        double meterMw = snapshot.Outcome.MeasuredMw[unit];
        double toleranceMw = ToleranceMw(unit);
        if (snapshot.State[unit] == UnitState.NotFollowing)
        {
            snapshot.FromMw[unit] = meterMw;
            return HasMoved(unit, meterMw, toleranceMw);
        }

        double errorMw = meterMw - snapshot.FromMw[unit];
        if (errorMw <= toleranceMw && errorMw >= -toleranceMw)
        {
            IsAstray[unit] = false;
            return true;
        }

        if (!IsAstray[unit])
        {
            IsAstray[unit] = true;
            marks[unit] = snapshot.NowMs;
        }

        if (snapshot.NowMs - marks[unit] < snapshot.Settings.FollowAfterS * 1000)
        {
            return true;
        }

        IsAstray[unit] = false;
        snapshot.FromMw[unit] = marks[unit] = meterMw;
        return false;
    }

    /// <summary>The setpoint of a unit that does not follow: a little toward its target, within one ramp of its meter.</summary>
    public double ProbeMw(int unit)
    {
        double meterMw = snapshot.FromMw[unit];
        double toleranceMw = ToleranceMw(unit);
        double wishMw = Real.Clamp(GoalMw(unit, toleranceMw), meterMw - toleranceMw, meterMw + toleranceMw);
        wishMw = Real.Clamp(wishMw, snapshot.MinMw[unit], snapshot.MaxMw[unit]);
        return Real.Clamp(wishMw, meterMw - snapshot.DownMw[unit], meterMw + snapshot.UpMw[unit]);
    }

    private double ToleranceMw(int unit)
    {
        double share = snapshot.Settings.FollowToleranceShare;
        double maxMw = snapshot.Fleet.MaxMw[unit];
        double intakeMw = -snapshot.Fleet.MinMw[unit];
        return (share > LeastToleranceShare ? share : LeastToleranceShare) * (maxMw > intakeMw ? maxMw : intakeMw);
    }

    // Half the tolerance is more than a meter's noise, and less than the probe asks for.
    private bool HasMoved(int unit, double meterMw, double toleranceMw)
    {
        double askedMw = GoalMw(unit, toleranceMw) - marks[unit];
        double movedMw = askedMw < 0 ? marks[unit] - meterMw : meterMw - marks[unit];
        if (movedMw < -2 * toleranceMw)
        {
            marks[unit] = meterMw;
        }

        return movedMw >= Real.Min(toleranceMw, Real.Abs(askedMw)) / 2;
    }

    /// <summary>The unit's last target; or, if it is stuck too near that to show a move, a point on the side with more room.</summary>
    private double GoalMw(int unit, double toleranceMw)
    {
        // A probe leads into no zone, since the unit would crawl through it.
        Zones zones = snapshot.Fleet.Zones;
        double atMw = marks[unit];
        double sideMw = Real.Clamp(atMw, snapshot.MinMw[unit], snapshot.MaxMw[unit]);
        int zone = zones.Forbidding(unit, sideMw);
        sideMw = zone < 0 ? sideMw : sideMw + sideMw <= zones.FromMw[zone] + zones.ToMw[zone] ? zones.FromMw[zone] : zones.ToMw[zone];
        double minMw = snapshot.EndMw(unit, sideMw, -1);
        double maxMw = snapshot.EndMw(unit, sideMw, 1);
        double goalMw = Real.Clamp(snapshot.Outcome.TargetMw[unit], minMw, maxMw);
        return Real.Abs(goalMw - atMw) >= toleranceMw
            ? goalMw
            : Real.Clamp(maxMw - atMw > atMw - minMw ? atMw + toleranceMw : atMw - toleranceMw, minMw, maxMw);
    }
}
