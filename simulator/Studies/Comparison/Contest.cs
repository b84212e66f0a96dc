using System.Collections.Concurrent;
using System.Diagnostics;
using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Studies.Methods;

namespace Basepoint.Studies.Comparison;

/// <summary>Solvers on one problem, each from the same seeds and with the same number of evaluations.</summary>
internal sealed class Contest
{
    private const int UsualPopulation = 40;
    private const int UsualIterations = 400;
    private const int MostCheckpoints = 200;

    private readonly Fleet fleet;
    private readonly SolverOptions options;
    private readonly double demandMw;
    private readonly double reserveMw;

    /// <summary>Each trial gets the options' cap on evaluations, or their population times their iterations if that is less or there is no cap.</summary>
    public Contest(Fleet fleet, SolverOptions options, double demandMw, double reserveMw)
    {
        this.fleet = fleet;
        this.options = options;
        this.demandMw = demandMw;
        this.reserveMw = reserveMw;
        long scheduled = (long)(options.Population > 0 ? options.Population : UsualPopulation) * (options.Iterations > 0 ? options.Iterations : UsualIterations);
        Evaluations = options.MaxEvaluations == 0 ? scheduled : options.Iterations == 0 ? options.MaxEvaluations : Math.Min(scheduled, options.MaxEvaluations);
        int count = (int)Math.Min(Evaluations, MostCheckpoints);
        Checkpoints = [.. Enumerable.Range(1, count).Select(checkpoint => Evaluations * checkpoint / count)];
    }

    public bool UsesPenalty { get; init; }

    /// <summary>What each trial may spend.</summary>
    public long Evaluations { get; }

    /// <summary>The counts of evaluations at which a trial's history is taken.</summary>
    public long[] Checkpoints { get; }

    /// <summary>Runs on all cores. The answers do not depend on how many there are.</summary>
    /// <param name="solvers">Their names.</param>
    /// <param name="trialCount">The seeds count up from the options' seed.</param>
    /// <param name="trialEnded">Called from any thread.</param>
    /// <param name="stop">Ends the run with an <see cref="OperationCanceledException"/>.</param>
    public SolverTrials[] Run(IReadOnlyList<string> solvers, int trialCount, Action? trialEnded = null, CancellationToken stop = default)
    {
        // A short run first, so that no trial's time includes compiling its solver.
        foreach (string solver in solvers)
        {
            RunTrial(solver, options.Seed, Math.Min(Evaluations, 200), stop);
        }

        var trials = new Trial[solvers.Count * trialCount];
        var onAllCores = new ParallelOptions { CancellationToken = stop, MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.ForEach(Partitioner.Create(Enumerable.Range(0, trials.Length), EnumerablePartitionerOptions.NoBuffering), onAllCores, index =>
        {
            trials[index] = RunTrial(solvers[index / trialCount], unchecked(options.Seed + (index % trialCount)), Evaluations, stop);
            trialEnded?.Invoke();
        });
        return [.. solvers.Zip(trials.Chunk(trialCount), (solver, own) => new SolverTrials(solver, own))];
    }

    private Trial RunTrial(string solver, int seed, long evaluations, CancellationToken stop)
    {
        SolverOptions own = options.Copy();
        (own.Solver, own.Seed, own.MaxEvaluations, own.Iterations) = (solver, seed, evaluations, int.MaxValue);
        List<double> history = [];
        var result = new DispatchResult(fleet);
        long start = Stopwatch.GetTimestamp();
        StudySolvers.Create(fleet, own, UsesPenalty, planner => new RecordingPlanner(planner, Checkpoints[..^1], history, stop)).Solve(demandMw, reserveMw, result);
        double ms = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        double last = result.Status == DispatchStatus.Unmet ? double.NaN : result.ObjectiveValue;
        return new Trial(seed, result, [.. history, .. Enumerable.Repeat(last, Checkpoints.Length - history.Count)], ms);
    }
}
