using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Solving;

namespace Basepoint.Benchmarks.Solving;

/// <summary>The time to a proof, beside SCIP's on the same problems at the same gap.</summary>
internal sealed class ScipBenchmark : IBenchmark
{
    private const double LooseGap = 1e-3;
    private const string Twins = "twins";

    private readonly Option<string> folder = new("--reference") { Description = "The folder with reference.json, cases/, inputs/ and tools/.", DefaultValueFactory = _ => Path.Combine(Checkout.Root, "..", "shared") };
    private readonly Option<string> python = new("--python") { Description = "A Python that has pyscipopt.", DefaultValueFactory = _ => "python3" };
    private readonly Option<double> gap = new("--gap") { Description = "The relative gap at which both stop.", DefaultValueFactory = _ => 1e-7 };
    private readonly Option<string> cases = new("--cases") { Description = "Only these cases, with commas between; twins names those rows together." };
    private readonly Option<bool> all = new("--all") { Description = "Every objective, and not fuel alone." };
    private readonly Option<double> scipLimit = new("--scip-time-limit") { Description = "Seconds.", DefaultValueFactory = _ => 120 };
    private readonly Option<int> repeat = new("--repeat") { Description = "Solves from scratch, of which the median counts.", DefaultValueFactory = _ => 200 };
    private readonly Option<double> rowLimit = new("--row-time-limit") { Description = "Seconds after which a row stops repeating.", DefaultValueFactory = _ => 30 };

    public Command Create()
    {
        var command = new Command("scip", "Time to the proof, beside SCIP.") { folder, python, gap, cases, all, scipLimit, repeat, rowLimit };
        command.SetAction(given =>
        {
            try
            {
                return Run(given);
            }
            catch (Exception error) when (error is IOException or Win32Exception)
            {
                Console.Error.WriteLine(error.Message);
                return 2;
            }
        });
        return command;
    }

    /// <summary>How many times faster than SCIP the project means to be, where it has said.</summary>
    private static int? Target(ReferenceRow row, double gap) => row switch
    {
        { Objective: not "fuel" } => null,
        _ when gap >= LooseGap => row.Case is "gaing-15" or "park-140" or "sinha-40" ? 100 : null,
        { Case: "sinha-40-losses" } => 10,
        _ => row.Seconds > 1 ? 1000 : 100,
    };

    /// <summary>What is wrong with the answer, or null.</summary>
    private static string? Fault(ReferenceRow row, DispatchResult result, double? judged, double gap)
    {
        double size = Math.Abs(row.Best);
        return judged is not { } value ? "infeasible"
            : result.HasBound && result.LowerBound > row.Best + (1e-9 * size) ? "bound above best"
            : value > row.Best + (Math.Max(gap, 1e-6) * size) ? "above best"
            : result.Status != DispatchStatus.Optimal ? "not proven"
            : null;
    }

    private int Run(ParseResult given)
    {
        var reference = new ReferenceFolder(given.GetValue(folder)!, given.GetValue(python)!);
        string[]? names = given.GetValue(cases)?.Split(',');
        bool wantsTwins = names?.Contains(Twins) != false;
        names = names?.Except([Twins]).ToArray();
        ReferenceRow[] rows = [.. reference.Rows().Where(row => (given.GetValue(all) || row.Objective == "fuel") && names?.Contains(row.Case) != false)];
        if (names?.Except(rows.Select(row => row.Case)).FirstOrDefault() is { } unknown)
        {
            throw new IOException($"reference.json has no row for {unknown}.");
        }

        Report.Header("Case", "MW", "Objective", "Basepoint, ms", "Solves", "SCIP, ms", "Times faster", "Target", "Above best", "Verdict");
        int met = rows.Count(row => Compare(reference, row, given));
        Console.WriteLine($"\n{met} of {rows.Length} rows are proven at a gap of {given.GetValue(gap):0e0}, accepted by the referee and within their target. \">\" marks SCIP's time limit.");
        Console.WriteLine();
        bool twinsAreMet = !wantsTwins || new TwinRows(reference, given.GetValue(scipLimit)).Run();
        Report.Machine();
        return met == rows.Length && twinsAreMet ? 0 : 1;
    }

    private bool Compare(ReferenceFolder reference, ReferenceRow row, ParseResult given)
    {
        ScipAnswer scip = reference.Scip(row, given.GetValue(gap), given.GetValue(scipLimit));
        (DispatchResult result, List<double> timesMs) = Solve(CaseReader.Read(File.ReadAllBytes(reference.CasePath(row))), row, given);
        double? judged = reference.Judge(row, result.OutputsMw);
        double medianMs = Report.Percentile(timesMs, 0.5);
        double ratio = 1000 * scip.Seconds / medianMs;
        int? target = Target(row, given.GetValue(gap));
        string? fault = Fault(row, result, judged, given.GetValue(gap)) ?? (ratio < target ? "too slow" : null);
        string over = scip.Status == "timelimit" ? "> " : "";
        Report.Row(
            row.Case, $"{row.DemandMw}", row.Objective, $"{medianMs:0.0000}", $"{timesMs.Count}", $"{over}{1000 * scip.Seconds:N0}", $"{over}{ratio:N0}", $"{target:N0}",
            $"{(judged - row.Best) / Math.Abs(row.Best):0.0e0}", fault is null ? "met" : $"**{fault}**");
        return fault is null;
    }

    /// <summary>Each solve builds a new solver, as SCIP builds a new model.</summary>
    private (DispatchResult Result, List<double> TimesMs) Solve(Fleet fleet, ReferenceRow row, ParseResult given)
    {
        var options = new SolverOptions { Objective = row.Objective, Gap = given.GetValue(gap) };
        options.EmissionPrice = row.Prices ?? options.EmissionPrice;
        var result = new DispatchResult(fleet);
        List<double> timesMs = [];
        do
        {
            long started = Stopwatch.GetTimestamp();
            new DispatchSolver(fleet, options).Solve(row.DemandMw, result);
            timesMs.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
        }
        while (timesMs.Count < given.GetValue(repeat) && timesMs.Sum() < 1000 * given.GetValue(rowLimit));
        return (result, timesMs);
    }
}
