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
    private readonly RepeatOption repeat;
    private readonly ExportOptions exporting;

    public SolveCommand()
        : base("solve", "Find the best dispatch for one demand", "solve gaing-6 --demand 1100")
    {
        source = new CaseArgument(this, CaseUse.Dispatch);
        solving = new SolvingOptions(this, Solvers.Names);
        repeat = new RepeatOption(this);
        exporting = new ExportOptions(this, "each unit's output among its limits, ramp window and zones", "a row for each unit");
    }

    public override int Run(Invocation run)
    {
        CaseSource opened = source.Open(run);
        Exports exports = exporting.Read(run, opened.Label, opened.LossesPath);
        DispatchReport report = Solve(run, opened.Fleet, solving.Read(run, opened));
        run.Report(report.WriteMembers, report.Print);
        exports.Csv(report.Tabulate);
        exports.Plot(report.Draw);
        return report.Exit;
    }

    /// <summary>Each time includes building the solver, so that no run gains from the one before.</summary>
    private DispatchReport Solve(Invocation run, Fleet fleet, SolveRequest request)
    {
        ((DispatchProblem problem, DispatchResult result), double medianMs) = repeat.Time(run, () =>
        {
            DispatchSolver solver = Solvers.Create(fleet, request);
            var found = new DispatchResult(fleet);
            solver.Solve(request.DemandMw, request.ReserveMw, found);
            return (solver.Planner.Problem, found);
        });
        return new DispatchReport(problem, request, result, medianMs);
    }
}
