using Basepoint.Model;
using Basepoint.Numerics;
using Basepoint.Solving;

namespace Basepoint.Control.Advice;

/// <summary>Keeps the advice on starts and stops. Between plans it borrows the planner, since a board has no room for a second one.</summary>
internal sealed class Adviser
{
    /// <summary>The planner is left to its plans for this many cycles more than the last study took.</summary>
    private const int LeastPause = 4;

    /// <summary>A planner that is never idle is borrowed this many cycles late, once it has offered a plan; one that offers none, four times as late.</summary>
    private const int PatienceCycles = 12;

    /// <summary>A step in the demand ends a study, but not this many in a row.</summary>
    private const int MostYields = 2;

    /// <summary>A set is chosen with this share of the demand to spare, so that a small rise does not undo the choice.</summary>
    private const double SpareShare = 0.02;
    private const double ToleranceMw = 1e-6;

    private readonly AdviceList advice;
    private readonly Snapshot snapshot;
    private readonly DemandWatch demand;
    private readonly Replanner replanner;
    private readonly Plan plan;
    private readonly Roster roster;
    private readonly CapacityGuard guard;
    private readonly Study study;

    /// <summary>When the advice last changed other than by being followed. It then stands for a dwell.</summary>
    private long changedAtMs = Inbox.Never;
    private long searchedAtMs = Inbox.Never;
    private double standingNetSaving;
    private bool isLacking;

    /// <summary>True from when a swap's starts are over until its stops have been reviewed.</summary>
    private bool isSwapping;
    private int pause;
    private int yields;

    /// <summary>The highest demand in this half of a dwell, and in the last.</summary>
    private double peakMw;
    private double earlierPeakMw;
    private long peakFromMs = Inbox.Never;

    public Adviser(Snapshot snapshot, DemandWatch demand, Replanner replanner, Plan plan, Outcome outcome)
    {
        this.snapshot = snapshot;
        this.demand = demand;
        this.replanner = replanner;
        this.plan = plan;
        outcome.Advice = advice = new AdviceList(snapshot.State.Length);
        roster = new Roster(snapshot);
        guard = new CapacityGuard(snapshot, demand, outcome, roster, replanner.Problem.Objective);
        study = new Study(snapshot, roster, advice, replanner.Problem, replanner.Best);
    }

    private double DwellMs => snapshot.Settings.DwellS * 1000;

    private bool IsDwelling => isLacking || snapshot.NowMs - changedAtMs < DwellMs;

    public void NoteNewSettings() => roster.IsOutdated = true;

    /// <summary>Without a dispatch there is no advice. The units' timers run on.</summary>
    public void Withhold()
    {
        advice.Withdraw(AdviceList.None);
        roster.IsOutdated = true;
        changedAtMs = Inbox.Never;
    }

    /// <summary>The light work of every cycle that has a dispatch. It comes before the planner's turn.</summary>
    public void Watch()
    {
        if (roster.Update(advice))
        {
            replanner.TakeBack();
            pause = 0;
            DropOvertaken();
        }

        Guard();
        NotePeak();
        if (replanner.Borrower != null)
        {
            pause++;
        }
        else if (--pause < 0 && replanner.CanLend(pause < -PatienceCycles, pause < -4 * PatienceCycles))
        {
            // Standing advice is priced at each study, and set against other sets once in a dwell.
            bool isReview = isSwapping || (advice.Count > 0 && (!study.IsReview || IsDwelling || snapshot.NowMs - searchedAtMs < DwellMs));
            study.Begin(isReview, demand.Mw, isReview ? 0 : ExtraReserveMw());
            replanner.Borrower = this;
            pause = LeastPause;
        }
    }

    /// <summary>Uses the planner's turn. A board takes one step of the study; a host with time to spare goes on while questions get answered.</summary>
    public void Work(Planner planner, int slice, bool isAmple)
    {
        for (int step = isAmple ? Study.Steps : 1; step > 0; step--)
        {
            if (study.Advance(planner, slice, isAmple))
            {
                Conclude();
                yields = 0;
                replanner.TakeBack();
                return;
            }
        }
    }

    /// <summary>Whether the study gives way to a plan for a step in the demand or the limits.</summary>
    public bool Yields()
    {
        if (yields >= MostYields)
        {
            return false;
        }

        yields++;
        pause = LeastPause;
        return true;
    }

    /// <summary>Drops what has been followed, and what can no longer be.</summary>
    private void DropOvertaken()
    {
        isSwapping = false;
        for (int unit = 0; unit < advice.Action.Length; unit++)
        {
            byte action = advice.Action[unit];
            if (action != AdviceList.None && !(action == AdviceList.Start ? roster.IsStartable(unit) : roster.IsStoppable(unit)))
            {
                advice.Set(unit, AdviceList.None);
                changedAtMs = advice.Count == 0 ? Inbox.Never : changedAtMs;
            }

            isSwapping |= advice.Action[unit] == AdviceList.StopLater;
        }

        isSwapping &= advice.Count == 0;
    }

    private void Guard()
    {
        int count = advice.Count;
        isLacking = guard.Enforce(advice);
        if (isLacking)
        {
            changedAtMs = snapshot.NowMs;
            if (advice.Count != count)
            {
                // A review in the making would price advice that no longer stands.
                replanner.TakeBack();
            }
        }
    }

    private void NotePeak()
    {
        if (2 * (snapshot.NowMs - (double)peakFromMs) >= DwellMs)
        {
            earlierPeakMw = snapshot.NowMs - peakFromMs > DwellMs ? demand.Mw : peakMw;
            peakMw = demand.Mw;
            peakFromMs = snapshot.NowMs;
        }
        else if (demand.Mw > peakMw)
        {
            peakMw = demand.Mw;
        }
    }

    /// <summary>Room for the recent peak, and for the rise until a stopped unit could be back. It is more than the guard asks, so the two never take turns.</summary>
    private double ExtraReserveMw()
    {
        Fleet fleet = snapshot.Fleet;
        double restMinutes = 0, capsMw = 0;
        for (int unit = 0; unit < fleet.UnitCount; unit++)
        {
            restMinutes = fleet.MinRestMinutes != null && fleet.MinRestMinutes[unit] > restMinutes ? fleet.MinRestMinutes[unit] : restMinutes;
            capsMw += fleet.MaxReserveMw[unit];
        }

        double riseMw = Real.Max(0, demand.TrendMw) * Real.Min(restMinutes, snapshot.Settings.LookAheadMinutes) * 60000 / snapshot.Settings.CycleMs;
        double extraMw = Real.Max(peakMw, earlierPeakMw) - demand.Mw + (2 * guard.ComingMw) + riseMw + (SpareShare * Real.Abs(demand.Mw));

        // Units whose reserve is capped could not show that much, however idle.
        return Real.Clamp((capsMw - snapshot.Settings.ReserveMw) / 4, 0, extraMw);
    }

    /// <summary>How much of a saving may be owed to where the demand happens to put a unit on its valve lobe.</summary>
    private double FleetingSaving()
    {
        Fuels fuels = snapshot.Fleet.Fuels;
        double[] weights = replanner.Problem.Objective.FuelWeight;
        double swingMw = demand.BandMw + Real.Abs(demand.RiseMw);
        double most = 0;
        for (int unit = 0; swingMw > 0 && unit < weights.Length; unit++)
        {
            for (int fuel = fuels.Start[unit]; fuel < fuels.Start[unit + 1]; fuel++)
            {
                double ripple = weights[unit] * fuels.ValveAmplitude[fuel];
                most = ripple > most ? Real.Max(most, ripple * Real.Min(1, fuels.ValveFrequency[fuel] * swingMw)) : most;
            }
        }

        return most;
    }

    private void Conclude()
    {
        if (isSwapping)
        {
            EndSwap();
        }
        else if (study.IsReview)
        {
            Review();
        }
        else
        {
            WeighSearch();
        }
    }

    /// <summary>Publishes a swap's stops once the started units carry load, if they are still safe and worth it.</summary>
    private void EndSwap()
    {
        isSwapping = study.IsLoading;
        bool holds = advice.Count == 0 && study.GainMw >= -ToleranceMw && (study.Saving > 0 || study.GainMw > ToleranceMw);
        for (int unit = 0; !isSwapping && unit < advice.Action.Length; unit++)
        {
            if (advice.Action[unit] == AdviceList.StopLater)
            {
                advice.Set(unit, holds ? AdviceList.Stop : AdviceList.None);
                changedAtMs = snapshot.NowMs;
            }
        }

        ShareSaving();
        Guard();
    }

    private void WeighSearch()
    {
        searchedAtMs = snapshot.NowMs;
        double netSaving = study.Saving - study.Hurdle - FleetingSaving();
        bool isNeeded = study.GainMw > ToleranceMw;
        bool isBetter = advice.Count == 0 ? isNeeded || netSaving > 0 : netSaving > Real.Max(0, standingNetSaving) + (study.Hurdle / 2);
        if (isBetter && study.GainMw >= -ToleranceMw && (!IsDwelling || (isNeeded && study.StartsAny())))
        {
            Adopt();
        }
    }

    /// <summary>advice stands until half of what it had to save is gone, or until it would cost balance or reserve.</summary>
    private void Review()
    {
        bool isNeeded = study.GainMw > ToleranceMw;
        standingNetSaving = isNeeded ? Real.Huge : study.Saving - study.Hurdle;
        if (!isLacking && (study.GainMw < -ToleranceMw || (!isNeeded && !IsDwelling && study.Saving + FleetingSaving() <= study.Hurdle / 2)))
        {
            advice.Withdraw(AdviceList.None);
            changedAtMs = snapshot.NowMs;
        }
        else
        {
            ShareSaving();
        }
    }

    /// <summary>Of a swap, only the starts are published at first.</summary>
    private void Adopt()
    {
        byte stop = study.StartsAny() ? AdviceList.StopLater : AdviceList.Stop;
        for (int unit = 0; unit < advice.Action.Length; unit++)
        {
            byte action = study.Action(unit);
            action = action == AdviceList.Stop ? stop : action;
            if (action != advice.Action[unit])
            {
                advice.Set(unit, action);
                changedAtMs = snapshot.NowMs;
            }
        }

        ShareSaving();
        Guard();
    }

    /// <summary>Stops share the saving by what each unit costs above the price of its output, and starts by their size.</summary>
    private void ShareSaving()
    {
        double[] shares = advice.SavingPerHour;
        double total = 0;
        for (int unit = 0; unit < shares.Length; unit++)
        {
            if (advice.Action[unit] >= AdviceList.Start)
            {
                double targetMw = plan.TargetMw[unit];
                double weight = advice.Action[unit] == AdviceList.Start ? roster.SizeMw(unit) : replanner.Problem.Objective.UnitValue(unit, targetMw) - (plan.Price * targetMw);
                total += shares[unit] = Real.Max(weight, 1e-9);
            }
        }

        double scale = total > 0 && study.Saving > 0 ? study.Saving / total : 0;
        for (int unit = 0; unit < shares.Length; unit++)
        {
            shares[unit] *= scale;
        }
    }
}
