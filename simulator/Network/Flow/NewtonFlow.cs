using System.Numerics;
using Basepoint.Network.Model;

namespace Basepoint.Network.Flow;

/// <summary>Newton's method on the power balance in polar form, all per unit. Set what is given, then solve from the voltages that it holds.</summary>
internal sealed class NewtonFlow
{
    private const int MostIterations = 40;

    /// <summary>The old factors serve again while each step cuts the mismatch to this share. A solve costs a tenth of a factorisation.</summary>
    private const double ReuseShare = 0.15;

    /// <summary>A mismatch that has grown this much will not come back.</summary>
    private const double Runaway = 1e4;

    private readonly PowerNetwork network;
    private readonly double[] mismatches;
    private readonly double[] step;

    public NewtonFlow(PowerNetwork network, Admittances admittances, BusType[] types)
    {
        this.network = network;
        Admittances = admittances;
        Jacobian = new Jacobian(admittances, types);
        mismatches = new double[Jacobian.Size];
        step = new double[Jacobian.Size];
        Magnitudes = Array.ConvertAll(network.Buses, bus => bus.VoltagePu > 0 ? bus.VoltagePu : 1);
        Angles = Array.ConvertAll(network.Buses, bus => double.DegreesToRadians(bus.AngleDeg));
        Scheduled = new Complex[types.Length];
        Voltages = new Complex[types.Length];
        Injections = new Complex[types.Length];
    }

    public Admittances Admittances { get; }

    public Jacobian Jacobian { get; }

    public double[] Magnitudes { get; }

    /// <summary>In radians.</summary>
    public double[] Angles { get; }

    /// <summary>Each bus's generation less its load, as far as it is given.</summary>
    public Complex[] Scheduled { get; }

    public Complex[] Voltages { get; }

    /// <summary>What each bus sends into its branches and shunt.</summary>
    public Complex[] Injections { get; }

    /// <summary>The steps of the last solve.</summary>
    public int Iterations { get; private set; }

    /// <summary>The largest mismatch, and its bus, when the last solve came nearest.</summary>
    public (double Pu, int Bus) Nearest { get; private set; }

    /// <summary>What a bus must generate beyond its schedule.</summary>
    public Complex Unscheduled(int bus) => Injections[bus] - Scheduled[bus];

    public bool TrySolve(double tolerancePu)
    {
        Nearest = (double.PositiveInfinity, 0);
        double previous = double.PositiveInfinity;
        for (Iterations = 0; Iterations <= MostIterations; Iterations++)
        {
            (double Pu, int Bus) worst = Measure();
            Nearest = worst.Pu < Nearest.Pu ? worst : Nearest;
            if (worst.Pu <= tolerancePu)
            {
                return true;
            }

            bool needsFactors = !Jacobian.HasFactors || worst.Pu > ReuseShare * previous;
            if (!(worst.Pu < Runaway * Math.Max(Nearest.Pu, 1)) || (needsFactors && !TryFactorise()))
            {
                break;
            }

            previous = worst.Pu;
            if (!TryStep())
            {
                break;
            }
        }

        Jacobian.Forget();
        return false;
    }

    /// <summary>Factorises at the present voltages, as exact sensitivities need.</summary>
    public bool TryFactorise() => Jacobian.TryFactorise(Voltages, Magnitudes, Injections);

    /// <summary>Sets every unknown magnitude to 1, and every unknown angle to that of its island's slack bus.</summary>
    public void Flatten(Topology topology)
    {
        for (int bus = 0; bus < Angles.Length; bus++)
        {
            Angles[bus] = Jacobian.AngleIndexes[bus] < 0 ? Angles[bus] : Angles[topology.SlackOf[bus]];
            Magnitudes[bus] = Jacobian.MagnitudeIndexes[bus] < 0 ? Magnitudes[bus] : 1;
        }
    }

    /// <summary>The error for a solve that failed.</summary>
    public InvalidOperationException Diverged(string what) => new(FormattableString.Invariant(
        $"{network.Label}: {what}: at best {Nearest.Pu * network.BaseMva:G4} MW or MVAr stays unbalanced, at bus {network.Buses[Nearest.Bus].Number} (line {network.Buses[Nearest.Bus].Line}). The load may be more than the network can carry"));

    private (double Pu, int Bus) Measure()
    {
        (int[] rowStarts, int[] columns, Complex[] values, Complex[] voltages) = (Admittances.RowStarts, Admittances.Columns, Admittances.Values, Voltages);
        for (int bus = 0; bus < voltages.Length; bus++)
        {
            (double sin, double cos) = Math.SinCos(Angles[bus]);
            voltages[bus] = new Complex(Magnitudes[bus] * cos, Magnitudes[bus] * sin);
        }

        (double Pu, int Bus) worst = (0, 0);
        for (int bus = 0; bus < voltages.Length; bus++)
        {
            Complex current = Complex.Zero;
            for (int entry = rowStarts[bus]; entry < rowStarts[bus + 1]; entry++)
            {
                current += values[entry] * voltages[columns[entry]];
            }

            Injections[bus] = voltages[bus] * Complex.Conjugate(current);
            Complex miss = Unscheduled(bus);
            double size = Math.Max(Record(Jacobian.AngleIndexes[bus], miss.Real), Record(Jacobian.MagnitudeIndexes[bus], miss.Imaginary));
            worst = size > worst.Pu || double.IsNaN(size) ? (size, bus) : worst;
        }

        return worst;
    }

    private double Record(int index, double mismatch) => index < 0 ? 0 : Math.Abs(mismatches[index] = mismatch);

    /// <returns>False if a voltage has collapsed through 0.</returns>
    private bool TryStep()
    {
        Jacobian.Solve(mismatches, step);
        bool isSound = true;
        for (int bus = 0; bus < Angles.Length; bus++)
        {
            Angles[bus] -= Jacobian.AngleIndexes[bus] is >= 0 and var angle ? step[angle] : 0;
            Magnitudes[bus] -= Jacobian.MagnitudeIndexes[bus] is >= 0 and var magnitude ? step[magnitude] : 0;
            isSound &= Magnitudes[bus] > 0;
        }

        return isSound;
    }
}
