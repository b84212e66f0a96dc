namespace Basepoint.Studies.Planning.Dispatching;

/// <summary>A sum of multiples of a programme's columns, and a constant.</summary>
internal sealed class Sum
{
    public List<(int Column, double Factor)> Terms { get; } = [];

    public double Constant { get; private set; }

    public Sum Plus(double constant)
    {
        Constant += constant;
        return this;
    }

    public Sum Plus(int column, double factor)
    {
        Terms.Add((column, factor));
        return this;
    }

    public Sum Plus(Sum other, double factor)
    {
        foreach ((int column, double own) in other.Terms)
        {
            Terms.Add((column, own * factor));
        }

        return Plus(other.Constant * factor);
    }

    public double At(double[] values)
    {
        double total = Constant;
        foreach ((int column, double factor) in Terms)
        {
            total += factor * values[column];
        }

        return total;
    }
}

/// <summary>
/// Columns from 0 to a width, each with a linear or convex quadratic cost, under linear rows. Rows must be added in the order of time,
/// which keeps the equations of the <see cref="BarrierSolver"/> in a narrow band.
/// </summary>
internal sealed class LinearProgram
{
    /// <summary>A column that is no wider stays at 0.</summary>
    public const double LeastWidth = 1e-10;

    public List<double> Widths { get; } = [];

    public List<double> Costs { get; } = [];

    /// <summary>The second derivative of each column's cost.</summary>
    public List<double> Bends { get; } = [];

    /// <summary>In the order of their rows.</summary>
    public List<(int Row, int Column, double Factor)> Entries { get; } = [];

    /// <summary>What each row's entries add up to.</summary>
    public List<double> Totals { get; } = [];

    public int AddColumn(double width, double cost, double bend = 0)
    {
        Widths.Add(width);
        Costs.Add(cost);
        Bends.Add(bend);
        return Widths.Count - 1;
    }

    /// <summary>A quantity that lies in a range.</summary>
    public Sum AddQuantity(double low, double high, double cost = 0) => new Sum().Plus(low).Plus(AddColumn(high - low, cost), 1);

    /// <summary>The least and the most that a sum can be.</summary>
    public (double Least, double Most) Range(Sum sum)
    {
        (double least, double most) = (sum.Constant, sum.Constant);
        foreach ((int column, double factor) in sum.Terms)
        {
            double reach = factor * Math.Max(0, Widths[column]);
            (least, most) = reach < 0 ? (least + reach, most) : (least, most + reach);
        }

        return (least, most);
    }

    /// <summary>Keeps a sum within a range. No column may be in it twice.</summary>
    /// <returns>The row; -1 if the columns' widths already see to it.</returns>
    public int Require(Sum sum, double low, double high = double.PositiveInfinity)
    {
        (double least, double most) = Range(sum);
        if ((least >= low && most <= high) || most - least <= LeastWidth)
        {
            return -1;
        }

        (low, high) = (Math.Clamp(low, least, most), Math.Clamp(high, least, most));
        foreach ((int column, double factor) in sum.Terms)
        {
            if (Widths[column] > LeastWidth && factor != 0)
            {
                Entries.Add((Totals.Count, column, factor));
            }
        }

        if (high - low > LeastWidth)
        {
            Entries.Add((Totals.Count, AddColumn(high - low, 0), -1));
        }

        Totals.Add(low - sum.Constant);
        return Totals.Count - 1;
    }
}
