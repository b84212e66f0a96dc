using Basepoint.Solving;

namespace Basepoint.Studies.Scheduling;

/// <summary>The dispatch of one interval. Its outputs are never written to, so schedules can share it.</summary>
/// <param name="OutputsMw">In file order.</param>
/// <param name="Value">The objective, per hour.</param>
/// <param name="MissMw">The imbalance and the missing reserve; exactly 0 when both are met.</param>
internal sealed record Step(double[] OutputsMw, double Value, double MissMw)
{
    public static double Miss(double mw) => Math.Abs(mw) > DispatchProblem.ToleranceMw ? Math.Abs(mw) : 0;

    /// <summary>How many intervals are met before the first that is not.</summary>
    public static int CountMet(Step[] steps) => Array.FindIndex(steps, step => step.MissMw > 0) is >= 0 and var first ? first : steps.Length;
}
