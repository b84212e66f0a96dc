using System.Runtime.InteropServices;

namespace Basepoint.Studies.Scheduling.Smooth;

/// <summary>
/// Mehrotra's predictor and corrector on a banded problem. Each row has a price between a floor and a ceiling, which covers
/// a hard limit (0 to ∞), a balance that may be missed at a cost (−M to M) and a corner of a cost curve (0 to its change of slope).
/// </summary>
internal sealed class InteriorPoint(int size, int band)
{
    private const int MostIterations = 90;

    /// <summary>These keep the matrix within what doubles can factor. They damp the steps, and do not move the solution.</summary>
    private const double RowDamping = 1e-9;
    private const double StepDamping = 1e-7;

    private readonly List<Row> rows = [];
    private readonly List<(int Column, double Factor)> terms = [];
    private readonly double[] step = new double[size];

    public double[] X { get; } = new double[size];

    /// <summary>The objective's, for the caller to fill in.</summary>
    public double[] Gradient { get; } = new double[size];

    /// <summary>The Lagrangian's curvature, for the caller to add to.</summary>
    public Skyline Hessian { get; } = Skyline.Band(size, band);

    /// <summary>Adds the row constant + Σ factor·x, with its columns in ascending order.</summary>
    public int AddRow(double constant, double floor, double ceiling, params ReadOnlySpan<(int Column, double Factor)> own)
    {
        rows.Add(new Row { Start = terms.Count, Count = own.Length, Constant = constant, Floor = floor, Ceiling = ceiling });
        terms.AddRange(own);
        return rows.Count - 1;
    }

    public Span<(int Column, double Factor)> Terms(int row) => Terms(in CollectionsMarshal.AsSpan(rows)[row]);

    public void SetConstant(int row, double constant) => CollectionsMarshal.AsSpan(rows)[row].Constant = constant;

    public double Price(int row) => rows[row].Price;

    /// <summary>Ends at the solution, or as near as it gets.</summary>
    /// <param name="linearise">Sets the gradient, the curvature and any rows that depend on <see cref="X"/>.</param>
    /// <param name="deadline">Checked before each iteration.</param>
    public void Solve(Action linearise, Deadline deadline)
    {
        Span<Row> all = CollectionsMarshal.AsSpan(rows);
        for (int iteration = 0; iteration < MostIterations && !deadline.HasPassed; iteration++)
        {
            Hessian.Clear();
            linearise();
            double residual = Assemble(all, iteration == 0);
            double slackness = Slackness(all, 0);
            if (slackness < 1e-12 && residual < 1e-11)
            {
                return;
            }

            Hessian.Factor();
            double shrink = Slackness(all, FindStep(all, 0, corrects: false)) / slackness;
            double length = 0.995 * FindStep(all, Math.Max(slackness * shrink * shrink * shrink, 2e-13), corrects: true);
            if (!double.IsFinite(length + step.Sum()))
            {
                return;
            }

            Advance(all, length);
        }
    }

    private static double Slackness(Span<Row> all, double length)
    {
        double sum = 0;
        foreach (ref Row row in all)
        {
            sum += (row.Under + (length * row.UnderStep)) * (row.AboveFloor + (length * row.PriceStep));
            sum += row.IsHard ? 0 : (row.Over + (length * row.OverStep)) * (row.BelowCeiling - (length * row.PriceStep));
        }

        return sum / all.Length;
    }

    private static double Limit(double length, double value, double change) => value + (length * change) < 0 ? -value / change : length;

    private Span<(int Column, double Factor)> Terms(scoped in Row row) => CollectionsMarshal.AsSpan(terms).Slice(row.Start, row.Count);

    private double Product(in Row row, double[] vector)
    {
        double sum = 0;
        foreach ((int column, double factor) in Terms(row))
        {
            sum += factor * vector[column];
        }

        return sum;
    }

    /// <returns>The most by which a row differs from its slacks.</returns>
    private double Assemble(Span<Row> all, bool isFirst)
    {
        double residual = 0;
        foreach (ref Row row in all)
        {
            row.Value = row.Constant + Product(row, X);
            if (isFirst)
            {
                row.Begin();
            }

            residual = Math.Max(residual, Math.Abs(row.Value - row.Over + row.Under));
            row.Weight = 1 / ((row.Under / row.AboveFloor) + (row.IsHard ? 0 : row.Over / row.BelowCeiling) + RowDamping);
            Span<(int Column, double Factor)> own = Terms(row);
            for (int one = 0; one < own.Length; one++)
            {
                for (int other = 0; other <= one; other++)
                {
                    Hessian[own[one].Column, own[other].Column] += row.Weight * own[one].Factor * own[other].Factor;
                }
            }
        }

        for (int column = 0; column < size; column++)
        {
            Hessian[column, column] += StepDamping;
        }

        return residual;
    }

    /// <returns>The longest step, up to 1, that keeps every slack and price inside its range.</returns>
    private double FindStep(Span<Row> all, double target, bool corrects)
    {
        for (int column = 0; column < size; column++)
        {
            step[column] = -Gradient[column];
        }

        foreach (ref Row row in all)
        {
            row.UnderStep = (target - (corrects ? row.UnderStep * row.PriceStep : 0)) / row.AboveFloor;
            row.OverStep = row.IsHard ? 0 : (target + (corrects ? row.OverStep * row.PriceStep : 0)) / row.BelowCeiling;
            row.PriceStep = row.Weight * (row.Value - row.OverStep + row.UnderStep);
            foreach ((int column, double factor) in Terms(row))
            {
                step[column] -= factor * (row.Price + row.PriceStep);
            }
        }

        Hessian.Solve(step);
        double length = 1;
        foreach (ref Row row in all)
        {
            row.PriceStep += row.Weight * Product(row, step);
            row.UnderStep -= row.Under * (1 + (row.PriceStep / row.AboveFloor));
            length = Limit(Limit(length, row.Under, row.UnderStep), row.AboveFloor, row.PriceStep);
            if (!row.IsHard)
            {
                row.OverStep -= row.Over * (1 - (row.PriceStep / row.BelowCeiling));
                length = Limit(Limit(length, row.Over, row.OverStep), row.BelowCeiling, -row.PriceStep);
            }
        }

        return length;
    }

    private void Advance(Span<Row> all, double length)
    {
        for (int column = 0; column < size; column++)
        {
            X[column] += length * step[column];
        }

        foreach (ref Row row in all)
        {
            row.AboveFloor += length * row.PriceStep;
            row.BelowCeiling -= length * row.PriceStep;
            row.Price += length * row.PriceStep;
            row.Under += length * row.UnderStep;
            row.Over += length * row.OverStep;
        }
    }

    /// <summary>At the solution Value = Over − Under; Under is 0 unless the price is on its floor, and Over unless it is on its ceiling.</summary>
    private struct Row
    {
        public int Start;
        public int Count;
        public double Constant;
        public double Floor;
        public double Ceiling;
        public double Value;
        public double Weight;
        public double Price;
        public double AboveFloor;
        public double BelowCeiling;
        public double Under;
        public double Over;
        public double PriceStep;
        public double UnderStep;
        public double OverStep;

        public readonly bool IsHard => Ceiling == double.PositiveInfinity;

        public void Begin()
        {
            Price = Floor < 0 ? 0 : Math.Min(1, Ceiling / 2);
            (AboveFloor, BelowCeiling) = (Price - Floor, Ceiling - Price);
            Under = Math.Max(1 / AboveFloor, Floor < 0 ? 0 : -Value);
            Over = 1 / BelowCeiling;
        }
    }
}
