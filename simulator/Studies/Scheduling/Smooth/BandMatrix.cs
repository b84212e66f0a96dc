namespace Basepoint.Studies.Scheduling.Smooth;

/// <summary>A positive definite matrix whose entries lie near the diagonal. Time and memory grow in proportion to its size.</summary>
internal sealed class BandMatrix(int size, int band)
{
    private readonly double[] entries = new double[size * (band + 1)];

    /// <summary>The column must not be above the row.</summary>
    public ref double this[int row, int column] => ref entries[((row + 1) * band) + column];

    public void Clear() => Array.Clear(entries);

    /// <summary>Cholesky's factor, in place. A pivot that rounding has eaten is raised, which only shortens the step.</summary>
    public void Factor()
    {
        for (int row = 0; row < size; row++)
        {
            int first = Math.Max(0, row - band);
            for (int column = first; column < row; column++)
            {
                this[row, column] = (this[row, column] - Dot(Part(row, first, column), Part(column, first, column))) / this[column, column];
            }

            double pivot = this[row, row] - Dot(Part(row, first, row), Part(row, first, row));
            this[row, row] = Math.Sqrt(Math.Max(Math.Abs(pivot), (1e-15 * Math.Abs(this[row, row])) + 1e-30));
        }
    }

    /// <summary>Replaces the right-hand side by the solution.</summary>
    public void Solve(double[] vector)
    {
        for (int row = 0; row < size; row++)
        {
            int first = Math.Max(0, row - band);
            vector[row] = (vector[row] - Dot(Part(row, first, row), vector.AsSpan(first, row - first))) / this[row, row];
        }

        for (int row = size - 1; row >= 0; row--)
        {
            vector[row] /= this[row, row];
            for (int column = Math.Max(0, row - band); column < row; column++)
            {
                vector[column] -= this[row, column] * vector[row];
            }
        }
    }

    private static double Dot(ReadOnlySpan<double> one, ReadOnlySpan<double> other)
    {
        // Two sums, so that one need not wait for the other.
        (double even, double odd) = (0, 0);
        int at = 0;
        for (; at + 1 < one.Length; at += 2)
        {
            even += one[at] * other[at];
            odd += one[at + 1] * other[at + 1];
        }

        return even + odd + (at < one.Length ? one[at] * other[at] : 0);
    }

    private Span<double> Part(int row, int from, int to) => entries.AsSpan(((row + 1) * band) + from, to - from);
}
