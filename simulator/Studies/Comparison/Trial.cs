using Basepoint.Solving;

namespace Basepoint.Studies.Comparison;

/// <summary>One solver's run from one seed.</summary>
/// <param name="Seed">With the same options, <c>solve</c> repeats the run from it.</param>
/// <param name="Result">Its answer.</param>
/// <param name="History">The best value at each checkpoint; NaN while nothing is feasible. The last is the answer's.</param>
/// <param name="Ms">The time that it took, while other trials used the other cores.</param>
internal sealed record Trial(int Seed, DispatchResult Result, double[] History, double Ms)
{
    public bool IsFeasible => Result.Status != DispatchStatus.Unmet;
}
