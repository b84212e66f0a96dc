namespace Basepoint.Studies.Scheduling;

/// <summary>
/// A lower bound from prices on the ramps. For any prices, no schedule is better than the intervals solved one by one with those prices,
/// less what the ramps' limits are worth at them. A price is positive on a rise, and ties its interval to the one before.
/// </summary>
internal sealed class RampBound
{
    private const int FirstSlices = 5000;
    private const int LaterSlices = 100;
    private const double LeastStride = 0.004;

    private readonly ScheduleProblem problem;
    private readonly Func<IntervalSolver> newSolver;
    private readonly double[] direction;
    private Trial best;
    private Trial last;
    private double stride = 0.5;
    private int failures;

    /// <summary>Starts without prices: each interval's own optimum within the windows that can be reached.</summary>
    public RampBound(ScheduleProblem problem, Func<IntervalSolver> newSolver)
    {
        (this.problem, this.newSolver) = (problem, newSolver);
        direction = new double[problem.Count * problem.Units];
        best = last = Evaluate(new double[direction.Length], null, pricesAlone: false);
    }

    /// <summary>The sum over the intervals, per hour; −∞ if one of them has no bound.</summary>
    public double Value => best.Total;

    /// <summary>Each interval's answer to the latest prices. They need not keep the ramps.</summary>
    public Step[] Steps => last.Steps;

    public bool CanRise => stride > LeastStride && double.IsFinite(Value);

    /// <summary>Goes on from these prices if they give a better bound.</summary>
    public void Try(double[] prices)
    {
        Trial trial = Evaluate(prices, last, pricesAlone: false);
        if (trial.Total > best.Total)
        {
            best = last = trial;
        }
    }

    /// <summary>One deflected subgradient step, of Polyak's length toward the value of a known schedule.</summary>
    public void Raise(double target)
    {
        double length = Turn();
        if (length == 0)
        {
            stride = 0;
            return;
        }

        double size = stride * (target - last.Total) / length;
        double[] prices = new double[direction.Length];
        for (int cell = 0; cell < prices.Length; cell++)
        {
            double moved = last.Prices[cell] + (size * direction[cell]);
            prices[cell] = moved * last.Prices[cell] < 0 ? 0 : moved;
        }

        Trial trial = Evaluate(prices, last, pricesAlone: false);
        failures = trial.Total > best.Total + (1e-3 * (target - best.Total)) ? 0 : failures + 1;
        best = trial.Total > best.Total ? trial : best;
        last = trial;
        if (failures >= 4 || !double.IsFinite(trial.Total))
        {
            (stride, failures, last) = (stride / 2, 0, best);
            Array.Clear(direction);
        }
    }

    /// <summary>True if the prices prove that the first intervals have no schedule: with nothing to minimise, the bound is above 0.</summary>
    public bool Refutes(double[] prices)
    {
        double roundingMw = 1e-9 * problem.Fleet.MaxMw.Max(Math.Abs);
        return Evaluate(prices, null, pricesAlone: true).Total > roundingMw * prices.Sum(Math.Abs);
    }

    /// <summary>Each interval's part of the gap between a schedule and the bound. Where it is 0 all around, nothing can be gained.</summary>
    public double[] Regrets(Step[] steps)
    {
        double[] regrets = new double[steps.Length];
        for (int at = 0; at < steps.Length; at++)
        {
            regrets[at] = steps[at].Value - best.Bounds[at];
            for (int unit = 0; unit < problem.Units; unit++)
            {
                double price = best.Prices[(at * problem.Units) + unit];
                regrets[at] += OutputPrice(best.Prices, at, unit) * steps[at].OutputsMw[unit];
                regrets[at] += price == 0 ? 0 : Worth(unit, price) - (price * (steps[at].OutputsMw[unit] - steps[at - 1].OutputsMw[unit]));
            }
        }

        return regrets;
    }

    private double Worth(int unit, double price) => price > 0 ? price * problem.UpMw[unit] : -price * problem.DownMw[unit];

    private double OutputPrice(double[] prices, int at, int unit)
    {
        int cell = (at * problem.Units) + unit;
        return prices[cell] - (cell + problem.Units < prices.Length ? prices[cell + problem.Units] : 0);
    }

    /// <returns>The new direction's squared length.</returns>
    private double Turn()
    {
        double length = 0;
        for (int cell = problem.Units; cell < direction.Length; cell++)
        {
            (int at, int unit) = Math.DivRem(cell, problem.Units);
            double riseMw = last.Steps[at].OutputsMw[unit] - last.Steps[at - 1].OutputsMw[unit];
            (double price, double upMw, double downMw) = (last.Prices[cell], problem.UpMw[unit], problem.DownMw[unit]);
            double excessMw = riseMw - (price > 0 ? upMw : price < 0 ? -downMw : Math.Clamp(riseMw, -downMw, upMw));
            direction[cell] = excessMw + (price == 0 ? 0 : 0.6 * direction[cell]);
            length += direction[cell] * direction[cell];
        }

        return length;
    }

    /// <summary>Solves as many intervals as there are prices for, but none whose prices are as in the known trial.</summary>
    private Trial Evaluate(double[] prices, Trial? known, bool pricesAlone)
    {
        int count = prices.Length / problem.Units;
        (var steps, double[] bounds) = (new Step[count], new double[count]);
        int begun = 0;
        Parallel.For(0, count, () => new Lazy<IntervalSolver>(newSolver), (at, _, solver) =>
        {
            double[] own = OutputPrices(prices, at);
            if (known is not null && own.AsSpan().SequenceEqual(OutputPrices(known.Prices, at)))
            {
                (steps[at], bounds[at]) = (known.Steps[at], known.Bounds[at]);
                return solver;
            }

            // Hard intervals share the first half of the time, so that the early ones cannot use it all.
            bool isFirst = known is null && !pricesAlone;
            double until = isFirst ? 0.25 + (0.25 * Interlocked.Increment(ref begun) / count) : 1;
            solver.Value.Confine(at);
            steps[at] = solver.Value.Solve(at, isFirst ? FirstSlices : LaterSlices, isFirst ? null : own, pricesAlone, until);
            bounds[at] = solver.Value.LowerBound + (pricesAlone ? 0 : problem.Offset(at));
            return solver;
        }, _ => { });
        return new Trial(prices, steps, bounds, bounds.Sum() - prices.Select((price, cell) => Worth(cell % problem.Units, price)).Sum());
    }

    private double[] OutputPrices(double[] prices, int at)
    {
        double[] own = new double[problem.Units];
        for (int unit = 0; unit < own.Length; unit++)
        {
            own[unit] = OutputPrice(prices, at, unit);
        }

        return own;
    }

    private sealed record Trial(double[] Prices, Step[] Steps, double[] Bounds, double Total);
}
