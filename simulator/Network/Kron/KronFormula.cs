using System.Globalization;
using System.Numerics;
using Basepoint.Model;
using Basepoint.Network.Flow;
using Basepoint.Network.Model;
using Basepoint.Studies.Sqp;

namespace Basepoint.Network.Kron;

/// <summary>
/// Kron's loss formula as the second-order expansion of the AC flow's loss about a solved flow. Voltage setpoints stay, and all loads scale together.
/// The textbook derivation ties each unit's MVAr to its MW, which fails for a unit at 0 MW; this one needs no such tie.
/// </summary>
internal sealed class KronFormula
{
    /// <summary>A term that loses less than this share of the load is what rounding leaves of 0.</summary>
    private const double Noise = 1e-11;

    /// <summary>The step, as a share of the load, over which the loss's slopes are differenced.</summary>
    private const double StepShare = 1e-3;

    /// <summary>Rounding in a flow's balance must stay far below what that step changes.</summary>
    private const double TolerancePu = 1e-9;

    private readonly PowerNetwork network;
    private readonly NewtonFlow flow;
    private readonly int slack;

    /// <summary>How the schedule moves with one more pu from each running generator, and last with one more of load.</summary>
    private readonly (int Bus, Complex Change)[][] moves;

    private KronFormula(PowerNetwork network, PowerFlow solved)
    {
        this.network = network;
        flow = solved.Newton;
        slack = solved.Topology.Slacks[0];
        double loadMw = network.LoadMw;
        moves =
        [
            .. network.Running().Select(index => new[] { (network.Generators[index].Bus, Complex.One) }),
            [.. network.Buses.Select((bus, index) => (index, bus.IsLive ? new Complex(bus.LoadMw, bus.LoadMvar) / -loadMw : Complex.Zero))],
        ];
    }

    /// <param name="network">With one slack bus, and some load.</param>
    /// <param name="solved">Its flow, which is left near that solution.</param>
    /// <param name="outputsMw">Of the running generators, in that flow.</param>
    /// <param name="lossMw">Of that flow.</param>
    public static Losses Derive(PowerNetwork network, PowerFlow solved, double[] outputsMw, double lossMw)
    {
        var formula = new KronFormula(network, solved);
        double[] slopes = formula.Slopes();
        double[][] bends = [.. formula.moves.Select(formula.Bend)];

        // So far the load is a variable. In Kron's form it follows from the outputs: it is their sum less the loss.
        int count = outputsMw.Length;
        double[] gradient = [.. slopes.Take(count).Select(slope => (slope + slopes[count]) / (1 + slopes[count]))];
        double Both(int row, int column) => (bends[row][column] + bends[column][row]) / 2;
        double[] b = Losses.NewTriangle(count);
        for (int row = 0; row < count; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                (double rowLoad, double columnLoad) = (1 - gradient[row], 1 - gradient[column]);
                double bend = Both(row, column) + (rowLoad * Both(count, column)) + (columnLoad * Both(row, count)) + (rowLoad * columnLoad * bends[count][count]);
                b[Losses.IndexOf(row, column)] = Brief(bend / (1 + slopes[count]) / 2 / network.BaseMva, Noise / network.LoadMw);
            }
        }

        double[] Row(int row) => [.. Enumerable.Range(0, count).Select(column => b[Losses.IndexOf(row, column)])];
        double[] b0 = [.. gradient.Select((slope, row) => Brief(slope - (2 * Dense.Dot(Row(row), outputsMw)), Noise))];
        return new Losses(b, b0, Math.Round(lossMw - new Losses(b, b0, 0).TotalMw(outputsMw), 10));
    }

    /// <summary>Seven digits are more than the expansion holds, and keep a device's case file short.</summary>
    private static double Brief(double value, double least) => Math.Abs(value) < least ? 0 : double.Parse(value.ToString("E6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private double[] Bend((int Bus, Complex Change)[] move)
    {
        double stepPu = StepShare * network.LoadMw / network.BaseMva;
        Shift(move, stepPu);
        double[] above = Slopes();
        Shift(move, -2 * stepPu);
        double[] below = Slopes();
        Shift(move, stepPu);
        return [.. above.Select((slope, index) => (slope - below[index]) / (2 * stepPu))];
    }

    private void Shift((int Bus, Complex Change)[] move, double stepPu) => Array.ForEach(move, part => flow.Scheduled[part.Bus] += stepPu * part.Change);

    /// <summary>What each move adds to the loss while the slack bus balances it, from one solve with the transposed Jacobian.</summary>
    private double[] Slopes()
    {
        if (!flow.TrySolve(TolerancePu) || !flow.TryFactorise())
        {
            throw flow.Diverged("the power flow is too near collapse to give loss coefficients");
        }

        (int[] angles, int[] magnitudes) = (flow.Jacobian.AngleIndexes, flow.Jacobian.MagnitudeIndexes);
        double[] slackByInjection = new double[flow.Jacobian.Size];
        flow.Jacobian.SolveTransposed(SlackByUnknown(), slackByInjection);
        double LossBy((int Bus, Complex Change) part) =>
            (angles[part.Bus] < 0 ? 0 : part.Change.Real * (1 + slackByInjection[angles[part.Bus]]))
            + (magnitudes[part.Bus] < 0 ? 0 : part.Change.Imaginary * slackByInjection[magnitudes[part.Bus]]);
        return [.. moves.Select(move => move.Sum(LossBy))];
    }

    private double[] SlackByUnknown()
    {
        Admittances admittances = flow.Admittances;
        double[] slopes = new double[flow.Jacobian.Size];
        for (int entry = admittances.RowStarts[slack]; entry < admittances.RowStarts[slack + 1]; entry++)
        {
            int bus = admittances.Columns[entry];
            Complex term = flow.Voltages[slack] * Complex.Conjugate(admittances.Values[entry] * flow.Voltages[bus]);
            if (flow.Jacobian.AngleIndexes[bus] is >= 0 and var angle)
            {
                slopes[angle] = term.Imaginary;
            }

            if (flow.Jacobian.MagnitudeIndexes[bus] is >= 0 and var magnitude)
            {
                slopes[magnitude] = term.Real / flow.Magnitudes[bus];
            }
        }

        return slopes;
    }
}
