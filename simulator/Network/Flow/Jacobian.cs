using System.Numerics;
using Basepoint.Network.Model;
using CSparse;
using CSparse.Double;
using CSparse.Double.Factorization;
using CSparse.Ordering;

namespace Basepoint.Network.Flow;

/// <summary>How the injections change with the unknown angles and magnitudes. The pattern and its ordering are found once, and serve every factorisation.</summary>
/// <remarks>A bus's active balance has the index of its angle, and its reactive balance that of its magnitude, so the pattern is symmetric.</remarks>
internal sealed class Jacobian
{
    /// <summary>The diagonal stays the pivot down to this share of its column's largest entry, which keeps the ordering's sparsity.</summary>
    private const double PivotShare = 1e-3;

    private readonly Admittances admittances;
    private readonly SparseMatrix matrix;
    private readonly int[] ordering;
    private SparseLU? factors;

    public Jacobian(Admittances admittances, BusType[] types)
    {
        this.admittances = admittances;
        AngleIndexes = new int[types.Length];
        MagnitudeIndexes = new int[types.Length];
        for (int bus = 0; bus < types.Length; bus++)
        {
            AngleIndexes[bus] = types[bus] is BusType.Pq or BusType.Pv ? Size++ : -1;
            MagnitudeIndexes[bus] = types[bus] is BusType.Pq ? Size++ : -1;
        }

        matrix = Pattern();
        ordering = Ordering();
    }

    public int Size { get; }

    /// <summary>For each bus; −1 where the angle is given.</summary>
    public int[] AngleIndexes { get; }

    /// <summary>For each bus; −1 where the magnitude is given.</summary>
    public int[] MagnitudeIndexes { get; }

    public bool HasFactors => factors is not null;

    /// <returns>False if the matrix is singular at these voltages.</returns>
    public bool TryFactorise(Complex[] voltages, double[] magnitudes, Complex[] injections)
    {
        for (int bus = 0; bus < voltages.Length; bus++)
        {
            if (AngleIndexes[bus] >= 0)
            {
                FillColumns(bus, voltages, magnitudes[bus], injections[bus]);
            }
        }

        try
        {
            factors = Size == 0 ? null : SparseLU.Create(matrix, ordering, PivotShare);
            return true;
        }
        catch (Exception failure) when (failure.GetType() == typeof(Exception))
        {
            // CSparse reports a missing pivot with the bare base class.
            factors = null;
            return false;
        }
    }

    public void Forget() => factors = null;

    public void Solve(double[] right, double[] answer) => factors?.Solve(right, answer);

    public void SolveTransposed(double[] right, double[] answer) => factors?.SolveTranspose(right, answer);

    private void FillColumns(int bus, Complex[] voltages, double magnitude, Complex injection)
    {
        double[] values = matrix.Values;
        bool hasMagnitude = MagnitudeIndexes[bus] >= 0;
        int first = matrix.ColumnPointers[AngleIndexes[bus]];
        int offset = matrix.ColumnPointers[AngleIndexes[bus] + 1] - first;
        for (int entry = admittances.RowStarts[bus], at = first; entry < admittances.RowStarts[bus + 1]; entry++)
        {
            int other = admittances.Columns[entry];
            Complex term = voltages[other] * Complex.Conjugate(admittances.Values[admittances.Mirrors[entry]] * voltages[bus]);
            Complex own = other == bus ? injection : Complex.Zero;
            if (AngleIndexes[other] >= 0)
            {
                Put(at++, term.Imaginary - own.Imaginary, term.Real + own.Real);
            }

            if (MagnitudeIndexes[other] >= 0)
            {
                Put(at++, own.Real - term.Real, term.Imaginary + own.Imaginary);
            }
        }

        void Put(int at, double byAngle, double byRelativeMagnitude)
        {
            values[at] = byAngle;
            if (hasMagnitude)
            {
                values[at + offset] = byRelativeMagnitude / magnitude;
            }
        }
    }

    private SparseMatrix Pattern()
    {
        int[] columnStarts = new int[Size + 1];
        var rows = new List<int>(4 * admittances.Columns.Length);
        for (int bus = 0; bus < AngleIndexes.Length; bus++)
        {
            foreach (int column in UnknownsOf(bus))
            {
                for (int entry = admittances.RowStarts[bus]; entry < admittances.RowStarts[bus + 1]; entry++)
                {
                    foreach (int row in UnknownsOf(admittances.Columns[entry]))
                    {
                        rows.Add(row);
                    }
                }

                columnStarts[column + 1] = rows.Count;
            }
        }

        return new SparseMatrix(Size, Size, new double[rows.Count], [.. rows], columnStarts);
    }

    // Ordering the buses gives the same fill as ordering their unknowns, from a quarter of the entries.
    private int[] Ordering()
    {
        int count = AngleIndexes.Length;
        var pattern = new SparseMatrix(count, count, new double[admittances.Columns.Length], admittances.Columns, admittances.RowStarts);
        var unknowns = new List<int>(Size);
        foreach (int bus in AMD.Generate(pattern, ColumnOrdering.MinimumDegreeAtPlusA).AsSpan(0, count))
        {
            foreach (int unknown in UnknownsOf(bus))
            {
                unknowns.Add(unknown);
            }
        }

        return [.. unknowns];
    }

    private Unknowns UnknownsOf(int bus) => new(AngleIndexes[bus] - 1, Math.Max(AngleIndexes[bus], MagnitudeIndexes[bus]));

    /// <summary>Counts through a bus's none, one or two unknowns, which are neighbours.</summary>
    private struct Unknowns(int before, int last)
    {
        public int Current { get; private set; } = before;

        public readonly Unknowns GetEnumerator() => this;

        public bool MoveNext() => ++Current <= last && last >= 0;
    }
}
