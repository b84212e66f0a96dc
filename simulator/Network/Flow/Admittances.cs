using System.Numerics;
using Basepoint.Network.Model;

namespace Basepoint.Network.Flow;

/// <summary>A branch's two-port: the current into each end for 1 pu at each end.</summary>
internal readonly record struct TwoPort(Complex FromFrom, Complex FromTo, Complex ToFrom, Complex ToTo)
{
    public static TwoPort Of(Branch branch, double ratio)
    {
        Complex series = Complex.Reciprocal(branch.ImpedancePu);
        Complex end = series + new Complex(0, branch.ChargingPu / 2);
        Complex shift = branch.ShiftDeg == 0 ? Complex.One : Complex.FromPolarCoordinates(1, double.DegreesToRadians(branch.ShiftDeg));
        return new TwoPort(end / (ratio * ratio), -series * shift / ratio, -series * Complex.Conjugate(shift) / ratio, end);
    }

    public (Complex From, Complex To) Currents(Complex from, Complex to) => ((FromFrom * from) + (FromTo * to), (ToFrom * from) + (ToTo * to));

    /// <summary>The power into each end.</summary>
    public (Complex From, Complex To) Powers(Complex from, Complex to)
    {
        (Complex From, Complex To) currents = Currents(from, to);
        return (from * Complex.Conjugate(currents.From), to * Complex.Conjugate(currents.To));
    }
}

/// <summary>The bus admittance matrix, row by row. Its pattern is symmetric and fixed; taps and shunts may change its values.</summary>
internal sealed class Admittances
{
    private readonly PowerNetwork network;

    /// <summary>For each branch, where its from-to term lies in <see cref="Values"/>.</summary>
    private readonly int[] branchEntries;

    public Admittances(PowerNetwork network)
    {
        this.network = network;
        (RowStarts, Columns) = Pattern(network);
        Values = new Complex[Columns.Length];
        Mirrors = new int[Columns.Length];
        Diagonals = new int[network.Buses.Length];
        int[] next = [.. RowStarts];
        for (int bus = 0; bus < Diagonals.Length; bus++)
        {
            Diagonals[bus] = Find(bus, bus);
            for (int entry = RowStarts[bus]; entry < RowStarts[bus + 1]; entry++)
            {
                Mirrors[entry] = next[Columns[entry]]++;
            }
        }

        branchEntries = Array.ConvertAll(network.Branches, branch => branch.IsClosed ? Find(branch.From, branch.To) : -1);
        Ratios = Array.ConvertAll(network.Branches, branch => branch.Ratio);
        Ports = Array.ConvertAll(network.Branches, branch => branch.IsClosed ? TwoPort.Of(branch, branch.Ratio) : default);
        ShuntsPu = Array.ConvertAll(network.Buses, bus => new Complex(bus.ShuntMw, bus.ShuntMvar) / network.BaseMva);
        Assemble();
    }

    public int[] RowStarts { get; }

    /// <summary>Rising within each row.</summary>
    public int[] Columns { get; }

    public Complex[] Values { get; }

    /// <summary>For each entry, the one across the diagonal.</summary>
    public int[] Mirrors { get; }

    /// <summary>For each bus, its own entry.</summary>
    public int[] Diagonals { get; }

    /// <summary>For each branch; all zero for an open one.</summary>
    public TwoPort[] Ports { get; }

    public double[] Ratios { get; }

    public Complex[] ShuntsPu { get; }

    /// <summary>Counts from the next <see cref="Assemble"/>, as a change to <see cref="ShuntsPu"/> does.</summary>
    public void SetRatio(int branch, double ratio) => (Ratios[branch], Ports[branch]) = (ratio, TwoPort.Of(network.Branches[branch], ratio));

    public void Assemble()
    {
        Array.Clear(Values);
        for (int bus = 0; bus < Diagonals.Length; bus++)
        {
            Values[Diagonals[bus]] = ShuntsPu[bus];
        }

        for (int index = 0; index < Ports.Length; index++)
        {
            if (branchEntries[index] is >= 0 and var entry)
            {
                Values[Diagonals[network.Branches[index].From]] += Ports[index].FromFrom;
                Values[Diagonals[network.Branches[index].To]] += Ports[index].ToTo;
                Values[entry] += Ports[index].FromTo;
                Values[Mirrors[entry]] += Ports[index].ToFrom;
            }
        }
    }

    private static (int[] RowStarts, int[] Columns) Pattern(PowerNetwork network)
    {
        long size = network.Buses.Length;
        var places = new List<long>(network.Buses.Length + (2 * network.Branches.Length));
        for (int bus = 0; bus < size; bus++)
        {
            places.Add((bus * size) + bus);
        }

        foreach (Branch branch in network.Branches.Where(branch => branch.IsClosed))
        {
            places.Add((branch.From * size) + branch.To);
            places.Add((branch.To * size) + branch.From);
        }

        places.Sort();
        int[] rowStarts = new int[size + 1];
        var columns = new List<int>(places.Count);
        for (int at = 0; at < places.Count; at++)
        {
            // Parallel branches share an entry.
            if (at == 0 || places[at] != places[at - 1])
            {
                columns.Add((int)(places[at] % size));
                rowStarts[(places[at] / size) + 1] = columns.Count;
            }
        }

        return (rowStarts, [.. columns]);
    }

    private int Find(int row, int column) => Array.BinarySearch(Columns, RowStarts[row], RowStarts[row + 1] - RowStarts[row], column);
}
