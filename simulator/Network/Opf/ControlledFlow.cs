using System.Numerics;
using Basepoint.Network.Flow;
using Basepoint.Network.Model;

namespace Basepoint.Network.Opf;

internal enum ControlKind
{
    /// <summary>A generator's active output.</summary>
    Output,

    /// <summary>A bus's voltage.</summary>
    Voltage,

    /// <summary>A branch's ratio.</summary>
    Tap,

    /// <summary>A bus's shunt susceptance.</summary>
    Shunt,
}

/// <summary>Something that an optimal power flow chooses, per unit, of the generator, bus or branch at that index.</summary>
internal readonly record struct Control(ControlKind Kind, int Index, Interval Range);

/// <summary>The power flow as a function of the controls. Every bus whose generators have a reactive range holds a voltage, whatever its type in the file.</summary>
internal sealed class ControlledFlow
{
    /// <summary>A flow with a lower voltage may be on the collapsed side of the curve, and is no start for the next.</summary>
    private const double HealthyPu = 0.6;

    private static readonly Interval PlausiblePu = new(0.5, 1.5);

    private readonly OpfProblem problem;
    private readonly PowerNetwork network;
    private readonly int[] running;
    private readonly double[] startMagnitudes;
    private readonly double[] startAngles;
    private bool hasConverged;

    public ControlledFlow(OpfProblem problem)
    {
        this.problem = problem;
        network = problem.Network;
        running = network.Running();
        Topology topology = problem.Topology;
        Regulators = [.. topology.GeneratorsAt.Select(generators => generators.Where(index => !network.Generators[index].IsDispatchableLoad).ToArray())];
        Types = [.. topology.Types.Select((type, bus) => type is BusType.Slack or BusType.Isolated ? type : ReactiveSharing.LimitsMvar(network, Regulators[bus]).Width > 0 ? BusType.Pv : BusType.Pq)];
        Newton = new NewtonFlow(network, new Admittances(network), Types);
        (startMagnitudes, startAngles) = ([.. Newton.Magnitudes], [.. Newton.Angles]);
        OutputsMw = [.. network.Generators.Select((generator, index) => generator.IsRunning ? problem.Curves[index].Limits.Min : 0)];

        // A dispatchable load that made up the balance would move its MVAr too, after the flow was solved.
        int[] balancing = [.. topology.Slacks.Select(slack => topology.GeneratorsAt[slack].MaxBy(index => (!network.Generators[index].IsDispatchableLoad, problem.Curves[index].Limits.Width)))];
        Controls =
        [
            .. running.Except(balancing).Select(OutputControl).Where(control => control.Range.Width > 0),
            .. Enumerable.Range(0, Types.Length).Where(HoldsVoltage).Select(bus => new Control(ControlKind.Voltage, bus, network.Buses[bus].LimitsPu.Clamp(PlausiblePu))),
            .. problem.Setting.Taps.Select(tap => new Control(ControlKind.Tap, tap.Branch, tap.Ratios)),
            .. problem.Setting.Capacitors.Select(shunt => new Control(ControlKind.Shunt, shunt.Bus, shunt.Mvar.DividedBy(network.BaseMva))),
            .. balancing.Select(OutputControl),
        ];
        FreeCount = Controls.Length - balancing.Length;
        OutputAxes = [.. Enumerable.Range(0, Controls.Length).Where(axis => Controls[axis].Kind == ControlKind.Output)];
    }

    public NewtonFlow Newton { get; }

    public BusType[] Types { get; }

    /// <summary>For each bus, the generators that share its reactive output: all but dispatchable loads.</summary>
    public int[][] Regulators { get; }

    /// <summary>The free ones, then for each slack bus the output that must make up its balance.</summary>
    public Control[] Controls { get; }

    public int FreeCount { get; }

    /// <summary>Which controls are outputs.</summary>
    public int[] OutputAxes { get; }

    /// <summary>For each generator, as last set.</summary>
    public double[] OutputsMw { get; }

    public long Flows { get; private set; }

    public bool HoldsVoltage(int bus) => Types[bus] is BusType.Pv or BusType.Slack;

    /// <summary>What a bus's schedule gains with one more pu from a generator.</summary>
    public Complex InjectionPerOutput(int generator) => new(1, network.Generators[generator].IsDispatchableLoad ? network.Generators[generator].LoadMvarPerMw : 0);

    /// <summary>The controls as the file has them, within their ranges.</summary>
    public double[] FromFile() => Array.ConvertAll(Controls, control => control.Range.Clamp(control.Kind switch
    {
        ControlKind.Output => network.Generators[control.Index].OutputMw / network.BaseMva,
        ControlKind.Voltage => network.Generators[problem.Topology.GeneratorsAt[control.Index][^1]].VoltagePu,
        ControlKind.Tap => network.Branches[control.Index].Ratio,
        _ => network.Buses[control.Index].ShuntMvar / network.BaseMva,
    }));

    /// <summary>The controls of a point that this flow made.</summary>
    public double[] From(OperatingPoint point) => Array.ConvertAll(Controls, control => control.Range.Clamp(control.Kind switch
    {
        ControlKind.Output => point.OutputsMw[control.Index] / network.BaseMva,
        ControlKind.Voltage => point.VoltagesPu[control.Index],
        ControlKind.Tap => point.Taps.First(tap => tap.Branch == control.Index).Ratio,
        _ => point.Shunts.First(shunt => shunt.Bus == control.Index).Mvar / network.BaseMva,
    }));

    /// <summary>Solves from the last healthy flow. What a slack bus then lacks is its <see cref="NewtonFlow.Unscheduled"/>.</summary>
    public bool TrySolve(double[] controls, double tolerancePu)
    {
        Flows++;
        startMagnitudes.CopyTo(Newton.Magnitudes, 0);
        startAngles.CopyTo(Newton.Angles, 0);
        Apply(controls);
        bool isSolved = Newton.TrySolve(tolerancePu);
        if (!isSolved && !hasConverged)
        {
            Newton.Flatten(problem.Topology);
            isSolved = Newton.TrySolve(tolerancePu);
        }

        if (isSolved && Array.TrueForAll(Newton.Magnitudes, magnitude => magnitude > HealthyPu))
        {
            hasConverged = true;
            Newton.Magnitudes.CopyTo(startMagnitudes, 0);
            Newton.Angles.CopyTo(startAngles, 0);
        }

        return isSolved;
    }

    /// <summary>Fills in each generator's reactive output in the last flow.</summary>
    public void ShareReactive(double[] outputsMvar)
    {
        foreach (int index in running)
        {
            Generator generator = network.Generators[index];
            outputsMvar[index] = generator.IsDispatchableLoad ? generator.LoadMvarPerMw * OutputsMw[index] : generator.LimitsMvar.Min;
        }

        for (int bus = 0; bus < Types.Length; bus++)
        {
            if (HoldsVoltage(bus))
            {
                ReactiveSharing.Share(network, Regulators[bus], Newton.Unscheduled(bus).Imaginary * network.BaseMva, outputsMvar);
            }
        }
    }

    /// <summary>The last flow's loss in the branches, if each slack bus's outputs make up its balance.</summary>
    public double LossMw()
    {
        double lossMw = OutputsMw.Sum();
        for (int bus = 0; bus < Types.Length; bus++)
        {
            lossMw -= network.Buses[bus] is { IsLive: true } live ? live.LoadMw + (live.ShuntMw * Newton.Magnitudes[bus] * Newton.Magnitudes[bus]) : 0;
        }

        return lossMw;
    }

    /// <summary>The last flow, with the outputs as they stand.</summary>
    public OperatingPoint Point()
    {
        double[] outputsMvar = new double[OutputsMw.Length];
        ShareReactive(outputsMvar);
        return OperatingPoint.Of(Newton, [.. OutputsMw], outputsMvar) with
        {
            Taps = [.. problem.Setting.Taps.Select(tap => (tap.Branch, Newton.Admittances.Ratios[tap.Branch]))],
            Shunts = [.. problem.Setting.Capacitors.Select(shunt => (shunt.Bus, shunt.Mvar.Clamp(Newton.Admittances.ShuntsPu[shunt.Bus].Imaginary * network.BaseMva)))],
        };
    }

    private Control OutputControl(int generator) => new(ControlKind.Output, generator, problem.Curves[generator].Limits.DividedBy(network.BaseMva));

    private void Apply(double[] controls)
    {
        Admittances admittances = Newton.Admittances;
        foreach ((int axis, (ControlKind kind, int index, _)) in Controls.Index())
        {
            switch (kind)
            {
                case ControlKind.Output:
                    OutputsMw[index] = problem.Curves[index].Limits.Clamp(controls[axis] * network.BaseMva);
                    break;
                case ControlKind.Voltage:
                    Newton.Magnitudes[index] = controls[axis];
                    break;
                case ControlKind.Tap when admittances.Ratios[index] != controls[axis]:
                    admittances.SetRatio(index, controls[axis]);
                    break;
                case ControlKind.Shunt:
                    admittances.ShuntsPu[index] = new Complex(admittances.ShuntsPu[index].Real, controls[axis]);
                    break;
            }
        }

        if (problem.Setting.Taps.Count + problem.Setting.Capacitors.Count > 0)
        {
            admittances.Assemble();
        }

        Schedule();
    }

    private void Schedule()
    {
        for (int bus = 0; bus < Types.Length; bus++)
        {
            Newton.Scheduled[bus] = new Complex(network.Buses[bus].LoadMw, network.Buses[bus].LoadMvar) / -network.BaseMva;
        }

        foreach (int index in running)
        {
            Generator generator = network.Generators[index];
            double fixedMvar = generator.IsDispatchableLoad || HoldsVoltage(generator.Bus) ? 0 : generator.LimitsMvar.Min;
            Newton.Scheduled[generator.Bus] += ((OutputsMw[index] * InjectionPerOutput(index)) + new Complex(0, fixedMvar)) / network.BaseMva;
        }
    }
}
