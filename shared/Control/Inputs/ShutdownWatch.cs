using System;
using Basepoint.Numerics;

namespace Basepoint.Control.Inputs;

/// <summary>Tells a unit that has stopped from one that runs at no load, and a trip from a shutdown.</summary>
/// <param name="image">The image being taken.</param>
/// <param name="inbox">What it is taken from.</param>
/// <param name="advice">Null for a fleet in which no unit may stop.</param>
internal sealed class ShutdownWatch(PlantImage image, Inbox inbox, AdviceList? advice)
{
    /// <summary>A meter that reads under this share of its unit's maximum reads about 0.</summary>
    public const double ZeroShare = 0.01;

    /// <summary>A breaker is opened at up to this share.</summary>
    public const double UnloadedShare = 0.06;

    /// <summary>A swing unit may run at about 0, but not at less than this share for long.</summary>
    private const double DeadShare = 0.0005;

    /// <summary>From this share, or near its minimum, a unit carries load.</summary>
    private const double LoadedShare = 0.1;

    /// <summary>One step, and a little for the lag of those who take over.</summary>
    private const double StepsAhead = 1.2;

    /// <summary>The readings of the last image that had them all.</summary>
    private readonly double[] lastMeterMw = new double[image.UnitCount];

    /// <summary>Comes before the last image is overwritten.</summary>
    public void KeepReadings()
    {
        if (!image.IsWaiting)
        {
            Array.Copy(image.MeasuredMw, lastMeterMw, lastMeterMw.Length);
        }
    }

    /// <summary>Whether a unit that reports no mode has stopped, going by its meter.</summary>
    public bool ReadsOff(int unit, bool isSwing)
    {
        double share = image.Fleet.MinMw[unit] > 0 ? inbox.OutputMw[unit] / image.Fleet.MaxMw[unit] : 1;
        if (!isSwing)
        {
            return share < ZeroShare;
        }

        // A swing unit that the others have pushed down to nothing still runs. One that leaves load unserved does not.
        return image.State[unit] == UnitState.Off ? Real.Abs(share) < ZeroShare : Real.Abs(share) < DeadShare && LeavesLoad(unit);
    }

    /// <summary>
    /// What a unit in manual is counted at: its meter, unless it is being unloaded to stop. It will then take another step like its
    /// last before the others' setpoints take effect, or open its breaker.
    /// </summary>
    public double ManualMw(int unit)
    {
        double meterMw = inbox.OutputMw[unit];
        if (advice == null || !advice.IsOnItsWayOut(unit) || meterMw <= 0)
        {
            return meterMw;
        }

        return meterMw < UnloadedShare * image.Fleet.MaxMw[unit] ? 0 : Real.Clamp(meterMw - (StepsAhead * (lastMeterMw[unit] - meterMw)), 0, meterMw);
    }

    /// <summary>Whether a unit has tripped, given the state that it is about to take. A trip stands until the unit runs, or the operator marks it off.</summary>
    public bool HasTripped(int unit, byte state)
    {
        if (image.Settings.UnitMode[unit] == UnitMode.Off || (state != UnitState.Off && state != UnitState.Stale))
        {
            return false;
        }

        double maxMw = image.Fleet.MaxMw[unit];
        return image.HasTripped[unit] || (state == UnitState.Off && image.State[unit] != UnitState.Off && !(advice != null && advice.IsOnItsWayOut(unit))
            && Real.Abs(lastMeterMw[unit]) > Real.Clamp(0.8 * image.Fleet.MinMw[unit], UnloadedShare * maxMw, LoadedShare * maxMw));
    }

    private bool LeavesLoad(int unit)
    {
        double leftMw = inbox.DemandMw - inbox.OtherMw + image.Fleet.LossMw(inbox.OutputMw);
        foreach (double meterMw in inbox.OutputMw)
        {
            leftMw -= meterMw;
        }

        return image.Settings.DemandFromGeneration || leftMw > UnloadedShare * image.Fleet.MaxMw[unit];
    }
}
