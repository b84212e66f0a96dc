namespace Basepoint.Studies.Sqp;

/// <summary>A scaled step, with a multiplier for each of the problem's constraints.</summary>
internal sealed record SqpStep(double[] Direction, double[] Multipliers, bool IsRelaxed);

/// <summary>The quadratic model of a problem at one point.</summary>
internal sealed class Subproblem
{
    /// <summary>What it costs to leave a constraint wholly unmet, against a step across one variable's whole range.</summary>
    private const double RelaxationWeight = 1e6;

    private readonly SmoothProblem problem;
    private readonly Slopes slopes;
    private readonly double[][] inverseFactor;
    private readonly double relaxationCurvature;
    private readonly List<(double[] Row, double Offset)> bounds = [];

    public Subproblem(SmoothProblem problem, double[] x, double[] scales, Slopes slopes, Curvature curvature)
    {
        this.problem = problem;
        this.slopes = slopes;
        inverseFactor = curvature.InverseFactor();
        relaxationCurvature = RelaxationWeight * Math.Max(curvature.Initial, slopes.Gradient.Sum(Math.Abs));
        for (int axis = 0; axis < x.Length; axis++)
        {
            bounds.AddRange(Within(axis, (problem.Low[axis] - x[axis]) / scales[axis], (problem.High[axis] - x[axis]) / scales[axis]));
        }
    }

    /// <summary>The step that meets the constraints, linearised with these values; null if they contradict each other.</summary>
    public SqpStep? Solve(double[] values) => Solve(inverseFactor, slopes.Jacobian, values, bounds);

    /// <summary>
    /// The step when each broken constraint may keep a share of its miss, from none to all, at a high price. Standing still is then
    /// allowed, so there is always an answer. No variable moves further than the reach.
    /// </summary>
    public SqpStep? SolveRelaxed(double[] values, double reach)
    {
        List<double[]> factor = [.. inverseFactor];
        List<(double[] Row, double Offset)> limits = [.. bounds, .. Enumerable.Range(0, factor.Count).SelectMany(axis => Within(axis, -reach, reach))];
        double[][] jacobian = [.. slopes.Jacobian];
        foreach (int broken in Enumerable.Range(0, values.Length).Where(index => problem.Miss(index, values[index]) > 0))
        {
            int share = factor.Count;
            factor.Add(UnitRow(share, 1 / Math.Sqrt(relaxationCurvature)));
            limits.AddRange(Within(share, 0, 1));
            jacobian[broken] = UnitRow(share, -values[broken]);
            slopes.Jacobian[broken].CopyTo(jacobian[broken], 0);
        }

        return Solve([.. factor.Select(row => Padded(row, factor.Count))], jacobian, values, limits) is { } step ? step with { IsRelaxed = true } : null;
    }

    private static double[] Padded(double[] row, int length) => [.. row, .. new double[length - row.Length]];

    private static double[] UnitRow(int axis, double value) => [.. new double[axis], value];

    private static IEnumerable<(double[] Row, double Offset)> Within(int axis, double low, double high) =>
        new (double[] Row, double Offset)[] { (UnitRow(axis, -1), low), (UnitRow(axis, 1), -high) }.Where(bound => double.IsFinite(bound.Offset));

    private SqpStep? Solve(double[][] factor, double[][] jacobian, double[] values, List<(double[] Row, double Offset)> limits)
    {
        var program = new QuadraticProgram(
            factor,
            Padded(slopes.Gradient, factor.Length),
            [.. jacobian, .. limits.Select(limit => limit.Row)],
            [.. values, .. limits.Select(limit => limit.Offset)],
            problem.EqualityCount);
        return program.TrySolve() ? new SqpStep(program.X[..slopes.Gradient.Length], program.Multipliers[..values.Length], IsRelaxed: false) : null;
    }
}
