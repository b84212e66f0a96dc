using System.Numerics;
using Basepoint.Network.Model;

namespace Basepoint.Network.Flow;

/// <summary>The power flow of a network as its file schedules it.</summary>
internal sealed class PowerFlow
{
    public const double TolerancePu = 1e-8;

    /// <summary>A bus that has left a reactive limit this often stays at it, so that the switching ends.</summary>
    private const int MostReleases = 2;

    private readonly PowerNetwork network;

    /// <exception cref="InvalidDataException">An island has no slack bus, or a voltage to be held is not above 0.</exception>
    public PowerFlow(PowerNetwork network)
    {
        this.network = network;
        Topology = new Topology(network);
        Newton = new NewtonFlow(network, new Admittances(network), Topology.Types);
        for (int bus = 0; bus < network.Buses.Length; bus++)
        {
            Newton.Scheduled[bus] = ScheduledPu(bus);
            Newton.Magnitudes[bus] = HoldsVoltage(bus) ? SetpointPu(bus) : Newton.Magnitudes[bus];
        }
    }

    public Topology Topology { get; }

    public NewtonFlow Newton { get; private set; }

    public int Iterations { get; private set; }

    /// <param name="keepsReactiveLimits">True to let a PV bus's voltage go where its generators reach their limit. A slack bus always holds its voltage.</param>
    /// <exception cref="InvalidOperationException">The flow does not converge.</exception>
    public OperatingPoint Solve(bool keepsReactiveLimits = false)
    {
        Converge("the power flow does not converge");
        if (keepsReactiveLimits)
        {
            KeepReactiveLimits();
        }

        double[] outputsMw = Array.ConvertAll(network.Generators, generator => generator.IsRunning ? generator.OutputMw : 0);
        double[] outputsMvar = Array.ConvertAll(network.Generators, generator => generator.IsRunning ? generator.OutputMvar : 0);
        for (int bus = 0; bus < network.Buses.Length; bus++)
        {
            if (HoldsVoltage(bus))
            {
                ReactiveSharing.Share(network, Topology.GeneratorsAt[bus], GeneratedMvar(bus), outputsMvar);
            }
        }

        Array.ForEach(Topology.Slacks, slack => outputsMw[Topology.GeneratorsAt[slack][0]] += Newton.Unscheduled(slack).Real * network.BaseMva);
        return OperatingPoint.Of(Newton, outputsMw, outputsMvar);
    }

    private bool HoldsVoltage(int bus) => Topology.Types[bus] is BusType.Pv or BusType.Slack;

    // Where a bus's generators disagree, MATPOWER follows the last.
    private double SetpointPu(int bus) => Topology.GeneratorsAt[bus][^1] is var last && network.Generators[last].VoltagePu is > 0 and var setpoint
        ? setpoint
        : throw network.GeneratorFault(last, "holds the voltage, so its Vg must be above 0");

    private double GeneratedMvar(int bus) => (Newton.Injections[bus].Imaginary * network.BaseMva) + network.Buses[bus].LoadMvar;

    private Complex ScheduledPu(int bus)
    {
        var sum = new Complex(-network.Buses[bus].LoadMw, -network.Buses[bus].LoadMvar);
        foreach (int index in Topology.GeneratorsAt[bus])
        {
            sum += new Complex(network.Generators[index].OutputMw, network.Generators[index].OutputMvar);
        }

        return sum / network.BaseMva;
    }

    // The file's voltages may be those of another state altogether, so a flat start has its turn too.
    private void Converge(string failure)
    {
        bool isSolved = Newton.TrySolve(TolerancePu);
        Iterations += Newton.Iterations;
        if (!isSolved)
        {
            Newton.Flatten(Topology);
            Iterations += Newton.TrySolve(TolerancePu) ? Newton.Iterations : throw Newton.Diverged(failure);
        }
    }

    private void KeepReactiveLimits()
    {
        // For each bus: +1 at its upper limit, −1 at its lower, and 0 while it holds its voltage.
        int[] sides = new int[network.Buses.Length];
        int[] releases = new int[sides.Length];
        while (Switch(sides, releases))
        {
            NewtonFlow last = Newton;
            Newton = new NewtonFlow(network, last.Admittances, [.. Topology.Types.Select((type, bus) => sides[bus] == 0 ? type : BusType.Pq)]);
            last.Angles.CopyTo(Newton.Angles, 0);
            for (int bus = 0; bus < sides.Length; bus++)
            {
                Interval limits = ReactiveSharing.LimitsMvar(network, Topology.GeneratorsAt[bus]);
                double heldPu = ((sides[bus] > 0 ? limits.Max : limits.Min) - network.Buses[bus].LoadMvar) / network.BaseMva;
                Newton.Scheduled[bus] = sides[bus] == 0 ? last.Scheduled[bus] : new Complex(last.Scheduled[bus].Real, heldPu);
                Newton.Magnitudes[bus] = sides[bus] == 0 && HoldsVoltage(bus) ? SetpointPu(bus) : last.Magnitudes[bus];
            }

            Converge("the power flow does not converge within the generators' reactive limits");
        }
    }

    private bool Switch(int[] sides, int[] releases)
    {
        bool hasSwitched = false;
        foreach (int bus in Enumerable.Range(0, sides.Length).Where(bus => Topology.Types[bus] == BusType.Pv))
        {
            double excessPu = (GeneratedMvar(bus) - ReactiveSharing.LimitsMvar(network, Topology.GeneratorsAt[bus]).Clamp(GeneratedMvar(bus))) / network.BaseMva;
            if (sides[bus] == 0 && Math.Abs(excessPu) > TolerancePu)
            {
                (sides[bus], hasSwitched) = (Math.Sign(excessPu), true);
            }
            else if (sides[bus] * (Newton.Magnitudes[bus] - SetpointPu(bus)) > TolerancePu && releases[bus]++ < MostReleases)
            {
                // Its voltage has passed the setpoint, so it needs less than the limit after all.
                (sides[bus], hasSwitched) = (0, true);
            }
        }

        return hasSwitched;
    }
}
