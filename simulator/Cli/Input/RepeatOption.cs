using System.CommandLine;
using System.Diagnostics;
using Basepoint.Cli.Frame;

namespace Basepoint.Cli.Input;

/// <summary>The option --repeat.</summary>
internal sealed class RepeatOption(CliCommand command)
{
    private readonly Option<int?> repeat = command.Add(Options.Whole("--repeat", "N", "Solve from scratch this many times, and report the median time (default: 1)", 1, 10_000_000));

    /// <returns>The last result, and the median of the times.</returns>
    public (T Result, double MedianMs) Time<T>(Invocation run, Func<T> solve)
    {
        double[] timesMs = new double[run.Get(repeat) ?? 1];
        for (int done = 0; ;)
        {
            long start = Stopwatch.GetTimestamp();
            T result = solve();
            timesMs[done] = (Stopwatch.GetTimestamp() - start) * 1000.0 / Stopwatch.Frequency;
            if (++done == timesMs.Length)
            {
                Array.Sort(timesMs);
                return (result, (timesMs[(done - 1) / 2] + timesMs[done / 2]) / 2);
            }
        }
    }
}
