namespace Basepoint.Studies.Sqp;

/// <summary>An estimate of the Lagrangian's Hessian by BFGS, damped after Powell (1978) so that it stays positive definite.</summary>
/// <param name="size">The number of variables.</param>
/// <param name="initial">The diagonal that it starts from.</param>
internal sealed class Curvature(int size, double initial)
{
    private double[][] matrix = Diagonal(size, initial);

    /// <summary>True while it has learnt nothing.</summary>
    public bool IsFresh { get; private set; } = true;

    public double Initial => initial;

    public void Forget() => (matrix, IsFresh) = (Diagonal(size, initial), true);

    /// <summary>As <see cref="QuadraticProgram"/> takes it. An estimate that rounding has spoilt starts again.</summary>
    public double[][] InverseFactor()
    {
        if (Dense.InverseCholesky(matrix) is { } factor)
        {
            return factor;
        }

        Forget();
        return Diagonal(size, 1 / Math.Sqrt(initial));
    }

    /// <param name="step">How the point moved.</param>
    /// <param name="change">How the Lagrangian's gradient changed. It is overwritten.</param>
    public void Learn(double[] step, double[] change)
    {
        double[] expected = [.. matrix.Select(row => Dense.Dot(row, step))];
        double expectedBend = Dense.Dot(step, expected);
        double bend = Dense.Dot(step, change);
        if (!(expectedBend > 0))
        {
            return;
        }

        if (bend < 0.2 * expectedBend)
        {
            double trust = 0.8 * expectedBend / (expectedBend - bend);
            for (int axis = 0; axis < size; axis++)
            {
                change[axis] = (trust * change[axis]) + ((1 - trust) * expected[axis]);
            }

            bend = 0.2 * expectedBend;
        }

        for (int row = 0; row < size; row++)
        {
            Dense.AddScaled(matrix[row], change[row] / bend, change);
            Dense.AddScaled(matrix[row], -expected[row] / expectedBend, expected);
        }

        IsFresh = false;
    }

    private static double[][] Diagonal(int size, double value)
    {
        double[][] made = Dense.Zeros(size, size);
        for (int axis = 0; axis < size; axis++)
        {
            made[axis][axis] = value;
        }

        return made;
    }
}
