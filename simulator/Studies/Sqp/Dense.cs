namespace Basepoint.Studies.Sqp;

/// <summary>The little linear algebra that the solver needs. Plain loops give the same rounding on every processor, so a seed repeats.</summary>
internal static class Dense
{
    public static double[][] Zeros(int rows, int columns) => [.. Enumerable.Range(0, rows).Select(_ => new double[columns])];

    /// <summary>Over the length of the first.</summary>
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double sum = 0;
        for (int at = 0; at < left.Length; at++)
        {
            sum += left[at] * right[at];
        }

        return sum;
    }

    public static void AddScaled(double[] target, double factor, ReadOnlySpan<double> source)
    {
        for (int at = 0; at < source.Length; at++)
        {
            target[at] += factor * source[at];
        }
    }

    /// <summary>The rows of L⁻¹, where L·Lᵀ is the matrix; null unless it is safely positive definite.</summary>
    public static double[][]? InverseCholesky(double[][] matrix)
    {
        int size = matrix.Length;
        double[][] factor = Zeros(size, size);
        double[][] inverse = Zeros(size, size);
        for (int row = 0; row < size; row++)
        {
            double[] made = factor[row];
            for (int column = 0; column < row; column++)
            {
                made[column] = (matrix[row][column] - Dot(made.AsSpan(0, column), factor[column])) / factor[column][column];
            }

            double pivot = matrix[row][row] - Dot(made.AsSpan(0, row), made);
            if (!(pivot > 1e-13 * matrix[row][row] && double.IsFinite(pivot)))
            {
                return null;
            }

            made[row] = Math.Sqrt(pivot);
            inverse[row][row] = 1 / made[row];
            for (int above = 0; above < row; above++)
            {
                AddScaled(inverse[row], -made[above] / made[row], inverse[above].AsSpan(0, above + 1));
            }
        }

        return inverse;
    }
}
