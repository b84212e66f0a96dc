using Basepoint.Control.Inputs;
using Basepoint.Numerics;

namespace Basepoint.Horizon.Advice;

/// <summary>Notices the units that are being unloaded to stop, advised or not, and marks them in the advice. They are no capacity.</summary>
internal sealed class Departures(PlantImage image, AdviceList advice)
{
    /// <summary>A unit that is out of the loop's hands is being unloaded if it falls by this share of its maximum, or under most of its minimum.</summary>
    private const double FallShare = 0.02;
    private const double LoadedShare = 0.9;

    /// <summary>One that has not fallen further for this long is staying.</summary>
    private const int SettledMs = 15 * 60_000;

    /// <summary>Each such unit's output when it last moved that far.</summary>
    private readonly float[] markMw = new float[image.UnitCount];
    private readonly bool[] isWatched = new bool[image.UnitCount];
    private long lastFallMs;

    /// <returns>True if a unit has begun or ceased to leave.</returns>
    public bool Update(int unit)
    {
        byte state = image.State[unit];
        bool wasLeaving = advice.IsLeaving[unit];
        bool isOutOfHand = state == UnitState.Manual || state == UnitState.NotFollowing || (state == UnitState.Starting && advice.IsOnItsWayOut(unit));
        advice.IsLeaving[unit] = isOutOfHand && image.Fleet.MinMw[unit] >= 0 && IsLeaving(unit);
        isWatched[unit] = isOutOfHand;
        return advice.IsLeaving[unit] != wasLeaving;
    }

    private bool IsLeaving(int unit)
    {
        double meterMw = image.IsFresh[unit] ? image.MeasuredMw[unit] : image.FromMw[unit];
        double stepMw = FallShare * image.Fleet.MaxMw[unit];
        double riseMw = isWatched[unit] ? meterMw - markMw[unit] : 0;
        markMw[unit] = isWatched[unit] && Real.Abs(riseMw) < stepMw ? markMw[unit] : (float)meterMw;
        if (riseMw <= -stepMw || advice.Action[unit] == AdviceList.Stop)
        {
            lastFallMs = image.NowMs;
            return true;
        }

        return advice.IsLeaving[unit] && riseMw < stepMw && (image.NowMs - lastFallMs < SettledMs || meterMw < LoadedShare * image.Fleet.MinMw[unit]);
    }
}
