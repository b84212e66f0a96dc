using System;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control;

/// <summary>One cycle's frozen view of the units: who may be dispatched, from where, and within which limits.</summary>
internal sealed class Snapshot
{
    /// <summary>A unit that reports no mode, and reads under this share of its maximum, has tripped or stopped.</summary>
    private const double TrippedShare = 0.01;

    /// <summary>A live limit that moves by less than this share of the maximum is no reason to drop a plan in the making.</summary>
    private const double LimitStepShare = 0.01;

    public readonly Fleet Fleet;

    /// <summary>Where every stage writes what it has decided.</summary>
    public readonly Outcome Outcome;
    public readonly byte[] State;

    /// <summary>Where a dispatched unit's ramp starts; for any other unit, the output that it is counted at.</summary>
    public readonly double[] FromMw;

    /// <summary>The live limits, less any end that lies in a zone, and less a swing unit's margin.</summary>
    public readonly double[] MinMw;
    public readonly double[] MaxMw;

    /// <summary>One cycle's ramp.</summary>
    public readonly double[] UpMw;
    public readonly double[] DownMw;

    /// <summary>True from when a unit comes to be dispatched until it has been given a piece.</summary>
    public readonly bool[] HasJoined;

    public ControlSettings Settings;
    public long NowMs;

    /// <summary>True while a unit has neither been heard nor been accounted for by the operator.</summary>
    public bool IsWaiting;

    /// <summary>True if a unit has joined or left the dispatch, or a limit has stepped.</summary>
    public bool HasChanged;

    /// <summary>True if a limit has moved at all.</summary>
    public bool IsAnyLimitNew;

    /// <summary>True if ramps start from the last cycle's setpoints.</summary>
    public bool Continues;

    private readonly FollowWatch followWatch;
    private bool hasSetOutputs;
    private bool isUnsettled;

    public Snapshot(Fleet fleet, ControlSettings settings, Outcome outcome)
    {
        int count = fleet.UnitCount;
        Fleet = fleet;
        Settings = settings;
        Outcome = outcome;
        State = Outcome.State;
        FromMw = new double[count];
        MinMw = new double[count];
        MaxMw = new double[count];
        UpMw = new double[count];
        DownMw = new double[count];
        HasJoined = new bool[count];
        followWatch = new FollowWatch(this);
        for (int unit = 0; unit < count; unit++)
        {
            FromMw[unit] = fleet.HasInitial[unit] ? fleet.InitialMw[unit] : fleet.MinMw[unit];
        }
    }

    /// <summary>How many cycles' ramp a plan may use.</summary>
    public double LookAheadCycles => Real.Max(1, Settings.LookAheadMinutes * 60000 / Settings.CycleMs);

    /// <summary>Puts settings in force, which may change any unit's mode, margin or ramp per cycle.</summary>
    public void Apply(ControlSettings settings)
    {
        Settings = settings;
        isUnsettled = true;
    }

    public void Take(Inbox inbox, long nowMs)
    {
        NowMs = nowMs;
        IsWaiting = HasChanged = IsAnyLimitNew = false;
        Continues = Outcome.HasDispatch && (!Settings.NeedsTelemetry || (Outcome.IsControl && Settings.IsControl));
        Array.Copy(inbox.OutputMw, Outcome.MeasuredMw, State.Length);
        long freshFromMs = FreshFromMs();
        bool isSteady = Continues && Settings.NeedsTelemetry && !isUnsettled;
        double[] metersMw = inbox.OutputMw, sizesMw = Fleet.MaxMw;
        double toleranceShare = Settings.FollowToleranceShare;
        for (int unit = 0; unit < metersMw.Length; unit++)
        {
            // Most units, in most cycles, are on auto, follow, and have nothing new to say.
            double errorMw = metersMw[unit] - FromMw[unit];
            if (!isSteady || State[unit] != UnitState.Auto || inbox.HasNews[unit] || inbox.ArrivedMs[unit] < freshFromMs || followWatch.IsAstray[unit]
                || (errorMw < 0 ? -errorMw : errorMw) > toleranceShare * sizesMw[unit] || metersMw[unit] < TrippedShare * sizesMw[unit])
            {
                Examine(inbox, unit, inbox.ArrivedMs[unit] >= freshFromMs);
            }
        }

        // A first setpoint without a ramp, or a wait, leaves nothing that the next cycle may take for granted.
        isUnsettled = !Outcome.HasDispatch;
    }

    /// <summary>Ends the cycle. Ramps go on from the unrounded outputs, so that a ramp below the last decimal still moves a unit.</summary>
    public void Advance(double[] outputsMw)
    {
        Array.Copy(outputsMw, FromMw, FromMw.Length);
        hasSetOutputs = true;
    }

    /// <summary>Lets a unit's first ramp start from the setpoint that it was sent under an earlier fleet.</summary>
    public void Resume(int unit, double setpointMw)
    {
        FromMw[unit] = setpointMw;
        Outcome.HasSetpoint[unit] = Outcome.IsControl = true;
    }

    /// <summary>The earliest arrival that is not stale.</summary>
    public long FreshFromMs() =>
        Settings.StaleAfterS > 0 ? NowMs - (long)Real.Min(Settings.StaleAfterS * 1000, 1e15) : Inbox.Never + 1;

    /// <summary>The most that a unit can give: a swing unit's margin binds only its target.</summary>
    public double CapacityMw(int unit) =>
        State[unit] == UnitState.Swing ? Real.Min(MaxMw[unit] + Settings.MarginMw(unit), Fleet.MaxMw[unit]) : MaxMw[unit];

    public double LeastMw(int unit) =>
        State[unit] == UnitState.Swing ? Real.Max(MinMw[unit] - Settings.MarginMw(unit), Fleet.MinMw[unit]) : MinMw[unit];

    /// <summary>How far a dispatched unit can go up (side 1) or down (side -1) from an output, before a limit or a zone.</summary>
    public double EndMw(int unit, double outputMw, int side)
    {
        Zones zones = Fleet.Zones;
        double endMw = side > 0 ? MaxMw[unit] : MinMw[unit];
        for (int zone = zones.Start[unit], end = zones.Start[unit + 1]; zone < end; zone++)
        {
            if (side > 0 && outputMw < zones.ToMw[zone])
            {
                return zones.FromMw[zone] < endMw ? zones.FromMw[zone] : endMw;
            }

            if (side < 0 && outputMw > zones.FromMw[zone] && zones.ToMw[zone] > endMw)
            {
                endMw = zones.ToMw[zone];
            }
        }

        return endMw;
    }

    public double ProbeMw(int unit) => followWatch.ProbeMw(unit);

    /// <summary>The reserve of the auto and swing units at these outputs.</summary>
    public double ReserveMw(double[] outputsMw)
    {
        Zones zones = Fleet.Zones;
        double[] mostMw = Fleet.MaxReserveMw;
        double totalMw = 0;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            byte state = State[unit];
            if (state <= UnitState.Crossing || state == UnitState.Swing)
            {
                double ceilingMw = state == UnitState.Swing ? CapacityMw(unit) : MaxMw[unit];
                double roomMw = (zones.Start[unit] == zones.Start[unit + 1] ? ceilingMw : zones.CeilingMw(unit, outputsMw[unit], ceilingMw)) - outputsMw[unit];
                totalMw += roomMw < 0 ? 0 : roomMw < mostMw[unit] ? roomMw : mostMw[unit];
            }
        }

        return totalMw;
    }

    private void Examine(Inbox inbox, int unit, bool isFresh)
    {
        bool wasDispatched = Outcome.HasDispatch && State[unit] <= UnitState.Swing;
        Outcome.HasMeasured[unit] = inbox.ArrivedMs[unit] != Inbox.Never;
        Outcome.IsAlarmed[unit] = inbox.HasNews[unit] = false;
        byte state = Classify(inbox, unit, isFresh);
        if (state <= UnitState.Swing)
        {
            ReadLimits(inbox, unit, state == UnitState.Swing, Settings.CycleMs / 3600000.0);
            state = Originate(unit, state, isFresh);
        }

        bool isDispatched = state <= UnitState.Swing;
        HasChanged |= isDispatched != wasDispatched || (state == UnitState.Off) != (State[unit] == UnitState.Off);
        HasJoined[unit] = isDispatched && !wasDispatched;
        State[unit] = state;
    }

    /// <summary>Auto, swing, manual, stale or off. The last three also fix the unit's output.</summary>
    private byte Classify(Inbox inbox, int unit, bool isFresh)
    {
        byte reported = inbox.Mode[unit];
        byte ordered = Settings.UnitMode[unit];
        double meterMw = inbox.OutputMw[unit];
        if (isFresh && (reported == UnitMode.Off || reported == UnitMode.Manual))
        {
            return reported == UnitMode.Off ? Fix(unit, UnitState.Off, 0) : Fix(unit, UnitState.Manual, meterMw);
        }

        if (ordered == UnitMode.Off)
        {
            return Fix(unit, UnitState.Off, 0);
        }

        if (ordered == UnitMode.Manual && Settings.UnitMw(unit) < Real.Huge)
        {
            return Fix(unit, UnitState.Manual, Settings.UnitMw(unit));
        }

        if (Settings.NeedsTelemetry)
        {
            bool isHeard = Outcome.HasMeasured[unit];
            bool isTripped = isHeard && reported == UnitMode.Unstated && Fleet.MinMw[unit] > 0 && meterMw < TrippedShare * Fleet.MaxMw[unit];
            if (isTripped || reported == UnitMode.Off)
            {
                Outcome.IsAlarmed[unit] = isTripped;
                return Fix(unit, UnitState.Off, 0);
            }

            if (!isFresh)
            {
                Outcome.IsAlarmed[unit] = true;
                IsWaiting |= !isHeard;
                return Fix(unit, UnitState.Stale, meterMw);
            }
        }

        if (ordered == UnitMode.Manual)
        {
            return Fix(unit, UnitState.Manual, isFresh ? meterMw : FromMw[unit]);
        }

        return (ordered == UnitMode.Unstated ? reported : ordered) == UnitMode.Swing ? UnitState.Swing : UnitState.Auto;
    }

    private byte Fix(int unit, byte state, double outputMw)
    {
        FromMw[unit] = outputMw;
        return state;
    }

    private void ReadLimits(Inbox inbox, int unit, bool isSwing, double hours)
    {
        double minMw = inbox.MinMw[unit];
        double maxMw = inbox.MaxMw[unit];
        UpMw[unit] = isSwing ? Real.Huge : inbox.RampUpMwPerH[unit] * hours;
        DownMw[unit] = isSwing ? Real.Huge : inbox.RampDownMwPerH[unit] * hours;
        if (isSwing)
        {
            double marginMw = Real.Min(Settings.MarginMw(unit), (maxMw - minMw) / 2);
            minMw += marginMw;
            maxMw = Real.Max(minMw, maxMw - marginMw);
        }

        if (minMw != MinMw[unit] || maxMw != MaxMw[unit])
        {
            SetLimits(unit, minMw, maxMw);
        }
    }

    private void SetLimits(int unit, double minMw, double maxMw)
    {
        Zones zones = Fleet.Zones;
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

        HasChanged |= Real.Abs(minMw - MinMw[unit]) + Real.Abs(maxMw - MaxMw[unit]) > LimitStepShare * Real.Abs(Fleet.MaxMw[unit]);
        IsAnyLimitNew |= minMw != MinMw[unit] || maxMw != MaxMw[unit];
        MinMw[unit] = minMw;
        MaxMw[unit] = maxMw;
    }

    /// <summary>Sets where an auto or swing unit's ramp starts, and refines its state by where that is.</summary>
    private byte Originate(int unit, byte state, bool isFresh)
    {
        if (!Settings.NeedsTelemetry)
        {
            OriginateWithoutMeter(unit, state == UnitState.Swing && isFresh);
        }
        else if (state == UnitState.Swing || !Outcome.IsSent(unit) || !Settings.IsControl)
        {
            followWatch.Forget(unit);
            FromMw[unit] = Outcome.MeasuredMw[unit];
        }
        else if (!followWatch.Follows(unit))
        {
            Outcome.IsAlarmed[unit] = true;
            return UnitState.NotFollowing;
        }

        double fromMw = FromMw[unit];
        return state == UnitState.Swing ? state
            : fromMw + UpMw[unit] < MinMw[unit] - 1e-9 ? UnitState.Starting
            : Fleet.Zones.Forbidding(unit, fromMw) >= 0 ? UnitState.Crossing : UnitState.Auto;
    }

    private void OriginateWithoutMeter(int unit, bool usesMeter)
    {
        followWatch.Forget(unit);
        if (usesMeter)
        {
            FromMw[unit] = Outcome.MeasuredMw[unit];
        }
        else if (!hasSetOutputs && !Fleet.HasInitial[unit])
        {
            // Nothing is known of this unit, so its first setpoint has no ramp to keep.
            FromMw[unit] = MinMw[unit];
            UpMw[unit] = DownMw[unit] = Real.Huge;
        }
    }
}
