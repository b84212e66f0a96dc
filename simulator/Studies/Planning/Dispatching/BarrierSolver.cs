using Basepoint.Studies.Scheduling.Smooth;

namespace Basepoint.Studies.Planning.Dispatching;

/// <summary>Mehrotra's predictor-corrector method (SIAM J. Optimization 2(4), 1992) for a <see cref="LinearProgram"/>. Its work is linear in the horizon.</summary>
internal sealed class BarrierSolver
{
    private const int MostIterations = 90;

    /// <summary>The programme's columns that have a width.</summary>
    private readonly int[] columns;

    // Column j has the entries from starts[j] up to starts[j + 1], by ascending row.
    private readonly int[] starts;
    private readonly int[] rows;
    private readonly double[] factors;
    private readonly double[] totals;
    private readonly double[] costs;
    private readonly double[] bends;
    private readonly Skyline normal;

    // Each column's distance from its lower and upper limit, the prices of those limits, and the steps of all.
    private readonly double[] x, room, lowPrice, highPrice, dx, dLow, dHigh;
    private readonly double[] weights, dualResidual, pull, primalResidual, dy;

    private BarrierSolver(LinearProgram program)
    {
        columns = [.. Enumerable.Range(0, program.Widths.Count).Where(column => program.Widths[column] > LinearProgram.LeastWidth)];
        int[] places = new int[program.Widths.Count];
        int count = columns.Length;
        for (int place = 0; place < count; place++)
        {
            places[columns[place]] = place;
        }

        (starts, rows, factors, totals) = (new int[count + 1], new int[program.Entries.Count], new double[program.Entries.Count], [.. program.Totals]);
        program.Entries.ForEach(entry => starts[places[entry.Column] + 1]++);
        for (int place = 0; place < count; place++)
        {
            starts[place + 1] += starts[place];
        }

        int[] next = [.. starts], firsts = [.. Enumerable.Range(0, totals.Length)];
        foreach ((int row, int column, double factor) in program.Entries)
        {
            int entry = next[places[column]]++;
            (rows[entry], factors[entry]) = (row, factor);
            firsts[row] = Math.Min(firsts[row], rows[starts[places[column]]]);
        }

        normal = new Skyline(firsts);
        (costs, bends, x) = (Pick(program.Costs), Pick(program.Bends), Array.ConvertAll(Pick(program.Widths), width => width / 2));
        (room, lowPrice, highPrice, dx, dLow, dHigh) = ([.. x], New(), New(), New(), New(), New());
        (weights, dualResidual, pull, primalResidual, dy, Prices) = (New(), New(), New(), new double[totals.Length], new double[totals.Length], new double[totals.Length]);
        Values = new double[places.Length];

        double[] Pick(List<double> all) => Array.ConvertAll(columns, column => all[column]);
        double[] New() => new double[count];
    }

    /// <summary>For each column.</summary>
    public double[] Values { get; }

    /// <summary>For each row, what one more of its total would cost.</summary>
    public double[] Prices { get; }

    /// <summary>Gives the last point reached, which is nearly always the optimum; null if it had to stop.</summary>
    /// <param name="program">It must be feasible.</param>
    /// <param name="typicalCost">Of one column, at a usual value.</param>
    /// <param name="mustStop">Asked at each iteration.</param>
    public static BarrierSolver? Solve(LinearProgram program, double typicalCost, Func<bool> mustStop)
    {
        var solver = new BarrierSolver(program);
        return solver.Run(typicalCost, mustStop) ? solver : null;
    }

    private bool Run(double typicalCost, Func<bool> mustStop)
    {
        // A dear column starts near its limit, as it would on the central path.
        double start = 10 * typicalCost;
        for (int j = 0; j < x.Length; j++)
        {
            double width = 2 * x[j], near = width / (2 + (Math.Abs(costs[j]) * width / start));
            (x[j], room[j]) = costs[j] >= 0 ? (near, width - near) : (width - near, near);
            (lowPrice[j], highPrice[j]) = (start / x[j], start / room[j]);
        }

        double leastMissed = double.PositiveInfinity;
        bool isLinear = Array.TrueForAll(bends, bend => bend == 0);
        for (int iteration = 0; iteration < MostIterations && x.Length > 0; iteration++)
        {
            if (mustStop())
            {
                return false;
            }

            double mean = Measure(), missed = primalResidual.Length == 0 ? 0 : primalResidual.Max(Math.Abs);
            if (!double.IsFinite(mean + missed) || (mean < 1e-7 * typicalCost && missed > 1e-8 && missed > 10 * leastMissed))
            {
                break;
            }

            leastMissed = Math.Min(leastMissed, missed);
            for (int j = 0; j < x.Length; j++)
            {
                Values[columns[j]] = x[j];
            }

            if (mean < (missed < 1e-8 ? 1e-12 : 1e-16) * typicalCost)
            {
                break;
            }

            Factor();
            (double primal, double dual) = FindStep(0, corrects: false);
            (primal, dual) = FindStep(mean * Math.Pow(MeanAfter(primal, dual) / mean, 3), corrects: true);
            Move(0.9995 * (isLinear ? primal : Math.Min(primal, dual)), 0.9995 * (isLinear ? dual : Math.Min(primal, dual)));
        }

        return true;
    }

    /// <summary>Finds the residuals.</summary>
    /// <returns>The mean product of a distance and its price.</returns>
    private double Measure()
    {
        totals.CopyTo(primalResidual, 0);
        double products = 0;
        for (int j = 0; j < x.Length; j++)
        {
            double residual = costs[j] + (bends[j] * x[j]) - lowPrice[j] + highPrice[j];
            for (int entry = starts[j]; entry < starts[j + 1]; entry++)
            {
                primalResidual[rows[entry]] -= factors[entry] * x[j];
                residual -= factors[entry] * Prices[rows[entry]];
            }

            dualResidual[j] = residual;
            products += (x[j] * lowPrice[j]) + (room[j] * highPrice[j]);
        }

        return products / (2 * x.Length);
    }

    private void Factor()
    {
        normal.Clear();
        for (int j = 0; j < x.Length; j++)
        {
            weights[j] = 1 / (bends[j] + (lowPrice[j] / x[j]) + (highPrice[j] / room[j]));
            for (int entry = starts[j]; entry < starts[j + 1]; entry++)
            {
                for (int other = starts[j]; other <= entry; other++)
                {
                    normal[rows[entry], rows[other]] += weights[j] * factors[entry] * factors[other];
                }
            }
        }

        normal.Factor();
    }

    /// <summary>Newton's step toward the point where every product is the target.</summary>
    /// <returns>How much of it the distances and the prices can take.</returns>
    private (double Primal, double Dual) FindStep(double target, bool corrects)
    {
        primalResidual.CopyTo(dy, 0);
        for (int j = 0; j < x.Length; j++)
        {
            dLow[j] = ((target - (corrects ? dx[j] * dLow[j] : 0)) / x[j]) - lowPrice[j];
            dHigh[j] = ((target + (corrects ? dx[j] * dHigh[j] : 0)) / room[j]) - highPrice[j];
            pull[j] = dLow[j] - dHigh[j] - dualResidual[j];
            for (int entry = starts[j]; entry < starts[j + 1]; entry++)
            {
                dy[rows[entry]] -= factors[entry] * weights[j] * pull[j];
            }
        }

        normal.Solve(dy);
        (double primal, double dual) = (1, 1);
        for (int j = 0; j < x.Length; j++)
        {
            double force = pull[j];
            for (int entry = starts[j]; entry < starts[j + 1]; entry++)
            {
                force += factors[entry] * dy[rows[entry]];
            }

            dx[j] = weights[j] * force;
            dLow[j] -= lowPrice[j] * dx[j] / x[j];
            dHigh[j] += highPrice[j] * dx[j] / room[j];
            primal = primal * dx[j] < -x[j] ? -x[j] / dx[j] : primal * dx[j] > room[j] ? room[j] / dx[j] : primal;
            dual = dual * dLow[j] < -lowPrice[j] ? -lowPrice[j] / dLow[j] : dual;
            dual = dual * dHigh[j] < -highPrice[j] ? -highPrice[j] / dHigh[j] : dual;
        }

        return (primal, dual);
    }

    private double MeanAfter(double primal, double dual)
    {
        double products = 0;
        for (int j = 0; j < x.Length; j++)
        {
            products += ((x[j] + (primal * dx[j])) * (lowPrice[j] + (dual * dLow[j]))) + ((room[j] - (primal * dx[j])) * (highPrice[j] + (dual * dHigh[j])));
        }

        return Math.Max(0, products) / (2 * x.Length);
    }

    private void Move(double primal, double dual)
    {
        for (int j = 0; j < x.Length; j++)
        {
            (x[j], room[j]) = (x[j] + (primal * dx[j]), room[j] - (primal * dx[j]));
            (lowPrice[j], highPrice[j]) = (lowPrice[j] + (dual * dLow[j]), highPrice[j] + (dual * dHigh[j]));
        }

        for (int row = 0; row < dy.Length; row++)
        {
            Prices[row] += dual * dy[row];
        }
    }
}
