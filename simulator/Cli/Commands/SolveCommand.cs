using System.CommandLine;
using System.Diagnostics;
using Basepoint.Cli.Frame;
using Basepoint.Cli.Input;
using Basepoint.Cli.Output;
using Basepoint.Model;
using Basepoint.Solving;

namespace Basepoint.Cli.Commands;

internal sealed class SolveCommand : CliCommand
{
    private readonly CaseArgument source;
    private readonly SolvingOptions solving;
    private readonly Option<int?> repeat;
    private readonly ExportOptions exporting;

    public SolveCommand()
        : base("solve", "Find the best dispatch for one demand", "solve gaing-6 --demand 1100")
    {
        source = new CaseArgument(this);
        solving = new SolvingOptions(this, Solvers.Names);
        repeat = Add(Options.Whole("--repeat", "N", "Solve from scratch this many times, and report the median time (default: 1)", 1, 10_000_000));
        exporting = new ExportOptions(this, "each unit's output among its limits, ramp window and zones", "a row for each unit");
    }

    public override int Run(Invocation run)
    {
        CaseSource opened = source.Open(run);
        Exports exports = exporting.Read(run, opened.Label);
        DispatchReport report = Solve(opened.Fleet, solving.Read(run, opened), run.Get(repeat) ?? 1);
        if (run.Json)
        {
            run.WriteJson(report.WriteMembers);
        }
        else
        {
            report.Print(run);
        }

        exports.Csv(report.Tabulate);
        exports.Plot(report.Draw);
        return report.Exit;
    }

    /// <summary>Each time includes building the solver, so that no run gains from the one before.</summary>
    private static DispatchReport Solve(Fleet fleet, SolveRequest request, int times)
    {
        double[] timesMs = new double[times];
        for (int done = 0; ;)
        {
            long start = Stopwatch.GetTimestamp();
            DispatchSolver solver = Solvers.Create(fleet, request);
            var result = new DispatchResult(fleet);
            solver.Solve(request.DemandMw, request.ReserveMw, result);
            timesMs[done] = (Stopwatch.GetTimestamp() - start) * 1000.0 / Stopwatch.Frequency;
            if (++done == times)
            {
                Array.Sort(timesMs);
                return new DispatchReport(solver.Planner.Problem, request, result, (timesMs[(times - 1) / 2] + timesMs[times / 2]) / 2);
            }
        }
    }
}
