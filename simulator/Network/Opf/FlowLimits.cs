using System.Numerics;
using Basepoint.Network.Flow;
using Basepoint.Network.Model;

namespace Basepoint.Network.Opf;

/// <summary>The limits on what follows from the controls, each as a smooth function that must be at most 0, per unit.</summary>
internal sealed class FlowLimits
{
    private readonly PowerNetwork network;
    private readonly NewtonFlow newton;
    private readonly List<Limit> limits = [];
    private readonly int[] rated;
    private readonly (Complex From, Complex To)[] powers;

    public FlowLimits(PowerNetwork network, ControlledFlow flow)
    {
        this.network = network;
        newton = flow.Newton;
        powers = new (Complex, Complex)[network.Branches.Length];
        foreach ((int index, Bus bus) in network.Buses.Index().Where(entry => entry.Item.IsLive))
        {
            bool isHeld = flow.HoldsVoltage(index);
            Add(isHeld ? Quantity.Reactive : Quantity.Voltage, index, isHeld ? ReactiveSharing.LimitsMvar(network, flow.Regulators[index]).DividedBy(network.BaseMva) : bus.LimitsPu);
        }

        foreach ((int index, Branch branch) in network.Branches.Index().Where(entry => entry.Item.IsClosed))
        {
            // |S|² / 2R ≤ R / 2 is smooth at 0, and near the rating R it measures the same as |S| ≤ R.
            var loading = new Interval(double.NegativeInfinity, branch.RatingMva / network.BaseMva / 2);
            Add(Quantity.FromLoading, index, loading);
            Add(Quantity.ToLoading, index, loading);
            Add(Quantity.Angle, index, branch.AngleLimitsDeg.DividedBy(180 / Math.PI));
        }

        rated = [.. limits.Where(limit => limit.Quantity == Quantity.FromLoading).Select(limit => limit.Index)];
    }

    private enum Quantity
    {
        Voltage,
        Reactive,
        FromLoading,
        ToLoading,
        Angle,
    }

    public int Count => limits.Count;

    /// <summary>Fills in each limit's function at the last flow.</summary>
    public void Measure(Span<double> values)
    {
        foreach (int index in rated)
        {
            powers[index] = newton.Admittances.Ports[index].Powers(newton.Voltages[network.Branches[index].From], newton.Voltages[network.Branches[index].To]);
        }

        for (int row = 0; row < limits.Count; row++)
        {
            (Quantity quantity, int index, int sign, double bound) = limits[row];
            values[row] = sign * (-bound + quantity switch
            {
                Quantity.Voltage => newton.Magnitudes[index],
                Quantity.Reactive => newton.Unscheduled(index).Imaginary,
                Quantity.FromLoading => Dot(powers[index].From, powers[index].From) / (4 * bound),
                Quantity.ToLoading => Dot(powers[index].To, powers[index].To) / (4 * bound),
                _ => Across(index, newton.Angles),
            });
        }
    }

    /// <summary>Fills in one column of their derivatives, at the flow last measured.</summary>
    public void Differentiate(Tangent tangent, ReadOnlySpan<double[]> rows, int axis)
    {
        for (int row = 0; row < limits.Count; row++)
        {
            (Quantity quantity, int index, int sign, double bound) = limits[row];
            rows[row][axis] = sign * quantity switch
            {
                Quantity.Voltage => tangent.Magnitudes[index],
                Quantity.Reactive => tangent.Unscheduled[index].Imaginary,
                Quantity.FromLoading => Dot(powers[index].From, tangent.Powers[index].From) / (2 * bound),
                Quantity.ToLoading => Dot(powers[index].To, tangent.Powers[index].To) / (2 * bound),
                _ => Across(index, tangent.Angles),
            };
        }
    }

    private static double Dot(Complex left, Complex right) => (left.Real * right.Real) + (left.Imaginary * right.Imaginary);

    private double Across(int branch, double[] angles) => angles[network.Branches[branch].From] - angles[network.Branches[branch].To];

    private void Add(Quantity quantity, int index, Interval range) =>
        limits.AddRange(new Limit[] { new(quantity, index, -1, range.Min), new(quantity, index, 1, range.Max) }.Where(limit => double.IsFinite(limit.Bound)));

    private readonly record struct Limit(Quantity Quantity, int Index, int Sign, double Bound);
}
