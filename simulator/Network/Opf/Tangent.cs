using System.Numerics;
using Basepoint.Network.Flow;
using Basepoint.Network.Model;

namespace Basepoint.Network.Opf;

/// <summary>How a solved flow changes for each unit of one control, with the balance kept: a column of the reduced Jacobian.</summary>
internal sealed class Tangent(PowerNetwork network, ControlledFlow flow)
{
    private readonly NewtonFlow newton = flow.Newton;
    private readonly Complex[] voltages = new Complex[network.Buses.Length];
    private readonly double[] mismatches = new double[flow.Newton.Jacobian.Size];
    private readonly double[] step = new double[flow.Newton.Jacobian.Size];

    public double[] Magnitudes { get; } = new double[network.Buses.Length];

    public double[] Angles { get; } = new double[network.Buses.Length];

    public Complex[] Unscheduled { get; } = new Complex[network.Buses.Length];

    public (Complex From, Complex To)[] Powers { get; } = new (Complex, Complex)[network.Branches.Length];

    /// <summary>The Jacobian must have been factorised at the solution.</summary>
    public void Follow(Control control)
    {
        (int[] angleIndexes, int[] magnitudeIndexes) = (newton.Jacobian.AngleIndexes, newton.Jacobian.MagnitudeIndexes);
        Array.Clear(Angles);
        Array.Clear(Magnitudes);
        if (control.Kind == ControlKind.Voltage)
        {
            Magnitudes[control.Index] = 1;
        }

        // First the mismatch that the control alone would cause, then the move of the unknowns that cancels it.
        Spread(control);
        for (int bus = 0; bus < Angles.Length; bus++)
        {
            Record(angleIndexes[bus], Unscheduled[bus].Real);
            Record(magnitudeIndexes[bus], Unscheduled[bus].Imaginary);
        }

        newton.Jacobian.Solve(mismatches, step);
        for (int bus = 0; bus < Angles.Length; bus++)
        {
            Angles[bus] -= angleIndexes[bus] < 0 ? 0 : step[angleIndexes[bus]];
            Magnitudes[bus] -= magnitudeIndexes[bus] < 0 ? 0 : step[magnitudeIndexes[bus]];
        }

        Spread(control);
    }

    private void Record(int index, double mismatch)
    {
        if (index >= 0)
        {
            mismatches[index] = mismatch;
        }
    }

    private void Spread(Control control)
    {
        for (int bus = 0; bus < voltages.Length; bus++)
        {
            voltages[bus] = newton.Voltages[bus] * new Complex(Magnitudes[bus] / newton.Magnitudes[bus], Angles[bus]);
            Unscheduled[bus] = 2 * newton.Magnitudes[bus] * Magnitudes[bus] * Complex.Conjugate(newton.Admittances.ShuntsPu[bus]);
        }

        if (control.Kind == ControlKind.Output)
        {
            Unscheduled[network.Generators[control.Index].Bus] -= flow.InjectionPerOutput(control.Index);
        }
        else if (control.Kind == ControlKind.Shunt)
        {
            Unscheduled[control.Index] -= new Complex(0, newton.Magnitudes[control.Index] * newton.Magnitudes[control.Index]);
        }

        for (int index = 0; index < Powers.Length; index++)
        {
            SpreadOver(index, control.Kind == ControlKind.Tap && control.Index == index);
        }
    }

    private void SpreadOver(int index, bool isTapped)
    {
        Branch branch = network.Branches[index];
        (Complex from, Complex to, Complex fromChange, Complex toChange) = (newton.Voltages[branch.From], newton.Voltages[branch.To], voltages[branch.From], voltages[branch.To]);

        // The powers depend on the from voltage only through its quotient by the ratio.
        fromChange -= isTapped ? from / newton.Admittances.Ratios[index] : Complex.Zero;
        (Complex From, Complex To) currents = newton.Admittances.Ports[index].Currents(from, to);
        (Complex From, Complex To) changes = newton.Admittances.Ports[index].Currents(fromChange, toChange);
        Powers[index] = ((fromChange * Complex.Conjugate(currents.From)) + (from * Complex.Conjugate(changes.From)), (toChange * Complex.Conjugate(currents.To)) + (to * Complex.Conjugate(changes.To)));
        Unscheduled[branch.From] += Powers[index].From;
        Unscheduled[branch.To] += Powers[index].To;
    }
}
