using Basepoint.Model;
using Basepoint.Solving;

namespace Basepoint.Studies.Commitment;

/// <summary>A choice of running units.</summary>
/// <param name="Problem">The question, which knows which outputs mean stopped.</param>
/// <param name="Dispatch">The outputs, with 0 for a stopped unit.</param>
/// <param name="AllRunningValue">The objective with every unit running; null if they cannot all run.</param>
/// <param name="SolveMs">The time for both.</param>
internal sealed record CommitResult(DispatchProblem Problem, DispatchResult Dispatch, double? AllRunningValue, double SolveMs)
{
    public string[] Running => Ids(unit => !IsStopped(unit));

    public string[] Stopped => Ids(IsStopped);

    /// <summary>The stopped units that need more than the interval to ramp from their initial output down to their minimum.</summary>
    public string[] SlowToStop => Ids(unit => IsStopped(unit) && Fleet.HasInitial[unit]
        && Fleet.InitialMw[unit] - (Fleet.RampDownMwPerH[unit] * Fleet.IntervalMinutes / 60) > Fleet.MinMw[unit] + DispatchProblem.ToleranceMw);

    /// <summary>The stopped units whose ramp reaches no allowed output within the interval.</summary>
    public string[] OutOfReach => Ids(unit => Problem.Role[unit] == UnitRole.Off);

    private Fleet Fleet => Problem.Fleet;

    private bool IsStopped(int unit) => Problem.IsStopped(unit, Dispatch.OutputMw(unit));

    private string[] Ids(Func<int, bool> isWanted) => [.. Fleet.Ids.Where((_, unit) => isWanted(unit))];
}
