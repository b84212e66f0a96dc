using Basepoint.Control.Inputs;
using Basepoint.Control.Resources;
using Basepoint.Control.Tracking;
using Basepoint.Numerics;

namespace Basepoint.Horizon.Starts;

/// <summary>
/// Turns the plan's running set into starts and stops, as advice or as requests. It adds any start that the meters show to be needed,
/// stops one set at a time, and stops none until those that stay are on line and enough.
/// </summary>
internal sealed class StartSequencer
{
    /// <summary>A stop must leave this share of the load to spare, so that a small rise does not undo it.</summary>
    private const double SpareShare = 0.02;

    private readonly PlantImage image;
    private readonly SiteDispatch site;
    private readonly SetRoster roster;
    private readonly AdviceList advice;
    private readonly Adequacy adequacy;
    private readonly StartChooser chooser;
    private readonly Unloader unloader;

    /// <summary>The sets that should run, those under trial, and those together with the ones on call.</summary>
    private readonly bool[] wanted;
    private readonly bool[] trial;
    private readonly bool[] callable;

    /// <summary>True while a set was added for a lack. It is then advised until there is room to spare.</summary>
    private bool isCovering;

    public StartSequencer(PlantImage image, SiteDispatch site, Setpoints setpoints, LastSetpoints last, SetRoster roster, AdviceList advice)
    {
        this.image = image;
        this.site = site;
        this.roster = roster;
        this.advice = advice;
        adequacy = new Adequacy(image, site, setpoints, roster);
        chooser = new StartChooser(image, roster, adequacy);
        unloader = new Unloader(image, site, setpoints, last);
        wanted = new bool[image.UnitCount];
        trial = new bool[image.UnitCount];
        callable = new bool[image.UnitCount];
    }

    /// <summary>The set that an equal one has been started to relieve, or -1.</summary>
    public int Relieved { get; private set; } = -1;

    private double StopMarginMw => (2 * site.ComingMw) + (SpareShare * Real.Abs(site.Load.Mw));

    /// <param name="planned">Which sets the plan runs now; null while there is none for the plant as it is.</param>
    public void Decide(bool[]? planned)
    {
        SetStatus[] sets = roster.Sets;
        for (int unit = 0; unit < sets.Length; unit++)
        {
            SetStatus set = sets[unit];
            bool isDue = set.Phase == SetPhase.Resting && !image.Fleet.MayStop[unit] && roster.IsOnCall(unit);
            wanted[unit] = isDue || (set.IsCommitted && set.MaxMw > 0 && !(advice.IsLeaving[unit] && !image.IsDispatched[unit]));
        }

        planned = planned != null && TakePlannedStarts(planned) ? planned : null;
        Cover();
        bool isAnyComing = AskStarts();
        int leaver = ChooseLeaver(planned, isAnyComing);
        for (int unit = 0; unit < sets.Length; unit++)
        {
            AskStop(unit, unit == leaver);
            site.Run[unit] = Request(unit);
        }
    }

    /// <summary>Without a dispatch nothing is asked, and the sets go back to their own logic.</summary>
    public void Withhold()
    {
        advice.Withdraw(AdviceList.None);
        for (int unit = 0; unit < wanted.Length; unit++)
        {
            site.Run[unit] = RunRequest.None;
        }
    }

    /// <returns>False if the plan's set is passed over, since a start would only be for a stop that is not safe.</returns>
    private bool TakePlannedStarts(bool[] planned)
    {
        bool startsAny = false;
        int stopped = -1;
        for (int unit = 0; unit < wanted.Length; unit++)
        {
            bool starts = planned[unit] && !wanted[unit] && roster.Sets[unit].Phase == SetPhase.Resting && roster.IsOnCall(unit) && roster.IsSettled(unit);
            bool stops = !planned[unit] && wanted[unit] && image.Fleet.MayStop[unit] && image.IsDispatched[unit];
            trial[unit] = starts || (wanted[unit] && !stops);
            startsAny |= starts;
            stopped = stops && (stopped < 0 || roster.RestMinutes(unit) > roster.RestMinutes(stopped)) ? unit : stopped;
        }

        if (startsAny && stopped >= 0)
        {
            adequacy.Weigh(trial, StopMarginMw, site.LeadMinutes);
            bool carriesLoad = adequacy.CarriesLoad && !adequacy.HasSurplus;
            if (!(adequacy.IsEnough && MayRest(stopped, StopMarginMw)) && !(carriesLoad && HasSurplus(wanted) && CarriesThroughRest(stopped, 0)))
            {
                return false;
            }
        }

        for (int unit = 0; unit < wanted.Length; unit++)
        {
            wanted[unit] |= trial[unit];
        }

        if (!startsAny && stopped < 0)
        {
            Rotate();
        }

        return true;
    }

    private void Rotate()
    {
        Relieved = Relieved >= 0 && roster.Commands && roster.Sets[Relieved].Phase == SetPhase.Running && roster.StateMinutes(Relieved) > 60 && IsAnyStarting() ? Relieved : -1;
        for (int unit = 0; unit < wanted.Length && Relieved < 0; unit++)
        {
            int relief = roster.Sets[unit].Phase == SetPhase.Running && image.Fleet.MayStop[unit] && roster.StateMinutes(unit) > 60 && roster.IsSettled(unit) ? chooser.ReliefFor(unit) : -1;
            if (relief >= 0 && unloader.MayLeave(unit))
            {
                wanted[relief] = true;
                wanted[relief] = !HasSurplus(wanted);
                Relieved = wanted[relief] ? unit : -1;
            }
        }
    }

    private bool IsAnyStarting()
    {
        bool isAny = false;
        foreach (SetStatus set in roster.Sets)
        {
            isAny |= set.Phase == SetPhase.Starting;
        }

        return isAny;
    }

    private bool HasSurplus(bool[] counts)
    {
        adequacy.Weigh(counts, 0, 0);
        return adequacy.HasSurplus;
    }

    /// <summary>Adds sets until they are enough: first any that is still on line, then those on call.</summary>
    private void Cover()
    {
        double extraMw = isCovering && !roster.Commands ? StopMarginMw : site.ComingMw;
        bool wasCovering = isCovering;
        isCovering = false;
        for (adequacy.Weigh(wanted, extraMw, site.LeadMinutes); !adequacy.IsEnough; adequacy.Weigh(wanted, extraMw, site.LeadMinutes))
        {
            int unit = Recall(extraMw);
            unit = unit >= 0 ? unit : chooser.ForLack(wanted, extraMw, site.LeadMinutes, isLastResort: false);
            if (unit < 0)
            {
                adequacy.Weigh(wanted, extraMw, site.LeadMinutes);
                unit = chooser.ForLack(wanted, extraMw, site.LeadMinutes, isLastResort: true);
                Want(unit);
                break;
            }

            Want(unit);
            roster.HasSurprise |= roster.Commands || !wasCovering;
        }
    }

    private void Want(int unit)
    {
        if (unit >= 0)
        {
            wanted[unit] = isCovering = true;
        }
    }

    /// <summary>A set that is being unloaded and can take its load back; -1 if there is none, or if it leaves for the balance.</summary>
    private int Recall(double extraMw)
    {
        bool isForReserve = adequacy.CarriesLoad;
        for (int unit = 0; unit < wanted.Length; unit++)
        {
            if (!wanted[unit] && roster.Sets[unit].Phase == SetPhase.Unloading && roster.Sets[unit].MaxMw > 0)
            {
                wanted[unit] = true;
                bool helps = !isForReserve || !HasSurplus(wanted);
                wanted[unit] = false;
                adequacy.Weigh(wanted, extraMw, site.LeadMinutes);
                return helps ? unit : -1;
            }
        }

        return -1;
    }

    /// <returns>True while a set that can be relied on has yet to carry its minimum.</returns>
    private bool AskStarts()
    {
        bool isAnyComing = false;
        for (int unit = 0; unit < wanted.Length; unit++)
        {
            SetStatus set = roster.Sets[unit];
            if (wanted[unit] && set.Phase == SetPhase.Resting && roster.Commands && roster.IsOnCall(unit))
            {
                set.Phase = SetPhase.Starting;
                set.AskedAtMs = image.NowMs;
            }

            bool starts = wanted[unit] && !set.IsOnLine;
            isAnyComing |= (starts && (set.Phase == SetPhase.Starting || roster.IsOnCall(unit))) || (wanted[unit] && image.State[unit] == UnitState.Starting);
            if (starts != (advice.Action[unit] == AdviceList.Start))
            {
                advice.Set(unit, starts ? AdviceList.Start : AdviceList.None);
            }
        }

        return isAnyComing;
    }

    /// <summary>The one set that should be on its way out now, or -1. One that already is keeps its turn.</summary>
    private int ChooseLeaver(bool[]? planned, bool isAnyComing)
    {
        for (int unit = 0; unit < wanted.Length; unit++)
        {
            SetPhase phase = roster.Sets[unit].Phase;
            bool isUnderWay = phase == SetPhase.Unloading ? !wanted[unit] : phase == SetPhase.Running && advice.Action[unit] == AdviceList.Stop && WantsOut(unit, planned, true);
            if (isUnderWay && (!image.IsDispatched[unit] ? !roster.Commands : MayStop(unit, site.ComingMw, isAnyComing: false)))
            {
                return unit;
            }
        }

        for (int unit = 0; unit < wanted.Length; unit++)
        {
            if (roster.Sets[unit].Phase == SetPhase.Running && image.IsDispatched[unit] && WantsOut(unit, planned, false) && MayStop(unit, StopMarginMw, isAnyComing))
            {
                return unit;
            }
        }

        return -1;
    }

    private bool WantsOut(int unit, bool[]? planned, bool isAdvised) =>
        roster.Sets[unit].MaxMw == 0 || (planned == null ? isAdvised : !planned[unit] && image.Fleet.MayStop[unit] && roster.IsSettled(unit));

    /// <summary>Whether the sets that are on line and staying would do without this one. One that must go may take the reserve with it, but no load.</summary>
    private bool MayStop(int unit, double marginMw, bool isAnyComing)
    {
        for (int other = 0; other < trial.Length; other++)
        {
            trial[other] = other == unit || (wanted[other] && roster.Sets[other].IsOnLine && image.State[other] != UnitState.Starting);
        }

        bool isForced = roster.Sets[unit].MaxMw == 0 || (!isAnyComing && HasSurplus(trial));
        trial[unit] = false;
        adequacy.Weigh(trial, isForced ? 0 : marginMw, site.LeadMinutes);
        if (isAnyComing || !(isForced ? adequacy.CarriesLoad : adequacy.IsEnough) || !unloader.MayLeave(unit) || !(isForced || unloader.CanDropMinimum(unit, trial)))
        {
            return false;
        }

        // Even a set that runs under its minimum stays, if the present load would be lost during its rest.
        return roster.Sets[unit].MaxMw == 0 || (isForced ? CarriesThroughRest(unit, 0) : MayRest(unit, marginMw));
    }

    /// <summary>Whether the site would do without this set during its rest, even if the load rose and the weather fell.</summary>
    private bool MayRest(int unit, double marginMw)
    {
        double riseMw = site.Load.TrendMw * Real.Min(roster.RestMinutes(unit), 60) * 60000 / image.Settings.CycleMs;
        return CarriesThroughRest(unit, marginMw + Real.Max(riseMw, roster.Sets[unit].RiseInRestMw));
    }

    /// <summary>Whether the sets under trial, and those that could be called, would carry so much more load until this one has rested.</summary>
    private bool CarriesThroughRest(int unit, double extraMw)
    {
        for (int other = 0; other < trial.Length; other++)
        {
            callable[other] = trial[other] || (roster.Sets[other].Phase == SetPhase.Resting && roster.IsOnCall(other) && roster.IsTimerOver(other));
        }

        adequacy.Weigh(callable, extraMw, roster.RestMinutes(unit));
        return adequacy.CarriesLoad;
    }

    private void AskStop(int unit, bool leaves)
    {
        SetStatus set = roster.Sets[unit];
        if (roster.Commands && (set.Phase == SetPhase.Running || set.Phase == SetPhase.Unloading))
        {
            set.Phase = !leaves ? SetPhase.Running : unloader.IsUnloaded(unit) && roster.MayOpen(unit) ? SetPhase.Stopping : SetPhase.Unloading;
        }

        leaves |= set.Phase == SetPhase.Stopping;
        unloader.Limit(unit, set.Phase > SetPhase.Running, wanted);

        // An operator unloads an advised set in manual, and it is no capacity meanwhile.
        advice.IsLeaving[unit] = set.IsOnLine && (set.Phase > SetPhase.Running || (!image.IsDispatched[unit] && advice.IsOnItsWayOut(unit)));
        if (leaves != (advice.Action[unit] == AdviceList.Stop))
        {
            advice.Set(unit, leaves ? AdviceList.Stop : AdviceList.None);
        }
    }

    private byte Request(int unit)
    {
        SetStatus set = roster.Sets[unit];
        byte state = image.State[unit];
        return !roster.Commands ? RunRequest.None
            : set.Phase == SetPhase.Starting ? RunRequest.Run
            : set.Phase == SetPhase.Stopping ? RunRequest.Stop
            : set.Phase == SetPhase.Resting ? (image.IsInferredOff[unit] || image.Settings.UnitMode[unit] == UnitMode.Off ? RunRequest.None : RunRequest.Stop)
            : state == UnitState.Manual || state == UnitState.Stale ? RunRequest.None : RunRequest.Run;
    }
}
