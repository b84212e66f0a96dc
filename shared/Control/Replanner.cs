using System;
using Basepoint.Control.Advice;
using Basepoint.Model;
using Basepoint.Numerics;
using Basepoint.Solving;

namespace Basepoint.Control;

/// <summary>Runs the planner in slices, restarts it when its question is out of date, and offers its answers to the plan keeper.</summary>
internal sealed class Replanner
{
    /// <summary>A plan is ripe after this many slices, even if the planner has more to do. Taking it sooner would start a dwell on a poor plan.</summary>
    private const int RipeSlices = 10;

    /// <summary>After this many, any change at all is a reason to start again.</summary>
    private const int SpentSlices = 80;

    /// <summary>A change of this share of the fleet's capacity is a step, which does not wait for a plan in the making.</summary>
    private const double StepShare = 0.015;

    /// <summary>A change of this share ends a ripe plan's search.</summary>
    private const double DriftShare = 0.001;

    private const int AmpleInstructions = 1000000;

    public readonly DispatchProblem Problem;

    /// <summary>Set while the planner, its problem and its answer are lent out. Its turns then go to the borrower.</summary>
    public Adviser? Borrower;

    private readonly Snapshot snapshot;
    private readonly PlanKeeper keeper;
    private readonly Incumbent best;
    private Planner? planner;
    private ObjectiveRule? rule;
    private string solver = "";
    private int seed;
    private int population;

    /// <summary>A cause that must restart the planner in this cycle, or null.</summary>
    private string? order;
    private bool hasPlantChanged;

    /// <summary>True while the plan in the making has displaced another. It is then left to ripen, or a restless plant would starve the planner.</summary>
    private bool hasDisplaced;
    private bool hasOffered;
    private long excusedFromMs;
    private int slices;
    private int cyclesSinceOffer;
    private double offeredValue;
    private double plannedWindowsMw;

    public Replanner(Snapshot snapshot, PlanKeeper keeper, DispatchProblem problem)
    {
        this.snapshot = snapshot;
        this.keeper = keeper;
        Problem = problem;
        best = new Incumbent(snapshot.State.Length);
        Configure();
    }

    public Incumbent Best => best;

    public bool IsFinished => planner!.IsFinished && Borrower == null;

    /// <summary>Whether a slice of this size leaves time for all of a cycle's other work.</summary>
    public bool IsAmple(int slice) => slice >= 4 * BoardSlice || slice >= AmpleInstructions;

    /// <summary>What the messages and the tracker leave of a cycle, less the one step by which a slice may overrun.</summary>
    private int BoardSlice => snapshot.State.Length < 6 ? 5000 : (snapshot.State.Length * 1700) - 5200;

    private bool IsRipe => planner!.IsFinished || (best.Exists && slices >= RipeSlices);

    /// <summary>Takes up the settings in force. It allocates, and so is no part of a steady cycle.</summary>
    public void Configure()
    {
        ControlSettings settings = snapshot.Settings;
        rule = ObjectiveRule.Parse(snapshot.Fleet, settings.Objective, settings.EmissionPrice, out _) ?? rule;
        if (settings.Solver != solver || settings.Seed != seed || settings.Population != population)
        {
            // The old planner is let go first: a board has no room for two.
            planner = null;
            Problem.ReserveMw = settings.ReserveMw;
            planner = Planners.CreateLive(settings.Solver, Problem, best, settings.Population, settings.Seed, keeper.IdleArrays());
            solver = settings.Solver;
            seed = settings.Seed;
            population = settings.Population;
        }

        order = "command";
    }

    /// <summary>True if the plant, the settings or the demand have changed so much that the targets cannot wait.</summary>
    public bool IsOutdated => order != null || snapshot.HasChanged || Real.Abs(keeper.Demand.Mw - keeper.Plan.DemandMw) > StepMw;

    private double StepMw => (StepShare * keeper.Demand.CapacityMw) + keeper.Demand.BandMw;

    private bool IsStep => hasPlantChanged || Real.Abs(keeper.Demand.Mw - Problem.DemandMw) > StepMw;

    /// <summary>Counts a cycle.</summary>
    public void Tick()
    {
        hasPlantChanged |= snapshot.HasChanged;
        cyclesSinceOffer++;
    }

    /// <summary>Whether the planner can be spared: its plan is finished, or the borrower has waited long enough.</summary>
    /// <param name="isLate">True to settle for a plan that has been offered, though the search for a better one goes on.</param>
    /// <param name="isOverdue">True to wait for no plan at all.</param>
    public bool CanLend(bool isLate, bool isOverdue) => snapshot.Outcome.HasDispatch && order == null
        && (isOverdue || (hasOffered && !IsStep && (isLate || (planner!.IsFinished && best.Value == offeredValue))));

    /// <summary>Ends a loan, if there is one. The planner starts again, warm, from the plan in force.</summary>
    public void TakeBack()
    {
        if (Borrower != null)
        {
            Borrower = null;
            Array.Copy(keeper.Plan.TargetMw, best.OutputsMw, best.OutputsMw.Length);
            best.Forget();
            best.FoundBy = snapshot.Outcome.FoundBy;
            hasOffered = true;
            order ??= hasPlantChanged ? "plant" : Real.Abs(keeper.Demand.Mw - Problem.DemandMw) > 1e-6 ? "demand" : snapshot.Outcome.PlanCause;
        }
    }

    /// <summary>Gives the planner a slice of so many device instructions; 0 for a board's.</summary>
    public void Advance(int slice)
    {
        bool isFirst = !snapshot.Outcome.HasDispatch;
        slice = slice > 0 ? slice : BoardSlice;
        if (Borrower != null)
        {
            Borrower.Work(planner!, slice, IsAmple(slice));
            return;
        }

        double lastValue = best.Exists ? best.Value : Real.Huge;

        // The first setpoints wait for a first answer, which may be all that can meet the demand.
        do
        {
            planner!.Advance(slice);
        }
        while (isFirst && !best.Exists && !planner.IsFinished);

        // An answer need not wait if no better one could be worth a move, or if a swarm has had ample time and found none.
        double worth = snapshot.Settings.MinSavingShare * Real.Abs(best.Value);
        bool isGoodEnough = best.IsFeasible && (planner.HasBound ? best.Value - planner.LowerBound <= worth : IsAmple(slice) && lastValue - best.Value <= worth);
        slices = isGoodEnough && slices < RipeSlices ? RipeSlices : slices < SpentSlices ? slices + 1 : slices;
        if (snapshot.Outcome.FoundBy.Length == 0 && best.Exists)
        {
            snapshot.Outcome.FoundBy = best.FoundBy;
        }
    }

    public bool IsOfferDue()
    {
        if (!best.Exists || Borrower != null)
        {
            return false;
        }

        if (!hasOffered)
        {
            return IsRipe || (keeper.Plan.ShortfallMw != 0 && best.ShortfallMw == 0);
        }

        // An answer that was turned down may pass once the demand has calmed.
        return best.Value != offeredValue ? planner!.IsFinished || cyclesSinceOffer >= 4 : !keeper.Agrees && cyclesSinceOffer >= 16;
    }

    public void Offer()
    {
        keeper.Consider(best.OutputsMw, Real.Abs(best.Value), hasOffered ? long.MaxValue : excusedFromMs);
        hasOffered = true;
        hasDisplaced = false;
        offeredValue = best.Value;
        cyclesSinceOffer = 0;
        snapshot.Outcome.FoundBy = keeper.Agrees ? best.FoundBy : snapshot.Outcome.FoundBy;
        snapshot.Outcome.HasGap = planner!.HasBound && best.IsFeasible;
        double value = best.Value + keeper.ForgoneValue;
        snapshot.Outcome.Gap = snapshot.Outcome.HasGap ? Real.Max(0, value - planner.LowerBound) / Real.Max(Real.Abs(value), 1e-9) : 0;
    }

    public void RestartIfDue()
    {
        bool isFirst = !snapshot.Outcome.HasDispatch;
        double demandShiftMw = Real.Abs(keeper.Demand.Mw - Problem.DemandMw);
        bool isStep = IsStep;
        if (Borrower != null)
        {
            if (!isFirst && order == null && !(isStep && Borrower.Yields()))
            {
                return;
            }

            TakeBack();
        }

        if (isFirst || order != null || (isStep && !hasDisplaced))
        {
            hasDisplaced = !isFirst && !hasOffered;
            Restart(isFirst ? "start" : order ?? (hasPlantChanged ? "plant" : "demand"), snapshot.NowMs);
            return;
        }

        if (!IsRipe || (best.Exists && (!hasOffered || (planner!.IsFinished && best.Value != offeredValue))))
        {
            return;
        }

        hasDisplaced = false;
        bool isSpent = planner!.IsFinished || slices >= SpentSlices;
        double toleranceMw = isSpent ? 1e-6 : (DriftShare * keeper.Demand.CapacityMw) + keeper.Demand.BandMw;
        if (demandShiftMw + Real.Abs(keeper.Demand.PlannedReserveMw - Problem.ReserveMw) > toleranceMw)
        {
            Restart("demand", long.MaxValue);
        }
        else if (Real.Abs(Pose(false) - plannedWindowsMw) > toleranceMw)
        {
            Restart(snapshot.Outcome.PlanCause, long.MaxValue);
        }
    }

    private void Restart(string cause, long excusedMs)
    {
        Problem.DemandMw = keeper.Demand.Mw;
        Problem.ReserveMw = keeper.Demand.PlannedReserveMw;
        if (order != null || rule!.DependsOnDemand)
        {
            rule!.Fill(Problem.Objective, keeper.Demand.Mw, snapshot.Settings.CostFactors);
        }

        plannedWindowsMw = Pose(true);
        for (int unit = 0; !snapshot.Outcome.HasDispatch && unit < best.OutputsMw.Length; unit++)
        {
            best.OutputsMw[unit] = Real.Clamp(snapshot.FromMw[unit], Problem.LowMw[unit], Problem.HighMw[unit]);
        }

        planner!.Restart(snapshot.Outcome.HasDispatch);
        snapshot.Outcome.PlanCause = cause;
        excusedFromMs = excusedMs;
        order = null;
        hasPlantChanged = hasOffered = false;
        slices = 0;
    }

    /// <summary>Works out each unit's window, writes it to the problem if asked, and returns a sum that changes when they do.</summary>
    private double Pose(bool writes)
    {
        Snapshot view = snapshot;
        Plan plan = keeper.Plan;
        bool isPressed = snapshot.Outcome.HasDispatch && keeper.IsPressed;
        double cycles = view.LookAheadCycles;
        double sumMw = 0;
        for (int unit = 0; unit < view.State.Length; unit++)
        {
            double lowMw = view.FromMw[unit];
            double highMw = lowMw;
            if (view.State[unit] <= UnitState.Swing)
            {
                bool isKept = keeper.IsCommitted(unit) || (!isPressed && keeper.IsDwelling(unit));
                double floorMw = isKept ? Real.Max(plan.LowMw[unit], view.MinMw[unit]) : view.MinMw[unit];
                double roofMw = isKept ? Real.Min(plan.HighMw[unit], view.MaxMw[unit]) : view.MaxMw[unit];
                double targetMw = plan.TargetMw[unit];
                lowMw -= view.DownMw[unit] * cycles;
                highMw += view.UpMw[unit] * cycles;
                lowMw = Real.Clamp(lowMw < targetMw ? lowMw : targetMw, floorMw, roofMw);
                highMw = Real.Clamp(highMw > targetMw ? highMw : targetMw, floorMw, roofMw);
            }

            sumMw += (1 + (0.1 * (unit % 7))) * (lowMw + (0.37 * highMw));
            if (writes)
            {
                Write(unit, lowMw, highMw);
            }
        }

        return sumMw;
    }

    private void Write(int unit, double lowMw, double highMw)
    {
        byte state = snapshot.State[unit];
        Problem.CapacityMw[unit] = snapshot.CapacityMw(unit);
        if (state == UnitState.Off)
        {
            Problem.TurnOff(unit);
        }
        else if (state > UnitState.Swing || !Problem.Free(unit, lowMw, highMw))
        {
            Problem.Hold(unit, lowMw);
        }
    }
}
