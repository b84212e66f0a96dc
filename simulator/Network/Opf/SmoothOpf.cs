using Basepoint.Network.Flow;
using Basepoint.Network.Model;
using Basepoint.Studies.Sqp;

namespace Basepoint.Network.Opf;

/// <summary>
/// An optimal power flow for the SQP, with each generator in one stretch of its curve. The flow eliminates the voltages and angles, and its factors give the reduced gradients.
/// The constraints are the slack buses' balances, the priced buses' reactive balances, the flow's limits, and the lines under each ceiling.
/// </summary>
internal sealed class SmoothOpf(OpfProblem problem, ControlledFlow flow, FlowLimits limits, SmoothLayout layout) : SmoothProblem(
    [.. layout.Ranges.Select(range => range.Min)], [.. layout.Ranges.Select(range => range.Max)], problem.Topology.Slacks.Length + layout.PricedBuses.Count, limits.Count + layout.LineCount)
{
    /// <summary>Well below what the SQP must tell apart, and above the rounding of a branch of 1e-5 pu.</summary>
    private const double TolerancePu = 1e-10;

    private readonly PowerNetwork network = problem.Network;
    private readonly int[] slacks = problem.Topology.Slacks;
    private readonly Tangent tangent = new(problem.Network, flow);

    public override double Evaluate(double[] x, double[] constraints)
    {
        if (!TrySolve(x))
        {
            return double.NaN;
        }

        int row = 0;
        Array.ForEach(slacks, slack => constraints[row++] = flow.Newton.Unscheduled(slack).Real);
        layout.PricedBuses.ForEach(priced => constraints[row++] = flow.Newton.Unscheduled(priced.Bus).Imaginary - priced.Shares.Sum(share => x[share.Axis]));
        limits.Measure(constraints.AsSpan(row));
        row += limits.Count;
        double value = problem.IsLoss ? flow.LossMw() : 0;
        foreach (Term term in layout.Terms)
        {
            double output = term.Factor * x[term.Axis];
            value += term.CeilingAxis < 0 ? term.Stretch.Value(output) : term.CeilingScale * x[term.CeilingAxis];
            foreach (Segment line in term.Stretch.Lines)
            {
                constraints[row++] = (line.Value(output) / term.CeilingScale) - x[term.CeilingAxis];
            }
        }

        return value;
    }

    public override bool TryDifferentiate(double[] x, double[] gradient, double[][] jacobian)
    {
        if (!flow.Newton.TryFactorise())
        {
            return false;
        }

        foreach ((int axis, Control control) in flow.Controls.Index())
        {
            tangent.Follow(control);
            int row = 0;
            Array.ForEach(slacks, slack => jacobian[row++][axis] = tangent.Unscheduled[slack].Real);
            layout.PricedBuses.ForEach(priced => jacobian[row++][axis] = tangent.Unscheduled[priced.Bus].Imaginary);
            limits.Differentiate(tangent, jacobian.AsSpan(row), axis);
            gradient[axis] = problem.IsLoss ? LossSlope(control) : 0;
        }

        foreach ((int order, (_, (int Generator, int Axis)[] shares)) in layout.PricedBuses.Index())
        {
            Array.ForEach(shares, share => jacobian[slacks.Length + order][share.Axis] = -1);
        }

        DifferentiateTerms(x, gradient, jacobian);
        return true;
    }

    /// <returns>Null if the flow does not converge there.</returns>
    public OperatingPoint? PointAt(double[] x)
    {
        if (!TrySolve(x))
        {
            return null;
        }

        // A small imbalance stays one, because an output on the edge of a fuel's range must not cross it. A large one is the slack generator's to show.
        OperatingPoint point = flow.Point();
        foreach ((int order, int slack) in slacks.Index())
        {
            double lackPu = flow.Newton.Unscheduled(slack).Real;
            point.OutputsMw[flow.Controls[flow.FreeCount + order].Index] += Math.Abs(lackPu) > Audit.TolerancePu / 10 ? lackPu * network.BaseMva : 0;
        }

        foreach ((int bus, (int Generator, int Axis)[] shares) in layout.PricedBuses)
        {
            double lackPu = flow.Newton.Unscheduled(bus).Imaginary - shares.Sum(share => x[share.Axis]);
            Array.ForEach(shares, share => point.OutputsMvar[share.Generator] = (x[share.Axis] + (lackPu / shares.Length)) * network.BaseMva);
        }

        return point;
    }

    // A network of tiny impedances may round to more than the tight tolerance.
    private bool TrySolve(double[] x) => flow.TrySolve(x, TolerancePu) || (flow.Newton.Nearest.Pu <= PowerFlow.TolerancePu && flow.TrySolve(x, PowerFlow.TolerancePu));

    private double LossSlope(Control control)
    {
        double slope = control.Kind == ControlKind.Output ? network.BaseMva : 0;
        for (int bus = 0; bus < network.Buses.Length; bus++)
        {
            slope -= 2 * network.Buses[bus].ShuntMw * flow.Newton.Magnitudes[bus] * tangent.Magnitudes[bus];
        }

        return slope;
    }

    private void DifferentiateTerms(double[] x, double[] gradient, double[][] jacobian)
    {
        int row = EqualityCount + limits.Count;
        foreach (Term term in layout.Terms)
        {
            if (term.CeilingAxis < 0)
            {
                gradient[term.Axis] += term.Factor * term.Stretch.Slope(term.Factor * x[term.Axis]);
                continue;
            }

            gradient[term.CeilingAxis] = term.CeilingScale;
            foreach (Segment line in term.Stretch.Lines)
            {
                jacobian[row][term.Axis] = line.Slope * term.Factor / term.CeilingScale;
                jacobian[row++][term.CeilingAxis] = -1;
            }
        }
    }
}
