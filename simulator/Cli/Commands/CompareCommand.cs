using System.CommandLine;
using Basepoint.Cli.Frame;
using Basepoint.Cli.Input;
using Basepoint.Cli.Output;
using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Studies.Checking;
using Basepoint.Studies.Comparison;
using Basepoint.Studies.Methods;

namespace Basepoint.Cli.Commands;

internal sealed class CompareCommand : CliCommand
{
    private readonly CaseArgument source;
    private readonly Option<string?> solvers;
    private readonly Option<int?> trials;
    private readonly Option<string?> against;
    private readonly Option<double?> tolerance;
    private readonly SolvingOptions solving;
    private readonly ExportOptions exporting;

    public CompareCommand()
        : base("compare", "Set solvers side by side over many seeds, at equal evaluations (default: 40 × 400)", "compare sinha-40 --solvers gwo,mfo-bat --plot curves.svg")
    {
        source = new CaseArgument(this, CaseUse.Study);
        solvers = Add(Options.Text("--solvers", "A,B", $"Any of {string.Join(", ", Solvers.Names)} (default: the papers' six methods)"));
        solvers.Aliases.Add("--solver");
        trials = Add(Options.Whole("--trials", "N", "How many seeds, counted up from --seed (default: 20)", 1, 10_000));
        against = Add(Options.Text("--against", "FILE", "Your own method's trials, a dispatch in each row, to judge and rank beside the rest"));
        tolerance = Add(Options.Power("--tolerance", "By how much your trials may miss a constraint (default: as in check)", 0, FleetRules.MaxTotalMw));
        solving = new SolvingOptions(this, [], withConstraints: true);
        PassOver("--trials sets the number of runs", "--repeat");
        exporting = new ExportOptions(this, "the convergence curves; for combined, also each trial's cost and emission in FILE-trials.svg", "the table, with each trial in FILE-trials and the curves in FILE-history");
    }

    public override int Run(Invocation run)
    {
        CaseSource opened = source.Open(run);
        string[] names = ReadNames(run.Get(solvers));
        SolveRequest request = solving.Read(run, opened);
        if (names.All(name => NamedMethod.Find(name) is null))
        {
            run.NoteIgnored("it is for a named swarm, and --solvers has none", "--constraints");
        }

        Exports exports = exporting.Read(run, opened.Label, opened.LossesPath);
        double[][] dispatches = run.Get(against) is { } path ? DispatchFile.Read("--against", path, opened.Fleet)
            : run.Get(tolerance) is null ? [] : throw new BadInputException("--tolerance applies to your own trials, so it needs --against FILE");
        (DispatchProblem problem, DispatchResult least) = Solvers.FindOptimum(opened.Fleet, request);
        double toleranceMw = run.Get(tolerance) ?? Judgement.DefaultToleranceMw(opened.Fleet);
        Judgement[] own = [.. dispatches.Select(outputsMw => new Judgement(problem, outputsMw, toleranceMw))];
        var contest = new Contest(opened.Fleet, request.Options, request.DemandMw, request.ReserveMw) { UsesPenalty = request.UsesPenalty };
        var report = new ComparisonReport(request, contest, RunTrials(run, contest, names, run.Get(trials) ?? 20), own, new Optimum(request, least));
        run.Report(report.WriteMembers, report.Print);
        report.Export(exports);
        return report.Exit;
    }

    private static SolverTrials[] RunTrials(Invocation run, Contest contest, string[] names, int trialCount)
    {
        try
        {
            return ProgressBar.During(run, "Trials", names.Length * trialCount, advance => contest.Run(names, trialCount, advance, run.Stopping));
        }
        catch (OperationCanceledException stopped)
        {
            throw new OperationCanceledException("stopped before all trials had run", stopped);
        }
    }

    private static string[] ReadNames(string? list)
    {
        string[] names = list is null
            ? [.. NamedMethod.Recommended.Select(method => method.Name)]
            : [.. list.ToLowerInvariant().Split([',', ' '], StringSplitOptions.RemoveEmptyEntries).Distinct().DefaultIfEmpty("")];
        return names.Except(Solvers.Names).FirstOrDefault() is { } unknown ? throw new BadInputException(Options.UnknownChoice("--solvers", unknown, Solvers.Names)) : names;
    }
}
