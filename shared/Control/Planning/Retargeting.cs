using Basepoint.Control.Inputs;
using Basepoint.Control.Jobs;
using Basepoint.Numerics;

namespace Basepoint.Control.Planning;

/// <summary>The job that brings the targets of the plan in force up to this cycle.</summary>
internal sealed class Retargeting(PlantImage image, DemandEstimate demand, PlanKeeper keeper, PlanSearch search) : LeadingJob
{
    public override bool IsDue => keeper.NeedsTargets || search.IsOrdered || Real.Abs(demand.Mw - keeper.Plan.DemandMw) > demand.StepMw;

    public override bool IsUnfinished => keeper.Plan.IsRough;

    public override void Work(Allowance allowance) => keeper.Retarget(allowance.IsAmple || image.IsFirst ? TargetFinder.AmpleRounds : 1);
}
