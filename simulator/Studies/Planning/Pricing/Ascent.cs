namespace Basepoint.Studies.Planning.Pricing;

/// <summary>
/// Raises a Lagrangian bound by the volume algorithm (Barahona and Anbil, Mathematical Programming 87, 2000): each step leaves the best
/// prices so far along a running mean of the slopes, which smooths out their swings.
/// </summary>
/// <param name="prices">Changed in place to the next prices to try.</param>
/// <param name="signedCount">How many of them, from the first, may be negative.</param>
/// <param name="patience">After how many steps without a gain the steps get shorter.</param>
internal sealed class Ascent(double[] prices, int signedCount, int patience)
{
    private readonly double[] best = [.. prices];
    private double[]? mean;
    private double stride = 0.3;
    private int failures;

    public double Bound { get; private set; } = double.NegativeInfinity;

    public bool HasStalled => stride < 1e-3;

    /// <summary>Puts the best prices back.</summary>
    public void Restore() => best.CopyTo(prices, 0);

    /// <param name="bound">At the present prices.</param>
    /// <param name="slopes">Of the bound, in each price.</param>
    /// <param name="goal">A value above the best bound, such as the cost of a plan.</param>
    public void Step(double bound, double[] slopes, double goal)
    {
        mean ??= [.. slopes];
        (double meanSquare, double product, double square) = (0, 0, 0);
        for (int at = 0; at < slopes.Length; at++)
        {
            (double old, double slope) = (Free(at, mean[at]), Free(at, slopes[at]));
            (meanSquare, product, square) = (meanSquare + (old * old), product + (old * slope), square + (slope * slope));
        }

        // The blend that gives the shortest mean, within reason.
        double blend = Math.Clamp((meanSquare - product) / Math.Max(meanSquare - (2 * product) + square, 1e-300), 0.1, 0.5);
        if (bound > Bound)
        {
            (Bound, failures, stride) = (bound, 0, product >= 0 ? Math.Min(2, stride * 1.3) : stride);
            prices.CopyTo(best, 0);
        }
        else if (++failures % patience == 0)
        {
            stride *= 0.66;
        }

        double length = 0;
        for (int at = 0; at < slopes.Length; at++)
        {
            mean[at] += blend * (slopes[at] - mean[at]);
            length += Free(at, mean[at]) * Free(at, mean[at]);
        }

        stride = length < 1e-18 ? 0 : stride;
        double step = stride * Math.Max(0, goal - Bound) / Math.Max(length, 1e-18);
        for (int at = 0; at < slopes.Length; at++)
        {
            prices[at] = Math.Max(best[at] + (step * mean[at]), at < signedCount ? double.NegativeInfinity : 0);
        }
    }

    /// <summary>A price that is 0 and may not be negative cannot follow a slope downward.</summary>
    private double Free(int at, double slope) => at >= signedCount && best[at] == 0 && slope < 0 ? 0 : slope;
}
