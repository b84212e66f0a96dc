using Basepoint.Control;
using Basepoint.Control.Inputs;
using Basepoint.Control.Jobs;
using Basepoint.Control.Planning;
using Basepoint.Control.Tracking;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Horizon.Advice;

/// <summary>Keeps the advice on starts and stops. Between plans it claims the solver, to study other sets of units.</summary>
internal sealed class Adviser : HorizonJob
{
    /// <summary>The solver is left to its plans for this many cycles more than the last study took.</summary>
    private const int LeastPause = 4;

    /// <summary>A study is late after this many cycles, and overdue after four times as many.</summary>
    private const int PatienceCycles = 12;

    /// <summary>A step in the demand ends a study, but not this many in a row.</summary>
    private const int MostYields = 2;

    /// <summary>A set is chosen with this share of the demand to spare, so that a small rise does not undo the choice.</summary>
    private const double SpareShare = 0.02;
    private const double ToleranceMw = 1e-6;

    private readonly AdviceList advice;
    private readonly PlantImage image;
    private readonly DemandEstimate demand;
    private readonly Objective objective;
    private readonly Plan plan;
    private readonly Roster roster;
    private readonly Handover handover;
    private readonly CapacityGuard guard;
    private readonly CommitmentStudy study;

    /// <summary>When the advice last changed other than by being followed. It then stands for a dwell.</summary>
    private long changedAtMs = Inbox.Never;
    private long searchedAtMs = Inbox.Never;
    private double standingNetSaving;
    private bool isLacking;

    /// <summary>True from when a swap's starts are over until its stops have been reviewed.</summary>
    private bool isSwapping;
    private bool isStudying;
    private int pause;
    private int yields;

    /// <summary>The highest demand in this half of a dwell, and in the last.</summary>
    private double peakMw;
    private double earlierPeakMw;
    private long peakFromMs = Inbox.Never;

    public Adviser(PlantImage image, DemandEstimate demand, Plan plan, Setpoints setpoints, SharedSolver solver)
    {
        this.image = image;
        this.demand = demand;
        this.plan = plan;
        objective = solver.Problem.Objective;
        advice = new AdviceList(image.UnitCount);
        roster = new Roster(image, advice);
        handover = new Handover(image, demand, setpoints, roster, advice);
        guard = new CapacityGuard(image, demand, setpoints, roster, advice, objective);
        study = new CommitmentStudy(image, roster, advice, solver);
    }

    public override AdviceList Advice => advice;

    public override bool IsDue => isStudying;

    public override SolverClaim Claim =>
        isStudying ? (yields < MostYields ? SolverClaim.StudyLate : SolverClaim.StudyOverdue)
        : HoldsSolver || pause >= 0 ? SolverClaim.None
        : pause < -4 * PatienceCycles ? SolverClaim.StudyOverdue
        : pause < -PatienceCycles ? SolverClaim.StudyLate : SolverClaim.StudyDue;

    private double DwellMs => image.Settings.DwellS * 1000;

    private bool IsDwelling => isLacking || image.NowMs - changedAtMs < DwellMs;

    public override void NoteNewSettings() => roster.IsOutdated = true;

    /// <summary>Without a dispatch there is no advice. The units' timers run on.</summary>
    public override void Withhold()
    {
        advice.Withdraw(AdviceList.None);
        roster.IsOutdated = true;
        changedAtMs = Inbox.Never;
    }

    public override void Watch()
    {
        if (roster.Update())
        {
            isStudying = false;
            pause = 0;
            DropOvertaken();
        }

        if (advice.SwingRoomMw > 0 || roster.IsUnsteady)
        {
            PublishStops();
        }

        Guard();
        NotePeak();
        pause += isStudying ? 1 : -1;
    }

    /// <summary>A board takes one step of the study; a host with time to spare goes on while questions get answered.</summary>
    public override void Work(Allowance allowance)
    {
        for (int step = allowance.IsAmple ? CommitmentStudy.Steps : 1; step > 0 && isStudying; step--)
        {
            if (study.Advance(allowance))
            {
                Conclude();
                yields = 0;
                isStudying = false;
            }
        }
    }

    /// <summary>Standing advice is priced at each study, and set against other sets once in a dwell.</summary>
    protected override void OnSolverGained()
    {
        bool isReview = isSwapping || (advice.Count > 0 && (!study.IsReview || IsDwelling || image.NowMs - searchedAtMs < DwellMs));
        study.Begin(isReview, demand.Mw, isReview ? 0 : ExtraReserveMw());
        isStudying = true;
        pause = LeastPause;
    }

    protected override void OnSolverLost()
    {
        if (isStudying)
        {
            isStudying = false;
            yields++;
            pause = LeastPause;
        }
    }

    /// <summary>Drops what has been followed, and what can no longer be. If the operators have done something else, all of it is out of date.</summary>
    private void DropOvertaken()
    {
        isSwapping = false;
        if (roster.HasUnadvisedChange)
        {
            advice.Withdraw(AdviceList.None);
            changedAtMs = Inbox.Never;
        }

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

    /// <summary>Publishes the stops that have waited, once there is room for them.</summary>
    private void PublishStops()
    {
        bool hasRoom = handover.MakeRoom();
        for (int unit = 0; hasRoom && advice.SwingRoomMw > 0 && unit < advice.Action.Length; unit++)
        {
            if (advice.Action[unit] == AdviceList.StopSoon)
            {
                advice.Set(unit, AdviceList.Stop);
                changedAtMs = image.NowMs;
            }
        }
    }

    private void Guard()
    {
        int count = advice.Count;
        isLacking = guard.Enforce();
        if (isLacking)
        {
            advice.Withdraw(AdviceList.StopSoon);
            changedAtMs = image.NowMs;

            // A review in the making would price advice that no longer stands.
            isStudying &= advice.Count == count;
        }
    }

    private void NotePeak()
    {
        if (2 * (image.NowMs - (double)peakFromMs) >= DwellMs)
        {
            earlierPeakMw = image.NowMs - peakFromMs > DwellMs ? demand.Mw : peakMw;
            peakMw = demand.Mw;
            peakFromMs = image.NowMs;
        }
        else if (demand.Mw > peakMw)
        {
            peakMw = demand.Mw;
        }
    }

    /// <summary>Room for the recent peak, and for the rise until a stopped unit could be back. It is more than the guard asks, so the two never take turns.</summary>
    private double ExtraReserveMw()
    {
        Fleet fleet = image.Fleet;
        double restMinutes = 0, capsMw = 0;
        for (int unit = 0; unit < fleet.UnitCount; unit++)
        {
            restMinutes = fleet.MinRestMinutes != null && fleet.MinRestMinutes[unit] > restMinutes ? fleet.MinRestMinutes[unit] : restMinutes;
            capsMw += fleet.MaxReserveMw[unit];
        }

        double riseMw = Real.Max(0, demand.TrendMw) * Real.Min(restMinutes, image.Settings.LookAheadMinutes) * 60000 / image.Settings.CycleMs;
        double extraMw = Real.Max(peakMw, earlierPeakMw) - demand.Mw + (2 * guard.ComingMw) + riseMw + (SpareShare * Real.Abs(demand.Mw));

        // Units whose reserve is capped could not show that much, however idle.
        return Real.Clamp((capsMw - image.Settings.ReserveMw) / 4, 0, extraMw);
    }

    /// <summary>How much of a saving may be owed to where the demand happens to put a unit on its valve lobe.</summary>
    private double FleetingSaving()
    {
        Fuels fuels = image.Fleet.Fuels;
        double[] weights = objective.FuelWeight;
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
        isSwapping = roster.IsAnyLoading;
        bool holds = advice.Count == 0 && study.GainMw >= -ToleranceMw && (study.Saving > 0 || study.GainMw > ToleranceMw);
        for (int unit = 0; !isSwapping && unit < advice.Action.Length; unit++)
        {
            if (advice.Action[unit] == AdviceList.StopLater)
            {
                advice.Set(unit, holds && handover.IsSafe(unit, countsStarts: false) ? AdviceList.StopSoon : AdviceList.None);
                changedAtMs = image.NowMs;
            }
        }

        ShareSaving();
        PublishStops();
        Guard();
    }

    private void WeighSearch()
    {
        searchedAtMs = image.NowMs;
        double netSaving = study.Saving - study.Threshold - FleetingSaving();
        bool isNeeded = study.GainMw > ToleranceMw;
        bool isBetter = advice.Count == 0 ? isNeeded || netSaving > 0 : netSaving > Real.Max(0, standingNetSaving) + (study.Threshold / 2);
        if (isBetter && study.GainMw >= -ToleranceMw && (!IsDwelling || (isNeeded && study.StartsAny())))
        {
            Adopt();
        }
    }

    /// <summary>Advice stands until half of what it had to save is gone, or until it would cost balance or reserve.</summary>
    private void Review()
    {
        bool isNeeded = study.GainMw > ToleranceMw;
        standingNetSaving = isNeeded ? Real.Huge : study.Saving - study.Threshold;
        if (!isLacking && (study.GainMw < -ToleranceMw || (!isNeeded && !IsDwelling && study.Saving + FleetingSaving() <= study.Threshold / 2)))
        {
            advice.Withdraw(AdviceList.None);
            changedAtMs = image.NowMs;
        }
        else
        {
            if (!handover.IsSafe(-1, countsStarts: false))
            {
                advice.Withdraw(AdviceList.Stop);
            }

            ShareSaving();
        }
    }

    /// <summary>Of a swap, only the starts are published at first.</summary>
    private void Adopt()
    {
        bool isSwap = study.StartsAny();
        advice.Withdraw(AdviceList.None);
        for (int unit = 0; isSwap && unit < advice.Action.Length; unit++)
        {
            advice.Set(unit, study.Action(unit) == AdviceList.Start ? AdviceList.Start : AdviceList.None);
        }

        for (int unit = 0; unit < advice.Action.Length; unit++)
        {
            if (study.Action(unit) != AdviceList.Stop || !roster.IsSettled(unit, 0))
            {
                continue;
            }

            if ((study.GainMw > ToleranceMw || handover.CanSpare(unit)) && handover.IsSafe(unit, countsStarts: true))
            {
                advice.Set(unit, isSwap ? AdviceList.StopLater : AdviceList.StopSoon);
            }
            else if (isSwap && study.GainMw <= ToleranceMw)
            {
                // Without this stop, the starts would only cost.
                advice.Withdraw(AdviceList.None);
                return;
            }
        }

        changedAtMs = advice.Count > 0 ? image.NowMs : changedAtMs;
        ShareSaving();
        PublishStops();
        Guard();
    }

    /// <summary>Stops share the saving by what each unit costs above the price of its output, and starts by their size.</summary>
    private void ShareSaving()
    {
        double[] shares = advice.SavingPerHour;
        double total = 0;
        for (int unit = 0; unit < shares.Length; unit++)
        {
            if (advice.Action[unit] != AdviceList.None && advice.Action[unit] != AdviceList.StopLater)
            {
                double targetMw = plan.TargetMw[unit];
                double weight = advice.Action[unit] == AdviceList.Start ? roster.SizeMw(unit) : objective.UnitValue(unit, targetMw) - (plan.Price * targetMw);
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
