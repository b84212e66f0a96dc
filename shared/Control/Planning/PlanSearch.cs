using Basepoint.Control.Inputs;
using Basepoint.Control.Jobs;
using Basepoint.Model;
using Basepoint.Numerics;
using Basepoint.Solving;

namespace Basepoint.Control.Planning;

/// <summary>The job that searches for a better plan. It starts again when its question is out of date, and says when an answer is worth weighing.</summary>
internal sealed class PlanSearch(PlantImage image, DemandEstimate demand, PlanKeeper keeper, SharedSolver solver) : SolverJob(holdsAtFirst: true)
{
    /// <summary>An answer is ripe after this many slices, even if the solver has more to do. Taking it sooner would start a dwell on a poor plan.</summary>
    private const int RipeSlices = 10;

    /// <summary>After this many, any change at all is a reason to start again.</summary>
    private const int SpentSlices = 80;

    /// <summary>A change of this share of the fleet's capacity ends the search for a ripe answer.</summary>
    private const double DriftShare = 0.001;

    /// <summary>The cycles between weighings of an answer that keeps improving, and of one that barely does or was passed over: the demand may have calmed.</summary>
    private const int ImprovedAfterCycles = 4;
    private const int PassedOverAfterCycles = 16;

    private readonly PlanWindows windows = new(image, keeper, solver.Problem);
    private readonly Incumbent best = solver.Best;
    private ObjectiveRule? rule;
    private double[]? siteFactors;

    /// <summary>A cause that must restart the search at once, or null.</summary>
    private string? order;
    private bool hasPlantChanged;

    /// <summary>True while this search has displaced another. It is then left to ripen, or a restless plant would starve the solver.</summary>
    private bool hasDisplaced;
    private bool isWeighed;
    private bool isInForce;
    private double weighedValue;
    private int cyclesSinceWeighed;
    private int slices;
    private long stepAtMs;

    /// <summary>What made this search necessary: start, demand, plant or command.</summary>
    public string Cause { get; private set; } = "start";

    /// <summary>The stage or swarm that found the plan in force.</summary>
    public string FoundBy { get; private set; } = "";

    public bool HasGap { get; private set; }

    /// <summary>How far the plan in force is proven to be from the optimum, as a share.</summary>
    public double Gap { get; private set; }

    public double[] AnswerMw => best.OutputsMw;

    public double AnswerSize => Real.Abs(best.Value);

    /// <summary>Changes of piece since this time only bridged the wait for this answer, so their dwell does not count against it.</summary>
    public long ExcusedFromMs => isWeighed ? long.MaxValue : stepAtMs;

    public bool IsOrdered => order != null;

    public override bool IsDue => HoldsSolver && !solver.IsFinished;

    public bool HasAnswerToWeigh => HoldsSolver && best.Exists && (
        !isWeighed ? IsRipe || (keeper.Plan.ShortfallMw != 0 && best.ShortfallMw == 0)
        : best.Value != weighedValue ? solver.IsFinished || cyclesSinceWeighed >= (HasGainedMuch ? ImprovedAfterCycles : PassedOverAfterCycles)
        : !isInForce && cyclesSinceWeighed >= PassedOverAfterCycles);

    public override SolverClaim Claim =>
        image.IsFirst || IsOrdered ? SolverClaim.PlanOrdered
        : HasStepped || (HoldsSolver && !isWeighed) ? SolverClaim.PlanOutdated
        : HoldsSolver && solver.IsFinished && best.Value == weighedValue ? SolverClaim.PlanFinished : SolverClaim.PlanImproving;

    private bool IsRipe => solver.IsFinished || (best.Exists && slices >= RipeSlices);

    private bool HasGainedMuch => Real.Abs(weighedValue - best.Value) > image.Settings.MinSavingShare * AnswerSize;

    private double DemandShiftMw => Real.Abs(demand.Mw - solver.Problem.DemandMw);

    private bool HasStepped => hasPlantChanged || DemandShiftMw > demand.StepMw;

    /// <summary>Takes up the settings in force. It allocates, and so is no part of a cycle.</summary>
    public void Configure()
    {
        rule = ObjectiveRule.Parse(image.Fleet, image.Settings.Objective, image.Settings.EmissionPrice, out _) ?? rule;
        order = "command";
    }

    /// <summary>Starts again with a site's factors on the units' costs, which from now on stand for the settings'.</summary>
    public void Reprice(double[] costFactors)
    {
        siteFactors = costFactors;
        order ??= "plant";
    }

    public void BeginCycle()
    {
        hasPlantChanged |= image.HasChanged;
        HasGap &= !image.IsFirst;
        cyclesSinceWeighed++;
    }

    public override void RestartIfOutdated()
    {
        if (image.IsFirst || IsOrdered || (HasStepped && !hasDisplaced))
        {
            hasDisplaced = !image.IsFirst && !isWeighed;
            Restart(image.IsFirst ? "start" : order ?? (hasPlantChanged ? "plant" : "demand"), image.NowMs);
        }
        else if (IsRipe && !(best.Exists && (!isWeighed || (solver.IsFinished && best.Value != weighedValue))))
        {
            hasDisplaced = false;
            RestartIfDrifted();
        }
    }

    public override void Work(Allowance allowance)
    {
        double lastValue = best.Exists ? best.Value : Real.Huge;

        // Targets that have followed a step are a far better start than the last answer, repaired.
        if (slices == 0 && !image.IsFirst && stepAtMs != long.MaxValue && Real.Abs(keeper.Plan.DemandMw - solver.Problem.DemandMw) <= demand.StepMw)
        {
            solver.StartFrom(keeper.Plan.TargetMw, FoundBy);
        }

        // The first setpoints wait for a first answer, which may be all that can meet the demand.
        do
        {
            solver.Advance(allowance.Instructions);
        }
        while (image.IsFirst && !best.Exists && !solver.IsFinished);

        // An answer need not wait if no better one could be worth a move, or if a swarm has had ample time and found none.
        double share = image.Settings.MinSavingShare;
        bool isGoodEnough = solver.HasBound ? solver.IsWithin(share) : best.IsFeasible && allowance.IsAmple && lastValue - best.Value <= share * AnswerSize;
        slices = isGoodEnough && slices < RipeSlices ? RipeSlices : slices < SpentSlices ? slices + 1 : slices;
        FoundBy = FoundBy.Length == 0 && best.Exists ? best.FoundBy : FoundBy;
    }

    /// <param name="isNowInForce">True if the plan in force has the answer's pieces.</param>
    /// <param name="forgoneValue">How much dearer that plan is than the answer.</param>
    public void NoteWeighed(bool isNowInForce, double forgoneValue)
    {
        isWeighed = true;
        isInForce = isNowInForce;
        hasDisplaced = false;
        weighedValue = best.Value;
        cyclesSinceWeighed = 0;
        FoundBy = isInForce ? best.FoundBy : FoundBy;
        HasGap = solver.HasBound && best.IsFeasible;
        double value = best.Value + forgoneValue;
        Gap = HasGap ? Real.Max(0, value - solver.LowerBound) / Real.Max(Real.Abs(value), 1e-9) : 0;
    }

    /// <summary>The search starts again, warm, from the plan in force.</summary>
    protected override void OnSolverGained()
    {
        solver.StartFrom(keeper.Plan.TargetMw, FoundBy);
        isWeighed = true;
        order ??= hasPlantChanged ? "plant" : DemandShiftMw > 1e-6 ? "demand" : Cause;
    }

    private void RestartIfDrifted()
    {
        double toleranceMw = solver.IsFinished || slices >= SpentSlices ? 1e-6 : (DriftShare * demand.CapacityMw) + demand.BandMw;
        if (DemandShiftMw + Real.Abs(demand.PlannedReserveMw - solver.Problem.ReserveMw) > toleranceMw)
        {
            Restart("demand", long.MaxValue);
        }
        else if (windows.HaveMoved(toleranceMw))
        {
            Restart(Cause, long.MaxValue);
        }
    }

    private void Restart(string cause, long newStepAtMs)
    {
        DispatchProblem problem = solver.Problem;
        problem.DemandMw = demand.Mw;
        problem.ReserveMw = demand.PlannedReserveMw;
        if (IsOrdered || rule!.DependsOnDemand)
        {
            rule!.Fill(problem.Objective, demand.Mw, siteFactors ?? image.Settings.CostFactors);
        }

        windows.Pose();
        if (image.IsFirst)
        {
            solver.StartFrom(image.FromMw, best.FoundBy);
        }

        solver.Restart(warm: !image.IsFirst);
        Cause = cause;
        stepAtMs = newStepAtMs;
        order = null;
        hasPlantChanged = isWeighed = false;
        slices = 0;
    }
}
