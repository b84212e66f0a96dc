using Basepoint.Numerics;

namespace Basepoint.Model;

/// <summary>Kron's loss formula, P·B·P + B0·P + B00. B is the symmetric part of the case's matrix, which gives the same loss as the matrix itself.</summary>
internal sealed class Losses
{
    /// <summary>B up to its diagonal, row by row, in 1/MW. The other half would only repeat it.</summary>
    public readonly double[] Triangle;

    /// <summary>One factor for each unit.</summary>
    public readonly double[] B0;

    /// <summary>The constant, in MW.</summary>
    public readonly double B00;

    /// <summary>Each row's sum of |B|, which bounds the loss's curvature.</summary>
    public readonly double[] RowSize;

    public Losses(double[] triangle, double[] b0, double b00)
    {
        Triangle = triangle;
        B0 = b0;
        B00 = b00;
        double[] sizes = RowSize = new double[b0.Length];
        for (int row = 0, at = 0; row < sizes.Length; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                double entry = triangle[at++];
                entry = entry < 0 ? -entry : entry;
                sizes[row] += entry;
                sizes[column] += column < row ? entry : 0;
            }
        }
    }

    public static double[] NewTriangle(int unitCount) => new double[unitCount * (unitCount + 1) / 2];

    /// <summary>Where an entry of B, or its mirror image, is in a triangle.</summary>
    public static int IndexOf(int row, int column) => row > column ? (row * (row + 1) / 2) + column : (column * (column + 1) / 2) + row;

    public double B(int row, int column) => Triangle[IndexOf(row, column)];

    public double Diagonal(int unit) => Triangle[unit * (unit + 3) / 2];

    public double TotalMw(double[] outputsMw)
    {
        double[] triangle = Triangle;
        int count = B0.Length;
        double totalMw = B00;
        for (int row = 0, at = 0; row < count; at += ++row)
        {
            double sum = 0;
            for (int column = 0; column < row; column++)
            {
                sum += triangle[at + column] * outputsMw[column];
            }

            totalMw += outputsMw[row] * (sum + sum + (triangle[at + row] * outputsMw[row]) + B0[row]);
        }

        return totalMw;
    }

    /// <summary>The loss, and in <paramref name="slopes"/> the MW lost by one more MW from each unit.</summary>
    public double Linearise(double[] outputsMw, double[] slopes)
    {
        // The slopes first gather B·P, to which an entry off the diagonal adds in its row and in its column.
        double[] triangle = Triangle;
        int count = B0.Length;
        for (int row = 0, at = 0; row < count; at += ++row)
        {
            double outputMw = outputsMw[row];
            double sum = 0;
            for (int column = 0; column < row; column++)
            {
                double entry = triangle[at + column];
                sum += entry * outputsMw[column];
                slopes[column] += entry * outputMw;
            }

            slopes[row] = sum + (triangle[at + row] * outputMw);
        }

        double totalMw = B00;
        for (int row = 0; row < count; row++)
        {
            double linear = slopes[row] + B0[row];
            slopes[row] += linear;
            totalMw += outputsMw[row] * linear;
        }

        return totalMw;
    }

    /// <summary>The MW lost by one more MW from one unit.</summary>
    public double Slope(double[] outputsMw, int unit)
    {
        double[] triangle = Triangle;
        double sum = 0;
        int at = unit * (unit + 1) / 2;
        int other = 0;
        for (; other < unit; other++)
        {
            sum += triangle[at + other] * outputsMw[other];
        }

        for (at += unit; other < outputsMw.Length; at += ++other)
        {
            sum += triangle[at] * outputsMw[other];
        }

        return sum + sum + B0[unit];
    }

    /// <summary>The output at which one unit delivers more by a mismatch, or Real.Huge if its own losses forbid that.</summary>
    /// <param name="delivery">What arrives of its next MW.</param>
    public double ClosingMw(int unit, double fromMw, double delivery, double mismatchMw)
    {
        // The nearer root of b·step² − delivery·step + mismatch = 0, in the form that holds for b = 0 too.
        double square = (delivery * delivery) - (4 * Diagonal(unit) * mismatchMw);
        return square < 1e-20 ? Real.Huge : fromMw + (2 * mismatchMw / (delivery < 0 ? delivery - Real.Sqrt(square) : delivery + Real.Sqrt(square)));
    }

    /// <summary>Brings the slopes of <see cref="Linearise"/> up to date after one unit's step.</summary>
    public void MoveSlopes(double[] slopes, int unit, double stepMw)
    {
        double[] triangle = Triangle;
        double twiceMw = stepMw + stepMw;
        int at = unit * (unit + 1) / 2;
        int other = 0;
        for (; other < unit; other++)
        {
            slopes[other] += twiceMw * triangle[at + other];
        }

        for (at += unit; other < slopes.Length; at += ++other)
        {
            slopes[other] += twiceMw * triangle[at];
        }
    }
}
