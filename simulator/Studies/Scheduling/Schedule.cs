using Basepoint.Solving;

namespace Basepoint.Studies.Scheduling;

/// <summary>The dispatch of a whole profile. Values are totals over its duration.</summary>
/// <param name="Problem">What was asked.</param>
/// <param name="Steps">One for each interval, always within the ramps and outside the zones.</param>
/// <param name="Status">Optimal only when proven.</param>
/// <param name="LowerBound">No schedule that meets the profile is better; null if it is unmet.</param>
/// <param name="Unmet">The first interval that is missed; null if none is.</param>
internal sealed record Schedule(ScheduleProblem Problem, Step[] Steps, DispatchStatus Status, double? LowerBound, UnmetInterval? Unmet)
{
    public double ObjectiveValue => Steps.Sum(step => step.Value) * Problem.Hours;

    public double? Gap => LowerBound is { } bound ? (ObjectiveValue - bound) / Math.Max(double.Epsilon, Math.Max(Math.Abs(ObjectiveValue), Math.Abs(bound))) : null;

    /// <summary>The total of a rate per hour.</summary>
    public double Total(Func<double[], double> rate) => Steps.Sum(step => rate(step.OutputsMw)) * Problem.Hours;
}

/// <summary>The end of the longest run of intervals that could be met.</summary>
/// <param name="Index">From 0.</param>
/// <param name="Reason">One of capacity, minimum, ramp, zone and reserve.</param>
/// <param name="IsProven">True if no schedule meets it along with those before; false if none was found.</param>
internal sealed record UnmetInterval(int Index, string Reason, bool IsProven);
