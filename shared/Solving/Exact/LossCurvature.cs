using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Solving.Exact;

/// <summary>
/// How far the priced losses can fall below their tangent plane: a shift for each unit such that ±B + diag(shift) is positive semidefinite,
/// with the sign of the price. Gershgorin's shifts are valid from the start. Cholesky's test, a few rows in each slice, then looks for smaller ones.
/// </summary>
internal sealed class LossCurvature
{
    private const int MostTrials = 9;
    private const int StepInstructions = 4000;

    private readonly Losses losses;
    private double[] factor;

    /// <summary>The shifts are a multiple of these, the curvatures of the units' own costs, so that each unit pays what it can bear.</summary>
    private double[] weight;

    // For a positive price, then a negative one: the least multiple that has passed, or -1.
    private readonly double[] multiple = new double[2];
    private readonly bool[] isRefined = new bool[2];

    private int side;
    private int trial;
    private int row;
    private double tried;
    private double failed;
    private double passed;

    /// <param name="isLean">True to test at once for a semidefinite B, which needs no shift at a positive price, and then to keep no room for more tests.</param>
    public LossCurvature(Losses losses, bool isLean)
    {
        this.losses = losses;
        weight = new double[losses.B0.Length];
        factor = new double[losses.Triangle.Length];
        while (isLean && row < weight.Length && FactorRow())
        {
            row++;
        }

        if (row == weight.Length)
        {
            factor = weight = new double[0];
        }

        Reset();
    }

    public void Reset()
    {
        bool isSemidefinite = factor.Length == 0;
        multiple[0] = isSemidefinite ? 0 : -1;
        multiple[1] = -1;
        isRefined[0] = isRefined[1] = isSemidefinite;
        side = -1;
    }

    public bool IsRefined(double price) => isRefined[price < 0 ? 1 : 0];

    public double Shift(int unit, double price)
    {
        int sign = price < 0 ? 1 : 0;
        double times = multiple[sign];
        return times < 0 ? Gershgorin(unit, sign) : (times == 0 ? 0 : times * weight[unit]) + (2 * Cushion(unit));
    }

    /// <summary>Does a bounded part of the search for smaller shifts.</summary>
    /// <returns>True when the search has ended.</returns>
    public bool Refine(double price, Pieces pieces, Fleet fleet)
    {
        int sign = price < 0 ? 1 : 0;
        if (side != sign)
        {
            Begin(sign, pieces, fleet);
        }

        for (int until = pieces.Instructions + StepInstructions; pieces.Instructions < until && !isRefined[sign];)
        {
            pieces.Instructions += InstructionCosts.FactorRow + (row * (InstructionCosts.FactorPerColumn + (InstructionCosts.FactorPerPair * row)));
            bool positive = FactorRow();
            if (!positive || ++row == weight.Length)
            {
                EndTrial(positive);
            }
        }

        return isRefined[sign];
    }

    /// <summary>Lets a singular matrix pass. The shift carries it twice, which covers the rounding of the test.</summary>
    private double Cushion(int unit) => 1e-11 * losses.RowSize[unit];

    private double Gershgorin(int unit, int sign)
    {
        double diagonal = losses.Diagonal(unit);
        return Real.Max(0, losses.RowSize[unit] - Real.Abs(diagonal) + (sign == 0 ? -diagonal : diagonal));
    }

    private void Begin(int sign, Pieces pieces, Fleet fleet)
    {
        if (multiple[0] < 0 && multiple[1] < 0)
        {
            Weigh(pieces, fleet);
        }

        side = sign;
        trial = row = 0;
        tried = failed = passed = 0;
        for (int unit = 0; unit < weight.Length; unit++)
        {
            passed = Real.Max(passed, Gershgorin(unit, sign) / weight[unit]);
        }

        isRefined[sign] = passed == 0;
    }

    // A unit that is not convex gets the mean weight. With a token one, its need would set a multiple that no other unit can bear.
    private void Weigh(Pieces pieces, Fleet fleet)
    {
        double total = 0;
        int convex = 0;
        for (int unit = 0; unit < weight.Length; unit++)
        {
            double least = Real.Huge;
            for (int piece = pieces.Start[unit]; piece < pieces.Start[unit + 1]; piece++)
            {
                least = pieces.Fuel[piece] == Pieces.NoFuel ? least : Real.Min(least, pieces.Sag[piece]);
            }

            total += weight[unit] = least > 1e-30 && least < Real.Huge ? least : 0;
            convex += weight[unit] > 0 ? 1 : 0;
        }

        for (int unit = 0; unit < weight.Length; unit++)
        {
            // If all must pay, a shift costs least on a narrow range.
            weight[unit] = convex == 0 ? 1 / (1e-3 + fleet.MaxMw[unit] - fleet.MinMw[unit])
                : weight[unit] > 0 ? Real.Max(weight[unit], 0.02 * total / convex)
                : total / convex;
        }
    }

    /// <summary>One row of L·D·Lᵀ, with D on the diagonal. False at a pivot that is not positive.</summary>
    private bool FactorRow()
    {
        double[] lower = factor, matrix = losses.Triangle;
        double sign = side == 0 ? 1 : -1;
        int start = row * (row + 1) / 2;
        for (int column = 0, above = 0; column < row; column++, above++)
        {
            double sum = sign * matrix[start + column];
            for (int at = start, end = start + column; at < end; at++)
            {
                sum -= lower[at] * lower[above++];
            }

            lower[start + column] = sum;
        }

        double pivot = (sign * matrix[start + row]) + (tried * weight[row]) + Cushion(row) + 1e-200;
        for (int column = 0; column < row; column++)
        {
            double entry = lower[start + column] / lower[column * (column + 3) / 2];
            pivot -= entry * lower[start + column];
            lower[start + column] = entry;
        }

        lower[start + row] = pivot;
        return pivot > 0;
    }

    /// <summary>The first trial has no shift. The rest bisect.</summary>
    private void EndTrial(bool positive)
    {
        if (positive)
        {
            multiple[side] = passed = tried;
        }
        else
        {
            failed = tried;
        }

        row = 0;
        tried = failed > 0 ? Real.Sqrt(failed * passed) : 0.25 * passed;
        isRefined[side] = passed == 0 || ++trial == MostTrials;
    }
}
