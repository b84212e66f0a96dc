using System.CommandLine;
using System.Diagnostics;
using Basepoint.Cli.Frame;
using Basepoint.Cli.Input;
using Basepoint.Cli.Output;
using Basepoint.Studies.Scheduling;
using Basepoint.Tables.Profiles;

namespace Basepoint.Cli.Commands;

internal sealed class ScheduleCommand : CliCommand
{
    private readonly CaseArgument source;
    private readonly ProfileSource profiling;
    private readonly SolvingOptions solving;
    private readonly Option<int?> seed;
    private readonly ExportOptions exporting;

    public ScheduleCommand()
        : base("schedule", "Dispatch running units over a load profile, with ramps tying the intervals; plan also starts and stops them", "schedule dynamic-5 --plot day.svg")
    {
        source = new CaseArgument(this, CaseUse.Schedule);
        profiling = new ProfileSource(this);
        solving = new SolvingOptions(this, ["auto", "exact"], withDemand: false, withSwarm: false);
        PassOver("the profile gives the loads", "--demand");
        PassOver("it runs no swarm, and ends at --gap or --time-limit", "--population", "--iterations", "--evaluations", "--constraints");
        PassOver("it finds one schedule", "--repeat");
        seed = Add(Options.Whole("--seed", "N", "The same seed gives the same answer, unless the time limit ends the search (default: 1)", int.MinValue));
        exporting = new ExportOptions(this, "the units' outputs, stacked under the demand", "a row for each interval");
    }

    public override int Run(Invocation run)
    {
        CaseSource opened = source.Open(run);
        Exports exports = exporting.Read(run, opened.Label, opened.LossesPath, profiling.Path(run));
        LoadProfile profile = profiling.Read(run, opened, source.Decimal(run), bundled: opened.BundledProfile);
        SolveRequest request = solving.Read(run, opened);
        request.Options.Seed = run.Get(seed) ?? request.Options.Seed;
        long start = Stopwatch.GetTimestamp();
        ScheduleProblem problem = Solvers.Checked(() => new ScheduleProblem(opened.Fleet, profile.DemandsMw, profile.IntervalMinutes, request.ReserveMw, request.Options));
        Schedule schedule = ProgressBar.Within(run, "Scheduling", show => Scheduler.Solve(problem, request.Options, spent => show(spent, () => ""), run.Stopping));
        var report = new ScheduleReport(schedule, profile.Timeline(), request.Options.Objective, Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        run.Report(report.WriteMembers, report.Print);
        exports.Csv(report.Tabulate);
        exports.Plot(report.Draw);
        return schedule.Unmet is null ? ExitCode.Done : ExitCode.Unmet;
    }
}
