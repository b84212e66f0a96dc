using Basepoint.Control.Advice;
using Basepoint.Model;
using Basepoint.Solving;

namespace Basepoint.Control;

/// <summary>
/// The control loop of one fleet. Each cycle its owner calls <see cref="Freeze"/> and <see cref="Decide"/>, then publishes the
/// <see cref="Outcome"/>. The constructor and <see cref="Apply"/> allocate; a cycle does not.
/// </summary>
internal sealed class DispatchCycle
{
    /// <summary>How long a bad message keeps its alarm up, so that a display that polls can see it.</summary>
    private const int BadInputAlarmMs = 30000;

    /// <summary>On a board, the targets are brought up to date after at most this many cycles of other work.</summary>
    private const int MostCyclesWithoutAim = 3;
    private const int MostTurnsMissed = 4;
    private const int AmpleRounds = 12;

    public readonly Inbox Inbox;
    public readonly Outcome Outcome;
    public readonly Snapshot Snapshot;

    private readonly DemandWatch demand;
    private readonly PlanKeeper keeper;
    private readonly Replanner replanner;
    private readonly Tracker tracker;
    private readonly Explainer explainer;
    private readonly Accounts accounts;

    /// <summary>Null for a fleet in which no unit may stop.</summary>
    private readonly Adviser? adviser;
    private int cyclesSinceAim;
    private int turnsMissed;
    private long badInputAtMs = Inbox.Never;

    public DispatchCycle(Fleet fleet, ControlSettings settings)
    {
        Inbox = new Inbox(fleet);
        Outcome = new Outcome(fleet);
        Snapshot = new Snapshot(fleet, settings, Outcome);
        demand = new DemandWatch(Snapshot);

        // The stages run one after another, so one spare array serves them all.
        double[] scratchMw = new double[fleet.UnitCount];
        DispatchProblem problem = new(fleet);
        Sharer sharer = new(Snapshot);
        Targeter targeter = new(Snapshot, demand.CapacityMw, problem.Objective, sharer, scratchMw);
        Crossings crossings = new(Snapshot, demand, sharer);
        keeper = new PlanKeeper(Snapshot, demand, targeter, crossings);
        replanner = new Replanner(Snapshot, keeper, problem);
        ZoneGate gate = new(Snapshot, keeper);
        tracker = new Tracker(Snapshot, keeper.Plan, gate, sharer, scratchMw);
        explainer = new Explainer(Snapshot, tracker);
        accounts = new Accounts(Snapshot, targeter);
        adviser = fleet.AnyMayStop ? new Adviser(Snapshot, demand, replanner, keeper.Plan, Outcome) : null;
    }

    /// <summary>The planner's allowance in each cycle, in device instructions; 0 for one that suits a board.</summary>
    public int SliceInstructions { get; set; }

    public ControlSettings Settings => Snapshot.Settings;

    /// <summary>Puts new settings, or the same object changed, in force from the next cycle.</summary>
    public void Apply(ControlSettings changed)
    {
        Snapshot.Apply(changed);
        replanner.Configure();
        adviser?.NoteNewSettings();
    }

    /// <summary>Forgets every input and setpoint, so that the next setpoints start from fresh measurements.</summary>
    public void StartAgain()
    {
        Inbox.Clear();
        Withhold(CycleStatus.Waiting);
    }

    /// <summary>Takes this cycle's view of the <see cref="Inbox"/>, which may change again once this returns.</summary>
    public void Freeze(long nowMs)
    {
        Snapshot.Take(Inbox, nowMs);
        demand.Take(Inbox, keeper.Candidate.TargetMw);
        badInputAtMs = Inbox.BadInputs == Outcome.BadInputs ? badInputAtMs : nowMs;
        Outcome.BadInputs = Inbox.BadInputs;
    }

    public void Decide()
    {
        Outcome.Alarms = (demand.IsStale ? PlantAlarm.StaleDemand : 0) | (Snapshot.NowMs - badInputAtMs < BadInputAlarmMs ? PlantAlarm.BadInput : 0);
        Outcome.IsControl = Settings.IsControl;
        if (!Outcome.HasDemand || Snapshot.IsWaiting || demand.HasExpired)
        {
            Withhold(demand.HasExpired ? CycleStatus.Stopped : CycleStatus.Waiting);
            return;
        }

        keeper.Refresh();
        replanner.Tick();
        adviser?.Watch();
        if (!Outcome.HasDispatch || replanner.IsAmple(SliceInstructions))
        {
            DoEverything();
        }
        else
        {
            TakeTurns();
        }

        Snapshot.Advance(tracker.OutputsMw);
        Outcome.HasDispatch = true;
    }

    private void DoEverything()
    {
        keeper.Targeter.MostRounds = AmpleRounds;
        tracker.IsHurried = false;
        replanner.RestartIfDue();
        if (!replanner.IsFinished)
        {
            replanner.Advance(SliceInstructions);
        }

        Aim();
        if (replanner.IsOfferDue())
        {
            replanner.Offer();
            keeper.Follow();
        }

        Dispatch();
        accounts.CountMargins(tracker.OutputsMw, keeper.Plan);
    }

    /// <summary>A board has time for the setpoints and one more job: new targets, a planner's slice, or weighing its answer.</summary>
    private void TakeTurns()
    {
        keeper.Targeter.MostRounds = 1;
        tracker.IsHurried = true;
        bool isRough = keeper.Targeter.IsRough && turnsMissed < 2;
        bool weighs = replanner.IsOfferDue();
        bool aims = isRough || !keeper.Targeter.IsModelled || replanner.IsOutdated || cyclesSinceAim >= MostCyclesWithoutAim || (replanner.IsFinished && !weighs);
        cyclesSinceAim++;
        if (aims)
        {
            replanner.RestartIfDue();
            Aim();
        }

        Dispatch();
        if (aims)
        {
            accounts.CountMargins(tracker.OutputsMw, keeper.Plan);
        }

        // A plant that needs new targets in every cycle must not starve the planner.
        turnsMissed = aims && (weighs || !replanner.IsFinished) ? turnsMissed + 1 : 0;
        if (aims && turnsMissed <= MostTurnsMissed)
        {
            return;
        }

        if (replanner.IsOfferDue())
        {
            replanner.Offer();
        }
        else
        {
            replanner.Advance(SliceInstructions);
        }
    }

    private void Aim()
    {
        cyclesSinceAim = 0;
        accounts.ShareProRata(demand.Mw, keeper.Targeter.MostRounds);
        keeper.Follow();
    }

    private void Dispatch()
    {
        tracker.Track(demand.Mw);
        explainer.Explain();
        bool isSafe = FinalCheck.Passes(Snapshot, Outcome, keeper.Candidate.TargetMw);
        if (!isSafe)
        {
            tracker.Hold();
            explainer.Explain();
            Outcome.Alarms |= PlantAlarm.CheckFailed;
        }

        accounts.CountSetpoints(tracker.OutputsMw);
        Outcome.Alarms |= Outcome.Reason == null ? 0 : PlantAlarm.Unmet;
        Outcome.Status = !isSafe || demand.IsStale ? CycleStatus.Holding : Outcome.Reason == null ? CycleStatus.Ok : CycleStatus.Unmet;
    }

    private void Withhold(string status)
    {
        adviser?.Withhold();
        Outcome.Status = status;
        Outcome.Reason = null;
        Outcome.HasDispatch = Outcome.HasGap = Outcome.HasMarginalCost = false;
        for (int unit = 0; unit < Outcome.HasSetpoint.Length; unit++)
        {
            Outcome.HasSetpoint[unit] = false;
            Outcome.Limit[unit] = UnitLimit.None;
        }
    }
}
