namespace Basepoint.Studies.Comparison;

/// <summary>One solver's trials. A dispatch that misses the demand is cheap for that reason, so the figures count only the feasible, and are NaN without any.</summary>
internal sealed record SolverTrials(string Solver, Trial[] Trials)
{
    private readonly double[] values = [.. Trials.Where(trial => trial.IsFeasible).Select(trial => trial.Result.ObjectiveValue).DefaultIfEmpty(double.NaN)];

    public int FeasibleCount => Trials.Count(trial => trial.IsFeasible);

    public double Best => values.Min();

    public double Worst => values.Max();

    /// <summary>The clamp keeps rounding from taking it outside equal trials.</summary>
    public double Mean => Math.Min(Math.Max(values.Average(), Best), Worst);

    /// <summary>Of the sample; 0 for one trial.</summary>
    public double StandardDeviation
    {
        get
        {
            double mean = Mean;
            return Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / Math.Max(values.Length - 1, 1));
        }
    }

    /// <summary>The most that a trial made.</summary>
    public long Evaluations => Trials.Max(trial => trial.Result.Evaluations);

    public double MeanMs => Trials.Average(trial => trial.Ms);

    /// <summary>At each checkpoint, the mean of the trials that ended feasible; NaN until all of those are.</summary>
    public double[] MeanHistory() =>
        [.. Trials[0].History.Select((_, at) => Trials.Where(trial => trial.IsFeasible).Select(trial => trial.History[at]).DefaultIfEmpty(double.NaN).Average())];
}
