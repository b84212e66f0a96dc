using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control.Inputs;

/// <summary>Notices a unit that does not follow its setpoints, probes it, and lets it rejoin once it has really moved.</summary>
internal sealed class FollowWatch(PlantImage image, LastSetpoints last)
{
    /// <summary>The least tolerance, as a share of the maximum, so that a probe is a move even when none is allowed for.</summary>
    private const double LeastToleranceShare = 1e-4;

    /// <summary>True while a unit is too far from its setpoint, but has not been for too long.</summary>
    public readonly bool[] IsAstray = new bool[image.UnitCount];

    private readonly long[] astraySinceMs = new long[image.UnitCount];

    /// <summary>The output at which a unit was found not to follow.</summary>
    private readonly double[] stuckAtMw = new double[image.UnitCount];

    public void Forget(int unit) => IsAstray[unit] = false;

    /// <summary>Judges a unit that has followed so far. False once it has been astray for too long.</summary>
    public bool JudgeFollowing(int unit)
    {
        double meterMw = image.MeasuredMw[unit];
        if (Real.Abs(image.UnexcusedMw(meterMw - image.FromMw[unit])) <= ToleranceMw(unit))
        {
            IsAstray[unit] = false;
            return true;
        }

        astraySinceMs[unit] = IsAstray[unit] ? astraySinceMs[unit] : image.NowMs;
        stuckAtMw[unit] = meterMw;
        return IsAstray[unit] = image.NowMs - astraySinceMs[unit] < image.Settings.FollowAfterS * 1000;
    }

    /// <summary>Judges a unit that is being probed. True once it has moved half the tolerance, which is more than a meter's noise.</summary>
    public bool JudgeProbe(int unit)
    {
        double meterMw = image.MeasuredMw[unit];
        double toleranceMw = ToleranceMw(unit);
        double askedMw = GoalMw(unit, toleranceMw) - stuckAtMw[unit];
        double movedMw = askedMw < 0 ? stuckAtMw[unit] - meterMw : meterMw - stuckAtMw[unit];
        if (movedMw < -2 * toleranceMw)
        {
            stuckAtMw[unit] = meterMw;
        }

        return movedMw >= Real.Min(toleranceMw, Real.Abs(askedMw)) / 2;
    }

    /// <summary>The setpoint of a unit that does not follow: a little toward its target, within one ramp of its meter.</summary>
    public double ProbeMw(int unit)
    {
        double meterMw = image.FromMw[unit];
        double toleranceMw = ToleranceMw(unit);
        double wishMw = Real.Clamp(GoalMw(unit, toleranceMw), meterMw - toleranceMw, meterMw + toleranceMw);
        RampWindow.ForSetpoint(meterMw, image.DownMw[unit], image.UpMw[unit], image.MinMw[unit], image.MaxMw[unit], out double lowMw, out double highMw);
        return Real.Clamp(wishMw, lowMw, highMw);
    }

    private double ToleranceMw(int unit)
    {
        double share = image.Settings.FollowToleranceShare;
        double maxMw = image.Fleet.MaxMw[unit];
        double intakeMw = -image.Fleet.MinMw[unit];
        return (share > LeastToleranceShare ? share : LeastToleranceShare) * (maxMw > intakeMw ? maxMw : intakeMw);
    }

    /// <summary>The unit's last target; or, if it is stuck too near that to show a move, a point on the side with more room.</summary>
    private double GoalMw(int unit, double toleranceMw)
    {
        // A probe leads into no zone, since the unit would crawl through it.
        Zones zones = image.Fleet.Zones;
        double atMw = stuckAtMw[unit];
        double sideMw = Real.Clamp(atMw, image.MinMw[unit], image.MaxMw[unit]);
        int zone = zones.Forbidding(unit, sideMw);
        sideMw = zone < 0 ? sideMw : sideMw + sideMw <= zones.FromMw[zone] + zones.ToMw[zone] ? zones.FromMw[zone] : zones.ToMw[zone];
        double minMw = image.EndMw(unit, sideMw, -1);
        double maxMw = image.EndMw(unit, sideMw, 1);
        double goalMw = Real.Clamp(last.TargetMw[unit], minMw, maxMw);
        return Real.Abs(goalMw - atMw) >= toleranceMw
            ? goalMw
            : Real.Clamp(maxMw - atMw > atMw - minMw ? atMw + toleranceMw : atMw - toleranceMw, minMw, maxMw);
    }
}
