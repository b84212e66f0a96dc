using System.Runtime.InteropServices;

namespace Basepoint.Benchmarks;

/// <summary>Prints Markdown a row at a time, so that a long benchmark shows its progress.</summary>
internal static class Report
{
    /// <summary>Starts a table. The first column is a label, and the rest are aligned as numbers.</summary>
    public static void Header(params string[] columns)
    {
        Row(columns);
        Console.WriteLine("|---|" + string.Concat(Enumerable.Repeat("--:|", columns.Length - 1)));
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    /// <summary>Says what the figures were taken on, and how busy it was.</summary>
    public static void Machine()
    {
        string load = File.Exists("/proc/loadavg") ? $", load average {File.ReadAllText("/proc/loadavg").Split(' ')[0]}" : "";
        Console.WriteLine();
        Console.WriteLine($"{RuntimeInformation.FrameworkDescription} on {RuntimeInformation.OSDescription}, {Environment.ProcessorCount} cores{load}.");
    }

    /// <summary>The sample that this share of the samples do not exceed: 0.5 for the median.</summary>
    public static double Percentile(IEnumerable<double> samples, double share)
    {
        double[] sorted = [.. samples.Order()];
        return sorted[Math.Clamp((int)Math.Ceiling(share * sorted.Length) - 1, 0, sorted.Length - 1)];
    }
}
