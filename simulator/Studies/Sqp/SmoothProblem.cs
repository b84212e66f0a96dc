namespace Basepoint.Studies.Sqp;

/// <summary>Minimise f(x) within bounds, where each equality is 0 and each inequality is at most 0. The equalities come first.</summary>
/// <param name="low">Each variable's lower bound, which may be negative infinity.</param>
/// <param name="high">The upper bounds, none below the lower. The solver never evaluates outside the bounds.</param>
/// <param name="equalityCount">How many constraints must be 0.</param>
/// <param name="inequalityCount">How many must be at most 0.</param>
internal abstract class SmoothProblem(double[] low, double[] high, int equalityCount, int inequalityCount)
{
    public double[] Low { get; } = low;

    public double[] High { get; } = high;

    public int EqualityCount { get; } = equalityCount;

    public int ConstraintCount { get; } = equalityCount + inequalityCount;

    /// <summary>Fills in the constraints.</summary>
    /// <returns>The objective, or NaN where the problem is undefined, as when a power flow diverges. The solver then steps back.</returns>
    public abstract double Evaluate(double[] x, double[] constraints);

    /// <summary>Fills in the derivatives at x, which is always the point last evaluated. Both arrays arrive zeroed.</summary>
    /// <param name="x">The point.</param>
    /// <param name="gradient">Of the objective.</param>
    /// <param name="jacobian">One row for each constraint.</param>
    /// <returns>False to have them estimated by differences, at two evaluations for each variable.</returns>
    public virtual bool TryDifferentiate(double[] x, double[] gradient, double[][] jacobian) => false;

    /// <summary>How far a constraint's value is from being met.</summary>
    public double Miss(int constraint, double value) => constraint < EqualityCount ? Math.Abs(value) : Math.Max(value, 0);
}
