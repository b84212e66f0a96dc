namespace Basepoint.Tests.Solving.Exact;

/// <summary>Tries every combination of corners and grid points, with each unit in turn closing the balance.</summary>
internal sealed class ExhaustiveSearch
{
    private readonly SmallFleet fleet;
    private readonly double[][] candidates;
    private readonly double[] mw;

    public ExhaustiveSearch(SmallFleet fleet, int gridPoints)
    {
        this.fleet = fleet;
        mw = new double[fleet.Units.Length];
        candidates = [.. fleet.Units.Select(unit => Enumerable.Range(1, gridPoints)
            .Select(step => unit.MinMw + ((unit.MaxMw - unit.MinMw) * step / (gridPoints + 1)))
            .Where(unit.Allows).Union(unit.Corners()).ToArray())];
        for (int slack = 0; slack < mw.Length; slack++)
        {
            Visit(0, slack);
        }
    }

    /// <summary>The least objective of a feasible dispatch; infinity without one.</summary>
    public double LeastValue { get; private set; } = double.PositiveInfinity;

    public double LeastImbalanceMw { get; private set; } = double.PositiveInfinity;

    /// <summary>Of the balanced dispatches.</summary>
    public double LeastDeficitMw { get; private set; } = double.PositiveInfinity;

    private void Visit(int unit, int slack)
    {
        if (unit == mw.Length)
        {
            CloseBalance(slack);
            return;
        }

        foreach (double outputMw in unit == slack ? [0] : candidates[unit])
        {
            mw[unit] = outputMw;
            Visit(unit + 1, slack);
        }
    }

    private void CloseBalance(int slack)
    {
        // The shortfall is a quadratic in the slack unit's output.
        double a = fleet.Losses?.B[slack][slack] ?? 0;
        mw[slack] = 0;
        double c = fleet.ShortfallMw(mw);
        mw[slack] = 100;
        double b = ((fleet.ShortfallMw(mw) - c) / 100) - (100 * a);
        double rootMw = 2 * c / (Math.Sqrt(Math.Max(0, (b * b) - (4 * a * c))) - b);
        mw[slack] = fleet.Units[slack].Allows(rootMw) ? rootMw : candidates[slack].MinBy(outputMw => Math.Abs(outputMw - rootMw));

        double imbalanceMw = Math.Abs(fleet.ShortfallMw(mw));
        LeastImbalanceMw = Math.Min(LeastImbalanceMw, imbalanceMw);
        if (imbalanceMw < 1e-10)
        {
            double deficitMw = fleet.DeficitMw(mw);
            LeastDeficitMw = Math.Min(LeastDeficitMw, deficitMw);
            LeastValue = deficitMw < 1e-10 ? Math.Min(LeastValue, fleet.Value(mw)) : LeastValue;
        }
    }
}
