using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace Basepoint.Benchmarks.Planning;

/// <summary>Runs the programs that the benchmarks of plans compare, each in a process of its own.</summary>
internal static class Programs
{
    public static string Text(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    /// <returns>What <c>basepoint plan --json</c> printed, and the most memory that it held, to within a look every 10 ms.</returns>
    public static (JsonElement Json, long PeakBytes) Plan(params string[] arguments) =>
        Run(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [Path.Combine(AppContext.BaseDirectory, "basepoint.dll"), "plan", .. arguments, "--json"]);

    public static (JsonElement Json, long PeakBytes) Run(string program, string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        (Task<string> output, Task<string> error, long peakBytes) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync(), 0);
        while (!process.WaitForExit(10))
        {
            peakBytes = Math.Max(peakBytes, PeakBytes(process));
        }

        // A solver's own remarks may come before or after.
        (int start, int end) = (output.Result.IndexOf('{', StringComparison.Ordinal), output.Result.LastIndexOf('}'));
        return start >= 0 ? (JsonElement.Parse(output.Result[start..(end + 1)]), peakBytes) : throw new IOException($"{program} {string.Join(' ', arguments)} gave no result. {error.Result}");
    }

    private static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }
}
