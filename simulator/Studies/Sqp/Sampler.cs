namespace Basepoint.Studies.Sqp;

/// <summary>A point with its objective and constraints.</summary>
internal sealed record Sample(double[] X, double Value, double[] Constraints, double Violation)
{
    public bool IsDefined => double.IsFinite(Value) && double.IsFinite(Violation);
}

/// <summary>First derivatives, each variable measured in its <see cref="Sampler.Scales"/>.</summary>
internal sealed record Slopes(double[] Gradient, double[][] Jacobian);

/// <summary>Evaluates and differentiates a problem within its bounds, and counts the work.</summary>
internal sealed class Sampler(SmoothProblem problem, double[] start, long maxEvaluations)
{
    /// <summary>Near the cube root of the rounding error, which suits a second-order difference.</summary>
    private const double DifferenceShare = 6e-6;

    /// <summary>Each variable's typical size: its range, unless that is empty or far wider than the start suggests.</summary>
    public double[] Scales { get; } = [.. start.Select((x, axis) => ScaleOf(Math.Clamp(x, problem.Low[axis], problem.High[axis]), problem.High[axis] - problem.Low[axis]))];

    public long Evaluations { get; private set; }

    /// <summary>True once work was refused for want of evaluations.</summary>
    public bool IsSpent { get; private set; }

    public bool CanAfford(int evaluations) => !(IsSpent |= maxEvaluations - Evaluations < evaluations);

    public Sample At(double[] point)
    {
        double[] x = [.. point.Select((value, axis) => Math.Clamp(value, problem.Low[axis], problem.High[axis]))];
        double[] constraints = new double[problem.ConstraintCount];
        double value = problem.Evaluate(x, constraints);
        Evaluations++;
        return new Sample(x, value, constraints, constraints.Select((constraint, index) => problem.Miss(index, constraint)).Aggregate(0.0, Math.Max));
    }

    /// <summary>The point that a share of a scaled step leads to.</summary>
    public Sample Along(Sample from, double[] step, double share) => At([.. from.X.Select((x, axis) => x + (share * step[axis] * Scales[axis]))]);

    /// <returns>Null if they are undefined, or cannot be afforded.</returns>
    public Slopes? Differentiate(Sample at)
    {
        var slopes = new Slopes(new double[Scales.Length], Dense.Zeros(problem.ConstraintCount, Scales.Length));
        if (CanAfford(1) && problem.TryDifferentiate(at.X, slopes.Gradient, slopes.Jacobian))
        {
            Evaluations++;
        }
        else if (!CanAfford(2 * Scales.Length) || !Enumerable.Range(0, Scales.Length).All(axis => TryDifference(at, axis, slopes)))
        {
            return null;
        }

        double[][] rows = [slopes.Gradient, .. slopes.Jacobian];
        foreach (double[] row in rows)
        {
            for (int axis = 0; axis < row.Length; axis++)
            {
                row[axis] *= Scales[axis];
            }
        }

        return rows.All(row => row.All(double.IsFinite)) ? slopes : null;
    }

    private static double ScaleOf(double x, double range) => range > 0 && range < 1e3 * Math.Max(1, Math.Abs(x)) ? range : Math.Max(1, Math.Abs(x));

    // The slope of the parabola through the point and two neighbours: one on each side, or both on the side that a bound leaves.
    private bool TryDifference(Sample at, int axis, Slopes slopes)
    {
        double x = at.X[axis];
        double range = problem.High[axis] - problem.Low[axis];
        double h = Math.Min(Math.Max(DifferenceShare * Scales[axis], 1e-8 * Math.Abs(x)), range / 4);
        if (h <= 1e-14 * Math.Abs(x))
        {
            return true;
        }

        (double a, double b) = x - h < problem.Low[axis] ? (h, 2 * h) : x + h > problem.High[axis] ? (-h, -2 * h) : (h, -h);
        (Sample first, Sample second) = (Shifted(at, axis, a), Shifted(at, axis, b));
        (double firstWeight, double secondWeight) = (b / (a * (b - a)), a / (b * (a - b)));

        // At the edge of where the problem is defined, one neighbour must do.
        if (!first.IsDefined)
        {
            (first, firstWeight, secondWeight) = (at, 0, 1 / b);
        }
        else if (!second.IsDefined)
        {
            (second, firstWeight, secondWeight) = (at, 1 / a, 0);
        }

        slopes.Gradient[axis] = (firstWeight * (first.Value - at.Value)) + (secondWeight * (second.Value - at.Value));
        for (int row = 0; row < at.Constraints.Length; row++)
        {
            slopes.Jacobian[row][axis] = (firstWeight * (first.Constraints[row] - at.Constraints[row])) + (secondWeight * (second.Constraints[row] - at.Constraints[row]));
        }

        return second.IsDefined;
    }

    private Sample Shifted(Sample at, int axis, double by)
    {
        double[] x = [.. at.X];
        x[axis] += by;
        return At(x);
    }
}
