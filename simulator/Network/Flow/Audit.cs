using System.Numerics;
using Basepoint.Network.Model;

namespace Basepoint.Network.Flow;

/// <summary>A limit that is broken.</summary>
/// <param name="Kind">balance, output, reactive, voltage, rating, angle or zone.</param>
/// <param name="Place">The bus, generator or branch.</param>
/// <param name="Value">What it is, in <paramref name="Unit"/>.</param>
/// <param name="Limit">The nearest value allowed.</param>
/// <param name="Unit">MW, MVAr, MVA, pu or degrees.</param>
/// <param name="SizePu">The distance between them, per unit or in radians.</param>
internal sealed record Violation(string Kind, string Place, double Value, double Limit, string Unit, double SizePu);

/// <summary>Judges an operating point from its own figures, whatever produced them.</summary>
internal sealed class Audit
{
    /// <summary>A limit that is passed by no more than this is kept.</summary>
    public const double TolerancePu = 1e-6;

    private readonly PowerNetwork network;
    private readonly List<Violation> violations = [];

    public Audit(PowerNetwork network, OperatingPoint point)
    {
        this.network = network;
        Flows = point.BranchFlows(network);
        LossMw = Flows.Sum(flow => flow.From.Real + flow.To.Real);
        CheckBuses(point);
        foreach (int index in network.Running())
        {
            CheckPower("output", () => network.NameGenerator(index), point.OutputsMw[index], network.Generators[index].LimitsMw, "MW");
            CheckPower("reactive", () => network.NameGenerator(index), point.OutputsMvar[index], network.Generators[index].LimitsMvar, "MVAr");
        }

        foreach ((int index, Branch branch) in network.Branches.Index().Where(entry => entry.Item.IsClosed))
        {
            CheckPower("rating", () => network.NameBranch(index), LoadingMva(index), new Interval(0, branch.RatingMva), "MVA");
            Check("angle", () => network.NameBranch(index), point.AnglesDeg[branch.From] - point.AnglesDeg[branch.To], branch.AngleLimitsDeg, "degrees", 180 / Math.PI);
        }
    }

    /// <summary>The MW and MVAr into each end of each branch.</summary>
    public (Complex From, Complex To)[] Flows { get; }

    public double LossMw { get; }

    /// <summary>The largest breach of any limit or balance, however small.</summary>
    public double MaxViolationPu { get; private set; }

    public bool IsFeasible => MaxViolationPu <= TolerancePu;

    /// <summary>Those beyond the tolerance, the worst first.</summary>
    public IEnumerable<Violation> Violations => violations.OrderByDescending(violation => violation.SizePu);

    /// <summary>At the end that carries more.</summary>
    public double LoadingMva(int branch) => Math.Max(Flows[branch].From.Magnitude, Flows[branch].To.Magnitude);

    /// <summary>Adds a limit that the network does not know of.</summary>
    public void CheckPower(string kind, Func<string> place, double value, Interval limits, string unit) => Check(kind, place, value, limits, unit, network.BaseMva);

    private void Check(string kind, Func<string> place, double value, Interval limits, string unit, double unitsPerPu)
    {
        double limit = value > limits.Max ? limits.Max : limits.Clamp(value);
        double sizePu = double.IsFinite(value) ? Math.Abs(value - limit) / unitsPerPu : double.PositiveInfinity;
        MaxViolationPu = Math.Max(MaxViolationPu, sizePu);
        if (sizePu > TolerancePu)
        {
            violations.Add(new Violation(kind, place(), value, limit, unit, sizePu));
        }
    }

    private void CheckBuses(OperatingPoint point)
    {
        Complex[] surpluses = Surpluses(point);
        foreach ((int index, Bus bus) in network.Buses.Index().Where(entry => entry.Item.IsLive))
        {
            Func<string> place = () => $"bus {bus.Number}";
            CheckPower("balance", place, surpluses[index].Real, default, "MW");
            CheckPower("balance", place, surpluses[index].Imaginary, default, "MVAr");
            Check("voltage", place, point.VoltagesPu[index], bus.LimitsPu, "pu", 1);
        }
    }

    private Complex[] Surpluses(OperatingPoint point)
    {
        Dictionary<int, double> shuntsMvar = point.Shunts.ToDictionary();
        Complex[] surpluses =
        [
            .. network.Buses.Select((bus, index) =>
                (new Complex(-bus.ShuntMw, shuntsMvar.GetValueOrDefault(index, bus.ShuntMvar)) * point.VoltagesPu[index] * point.VoltagesPu[index]) - new Complex(bus.LoadMw, bus.LoadMvar)),
        ];
        Array.ForEach(network.Running(), index => surpluses[network.Generators[index].Bus] += new Complex(point.OutputsMw[index], point.OutputsMvar[index]));
        foreach ((int index, Branch branch) in network.Branches.Index())
        {
            surpluses[branch.From] -= Flows[index].From;
            surpluses[branch.To] -= Flows[index].To;
        }

        return surpluses;
    }
}
