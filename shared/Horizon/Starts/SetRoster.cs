using Basepoint.Control.Inputs;
using Basepoint.Control.Resources;
using Basepoint.Horizon.Forecasts;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Horizon.Starts;

/// <summary>Follows each set through its starts and stops: its timers and hours, its trips and failed starts, and whether it may be asked.</summary>
internal sealed class SetRoster
{
    /// <summary>A start has failed once it has taken this many times its delay, and <see cref="GraceMs"/> more.</summary>
    private const double PatienceFactor = 1.5;
    private const int GraceMs = 30_000;

    public readonly SetStatus[] Sets;

    private readonly PlantImage image;
    private readonly SiteDispatch site;
    private readonly Forecaster forecaster;
    private readonly AdviceList advice;
    private bool hasSeenPlant;

    public SetRoster(PlantImage image, SiteDispatch site, Forecaster forecaster, AdviceList advice)
    {
        this.image = image;
        this.site = site;
        this.forecaster = forecaster;
        this.advice = advice;
        Sets = new SetStatus[image.UnitCount];
        for (int unit = 0; unit < Sets.Length; unit++)
        {
            Sets[unit] = new SetStatus();
            SlowestStartS = Real.Max(SlowestStartS, image.Fleet.MayStop[unit] ? image.Fleet.Details(unit).StartDelayS : 0);
        }
    }

    public double SlowestStartS { get; }

    public double[] RunHours => site.RunHours;

    /// <summary>True if starts and stops go to the sets, and not only to the operator.</summary>
    public bool Commands => image.Settings.Site!.CommandsStarts && image.Settings.IsControl;

    /// <summary>Set when a set has become available or ceased to be, or has started or stopped unasked. Its reader clears it.</summary>
    public bool HasSurprise { get; set; }

    /// <summary>Takes what the plant image does not hold. The inbox's lock is held.</summary>
    public void TakeImage(Inbox inbox)
    {
        Fleet fleet = image.Fleet;
        SiteReadings readings = inbox.Site!;
        for (int unit = 0; unit < Sets.Length; unit++)
        {
            SetStatus set = Sets[unit];
            byte mode = inbox.Mode[unit];
            double maxMw = inbox.Limits is ReportedLimits live && live.AreGiven[unit] ? Real.Min(live.MaxMw[unit], fleet.MaxMw[unit]) : fleet.MaxMw[unit];
            set.LiveMaxMw = mode == UnitMode.Fault ? 0 : maxMw;
            set.ReportsReady = mode == UnitMode.Off && inbox.ArrivedMs[unit] >= image.FreshFromMs;
            set.IsMetered = readings.ArrivedMs[unit] != Inbox.Never;
            RunHours[unit] = set.IsMetered ? readings.Value[unit] : RunHours[unit];
        }
    }

    public void Update()
    {
        for (int unit = 0; unit < Sets.Length; unit++)
        {
            SetStatus set = Sets[unit];
            bool wasOut = set.MaxMw == 0;
            long nowMs = forecaster.Clock.NowMs;
            double maxMw = Real.Min(set.LiveMaxMw, forecaster.UnitMaxMw(unit, nowMs, nowMs + (long)(site.LeadMinutes * SiteClock.MinuteMs)));
            set.MaxMw = maxMw < image.Fleet.MinMw[unit] || image.Settings.Site!.IsOutOfService[unit] ? 0 : Real.Max(0, maxMw);
            HasSurprise |= wasOut != (set.MaxMw == 0);
            if (hasSeenPlant)
            {
                Follow(unit, set);
            }
            else
            {
                Meet(unit, set);
            }

            RunHours[unit] += set.IsOnLine && !set.IsMetered ? forecaster.SpanMs / (double)SiteClock.HourMs : 0;
        }

        hasSeenPlant = true;
    }

    /// <summary>Takes over what another fleet's roster knew of the same set.</summary>
    public void Inherit(int unit, SetRoster other, int otherUnit)
    {
        Sets[unit] = other.Sets[otherUnit];
        site.IsLockedOut[unit] = other.site.IsLockedOut[otherUnit];
        site.HasFailedStart[unit] = other.site.HasFailedStart[otherUnit];
    }

    public void ClearLockOut(int unit)
    {
        HasSurprise |= site.IsLockedOut[unit];
        site.IsLockedOut[unit] = site.HasFailedStart[unit] = false;
    }

    public double StateMinutes(int unit) => (image.NowMs - Sets[unit].SwitchedAtMs) / (double)SiteClock.MinuteMs;

    public double RestMinutes(int unit) => image.Fleet.MinRestMinutes == null ? 0 : image.Fleet.MinRestMinutes[unit];

    /// <summary>True if a resting set could be started, by its own controller or by hand, once its rest is over.</summary>
    public bool IsUsable(int unit) => Sets[unit].MaxMw > 0 && (image.Settings.UnitMode[unit] != UnitMode.Off || !image.Settings.NeedsTelemetry);

    /// <summary>True if a start can be relied on, once its rest is over. One that is commanded needs the set's own word that it is off.</summary>
    public bool IsOnCall(int unit) =>
        IsUsable(unit) && !site.IsLockedOut[unit] && (Commands ? Sets[unit].ReportsReady && image.Settings.UnitMode[unit] != UnitMode.Manual : image.Fleet.MayStop[unit]);

    /// <summary>True once its least run or rest is over. Timers bind only a set that may stop.</summary>
    public bool IsTimerOver(int unit)
    {
        double[]? minutes = Sets[unit].IsOnLine ? image.Fleet.MinRunMinutes : image.Fleet.MinRestMinutes;
        return minutes == null || !image.Fleet.MayStop[unit] || StateMinutes(unit) >= minutes[unit];
    }

    /// <summary>True if a running set may be asked to stop. An outage beats its timer, but not before it has begun.</summary>
    public bool MayOpen(int unit) => IsTimerOver(unit) || image.Settings.Site!.IsOutOfService[unit]
        || Real.Min(Sets[unit].LiveMaxMw, forecaster.UnitMaxMw(unit, forecaster.Clock.NowMs, forecaster.Clock.NowMs)) < Real.Max(1e-9, image.Fleet.MinMw[unit]);

    /// <summary>True if economy is reason enough to switch it.</summary>
    public bool IsSettled(int unit) => IsTimerOver(unit) && StateMinutes(unit) * 60 >= image.Settings.DwellS;

    private void Meet(int unit, SetStatus set)
    {
        if (set.SwitchedAtMs != Inbox.Never)
        {
            Follow(unit, set);
            return;
        }

        bool isOnLine = image.State[unit] != UnitState.Off;
        double minutes = isOnLine == image.Fleet.RunsAtFirst(unit) ? image.Fleet.Details(unit).InitialStateMinutes : Real.Huge;
        set.Phase = isOnLine ? SetPhase.Running : SetPhase.Resting;
        set.SwitchedAtMs = image.NowMs - (long)(Real.Min(minutes, FleetRules.MaxMinutes + 1) * SiteClock.MinuteMs);
    }

    private void Follow(int unit, SetStatus set)
    {
        byte state = image.State[unit];
        bool isOnLine = state != UnitState.Off;
        if (set.Phase == SetPhase.Starting)
        {
            FollowStart(unit, set, state);
        }
        else if (isOnLine != set.IsOnLine)
        {
            bool isAsked = isOnLine ? advice.Action[unit] == AdviceList.Start : advice.IsOnItsWayOut(unit);
            HasSurprise |= !isAsked || !Commands;

            // What a set did while nobody commanded it, or because it is out or marked off, is no trip.
            site.IsLockedOut[unit] = !isOnLine && !isAsked && !image.IsFirst && image.Settings.UnitMode[unit] != UnitMode.Off && !IsAnnouncedOut(set);
            site.HasFailedStart[unit] = false;
            Enter(set, isOnLine ? SetPhase.Running : SetPhase.Resting);
        }
        else if (set.Phase > SetPhase.Running && !Commands)
        {
            set.Phase = SetPhase.Running;
        }
    }

    private static bool IsAnnouncedOut(SetStatus set) => set.MaxMw == 0 && (set.ReportsReady || set.LiveMaxMw > 0);

    private void FollowStart(int unit, SetStatus set, byte state)
    {
        bool isLate = image.NowMs - set.AskedAtMs > (PatienceFactor * 1000 * image.Fleet.Details(unit).StartDelayS) + GraceMs + image.Settings.CycleMs;
        if (state != UnitState.Off)
        {
            // A set may warm up in manual, and is still asked to run meanwhile.
            if (state != UnitState.Manual || isLate)
            {
                Enter(set, SetPhase.Running);
            }
        }
        else if (isLate || !Commands || !IsUsable(unit))
        {
            site.IsLockedOut[unit] = site.HasFailedStart[unit] = Commands && !image.IsFirst && (IsUsable(unit) || (set.LiveMaxMw == 0 && !set.ReportsReady));
            set.Phase = SetPhase.Resting;
            HasSurprise = true;
        }
    }

    private void Enter(SetStatus set, SetPhase phase)
    {
        set.Phase = phase;
        set.SwitchedAtMs = image.NowMs;
    }
}
