using System;
using Basepoint.Numerics;

namespace Basepoint.Solving.Twins;

/// <summary>
/// The revised simplex method, for the cheapest mix of outputs. Each unit's weights add up to 1, and each further row is a sum that must
/// reach a target, or pay a penalty. Columns come from the caller, one at a time.
/// </summary>
internal sealed class Simplex(int units, int mostRows)
{
    private const double LeastPivot = 1e-9;

    // The columns of the basis. A row's own surplus or penalty has the unit -1.
    public readonly int[] Unit = new int[units + mostRows];
    public readonly int[] Piece = new int[units + mostRows];
    public readonly double[] OutputMw = new double[units + mostRows];
    public readonly double[] Cost = new double[units + mostRows];
    public readonly double[] Weight = new double[units + mostRows];

    /// <summary>The price of each unit's row, and then of each further row.</summary>
    public readonly double[] Prices = new double[units + mostRows];

    /// <summary>The units and the further rows.</summary>
    public int Size;

    /// <summary>What missing a row's target by 1 costs.</summary>
    public double Penalty;

    private readonly int stride = units + mostRows;
    private readonly double[] inverse = new double[(units + mostRows) * (units + mostRows)];
    private readonly double[] direction = new double[units + mostRows];

    /// <summary>Drops the further rows. The caller then gives each unit its one column with <see cref="Place"/>.</summary>
    public void Reset()
    {
        Size = units;
        for (int at = 0; at < units; at++)
        {
            Array.Clear(inverse, at * stride, stride);
            inverse[(at * stride) + at] = Weight[at] = 1;
        }
    }

    public void Place(int at, int unit, int piece, double outputMw, double cost)
    {
        Unit[at] = unit;
        Piece[at] = piece;
        OutputMw[at] = outputMw;
        Cost[at] = cost;
    }

    /// <summary>Adds a row, with its surplus or its penalty in the basis.</summary>
    /// <param name="entries">Its entry in each column of the basis.</param>
    /// <param name="target">What the sum must reach.</param>
    public void AddRow(double[] entries, double target)
    {
        double lack = target;
        for (int at = 0; at < Size; at++)
        {
            lack -= entries[at] * Weight[at];
        }

        int sign = lack > 0 ? 1 : -1;
        Array.Clear(inverse, Size * stride, stride);
        for (int at = 0; at < Size; at++)
        {
            AddMultiple(inverse, Size * stride, at, -sign * entries[at]);
        }

        inverse[(Size * stride) + Size] = sign;
        Weight[Size] = sign * lack;
        Place(Size++, -1, 0, 0, sign > 0 ? Penalty : 0);
    }

    /// <summary>Works out the prices afresh, and returns the cost of the mix.</summary>
    public double Reprice()
    {
        double total = 0;
        Array.Clear(Prices, 0, Size);
        for (int at = 0; at < Size; at++)
        {
            AddMultiple(Prices, 0, at, Cost[at]);
            total += Cost[at] * Weight[at];
        }

        return total;
    }

    /// <summary>Brings a column into the basis.</summary>
    /// <param name="unit">Its unit, or -1.</param>
    /// <param name="entries">Its entry in each further row, from <paramref name="from"/> on.</param>
    /// <param name="from">Where those start.</param>
    /// <param name="reducedCost">Its cost less its worth at the prices; negative.</param>
    /// <returns>Its place, which the caller fills with <see cref="Place"/>; -1 if rounding leaves none.</returns>
    public int Enter(int unit, double[] entries, int from, double reducedCost)
    {
        int leaving = FindLeaving(unit, entries, from);
        if (leaving < 0)
        {
            return -1;
        }

        double scale = 1 / direction[leaving];
        for (int cell = leaving * stride, end = cell + Size; cell < end; cell++)
        {
            inverse[cell] *= scale;
        }

        double step = Weight[leaving] *= scale;
        for (int at = 0; at < Size; at++)
        {
            if (at != leaving && Real.Abs(direction[at]) > 1e-14)
            {
                AddMultiple(inverse, at * stride, leaving, -direction[at]);
                Weight[at] = Real.Max(0, Weight[at] - (step * direction[at]));
            }
        }

        AddMultiple(Prices, 0, leaving, reducedCost);
        return leaving;
    }

    private int FindLeaving(int unit, double[] entries, int from)
    {
        int leaving = -1;
        double least = Real.Huge;
        for (int at = 0, rows = Size - units; at < Size; at++)
        {
            double sum = unit < 0 ? 0 : inverse[(at * stride) + unit];
            for (int row = 0, cell = (at * stride) + units; row < rows; row++)
            {
                sum += inverse[cell + row] * entries[from + row];
            }

            // The small addend gives a tie to the larger pivot.
            direction[at] = sum;
            if (sum > LeastPivot && (Weight[at] + 1e-12) / sum < least)
            {
                least = (Weight[at] + 1e-12) / sum;
                leaving = at;
            }
        }

        return leaving;
    }

    /// <summary>Adds a multiple of one row of the inverse to a vector.</summary>
    private void AddMultiple(double[] target, int to, int row, double multiple)
    {
        double[] source = inverse;
        for (int cell = row * stride, end = multiple == 0 ? cell : cell + Size; cell < end; cell++)
        {
            target[to++] += multiple * source[cell];
        }
    }
}
