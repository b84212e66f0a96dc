using System.CommandLine;
using System.Diagnostics;
using Basepoint.Cli.Frame;

namespace Basepoint.Cli.Input;

/// <summary>The option --repeat.</summary>
internal sealed class RepeatOption(CliCommand command)
{
    private readonly Option<int?> repeat = command.Add(Options.Whole("--repeat", "N", "Solve from scratch this many times, and report the median time (default: 1)", 1, 10_000_000));

    /// <param name="run">The command line.</param>
    /// <param name="solve">One solve.</param>
    /// <param name="stopping">Ends the repeats. A solve that it cut short counts only if it was the first.</param>
    /// <returns>The last result, and the median of the times.</returns>
    public (T Result, double MedianMs) Time<T>(Invocation run, Func<T> solve, CancellationToken stopping = default)
    {
        int count = run.Get(repeat) ?? 1;
        List<double> timesMs = [];
        T last = default!;
        do
        {
            long start = Stopwatch.GetTimestamp();
            T result = solve();
            if (timesMs.Count == 0 || !stopping.IsCancellationRequested)
            {
                timesMs.Add((Stopwatch.GetTimestamp() - start) * 1000.0 / Stopwatch.Frequency);
                last = result;
            }
        }
        while (timesMs.Count < count && !stopping.IsCancellationRequested);

        timesMs.Sort();
        return (last, (timesMs[(timesMs.Count - 1) / 2] + timesMs[timesMs.Count / 2]) / 2);
    }
}
