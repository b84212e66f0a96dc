using Basepoint.Studies.Sqp;

namespace Basepoint.Tests.Studies;

public class SqpSolverTests
{
    private const double Free = double.PositiveInfinity;

    /// <summary>Numbered as in Hock and Schittkowski's collection, each with its usual start and its minimum.</summary>
    private static readonly Dictionary<string, (Formulas Problem, double[] Start, double Minimum)> Standard = new()
    {
        ["1"] = (new([-Free, -1.5], [Free, Free], 0, x => [(100 * Sq(x[1] - Sq(x[0]))) + Sq(1 - x[0])]), [-2, 1], 0),
        ["6"] = (Unbounded(2, 1, x => [Sq(1 - x[0]), 10 * (x[1] - Sq(x[0]))]), [-1.2, 1], 0),
        ["7"] = (Unbounded(2, 1, x => [Math.Log(1 + Sq(x[0])) - x[1], Sq(1 + Sq(x[0])) + Sq(x[1]) - 4]), [2, 2], -Math.Sqrt(3)),
        ["10"] = (Unbounded(2, 0, x => [x[0] - x[1], (3 * Sq(x[0])) - (2 * x[0] * x[1]) + Sq(x[1]) - 1]), [-10, 10], -1),
        ["14"] = (Unbounded(2, 1, x => [Sq(x[0] - 2) + Sq(x[1] - 1), x[0] - (2 * x[1]) + 1, (Sq(x[0]) / 4) + Sq(x[1]) - 1]), [2, 2], 9 - (2.875 * Math.Sqrt(7))),
        ["39"] = (Unbounded(4, 2, x => [-x[0], x[1] - (x[0] * Sq(x[0])) - Sq(x[2]), Sq(x[0]) - x[1] - Sq(x[3])]), [2, 2, 2, 2], -1),
        ["61, whose first linearisation is inconsistent"] = (
            Unbounded(3, 2, x =>
                [(4 * Sq(x[0])) + (2 * Sq(x[1])) + (2 * Sq(x[2])) - (33 * x[0]) + (16 * x[1]) - (24 * x[2]), (3 * x[0]) - (2 * Sq(x[1])) - 7, (4 * x[0]) - Sq(x[2]) - 11]),
            [0, 0, 0], -143.6461422),
        ["71"] = (
            new([1, 1, 1, 1], [5, 5, 5, 5], 1, x => [(x[0] * x[3] * (x[0] + x[1] + x[2])) + x[2], x.Sum(Sq) - 40, 25 - (x[0] * x[1] * x[2] * x[3])]),
            [1, 5, 5, 1], 17.0140173),
        ["78"] = (
            Unbounded(5, 3, x => [x.Aggregate((a, b) => a * b), x.Sum(Sq) - 10, (x[1] * x[2]) - (5 * x[3] * x[4]), (x[0] * Sq(x[0])) + (x[1] * Sq(x[1])) + 1]),
            [-2, 1.5, 2, -1, -1], -2.91970041),
        ["106, badly scaled"] = (
            new([100, 1000, 1000, 10, 10, 10, 10, 10], [1e4, 1e4, 1e4, 1000, 1000, 1000, 1000, 1000], 0, x =>
            [
                x[0] + x[1] + x[2], (0.0025 * (x[3] + x[5])) - 1, (0.0025 * (x[4] + x[6] - x[3])) - 1, (0.01 * (x[7] - x[4])) - 1,
                (833.33252 * x[3]) + (100 * x[0]) - (x[0] * x[5]) - 83333.333, (1250 * (x[4] - x[3])) + (x[1] * (x[3] - x[6])), 1250000 + (x[2] * (x[4] - x[7])) - (2500 * x[4]),
            ]),
            [5000, 5000, 5000, 200, 350, 150, 225, 425], 7049.24802),
        ["Maratos"] = (Unbounded(2, 1, x => [(2 * (x.Sum(Sq) - 1)) - x[0], x.Sum(Sq) - 1]), [Math.Cos(0.5), Math.Sin(0.5)], -1),
        ["the same equality twice"] = (Unbounded(2, 2, x => [x.Sum(Sq), x[0] + x[1] - 2, (3 * x[0]) + (3 * x[1]) - 6]), [5, -7], 2),
        ["linear, with a fixed variable"] = (new([0, 0, 3], [9, 9, 3], 0, x => [-x[0] - (2 * x[1]), x.Sum() - 7, x[1] - x[0]]), [0, 0, 0], -6),
        ["undefined beyond the first step"] = (Unbounded(1, 0, x => [(20 * x[0]) - Math.Log(x[0])]), [0.9], 1 + Math.Log(20)),
        ["a constraint without slope at the start"] = (new([-3, -3], [3, 3], 0, x => [Sq(x[0] - 0.5) + Sq(x[1]), 1 - x.Sum(Sq)]), [0, 0], 0.25),
    };

    public static TheoryData<string, double> Runs => Standard.Keys.Aggregate(new TheoryData<string, double>(), (runs, name) =>
    {
        runs.Add(name, 1);
        runs.Add(name, 1e5);
        runs.Add(name, 1e-4);
        return runs;
    });

    [Theory]
    [MemberData(nameof(Runs))]
    public void Solve_StandardProblemInAnyUnit_ReachesItsMinimum(string name, double unit)
    {
        (Formulas problem, double[] start, double minimum) = Standard[name];
        SqpResult result = SqpSolver.Solve(problem.Times(unit), start);
        Assert.InRange(result.Violation, 0, 1e-8);
        Assert.Equal(minimum, result.Value / unit, 1e-6 * Math.Max(1, Math.Abs(minimum)));
        Assert.Equal(SqpStatus.Converged, result.Status);
    }

    [Fact]
    public void Solve_ContradictoryConstraints_SaysSoAndMeetsTheRest()
    {
        SqpResult result = SqpSolver.Solve(new Formulas([-5, -5], [5, 5], 1, x => [x.Sum(Sq), x[1] - 2, Sq(x[0]) + 1]), [3, 0]);
        Assert.Equal(SqpStatus.Stalled, result.Status);
        Assert.Equal(1, result.Violation, 1e-3);
        Assert.Equal(2, result.X[1], 1e-3);
    }

    [Fact]
    public void Solve_UndefinedStart_SaysSo() => Assert.Equal(SqpStatus.Undefined, SqpSolver.Solve(Unbounded(1, 0, x => [Math.Log(x[0])]), [-1]).Status);

    [Fact]
    public void Solve_Limits_AreKept()
    {
        (Formulas problem, double[] start, _) = Standard["1"];
        SqpResult spent = SqpSolver.Solve(problem, start, new SqpOptions { MaxEvaluations = 23 });
        SqpResult stopped = SqpSolver.Solve(problem, start, new SqpOptions { ShouldStop = () => true });
        Assert.Equal((SqpStatus.Stopped, SqpStatus.Stopped, 0), (spent.Status, stopped.Status, stopped.Iterations));
        Assert.InRange(spent.Evaluations, 19, 23);
    }

    /// <summary>The problem is convex, so the first-order conditions, which the test works out itself, prove the minimum.</summary>
    [Theory]
    [InlineData(10, 40)]
    [InlineData(110, 500)]
    public void Solve_HundredsOfCurvedInequalities_MeetsTheOptimalityConditions(int size, int count)
    {
        var problem = new Balls(size, count);
        SqpResult result = SqpSolver.Solve(problem, [.. Enumerable.Repeat(2.0, size)]);
        double[] constraints = new double[count];
        double[] gradient = new double[size];
        double[][] jacobian = Dense.Zeros(count, size);
        problem.Evaluate(result.X, constraints);
        problem.TryDifferentiate(result.X, gradient, jacobian);

        Assert.Equal(SqpStatus.Converged, result.Status);
        Assert.InRange(constraints.Max(), -1e-8, 1e-8);
        Assert.All(constraints.Zip(result.Multipliers), pair => Assert.True(pair.Second >= 0 && Math.Abs(pair.First * pair.Second) < 1e-6));
        Assert.All(gradient.Index(), slope => Assert.Equal(-slope.Item, jacobian.Zip(result.Multipliers).Sum(row => row.First[slope.Index] * row.Second), 1e-3));
    }

    private static double Sq(double x) => x * x;

    private static Formulas Unbounded(int size, int equalityCount, Func<double[], double[]> values) =>
        new([.. Enumerable.Repeat(-Free, size)], [.. Enumerable.Repeat(Free, size)], equalityCount, values);

    /// <summary>One function gives the objective and then the constraints. It fails the test if it is asked outside the bounds.</summary>
    private sealed class Formulas(double[] low, double[] high, int equalityCount, Func<double[], double[]> values)
        : SmoothProblem(low, high, equalityCount, values(low).Length - 1 - equalityCount)
    {
        public Formulas Times(double unit) => new(Low, High, EqualityCount, x => [unit * values(x)[0], .. values(x)[1..]]);

        public override double Evaluate(double[] x, double[] constraints)
        {
            Assert.All(x.Index(), axis => Assert.InRange(axis.Item, Low[axis.Index], High[axis.Index]));
            double[] all = values(x);
            all.AsSpan(1).CopyTo(constraints);
            return all[0];
        }
    }

    /// <summary>A stretched bowl whose bottom lies outside many balls, all of which hold the origin.</summary>
    private sealed class Balls(int size, int count) : SmoothProblem([.. Enumerable.Repeat(-3.0, size)], [.. Enumerable.Repeat(3.0, size)], 0, count)
    {
        private readonly double[][] centres = Centres(size, count);

        public override double Evaluate(double[] x, double[] constraints)
        {
            for (int ball = 0; ball < constraints.Length; ball++)
            {
                constraints[ball] = Dense.Dot(x, x) - (2 * Dense.Dot(x, centres[ball])) - 1;
            }

            return x.Select((value, axis) => (1 + (axis % 10)) * Sq(value - 1)).Sum();
        }

        public override bool TryDifferentiate(double[] x, double[] gradient, double[][] jacobian)
        {
            for (int axis = 0; axis < x.Length; axis++)
            {
                gradient[axis] = 2 * (1 + (axis % 10)) * (x[axis] - 1);
                for (int ball = 0; ball < jacobian.Length; ball++)
                {
                    jacobian[ball][axis] = 2 * (x[axis] - centres[ball][axis]);
                }
            }

            return true;
        }

        private static double[][] Centres(int size, int count)
        {
            var random = new Random(5);
            return [.. Dense.Zeros(count, size).Select(centre => centre.Select(_ => 4 * (random.NextDouble() - 0.5)).ToArray())];
        }
    }
}
