using Basepoint.Studies.Sqp;

namespace Basepoint.Tests.Studies;

public class QuadraticProgramTests
{
    /// <summary>Small whole coefficients, and many constraints through one point, make repeated and degenerate rows common.</summary>
    [Fact]
    public void TrySolve_GeneratedDegenerateProblems_MeetsTheOptimalityConditions()
    {
        for (int seed = 0; seed < 2000; seed++)
        {
            var random = new Random(seed);
            int size = random.Next(1, 7);
            double[] Vector() => [.. new int[size].Select(_ => (double)random.Next(-2, 3))];
            double[][] root = [.. new int[size].Select(_ => Vector())];
            double[][] hessian = [.. root.Select((row, i) => root.Select((column, j) => Dense.Dot(row, column) + (i == j ? 0.01 : 0)).ToArray())];
            double[][] rows = [.. new int[random.Next(15)].Select(_ => Vector())];
            (double[] gradient, double[] inside, int equalities) = (Vector(), Vector(), Math.Min(rows.Length, random.Next(4)));
            double[] offsets = [.. rows.Select((row, index) => -Dense.Dot(row, inside) - (index < equalities ? 0 : random.Next(2)))];

            var program = new QuadraticProgram(Dense.InverseCholesky(hessian)!, gradient, rows, offsets, equalities);

            Assert.True(program.TrySolve(), $"seed {seed}");
            double[] residual = [.. hessian.Select((row, axis) => Dense.Dot(row, program.X) + gradient[axis])];
            foreach ((int index, double[] row) in rows.Index())
            {
                (double value, double multiplier) = (Dense.Dot(row, program.X) + offsets[index], program.Multipliers[index]);
                Dense.AddScaled(residual, multiplier, row);
                Assert.True(Math.Abs(value) < 1e-7 ? index < equalities || multiplier > -1e-7 : index >= equalities && value < 0 && multiplier == 0, $"seed {seed}");
            }

            Assert.True(residual.All(slope => Math.Abs(slope) < 1e-6), $"seed {seed}");
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void TrySolve_ContradictoryRows_IsFalse(int equalities) =>
        Assert.False(new QuadraticProgram([[1, 0], [0, 1]], [0, 0], [[1, 1], [-1, -1]], [1, 1], equalities).TrySolve());
}
