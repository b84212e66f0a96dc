using System.CommandLine;
using Basepoint.Cli.Frame;
using Basepoint.Cli.Input;
using Basepoint.Cli.Output;
using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Studies.Checking;

namespace Basepoint.Cli.Commands;

internal sealed class CheckCommand : CliCommand
{
    private readonly CaseArgument source;
    private readonly Option<string?> outputs;
    private readonly Option<double?> tolerance;
    private readonly SolvingOptions solving;

    public CheckCommand()
        : base("check", "Judge a dispatch of your own, and set it against the optimum", "check walters-3 --outputs 300,400,150")
    {
        source = new CaseArgument(this, CaseUse.Dispatch);
        outputs = Add(Options.Text("--outputs", "LIST|FILE", "Each unit's output in MW, in the case's order, or a file with one dispatch or a row for each (required)"));
        tolerance = Add(Options.Power("--tolerance", "By how much a constraint may be missed (default: 0.001, and less below 100 MW of capacity)", 0, FleetRules.MaxTotalMw));
        solving = new SolvingOptions(this, [], withSwarm: false);
        PassOver("the optimum always comes from the default solver", "--solver", "--seed", "--population", "--iterations", "--evaluations", "--constraints", "--repeat");
    }

    public override int Run(Invocation run)
    {
        CaseSource opened = source.Open(run);
        SolveRequest request = solving.Read(run, opened);
        double[][] dispatches = DispatchFile.Read("--outputs", run.Get(outputs) ?? throw new BadInputException("check needs --outputs P1,P2,… or --outputs FILE"), opened.Fleet);
        (DispatchProblem problem, DispatchResult optimum) = Solvers.FindOptimum(opened.Fleet, request);
        double toleranceMw = run.Get(tolerance) ?? Judgement.DefaultToleranceMw(opened.Fleet);
        Judgement[] judgements = [.. dispatches.Select(outputsMw => new Judgement(problem, outputsMw, toleranceMw))];
        if (judgements is [Judgement only])
        {
            var report = new CheckReport(request, only, new Optimum(request, optimum));
            run.Report(report.WriteMembers, report.Print);
        }
        else
        {
            var report = new CheckListReport(request, judgements, new Optimum(request, optimum));
            run.Report(report.WriteMembers, report.Print);
        }

        return judgements.All(judgement => judgement.IsFeasible) ? ExitCode.Done : ExitCode.Unmet;
    }
}
