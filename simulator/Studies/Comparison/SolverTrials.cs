namespace Basepoint.Studies.Comparison;

/// <summary>The trials of a solver that ran here.</summary>
internal sealed record SolverTrials(string Solver, Trial[] Trials)
    : Entrant(Solver, [.. Trials.Select(trial => trial.IsFeasible ? trial.Result.ObjectiveValue : double.PositiveInfinity)])
{
    /// <summary>The most that a trial made.</summary>
    public long Evaluations => Trials.Max(trial => trial.Result.Evaluations);

    public double MeanMs => Trials.Average(trial => trial.Ms);

    /// <summary>At each checkpoint, the mean of the trials that ended feasible; NaN until all of those are.</summary>
    public double[] MeanHistory() =>
        [.. Trials[0].History.Select((_, at) => Trials.Where(trial => trial.IsFeasible).Select(trial => trial.History[at]).DefaultIfEmpty(double.NaN).Average())];
}
