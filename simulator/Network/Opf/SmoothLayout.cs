using Basepoint.Network.Flow;
using Basepoint.Network.Model;

namespace Basepoint.Network.Opf;

/// <summary>A part of the objective: a stretch of a curve, at one variable times a factor.</summary>
/// <param name="Axis">The variable.</param>
/// <param name="Factor">The MW or MVAr for each unit of it.</param>
/// <param name="Stretch">The curve.</param>
/// <param name="CeilingAxis">For a stretch of lines, the variable that must lie above each of them and is paid for instead; else −1.</param>
/// <param name="CeilingScale">The cost of one unit of that variable.</param>
internal sealed record Term(int Axis, double Factor, Stretch Stretch, int CeilingAxis = -1, double CeilingScale = 1);

/// <summary>The variables of a smooth optimal power flow: the controls, then reactive outputs that have a price, and ceilings over piecewise-linear costs.</summary>
internal sealed class SmoothLayout
{
    private readonly OpfProblem problem;
    private readonly double baseMva;

    /// <param name="problem">The whole problem.</param>
    /// <param name="flow">Its flow.</param>
    /// <param name="start">Where to begin.</param>
    /// <param name="stretches">For each generator, the stretch that it must stay in.</param>
    public SmoothLayout(OpfProblem problem, ControlledFlow flow, OperatingPoint start, Stretch[] stretches)
    {
        this.problem = problem;
        baseMva = problem.Network.BaseMva;
        foreach ((Control control, double value) in flow.Controls.Zip(flow.From(start)))
        {
            AddVariable(control.Kind == ControlKind.Output ? stretches[control.Index].Outputs.DividedBy(baseMva) : control.Range, value);
        }

        foreach (int axis in flow.OutputAxes)
        {
            int generator = flow.Controls[axis].Index;
            AddTerm(axis, baseMva, stretches[generator]);
            if (problem.Network.Generators[generator].IsDispatchableLoad)
            {
                AddReactiveTerm(generator, axis, baseMva * flow.InjectionPerOutput(generator).Imaginary);
            }
        }

        foreach ((int bus, int[] generators) in flow.Regulators.Index().Where(entry => flow.HoldsVoltage(entry.Index) && entry.Item.Any(index => problem.ReactiveCost(index) is not null)))
        {
            PricedBuses.Add((bus, [.. generators.Select(generator => (generator, AddReactiveOutput(generator, start.OutputsMvar[generator])))]));
        }
    }

    public List<Interval> Ranges { get; } = [];

    public List<double> Start { get; } = [];

    public List<Term> Terms { get; } = [];

    /// <summary>The buses whose generators choose their shares of the reactive output, each with its variable.</summary>
    public List<(int Bus, (int Generator, int Axis)[] Shares)> PricedBuses { get; } = [];

    public int LineCount => Terms.Sum(term => term.Stretch.Lines.Length);

    private int AddVariable(Interval range, double start)
    {
        Ranges.Add(range);
        Start.Add(range.Clamp(start));
        return Ranges.Count - 1;
    }

    private Interval ReactiveRange(int generator) => problem.Network.Generators[generator].LimitsMvar.Clamp(new Interval(-problem.ReachMw, problem.ReachMw));

    private int AddReactiveOutput(int generator, double startMvar)
    {
        int axis = AddVariable(ReactiveRange(generator).DividedBy(baseMva), startMvar / baseMva);
        AddReactiveTerm(generator, axis, baseMva);
        return axis;
    }

    private void AddReactiveTerm(int generator, int axis, double factor)
    {
        if (problem.ReactiveCost(generator) is { } cost)
        {
            AddTerm(axis, factor, new FileCurve(cost, ReactiveRange(generator)).Around(factor * Start[axis]));
        }
    }

    private void AddTerm(int axis, double factor, Stretch stretch)
    {
        if (stretch.Lines.Length == 0)
        {
            Terms.Add(new Term(axis, factor, stretch));
            return;
        }

        // So scaled, a ceiling moves about as far as its output does, per unit.
        double scale = Math.Max(stretch.Lines.Max(line => Math.Abs(line.Slope)) * baseMva, 1e-9);
        double start = stretch.Lines.Max(line => line.Value(factor * Start[axis])) / scale;
        double reach = 1.01 * stretch.Outputs.Width / baseMva;
        Terms.Add(new Term(axis, factor, stretch, AddVariable(new Interval(start - reach, start + reach), start), scale));
    }
}
