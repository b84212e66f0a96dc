using Basepoint.Solving;
using Basepoint.Studies.Planning;

namespace Basepoint.Tests.Planning.Rig;

/// <summary>The planner's answer for one tiny plant, held against every plan on whole numbers.</summary>
/// <param name="Result">The planner's.</param>
/// <param name="Cheapest">The exhaustive search's; null if it meets nothing.</param>
/// <param name="Lie">A claim of the planner's that is untrue; null if none is.</param>
/// <param name="Weakness">Where its plan is honest, but worse than the search's; null if it is not.</param>
internal sealed record Examination(PlanResult Result, double? Cheapest, string? Lie, string? Weakness)
{
    private const double Gap = 1e-3;

    public static Examination Of(PaperPlant plant)
    {
        (PlanResult result, var every) = (plant.Plan(Gap), new EveryPlan(plant));
        (Verdict verdict, bool endsCharged) = new PlanReferee(plant).Judge(result.OutputsMw);
        double? cheapest = every.Cheapest(), leastUnserved = result.Status == DispatchStatus.Unmet ? every.LeastUnservedMwh() : 0;
        bool isMet = result.Status != DispatchStatus.Unmet, admitsBreach = result.UnservedMw.Any(mw => mw < 0) || result.Notes.Any(note => note.Contains("breaks its ramp", StringComparison.Ordinal));
        double slack = 1e-4 + (1e-7 * Math.Abs(result.ObjectiveValue));
        string? lie = verdict.Fault is not null && (isMet || !admitsBreach) ? verdict.Fault
            : isMet != verdict.IsMet ? $"it is called {result.Status}"
            : Math.Abs(verdict.Value - result.ObjectiveValue) > slack ? $"it costs {verdict.Value}, not {result.ObjectiveValue}"
            : Math.Abs(verdict.UnservedMwh - result.UnservedMwh) > 1e-5 ? $"it leaves {verdict.UnservedMwh} MWh unserved"
            : !endsCharged && !result.Notes.Any(note => note.Contains("final charge", StringComparison.Ordinal)) ? "it misses the final charge in silence"
            : result.LowerBound > cheapest + slack ? $"its bound {result.LowerBound} is above a plan of {cheapest}"
            : result.IsUnmetProven && cheapest is not null ? "it is called unmet as a fact"
            : result.Status == DispatchStatus.Optimal && result.Gap > Gap ? "it is called optimal outside the gap"
            : null;
        string? weakness = cheapest is not null && !(isMet && endsCharged) ? "it misses what can be met"
            : result.ObjectiveValue > cheapest + (Gap * Math.Abs(cheapest ?? 0)) + slack ? $"it costs {result.ObjectiveValue}, above {cheapest}"
            : leastUnserved is not null && (verdict.Fault is not null || result.UnservedMwh > leastUnserved + 1e-4) ? $"{verdict.Fault}: {result.UnservedMwh} MWh unserved, not {leastUnserved}"
            : null;
        return new Examination(result, cheapest, lie, weakness);
    }
}
