using System;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control.Inputs;

/// <summary>Takes the plant image: decides each unit's state from its telemetry, the operator's settings and its last setpoint.</summary>
internal sealed class UnitSupervisor(PlantImage image, Inbox inbox, LastSetpoints last, FollowWatch followWatch, ShutdownWatch shutdowns)
{
    /// <summary>A live limit that moves by less than this share of the maximum is no reason to drop a plan in the making.</summary>
    private const double LimitStepShare = 0.01;

    /// <summary>True if no unit's state may be taken for granted.</summary>
    private bool isUnsettled;

    /// <summary>Puts settings in force, which may change any unit's mode, margin or ramp per cycle.</summary>
    public void Apply(ControlSettings settings)
    {
        image.Settings = settings;
        image.RequiredReserveMw = settings.ReserveMw;
        isUnsettled = true;
    }

    public void TakeImage(long nowMs)
    {
        ControlSettings settings = image.Settings;
        Begin(settings, nowMs);
        bool isSteady = image.Continues && settings.NeedsTelemetry && !isUnsettled && last.CeilingMw == null;
        double[] metersMw = image.MeasuredMw, fromMw = image.FromMw, sizesMw = image.Fleet.MaxMw;
        byte[] states = image.State;
        long freshFromMs = image.FreshFromMs;
        double toleranceShare = settings.FollowToleranceShare;
        for (int unit = 0; unit < metersMw.Length; unit++)
        {
            // Most units, in most cycles, are on auto, follow, and have nothing new to say.
            double errorMw = metersMw[unit] - fromMw[unit];
            if (!isSteady || states[unit] != UnitState.Auto || inbox.HasNews[unit] || inbox.ArrivedMs[unit] < freshFromMs || followWatch.IsAstray[unit]
                || (errorMw < 0 ? -errorMw : errorMw) > toleranceShare * sizesMw[unit] || metersMw[unit] < ShutdownWatch.ZeroShare * sizesMw[unit])
            {
                Examine(unit, inbox.ArrivedMs[unit] >= freshFromMs);
            }
        }

        // A first setpoint without a ramp, or a wait, leaves nothing that the next cycle may take for granted.
        isUnsettled = image.IsFirst;
    }

    private void Begin(ControlSettings settings, long nowMs)
    {
        shutdowns.KeepReadings();
        image.NowMs = nowMs;
        image.FreshFromMs = settings.StaleAfterS > 0 ? nowMs - (long)Real.Min(settings.StaleAfterS * 1000, 1e15) : Inbox.Never + 1;
        image.BadInputs = inbox.BadInputs;
        image.IsFirst = !last.Exist;
        image.Continues = last.Exist && (!settings.NeedsTelemetry || (last.WereInControl && settings.IsControl));
        image.IsWaiting = image.HasChanged = image.IsAnyLimitNew = false;
        Array.Copy(inbox.OutputMw, image.MeasuredMw, image.UnitCount);
        Array.Copy(last.OutputMw, image.FromMw, image.UnitCount);
        Array.Copy(last.State, image.State, image.UnitCount);
        Array.Clear(image.HasJoined, 0, image.UnitCount);
    }

    private void Examine(int unit, bool isFresh)
    {
        bool wasDispatched = !image.IsFirst && image.IsDispatched[unit];
        image.HasMeasured[unit] = inbox.ArrivedMs[unit] != Inbox.Never;
        image.IsFresh[unit] = isFresh;
        image.IsInferredOff[unit] = inbox.HasNews[unit] = false;
        byte state = Classify(unit, isFresh);
        if (state == UnitState.Auto || state == UnitState.Swing)
        {
            ReadLimits(unit, state == UnitState.Swing);
            state = FindOrigin(unit, state, isFresh);
        }

        bool isSteered = image.IsSteered[unit] = UnitState.IsSteered(state);
        bool isDispatched = image.IsDispatched[unit] = isSteered || state == UnitState.Swing;
        image.HasChanged |= isDispatched != wasDispatched || (state == UnitState.Off) != (image.State[unit] == UnitState.Off);
        image.HasJoined[unit] = isDispatched && !wasDispatched;
        image.HasTripped[unit] = !isDispatched && shutdowns.HasTripped(unit, state);
        image.State[unit] = state;
    }

    /// <summary>Auto, swing, manual, stale or off. The last three also fix the unit's output.</summary>
    private byte Classify(int unit, bool isFresh)
    {
        ControlSettings settings = image.Settings;
        byte reported = inbox.Mode[unit] == UnitMode.Fault ? UnitMode.Off : inbox.Mode[unit];
        byte ordered = settings.UnitMode[unit];
        double meterMw = inbox.OutputMw[unit];
        if (isFresh && (reported == UnitMode.Off || reported == UnitMode.Manual))
        {
            return reported == UnitMode.Off ? Fix(unit, UnitState.Off, 0) : Fix(unit, UnitState.Manual, shutdowns.ManualMw(unit));
        }

        if (ordered == UnitMode.Off)
        {
            return Fix(unit, UnitState.Off, 0);
        }

        if (ordered == UnitMode.Manual && settings.UnitMw(unit) < Real.Huge)
        {
            return Fix(unit, UnitState.Manual, settings.UnitMw(unit));
        }

        if (settings.NeedsTelemetry)
        {
            bool isHeard = image.HasMeasured[unit];
            image.IsInferredOff[unit] = isHeard && reported == UnitMode.Unstated && shutdowns.ReadsOff(unit, ordered == UnitMode.Swing);
            if (image.IsInferredOff[unit] || reported == UnitMode.Off)
            {
                return Fix(unit, UnitState.Off, 0);
            }

            if (!isFresh)
            {
                image.IsWaiting |= !isHeard;
                return Fix(unit, UnitState.Stale, meterMw);
            }
        }

        if (ordered == UnitMode.Manual)
        {
            return Fix(unit, UnitState.Manual, isFresh ? shutdowns.ManualMw(unit) : image.FromMw[unit]);
        }

        return (ordered == UnitMode.Unstated ? reported : ordered) == UnitMode.Swing ? UnitState.Swing : UnitState.Auto;
    }

    private byte Fix(int unit, byte state, double outputMw)
    {
        image.FromMw[unit] = outputMw;
        return state;
    }

    private void ReadLimits(int unit, bool isSwing)
    {
        Fleet fleet = image.Fleet;
        double minMw = fleet.MinMw[unit], maxMw = fleet.MaxMw[unit];
        double upMwPerH = fleet.RampUpMwPerH[unit], downMwPerH = fleet.RampDownMwPerH[unit];
        if (inbox.Limits is ReportedLimits live && live.AreGiven[unit])
        {
            minMw = live.NarrowedMinMw(fleet, unit);
            maxMw = live.NarrowedMaxMw(fleet, unit);
            upMwPerH = Real.Min(upMwPerH, live.RampUpMwPerH[unit]);
            downMwPerH = Real.Min(downMwPerH, live.RampDownMwPerH[unit]);
        }

        double hours = image.Settings.CycleMs / 3600000.0;
        image.UpMw[unit] = isSwing ? Real.Huge : upMwPerH * hours;
        image.DownMw[unit] = isSwing ? Real.Huge : downMwPerH * hours;
        if (isSwing)
        {
            double marginMw = Real.Min(image.Settings.MarginMw(unit), (maxMw - minMw) / 2);
            minMw += marginMw;
            maxMw = Real.Max(minMw, maxMw - marginMw);
        }

        if (last.CeilingMw != null)
        {
            maxMw = Real.Clamp(last.CeilingMw[unit], minMw, maxMw);
        }

        if (minMw != image.MinMw[unit] || maxMw != image.MaxMw[unit])
        {
            SetLimits(unit, minMw, maxMw);
        }
    }

    private void SetLimits(int unit, double minMw, double maxMw)
    {
        Zones zones = image.Fleet.Zones;
        int lowZone = zones.Forbidding(unit, minMw);
        int highZone = zones.Forbidding(unit, maxMw);
        if (lowZone >= 0 && lowZone == highZone)
        {
            // Limits beat a zone that holds them both: the unit stays as near an edge as they let it.
            minMw = maxMw = minMw - zones.FromMw[lowZone] <= zones.ToMw[lowZone] - maxMw ? minMw : maxMw;
        }
        else
        {
            minMw = lowZone >= 0 ? zones.ToMw[lowZone] : minMw;
            maxMw = highZone >= 0 ? zones.FromMw[highZone] : maxMw;
        }

        double movedMw = Real.Abs(minMw - image.MinMw[unit]) + Real.Abs(maxMw - image.MaxMw[unit]);
        image.HasChanged |= movedMw > LimitStepShare * Real.Abs(image.Fleet.MaxMw[unit]);
        image.IsAnyLimitNew |= movedMw > 0;
        image.MinMw[unit] = minMw;
        image.MaxMw[unit] = maxMw;
    }

    /// <summary>Sets where an auto or swing unit's ramp starts, and refines its state by where that is.</summary>
    private byte FindOrigin(int unit, byte state, bool isFresh)
    {
        if (!image.Settings.NeedsTelemetry)
        {
            FindOriginWithoutMeter(unit, state == UnitState.Swing && isFresh);
        }
        else if (state == UnitState.Swing || !last.WasSent(unit) || !image.Settings.IsControl)
        {
            followWatch.Forget(unit);
            image.FromMw[unit] = image.MeasuredMw[unit];
        }
        else if (image.State[unit] == UnitState.NotFollowing)
        {
            image.FromMw[unit] = image.MeasuredMw[unit];
            if (!followWatch.JudgeProbe(unit))
            {
                return UnitState.NotFollowing;
            }
        }
        else if (!followWatch.JudgeFollowing(unit))
        {
            return Fix(unit, UnitState.NotFollowing, image.MeasuredMw[unit]);
        }

        double fromMw = image.FromMw[unit];
        return state == UnitState.Swing ? state
            : fromMw + image.UpMw[unit] < image.MinMw[unit] - 1e-9 ? UnitState.Starting
            : image.Fleet.Zones.Forbidding(unit, fromMw) >= 0 ? UnitState.Crossing : UnitState.Auto;
    }

    private void FindOriginWithoutMeter(int unit, bool usesMeter)
    {
        followWatch.Forget(unit);
        if (usesMeter)
        {
            image.FromMw[unit] = image.MeasuredMw[unit];
        }
        else if (!last.HaveMovedUnits && !image.Fleet.HasInitial[unit])
        {
            // Nothing is known of this unit, so its first setpoint has no ramp to keep.
            image.FromMw[unit] = image.MinMw[unit];
            image.UpMw[unit] = image.DownMw[unit] = Real.Huge;
        }
    }
}
