namespace Basepoint.Solving;

/// <summary>
/// Distinct arrays, a number for each unit, that a planner needs only within one step. Between slices their owner may use them for
/// anything. Whoever is handed this keeps the arrays, and not the object.
/// </summary>
internal sealed class Scratch(double[] trialMw, double[] keptMw, double[] values, double[] slopes, double[] prices)
{
    /// <summary>The dispatch that is handed to the repair.</summary>
    public readonly double[] TrialMw = trialMw;

    // The repair's own. A search for prices never repairs, and so uses them too.
    public readonly double[] KeptMw = keptMw;
    public readonly double[] Values = values;
    public readonly double[] Slopes = slopes;
    public readonly double[] Prices = prices;
    public readonly short[] Units = new short[prices.Length];

    /// <summary>For a planner that has nobody to borrow from.</summary>
    public static Scratch For(DispatchProblem problem)
    {
        int count = problem.Fleet.UnitCount;
        return new Scratch(new double[count], new double[count], new double[count], new double[count], new double[count]);
    }
}
