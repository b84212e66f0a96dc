namespace Basepoint.Studies.Comparison;

/// <summary>One method's results. A dispatch that misses the demand is cheap for that reason, so the figures count only the feasible, and are NaN without any.</summary>
/// <param name="Solver">Its name.</param>
/// <param name="Values">Each trial's objective; infinite for one that is not feasible.</param>
internal record Entrant(string Solver, double[] Values)
{
    private readonly double[] feasible = [.. Values.Where(double.IsFinite).DefaultIfEmpty(double.NaN)];

    public int FeasibleCount => Values.Count(double.IsFinite);

    public double Best => feasible.Min();

    public double Worst => feasible.Max();

    /// <summary>The clamp keeps rounding from taking it outside equal trials.</summary>
    public double Mean => Math.Min(Math.Max(feasible.Average(), Best), Worst);

    /// <summary>Of the sample; 0 for one trial.</summary>
    public double StandardDeviation
    {
        get
        {
            double mean = Mean;
            return Math.Sqrt(feasible.Sum(value => (value - mean) * (value - mean)) / Math.Max(feasible.Length - 1, 1));
        }
    }
}
