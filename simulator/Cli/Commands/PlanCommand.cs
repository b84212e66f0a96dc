using Basepoint.Cli.Frame;
using Basepoint.Cli.Input;
using Basepoint.Cli.Output;
using Basepoint.Solving;
using Basepoint.Studies.Planning;
using Basepoint.Tables.Profiles;

namespace Basepoint.Cli.Commands;

internal sealed class PlanCommand : CliCommand
{
    private static readonly PlanOptions Usual = new();

    private readonly CaseArgument source;
    private readonly ProfileSource profiling;
    private readonly SolvingOptions solving;
    private readonly RepeatOption repeat;
    private readonly ExportOptions exporting;

    public PlanCommand()
        : base("plan", "Plan starts, stops, charging, curtailment and trade over a profile", "plan island-hybrid --plot day.svg")
    {
        source = new CaseArgument(this, CaseUse.Plan);
        profiling = new ProfileSource(this);
        solving = new SolvingOptions(this, [], withDemand: false, withSwarm: false, usual: new SolverOptions { Gap = Usual.Gap, TimeLimitSeconds = Usual.TimeLimitSeconds });
        repeat = new RepeatOption(this);
        PassOver("the profile gives the loads", "--demand");
        PassOver("it has one method, which ends at --gap or --time-limit", "--solver", "--seed", "--population", "--iterations", "--evaluations", "--constraints");
        exporting = new ExportOptions(this, "the sources stacked under the load, the charge, the price, and which sets run", "a row for each interval");
    }

    public override int Run(Invocation run)
    {
        CaseSource opened = source.Open(run);
        Exports exports = exporting.Read(run, opened.Label, opened.LossesPath, profiling.Path(run));
        LoadProfile profile = profiling.Read(run, opened, source.Decimal(run), PlanInput.Wanted(opened.Fleet), opened.BundledProfile);
        SolveRequest request = solving.Read(run, opened);
        PlanProblem problem = PlanInput.Problem(opened, profile) with { ReserveMw = request.ReserveMw };
        SolverOptions given = request.Options;
        var options = new PlanOptions { Objective = given.Objective, EmissionPrice = given.EmissionPrice, Gap = given.Gap, TimeLimitSeconds = given.TimeLimitSeconds };

        (PlanResult plan, double solveMs) = Solve(run, problem, options);

        foreach (string note in run.Stopping.IsCancellationRequested ? plan.Notes.Append("stopped early; this is the best plan so far") : plan.Notes)
        {
            run.Note(note);
        }

        var tally = new PlanTally(plan);
        var report = new PlanReport(tally, profile.Timeline(), options.Objective, solveMs);
        var export = new PlanExport(tally, profile.Timeline(), options.Objective, solveMs);
        run.Report(export.WriteMembers, report.Print);
        exports.Csv(export.Tabulate);
        exports.Plot(report.Draw);
        return plan.Status == DispatchStatus.Unmet ? ExitCode.Unmet : ExitCode.Done;
    }

    private static string Describe(PlanProgress progress) => progress switch
    {
        { ObjectiveValue: { } best, LowerBound: { } bound } => $"best {Show.Number(best)}, bound {Show.Number(bound)}",
        { ObjectiveValue: { } best } => $"best {Show.Number(best)}",
        _ => "",
    };

    private (PlanResult Plan, double MedianMs) Solve(Invocation run, PlanProblem problem, PlanOptions options)
    {
        CancellationToken stopping = run.Stopping;
        return ProgressBar.Within(run, "Planning", show => repeat.Time(
            run, () => Solvers.Checked(() => PlanSolver.Solve(problem, options, progress => show(progress.Spent, () => Describe(progress)), stopping)), stopping));
    }
}
