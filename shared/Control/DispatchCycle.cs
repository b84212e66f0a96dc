using Basepoint.Control.Inputs;
using Basepoint.Control.Jobs;
using Basepoint.Control.Planning;
using Basepoint.Control.Reporting;
using Basepoint.Control.Resources;
using Basepoint.Control.Tracking;
using Basepoint.Model;

namespace Basepoint.Control;

/// <summary>Builds the horizon of a loop from the results that it may read, and the solver that it may claim.</summary>
internal delegate HorizonJob? HorizonFactory(PlantImage image, DemandEstimate demand, Plan plan, Setpoints setpoints, SharedSolver solver, SiteDispatch? site, LastSetpoints last);

/// <summary>
/// The control loop of one fleet. Each cycle its owner calls <see cref="Freeze"/> and <see cref="Decide"/>, then publishes the
/// <see cref="Outcome"/>. The constructor and <see cref="Apply"/> allocate; a cycle does not.
/// </summary>
internal sealed class DispatchCycle
{
    private readonly UnitSupervisor supervisor;

    /// <summary>What the units are to supply. At a site that is only their part of the load.</summary>
    private readonly DemandEstimate demand;
    private readonly SharedSolver solver;
    private readonly PlanKeeper keeper;
    private readonly PlanSearch search;
    private readonly HorizonJob? horizon;
    private readonly Scheduler scheduler;
    private readonly ZoneCrossings crossings;
    private readonly Setpoints setpoints;
    private readonly Tracker tracker;
    private readonly Accounts accounts;
    private readonly AlarmMonitor alarms;
    private Allowance allowance;

    public DispatchCycle(Fleet fleet, ControlSettings settings, HorizonFactory createHorizon, Workspace? workspace = null)
    {
        workspace ??= new Workspace(fleet.UnitCount);
        allowance = new Allowance(0, fleet);

        Inbox = new Inbox(fleet, settings.Site != null);
        Image = new PlantImage(fleet, settings);
        Last = new LastSetpoints(fleet);
        var followWatch = new FollowWatch(Image, Last);
        demand = new DemandEstimate(Image, fleet.UnitCount);

        setpoints = new Setpoints(fleet.UnitCount);
        SiteDispatch? site = settings.Site == null ? null : new SiteDispatch(Image, demand, setpoints);
        crossings = new ZoneCrossings(Image, demand, setpoints);
        solver = new SharedSolver(fleet, workspace);
        Objective objective = solver.Problem.Objective;
        var curve = new UnitCurve(objective);
        var planning = new Lease(workspace, "planning");
        var finder = new TargetFinder(Image, demand.CapacityMw, objective, curve, planning);
        keeper = new PlanKeeper(Image, demand, finder, planning);
        search = new PlanSearch(Image, demand, keeper, solver);
        var weigher = new PlanWeigher(Image, demand, keeper, search, finder, new MoveThreshold(Image, demand, objective, curve), crossings, planning);
        scheduler = new Scheduler(new Retargeting(Image, demand, keeper, search), weigher, search);
        horizon = createHorizon(Image, demand, keeper.Plan, setpoints, solver, site, Last);
        horizon?.NoteAllowance(allowance);
        if (horizon != null && site == null)
        {
            scheduler.Add(horizon);
        }

        supervisor = new UnitSupervisor(Image, Inbox, Last, followWatch, new ShutdownWatch(Image, Inbox, horizon?.Advice));
        tracker = new Tracker(Image, demand, followWatch, keeper, crossings, setpoints, workspace);
        accounts = new Accounts(Image, keeper.Plan, solver.Problem, workspace, site?.CostFactors);
        alarms = new AlarmMonitor(Image, site?.Load ?? demand, setpoints);
        Outcome = new Outcome(Image, site?.Load ?? demand, site, search, horizon?.Advice, crossings, setpoints, accounts, alarms);
        Apply(settings);
    }

    public Inbox Inbox { get; }

    public PlantImage Image { get; }

    public LastSetpoints Last { get; }

    public Outcome Outcome { get; }

    public HorizonJob? Horizon => horizon;

    public ControlSettings Settings => Image.Settings;

    /// <summary>A job's allowance in each cycle, in device instructions. Setting 0 gives one that suits a board.</summary>
    public int SliceInstructions
    {
        get => allowance.Instructions;
        set
        {
            allowance = new Allowance(value, Image.Fleet);
            horizon?.NoteAllowance(allowance);
        }
    }

    /// <summary>False for settings that make a site of a plant that is none, or the reverse. Those need a new loop.</summary>
    public bool Suits(ControlSettings changed) => (changed.Site == null) == (Outcome.Site == null);

    /// <summary>Puts new settings, or the same object changed, in force from the next cycle.</summary>
    public void Apply(ControlSettings changed)
    {
        supervisor.Apply(changed);
        (Outcome.Site?.Load ?? demand).Configure();

        // The horizon keeps a margin of its own.
        solver.Configure(changed, needsReserve: changed.ReserveMw > 0 || horizon != null);
        search.Configure();
        horizon?.NoteNewSettings();
    }

    /// <summary>Gives up the solver's memory for a while. The plan in force goes on following the demand. A horizon would take the silence for an answer, and keeps it.</summary>
    public void SuspendSearch()
    {
        if (horizon == null)
        {
            solver.Release();
        }
    }

    /// <summary>Undoes <see cref="SuspendSearch"/>, if that had an effect. It allocates.</summary>
    public void ResumeSearch()
    {
        if (solver.IsReleased)
        {
            Apply(Settings);
        }
    }

    /// <summary>For when the last setpoints may not have arrived, or another controller has moved the units since. The next start from the meters.</summary>
    public void ForgetSetpoints()
    {
        Last.Forget();
        Withhold(CycleStatus.Waiting);
    }

    /// <summary>Takes this cycle's image of the <see cref="Inbox"/>, which may change again once this returns.</summary>
    public void Freeze(long nowMs)
    {
        supervisor.TakeImage(nowMs);
        if (Outcome.Site is SiteDispatch site)
        {
            site.TakeImage(Inbox);
            horizon!.TakeImage(Inbox);
        }
        else
        {
            demand.Take(Inbox);
        }
    }

    /// <param name="runtimeAlarms">The <see cref="Alarm"/>s that only the caller can notice.</param>
    public void Decide(int runtimeAlarms = 0)
    {
        crossings.BeginCycle();
        SiteDispatch? site = Outcome.Site;
        DemandEstimate load = site == null ? demand : site.Load;
        if (load.IsHeard && !load.HasExpired && !Image.IsWaiting && (site == null || !site.IsWaiting))
        {
            Dispatch(site);
        }
        else
        {
            Last.RecordNone(Image);
            Withhold(load.HasExpired ? CycleStatus.Stopped : CycleStatus.Waiting);
        }

        alarms.Review(Outcome.HasDispatch, Outcome.Reason != null, runtimeAlarms, site);
    }

    private void Dispatch(SiteDispatch? site)
    {
        keeper.BeginCycle();
        search.BeginCycle();
        horizon?.Watch();
        if (site is { HasNewCostFactors: true })
        {
            search.Reprice(site.CostFactors);
        }

        site?.Share();
        double handoverMw = horizon == null ? 0 : horizon.Advice.SwingRoomMw;
        if (allowance.IsAmple || Image.IsFirst)
        {
            scheduler.RunAll(allowance);
            tracker.Track(isHurried: false, handoverMw);
            Report(site, isHurried: false);
        }
        else
        {
            scheduler.RunBeforeSetpoints(allowance);
            tracker.Track(isHurried: true, handoverMw);
            Report(site, isHurried: true);
            allowance.IsCycleCalm = !scheduler.HasNewTargets && !tracker.HasMovedTwice;
            scheduler.RunAfterSetpoints(allowance);
        }

        Last.Record(tracker.OutputsMw, setpoints.TargetMw, crossings.State, setpoints.IsGiven, Settings.IsControl);
    }

    private void Report(SiteDispatch? site, bool isHurried)
    {
        site?.Settle();
        if (scheduler.HasNewTargets && !(isHurried && tracker.HasMovedTwice))
        {
            accounts.CountTargets(tracker.OutputsMw, isHurried);
        }

        accounts.CountSetpoints(tracker.OutputsMw, demand.Mw - setpoints.ShortfallMw);
        string? reason = UnmetReason.Of(Image, keeper.Plan.Model, setpoints, tracker.OutputsMw);
        Outcome.Conclude(site == null ? reason : site.Reason(reason));
    }

    private void Withhold(string status)
    {
        horizon?.Withhold();
        tracker.Withhold();
        Outcome.Site?.Withhold();
        Outcome.Withhold(status);
    }
}
