namespace Basepoint.Studies.Sqp;

/// <summary>When <see cref="SqpSolver"/> stops.</summary>
internal sealed record SqpOptions
{
    /// <summary>The largest miss of any constraint that counts as met, in the constraint's own unit.</summary>
    public double FeasibilityTolerance { get; init; } = 1e-8;

    /// <summary>It has converged when a step promises less than this share of the objective.</summary>
    public double OptimalityTolerance { get; init; } = 1e-11;

    /// <summary>Scales the first guess of the curvature. BFGS soon mends a guess that is too low, but takes many steps over one too high.</summary>
    public double CurvatureShare { get; init; } = 1;

    public int MaxIterations { get; init; } = 1000;

    /// <summary>Never passed, once the start is evaluated. A call for analytic derivatives counts as one.</summary>
    public long MaxEvaluations { get; init; } = long.MaxValue;

    /// <summary>Asked before each iteration, for a time limit or a user who gives up.</summary>
    public Func<bool>? ShouldStop { get; init; }
}
