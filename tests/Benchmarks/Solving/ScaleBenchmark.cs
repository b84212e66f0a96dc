using System.CommandLine;
using System.Diagnostics;
using Basepoint.Model;
using Basepoint.Solving;

namespace Basepoint.Benchmarks.Solving;

/// <summary>How time and memory grow with the fleet, and whether the time limit holds on fleets that cannot be proven in it.</summary>
internal sealed class ScaleBenchmark : IBenchmark
{
    private const double LimitSeconds = 1;

    public Command Create()
    {
        var command = new Command("scale", "Large and hard valve-point fleets, beside a fleet of 140 units.");
        command.SetAction(_ =>
        {
            Report.Header("Units", "Status", "Gap", "Median ms", "Times the first", "KB", "Times the first");
            (double Ms, double Kb)? first = null;
            foreach (int unitCount in new[] { 140, 1400, 2000 })
            {
                Run[] runs = [.. Enumerable.Range(1, 21).Select(seed => Solve(LargeFleets.From("sinha-40", unitCount, 0.05, seed), 1e-4))];
                double ms = Report.Percentile(runs.Select(run => run.Ms), 0.5);
                double kb = Report.Percentile(runs.Select(run => run.Bytes / 1024.0), 0.5);
                first ??= (ms, kb);
                Run worst = runs.MaxBy(run => run.Result.Gap)!;
                Report.Row($"{unitCount}", $"{worst.Result.Status}", $"{worst.Result.Gap:0.0e0}", $"{ms:F2}", $"{ms / first.Value.Ms:F1}", $"{kb:F0}", $"{kb / first.Value.Kb:F1}");
            }

            Console.WriteLine();
            Report.Header($"Hard fleet, limit {LimitSeconds} s", "Status", "Gap", "ms");
            foreach ((string name, int unitCount, double jitter) in new[] { ("sinha-13", 52, 0.001), ("sinha-13", 2000, 0.001), ("chiang-10-multifuel", 2000, 0.001) })
            {
                Run run = Solve(LargeFleets.From(name, unitCount, jitter, 1), 1e-9);
                Report.Row($"{unitCount} units of {name}", $"{run.Result.Status}", $"{run.Result.Gap:0.0e0}", $"{run.Ms:F0}");
            }

            Report.Machine();
            return 0;
        });
        return command;
    }

    private static Run Solve(Fleet fleet, double gap)
    {
        var result = new DispatchResult(fleet);
        long bytesBefore = GC.GetAllocatedBytesForCurrentThread();
        long started = Stopwatch.GetTimestamp();
        new DispatchSolver(fleet, new SolverOptions { Gap = gap, TimeLimitSeconds = LimitSeconds }).Solve(fleet.DemandMw, result);
        return new Run(result, Stopwatch.GetElapsedTime(started).TotalMilliseconds, GC.GetAllocatedBytesForCurrentThread() - bytesBefore);
    }

    private sealed record Run(DispatchResult Result, double Ms, long Bytes);
}
