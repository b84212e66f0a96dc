using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Network.Flow;
using Basepoint.Network.Model;
using Basepoint.Network.Settings;
using Basepoint.Solving;

namespace Basepoint.Network.Opf;

/// <summary>An operating point with its objective, judged from its own figures.</summary>
internal sealed record OpfAnswer(OperatingPoint Point, double Value, Audit Audit)
{
    /// <summary>A smaller share of the objective is no gain, so that a search cannot circle on rounding.</summary>
    private const double LeastGain = 1e-7;

    public bool Beats(OpfAnswer? other) =>
        other is null || (Audit.IsFeasible && other.Audit.IsFeasible
            ? Value < other.Value - (LeastGain * Math.Abs(other.Value))
            : Audit.IsFeasible || Audit.MaxViolationPu < 0.999 * other.Audit.MaxViolationPu);
}

/// <summary>What an optimal power flow minimises, over which controls and within which limits.</summary>
internal sealed class OpfProblem
{
    private readonly int[] running;

    /// <param name="setting">The network and its extra controls.</param>
    /// <param name="units">Curves and limits in place of the file's; null for none.</param>
    /// <param name="options">They name the objective and the price of emission.</param>
    /// <exception cref="InvalidDataException">The objective lacks its data, or some limits contradict themselves.</exception>
    public OpfProblem(Setting setting, UnitAssignment? units, SolverOptions options)
    {
        PowerNetwork network = setting.Network;
        Setting = setting;
        Units = units;
        IsLoss = options.Objective == "loss";
        WeighsFuel = options.Objective is "fuel" or "combined";
        running = network.Running();
        DispatchProblem? dispatch = Weigh(options, network);
        Curves = [.. network.Generators.Select((generator, index) => units?.UnitOf[index] is >= 0 and int unit ? (OutputCurve)new UnitCurve(dispatch!, unit) : CurveFromFile(network, index))];
        Network = network with { Generators = [.. network.Generators.Select((generator, index) => Curves[index] is UnitCurve curve ? generator with { LimitsMw = curve.Limits } : generator)] };
        Topology = new Topology(Network);
        RefuseContradictions();
    }

    /// <summary>With the setting's limits, and the units'.</summary>
    public PowerNetwork Network { get; }

    public Topology Topology { get; }

    public Setting Setting { get; }

    public UnitAssignment? Units { get; }

    public bool IsLoss { get; }

    public bool WeighsFuel { get; }

    /// <summary>For each generator, within finite limits.</summary>
    public OutputCurve[] Curves { get; }

    /// <summary>For each pollutant, under the combined objective; else null.</summary>
    public double[]? PriceFactors { get; private set; }

    /// <summary>More than any generator can usefully give or take, to stand in for limits that mean "none".</summary>
    public double ReachMw => field > 0 ? field : field = Setting.Network.BaseMva
        + (3 * Setting.Network.Buses.Sum(bus => Math.Abs(bus.LoadMw) + Math.Abs(bus.LoadMvar) + Math.Abs(bus.ShuntMw) + Math.Abs(bus.ShuntMvar)))
        + (3 * Setting.Network.Generators.Sum(generator => double.IsFinite(generator.LimitsMw.Min) ? Math.Abs(generator.LimitsMw.Min) : 0));

    public double Value(double[] outputsMw, double[] outputsMvar, double lossMw)
    {
        double value = IsLoss ? lossMw : 0;
        foreach (int index in running)
        {
            value += Curves[index].Value(outputsMw[index]) + (ReactiveCost(index)?.Value(outputsMvar[index]) ?? 0);
        }

        return value;
    }

    /// <summary>Null unless it counts in the objective.</summary>
    public CostCurve? ReactiveCost(int generator) => WeighsFuel ? Network.Generators[generator].ReactiveCost : null;

    public OpfAnswer Judge(OperatingPoint point)
    {
        var audit = new Audit(Network, point);
        foreach (int index in running.Where(index => Curves[index] is UnitCurve))
        {
            double outputMw = Curves[index].Limits.Clamp(point.OutputsMw[index]);
            double allowedMw = Curves[index].Allowed(outputMw);
            audit.CheckPower("zone", () => Network.NameGenerator(index), outputMw, new Interval(allowedMw, allowedMw), "MW");
        }

        return new OpfAnswer(point, Value(point.OutputsMw, point.OutputsMvar, audit.LossMw), audit);
    }

    private DispatchProblem? Weigh(SolverOptions options, PowerNetwork network)
    {
        if (Units is null)
        {
            return options.Objective is "fuel" or "loss"
                ? null
                : throw new InvalidDataException($"{network.Label}: --objective {Spelling.Quote(options.Objective)} is not fuel or loss; emission and combined need the emission curves of --units CASE");
        }

        var dispatch = new DispatchProblem(Units.Fleet) { ReserveMw = 0 };
        ObjectiveRule rule = ObjectiveRule.Parse(Units.Fleet, IsLoss ? "fuel" : options.Objective, options.EmissionPrice, out string error) ?? throw new InvalidDataException($"{Units.Label}: {error}");
        rule.Fill(dispatch.Objective, network.LoadMw, costFactors: null);
        PriceFactors = rule.HasPriceFactors ? rule.PriceFactors : null;
        if (IsLoss)
        {
            Array.Clear(dispatch.Objective.FuelWeight);
        }

        return dispatch;
    }

    private FileCurve CurveFromFile(PowerNetwork network, int index)
    {
        Generator generator = network.Generators[index];
        CostCurve cost = !WeighsFuel || !generator.IsRunning ? PolynomialCost.Free
            : generator.Cost ?? throw network.GeneratorFault(index, "has no cost, since mpc.gencost is missing; give --units CASE, --objective loss or --flow-only");
        return new FileCurve(cost, generator.LimitsMw.Clamp(new Interval(-ReachMw, ReachMw)));
    }

    private void RefuseContradictions()
    {
        foreach (int index in running)
        {
            Generator generator = Network.Generators[index];
            string? fault = generator switch
            {
                { LimitsMw.IsEmpty: true } => $"has Pmin to Pmax of {generator.LimitsMw}, which allows nothing",
                { LimitsMvar.IsEmpty: true } => $"has Qmin to Qmax of {generator.LimitsMvar}, which allows nothing",
                _ when ReactiveCost(index) is PiecewiseCost { IsConvex: false } => "has a piecewise-linear reactive cost that is not convex",
                _ => null,
            };
            if (fault is not null)
            {
                throw Network.GeneratorFault(index, fault);
            }
        }

        if (Array.Find(Network.Buses, bus => bus.IsLive && (bus.LimitsPu.IsEmpty || bus.LimitsPu.Max <= 0)) is { } odd)
        {
            throw Network.Fault(odd.Line, $"bus {odd.Number} has Vmin to Vmax of {odd.LimitsPu}, which allows no voltage");
        }

        if (Array.FindIndex(Network.Branches, branch => branch.IsClosed && branch.AngleLimitsDeg.IsEmpty) is >= 0 and var crossed)
        {
            throw Network.Fault(Network.Branches[crossed].Line, $"{Network.NameBranch(crossed)} has angmin above angmax");
        }
    }
}
