using Basepoint.Network.Flow;
using Basepoint.Network.Model;
using Basepoint.Solving.Swarms;

namespace Basepoint.Network.Opf;

/// <summary>The free controls, for a swarm. A position is repaired so that the slack output keeps its limits; every other broken limit counts as violation.</summary>
internal sealed class FlowSpace(OpfProblem problem, ControlledFlow flow, FlowLimits limits)
    : SearchSpace([.. flow.Controls.Take(flow.FreeCount).Select(control => control.Range.Min)], [.. flow.Controls.Take(flow.FreeCount).Select(control => control.Range.Max)])
{
    /// <summary>The violation of a flow that does not converge, which ranks below any that does.</summary>
    private const double Diverged = 1e30;
    private const int MostRepairs = 3;

    /// <summary>Before a flow has said otherwise, the loss is taken to be at most this share of the load.</summary>
    private const double MostLossShare = 0.1;

    private readonly PowerNetwork network = problem.Network;
    private readonly double[] controls = flow.FromFile();
    private readonly double[] misses = new double[limits.Count];
    private readonly double[] outputsMvar = new double[problem.Network.Generators.Length];
    private readonly Island[] islands = [.. problem.Topology.Slacks.Select((slack, order) => Island.Of(problem, flow, slack, flow.FreeCount + order))];

    /// <summary>The point last evaluated; null if its flow did not converge.</summary>
    public OperatingPoint? Point() => Violation < Diverged ? flow.Point() : null;

    public override void Evaluate(double[] position)
    {
        for (int axis = 0; axis < position.Length; axis++)
        {
            Set(axis, position[axis]);
        }

        Array.ForEach(islands, BalanceRoughly);
        bool isSolved = flow.TrySolve(controls, PowerFlow.TolerancePu);
        for (int repair = 0; isSolved && repair < MostRepairs && RelieveSlacks(); repair++)
        {
            isSolved = flow.TrySolve(controls, PowerFlow.TolerancePu);
        }

        controls.AsSpan(0, position.Length).CopyTo(position);
        (Value, Violation) = isSolved ? Measure() : (0, Diverged);
    }

    private void Set(int axis, double value)
    {
        Control control = flow.Controls[axis];
        controls[axis] = control.Kind == ControlKind.Output ? problem.Curves[control.Index].Allowed(value * network.BaseMva) / network.BaseMva : control.Range.Clamp(value);
    }

    // Outputs that are far from the load would keep the flow from converging at all.
    private void BalanceRoughly(Island island)
    {
        double losslessPu = island.NetLoadPu;
        foreach (int axis in island.Axes)
        {
            losslessPu -= controls[axis];
        }

        Interval range = flow.Controls[island.SlackAxis].Range;
        Spread(island, losslessPu - new Interval(range.Min - (MostLossShare * Math.Abs(island.NetLoadPu)), range.Max).Clamp(losslessPu));
    }

    private bool RelieveSlacks()
    {
        bool hasMoved = false;
        foreach (Island island in islands)
        {
            double outputMw = SlackMw(island);
            double excessPu = (outputMw - problem.Curves[flow.Controls[island.SlackAxis].Index].Allowed(outputMw)) / network.BaseMva;

            // A little more than the excess, since the loss moves too.
            hasMoved |= Math.Abs(excessPu) > PowerFlow.TolerancePu && Spread(island, 1.1 * excessPu);
        }

        return hasMoved;
    }

    private double SlackMw(Island island) => flow.OutputsMw[flow.Controls[island.SlackAxis].Index] + (flow.Newton.Unscheduled(island.SlackBus).Real * network.BaseMva);

    /// <summary>Adds to the island's free outputs, to each in proportion to its room.</summary>
    private bool Spread(Island island, double extraPu)
    {
        double Room(int axis) => extraPu > 0 ? High[axis] - controls[axis] : controls[axis] - Low[axis];
        double roomPu = extraPu == 0 ? 0 : island.Axes.Sum(Room);
        foreach (int axis in roomPu > 0 ? island.Axes : [])
        {
            Set(axis, controls[axis] + (extraPu * Room(axis) / roomPu));
        }

        return roomPu > 0;
    }

    private (double Value, double Violation) Measure()
    {
        double violation = 0;
        foreach (Island island in islands)
        {
            int generator = flow.Controls[island.SlackAxis].Index;
            double outputMw = flow.OutputsMw[generator] = SlackMw(island);
            violation += Math.Abs(outputMw - problem.Curves[generator].Allowed(outputMw)) / network.BaseMva;
        }

        limits.Measure(misses);
        foreach (double miss in misses)
        {
            violation += Math.Max(miss, 0);
        }

        flow.ShareReactive(outputsMvar);
        return (problem.Value(flow.OutputsMw, outputsMvar, problem.IsLoss ? flow.LossMw() : 0), violation > 2 * PowerFlow.TolerancePu ? violation : 0);
    }

    /// <param name="SlackBus">Where it balances.</param>
    /// <param name="SlackAxis">The control of the output that balances it.</param>
    /// <param name="Axes">Its free outputs. None for an island with several slack buses, whose shares their angles decide.</param>
    /// <param name="NetLoadPu">Its load, less the outputs that are fixed.</param>
    private sealed record Island(int SlackBus, int SlackAxis, int[] Axes, double NetLoadPu)
    {
        public static Island Of(OpfProblem problem, ControlledFlow flow, int slack, int slackAxis)
        {
            (PowerNetwork network, Topology topology) = (problem.Network, problem.Topology);
            bool isAlone = topology.Slacks.Count(other => topology.SlackOf[other] == topology.SlackOf[slack]) == 1;
            bool Has(int generator) => isAlone && topology.SlackOf[network.Generators[generator].Bus] == slack;
            double loadMw = network.Buses.Where((_, bus) => topology.SlackOf[bus] == slack).Sum(bus => bus.LoadMw + bus.ShuntMw);
            double fixedMw = network.Running().Except(flow.OutputAxes.Select(axis => flow.Controls[axis].Index)).Where(Has).Sum(generator => problem.Curves[generator].Limits.Min);
            return new Island(slack, slackAxis, [.. flow.OutputAxes.Where(axis => axis < flow.FreeCount && Has(flow.Controls[axis].Index))], (loadMw - fixedMw) / network.BaseMva);
        }
    }
}
