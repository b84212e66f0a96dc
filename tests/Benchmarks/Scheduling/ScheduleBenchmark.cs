using System.CommandLine;
using System.Diagnostics;
using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Studies.Scheduling;

namespace Basepoint.Benchmarks.Scheduling;

/// <summary>The published day schedules beside the intervals solved alone, and how time and memory grow with the profile.</summary>
internal sealed class ScheduleBenchmark : IBenchmark
{
    public Command Create()
    {
        var limit = new Option<double>("--time-limit") { Description = "For each published day, in seconds; 0 leaves them out.", DefaultValueFactory = _ => 10 };
        var command = new Command("schedule", "Day schedules beside their published costs, and a year of hours beside a month.") { limit };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(limit) > 0)
            {
                Days(parsed.GetValue(limit));
            }

            Lengths();
            Report.Machine();
            return 0;
        });
        return command;
    }

    private static void Days(double seconds)
    {
        Report.Header("Case", "Cost", "Published", "Bound", "Hours alone", "Gap", "CPU s");
        foreach ((string name, double published) in new[] { ("dynamic-5", 43_084.0), ("dynamic-10", 1_016_311.0) })
        {
            Fleet fleet = Cases.Load(name);
            (Schedule schedule, double cpuSeconds, _) = Solve(fleet, fleet.ProfileMw!, seconds);
            double alone = new RampBound(schedule.Problem, () => new IntervalSolver(schedule.Problem, 1e-7, new Deadline(100))).Value;
            Report.Row(name, $"{schedule.ObjectiveValue:F1}", $"{published:F0}", $"{schedule.LowerBound:F1}", $"{alone:F1}", $"{schedule.Gap:P2}", $"{cpuSeconds:F1}");
        }

        Console.WriteLine();
    }

    private static void Lengths()
    {
        Fleet fleet = Cases.Load("gaing-6");
        Solve(fleet, Demands(48, isSteep: true), 600);
        Report.Header("Hours of gaing-6", "Status", "Gap", "CPU s", "CPU µs an hour", "KB allocated an hour", "Peak MB");
        foreach ((int hours, bool isSteep) in new[] { (730, false), (8760, false), (730, true), (2190, true), (8760, true) })
        {
            (Schedule schedule, double cpuSeconds, long bytes) = Solve(fleet, Demands(hours, isSteep), 600);
            using var self = Process.GetCurrentProcess();
            Report.Row($"{hours}, {(isSteep ? "steep" : "gentle")}", $"{schedule.Status}", $"{schedule.Gap:0.0e0}", $"{cpuSeconds:F2}", $"{cpuSeconds * 1e6 / hours:F0}", $"{bytes / 1024.0 / hours:F1}", $"{self.PeakWorkingSet64 >> 20}");
        }
    }

    /// <summary>A daily swing with noise. The steep one jumps by up to 300 MW each morning, near the 345 MW that all ramps allow.</summary>
    private static double[] Demands(int hours, bool isSteep)
    {
        var random = new Random(1);
        double Swing(int hour) => isSteep ? ((hour + 6) % 24 < 12 ? 130 : -130) : 220 * Math.Cos(hour * Math.PI / 12);
        return [.. Enumerable.Range(0, hours).Select(hour => 1020 + Swing(hour) + (40 * (random.NextDouble() - 0.5)))];
    }

    private static (Schedule Schedule, double CpuSeconds, long Bytes) Solve(Fleet fleet, double[] demandsMw, double seconds)
    {
        var options = new SolverOptions { TimeLimitSeconds = seconds };
        (TimeSpan cpuBefore, long bytesBefore) = (Environment.CpuUsage.TotalTime, GC.GetTotalAllocatedBytes());
        Schedule schedule = Scheduler.Solve(new ScheduleProblem(fleet, demandsMw, 60, 0, options), options);
        return (schedule, (Environment.CpuUsage.TotalTime - cpuBefore).TotalSeconds, GC.GetTotalAllocatedBytes() - bytesBefore);
    }
}
