using System.CommandLine;
using Basepoint.Cli.Frame;
using Basepoint.Cli.Input;
using Basepoint.Cli.Output;
using Basepoint.Formats;
using Basepoint.Studies.Commitment;

namespace Basepoint.Cli.Commands;

internal sealed class CommitCommand : CliCommand
{
    private readonly CaseArgument source;
    private readonly Option<string?> mayStop;
    private readonly SolvingOptions solving;
    private readonly RepeatOption repeat;
    private readonly ExportOptions exporting;

    public CommitCommand()
        : base("commit", "Choose which units should run, and their outputs", "commit sinha-40 --may-stop all --demand 6000 --reserve 600")
    {
        source = new CaseArgument(this, CaseUse.Commit);
        mayStop = Add(Options.Text("--may-stop", "IDS", "The units that may stop: all, or ids such as G1,G4 (default: those with mayStop in the case)"));
        solving = new SolvingOptions(this, Solvers.Names);
        repeat = new RepeatOption(this);
        exporting = new ExportOptions(this, "each unit's output among its limits, ramp window and zones", "a row for each unit");
    }

    public override int Run(Invocation run)
    {
        CaseSource opened = source.Open(run);
        Exports exports = exporting.Read(run, opened.Label, opened.LossesPath);
        SolveRequest request = solving.Read(run, opened);
        bool[] stoppable = run.Get(mayStop) is { } list ? ReadUnits(list, opened) : opened.Fleet.MayStop;
        var solver = new CommitSolver(opened.Fleet, stoppable, request.Options, request.UsesPenalty);
        (CommitResult result, double medianMs) = repeat.Time(run, () => Solvers.Checked(() => solver.Solve(request.DemandMw, request.ReserveMw)));
        var report = new CommitReport(request, result with { SolveMs = medianMs });
        if (!stoppable.Contains(true))
        {
            run.Error.WriteLine("basepoint: no unit of this case has mayStop, so all run; try --may-stop all");
        }

        run.Report(report.WriteMembers, report.Print);
        exports.Csv(report.Dispatch.Tabulate);
        exports.Plot(report.Dispatch.Draw);
        return report.Dispatch.Exit;
    }

    private static bool[] ReadUnits(string list, CaseSource opened)
    {
        string[] ids = opened.Fleet.Ids;
        if (list.Trim().Equals("all", StringComparison.OrdinalIgnoreCase))
        {
            return [.. ids.Select(_ => true)];
        }

        // An id may itself hold a comma.
        string[] named = ids.Contains(list) ? [list] : list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (named.Except(ids).FirstOrDefault() is { } unknown)
        {
            throw new BadInputException($"--may-stop: {opened.Label} has no unit {Spelling.Quote(unknown)}{Spelling.Hint(unknown, ids)}");
        }

        return named.Length > 0 ? [.. ids.Select(id => named.Contains(id))] : throw new BadInputException("--may-stop names no unit; give all, or ids with commas between them");
    }
}
