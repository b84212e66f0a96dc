namespace Basepoint.Studies.Sqp;

internal enum SqpStatus
{
    /// <summary>Feasible, and the first-order conditions hold. That proves nothing about other minima.</summary>
    Converged,

    /// <summary>No step made progress. If the point is not feasible, the constraints may contradict each other.</summary>
    Stalled,

    /// <summary>A limit of the options ended the search.</summary>
    Stopped,

    /// <summary>The problem is undefined at the start, or its derivatives are at a later point.</summary>
    Undefined,
}

/// <summary>The best feasible point that was reached or, if there was none, the least infeasible.</summary>
/// <param name="Status">Why the search ended.</param>
/// <param name="X">The point, always within the bounds.</param>
/// <param name="Value">Its objective.</param>
/// <param name="Violation">Its largest miss of a constraint.</param>
/// <param name="Multipliers">Of the last subproblem, for the Lagrangian f + Σ multiplier · constraint.</param>
/// <param name="Iterations">The subproblems solved.</param>
/// <param name="Evaluations">Those for differences included.</param>
internal sealed record SqpResult(SqpStatus Status, double[] X, double Value, double Violation, double[] Multipliers, int Iterations, long Evaluations);
