using System.Numerics;

namespace Basepoint.Studies.Scheduling.Smooth;

/// <summary>A symmetric positive definite matrix that keeps each row from its first entry to the diagonal, and its Cholesky factor in the same place.</summary>
internal sealed class Skyline
{
    private readonly int[] firsts;

    /// <summary>Where each row's column 0 would be.</summary>
    private readonly int[] origins;
    private readonly double[] entries;

    public Skyline(int[] firsts)
    {
        (this.firsts, origins) = (firsts, new int[firsts.Length]);
        int size = 0;
        for (int row = 0; row < firsts.Length; row++)
        {
            origins[row] = size - firsts[row];
            size += row - firsts[row] + 1;
        }

        entries = new double[size];
    }

    /// <summary>The column must not be above the row.</summary>
    public ref double this[int row, int column] => ref entries[origins[row] + column];

    /// <summary>One whose entries all lie within so many places of the diagonal.</summary>
    public static Skyline Band(int size, int band) => new([.. Enumerable.Range(0, size).Select(row => Math.Max(0, row - band))]);

    public void Clear() => Array.Clear(entries);

    /// <summary>Leaves the inverse of each pivot on the diagonal. A row that depends on earlier ones gets 0 there, and so drops out.</summary>
    public void Factor()
    {
        for (int row = 0; row < firsts.Length; row++)
        {
            (int first, int origin) = (firsts[row], origins[row]);
            for (int column = first; column < row; column++)
            {
                int from = Math.Max(first, firsts[column]);
                entries[origin + column] = (entries[origin + column] - Dot(entries, origin + from, origins[column] + from, column - from)) * entries[origins[column] + column];
            }

            double pivot = entries[origin + row] - Dot(entries, origin + first, origin + first, row - first);
            entries[origin + row] = pivot > 1e-15 * entries[origin + row] ? 1 / Math.Sqrt(pivot) : 0;
        }
    }

    /// <summary>In place, once factored.</summary>
    public void Solve(double[] vector)
    {
        for (int row = 0; row < firsts.Length; row++)
        {
            double rest = vector[row];
            for (int column = firsts[row]; column < row; column++)
            {
                rest -= entries[origins[row] + column] * vector[column];
            }

            vector[row] = rest * entries[origins[row] + row];
        }

        for (int row = firsts.Length - 1; row >= 0; row--)
        {
            double solved = vector[row] *= entries[origins[row] + row];
            for (int column = firsts[row]; column < row; column++)
            {
                vector[column] -= entries[origins[row] + column] * solved;
            }
        }
    }

    private static double Dot(double[] all, int first, int second, int count)
    {
        (double total, int at) = (0, 0);
        if (count >= 4 * Vector<double>.Count)
        {
            Vector<double> totals = Vector<double>.Zero;
            for (; at + Vector<double>.Count <= count; at += Vector<double>.Count)
            {
                totals += new Vector<double>(all, first + at) * new Vector<double>(all, second + at);
            }

            total = Vector.Sum(totals);
        }

        for (; at < count; at++)
        {
            total += all[first + at] * all[second + at];
        }

        return total;
    }
}
