using System.CommandLine;
using Basepoint.Budget;
using Basepoint.Cli.Frame;
using Basepoint.Cli.Input;
using Basepoint.Cli.Output;
using Basepoint.Model;

namespace Basepoint.Cli.Commands;

internal sealed class BudgetCommand : CliCommand
{
    private readonly CaseArgument source;
    private readonly Option<double?> demand;
    private readonly Option<string?> solver;
    private readonly Option<bool> profile;
    private readonly Option<bool> modbus;

    public BudgetCommand()
        : base("budget", "Count what a fleet costs on the device, in instructions and heap", "budget gaing-6 --solver gwo")
    {
        source = new CaseArgument(this, CaseUse.Live);
        demand = Add(Options.Power("--demand", "The usual load, without losses (default: the case's demandMw)", -FleetRules.MaxTotalMw, FleetRules.MaxTotalMw));
        solver = Add(Options.Choice("--solver", "NAME", "The loop's planner, default first", Solvers.LoopNames));
        profile = Add(Options.Flag("--profile", "Also list the methods that take the instructions, and the fields that hold the heap"));
        modbus = Add(Options.Flag("--modbus", "Also count having every unit and the load meter on Modbus TCP"));
        PassOver(
            "it measures the loop with its default settings",
            "--reserve", "--objective", "--emission-price", "--seed", "--population", "--iterations", "--evaluations", "--constraints", "--gap", "--time-limit", "--repeat");
    }

    public override int Run(Invocation run)
    {
        CaseSource opened = source.Open(run);
        double demandMw = run.Get(demand)
            ?? (opened.Fleet.HasDemand ? opened.Fleet.DemandMw
                : opened.Fleet.IsHybrid ? SiteMeter.UsualLoadMw(opened.Fleet)
                : throw new BadInputException($"{opened.Label}: the case has no demandMw; give the load with --demand MW"));
        var budget = DeviceBudget.Measure(new BudgetRequest(opened.Json, demandMw, run.Get(solver) ?? Solvers.LoopNames[0]));
        budget = budget with { Modbus = run.Get(modbus) ? ModbusMeter.Measure(budget.Request) : null };
        var report = new BudgetReport(opened.Fleet, budget, run.Get(profile));
        run.Report(report.WriteMembers, report.Print);
        return budget.Planner.FirstAnswerObjective is null ? ExitCode.Unmet : ExitCode.Done;
    }
}
