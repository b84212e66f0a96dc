using System.CommandLine;
using System.Globalization;
using Basepoint.Cli.Frame;
using Basepoint.Cli.Input;
using Basepoint.Cli.Output;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Plant.Backtesting;
using Basepoint.Plant.Running;
using Basepoint.Plant.Scenarios;
using Basepoint.Studies.Planning;
using Basepoint.Tables.Profiles;
using Timeline = Basepoint.Studies.Plots.Timeline;

namespace Basepoint.Cli.Commands;

internal sealed class BacktestCommand : CliCommand
{
    private const int ShortestCycleMs = 50;
    private const int LongestUsualCycleMs = 60_000;
    private const int RefusalsShown = 3;

    private static readonly PlanOptions UsualPlan = new();

    private readonly CaseArgument source;
    private readonly ReplayInput replaying;
    private readonly Option<string?> from;
    private readonly Option<int?> cycle;
    private readonly Option<string?> solver;
    private readonly Option<int?> seed;
    private readonly Option<bool> board;
    private readonly Option<double?> gap;
    private readonly Option<double?> timeLimit;
    private readonly ExportOptions exporting;

    public BacktestCommand()
        : base("backtest", "Run the controller through a recorded profile, beside the rules that plants use today", "backtest island-hybrid --plot saving.svg")
    {
        source = new CaseArgument(this, CaseUse.Backtest);
        replaying = new ReplayInput(this);
        from = Add(Options.Text("--from", "TIME", "Count from this time, such as 2026-02-01T00:00Z; earlier rows only teach"));
        cycle = Add(Options.Whole("--cycle-ms", "MS", "How often every strategy decides (default: a tenth of the interval, and at most a minute)", ShortestCycleMs, 3_600_000));
        solver = Add(Options.Choice("--solver", "NAME", "The live planner, default first", Solvers.LoopNames));
        seed = Add(Options.Whole("--seed", "N", "Seeds the live swarms (default: 1)", 0));
        board = Add(Options.Flag("--board", "Give the controller only the instructions that a board has"));
        gap = Add(Options.Number("--gap", "SHARE", "How near the optimum the plan with foresight must be (default: 0.001)", 0, 1));
        timeLimit = Add(Options.Number("--time-limit", "SECONDS", "The longest search for that plan (default: 30)", 0.001, 1e6));
        PassOver("the profile gives the loads", "--demand");
        PassOver("the live planner works on from cycle to cycle", "--population", "--iterations", "--evaluations", "--constraints", "--repeat");
        exporting = new ExportOptions(this, "the saving against each rule as time passes", "a row for each interval, with every strategy's cost and outputs");
    }

    public override int Run(Invocation run)
    {
        CaseSource opened = source.Open(run);
        Fleet fleet = opened.Fleet;
        Exports exports = exporting.Read(run, opened.Label, opened.LossesPath, replaying.Path(run));
        (LoadProfile profile, Replay whole) = replaying.Read(run, source, opened);
        int fromRow = run.Get(from) is { } time ? RowOf(time, profile) : 0;
        int cycleMs = CycleMs(run, whole);

        // As in a plan, the peak is that of the profile's intervals.
        fleet.IntervalMinutes = whole.IntervalMinutes;
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(run.Stopping);
        var backtest = new Backtest(fleet, whole, fromRow, cycleMs) { Options = ControllerOptions(run), KeepsOutputs = exports.CsvPath is not null, Stopping = stopping.Token };
        if (backtest.ShavesPeaks && fromRow == 0)
        {
            run.Note("without --from, peak-shaving is tuned on the rows that it is judged on");
        }

        Task<Strategy[]> rules = Task.Run(backtest.RunRules);
        var planning = new PlanOptions { Gap = run.Get(gap) ?? UsualPlan.Gap, TimeLimitSeconds = run.Get(timeLimit) ?? UsualPlan.TimeLimitSeconds };
        Task<PlanResult> foresight = Task.Run(() => PlanSolver.Solve(ReplayInput.Problem(fleet, backtest.Counted), planning, stopping: backtest.Stopping));
        try
        {
            (Strategy own, SimulatedPlant plant) = RunController(run, backtest);
            var timeline = new Timeline(backtest.Counted.Count, whole.IntervalMinutes, profile.Times?[fromRow..], profile.Starts?[fromRow..]);
            var result = new BacktestResult(plant, own, rules.GetAwaiter().GetResult(), foresight.GetAwaiter().GetResult(), timeline, cycleMs, replaying.IsForecastPerfect(run));
            if (!result.IsForesightProven)
            {
                run.Note($"the plan with foresight is not proven, and its search has only {NumberText.Rounded(planning.TimeLimitSeconds)} s on the clock (--time-limit), so it may differ from run to run");
            }

            var report = new BacktestReport(result);
            run.Report(result.WriteMembers, report.Print);
            exports.Csv(result.Tabulate);
            exports.Plot(report.Draw);
            return plant.ViolationCount + plant.Crew.BrokenTimers > 0 ? ExitCode.Unmet : ExitCode.Done;
        }
        catch (OperationCanceledException)
        {
            run.Note("stopped before the end of the profile, so there is nothing to compare");
            return ExitCode.Failed;
        }
        finally
        {
            stopping.Cancel();
        }
    }

    private static (Strategy Own, SimulatedPlant Plant) RunController(Invocation run, Backtest backtest)
    {
        int refusals = 0;
        void Log(DateTime time, string line)
        {
            if (line.StartsWith("Refused", StringComparison.Ordinal) && ++refusals <= RefusalsShown)
            {
                run.Note($"at {time.ToString("s", CultureInfo.InvariantCulture)}, the controller: {line}");
            }
        }

        return ProgressBar.Within(run, "Running", show => backtest.RunController(Log, done => show(done, () => $"{Show.Fixed(100 * done, 0)}% of the profile")));
    }

    /// <summary>The first row that starts at or after a time. A time with an offset is an instant, if the file's have one too.</summary>
    private static int RowOf(string text, LoadProfile profile)
    {
        static bool IsInstant(string? time) => DateTime.TryParse(time, CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind, out DateTime read) && read.Kind != DateTimeKind.Unspecified;
        static DateTimeOffset Instant(string time) => DateTimeOffset.Parse(time, CultureInfo.InvariantCulture);
        if (Array.IndexOf(profile.Times ?? [], text) is var named and >= 0)
        {
            return named;
        }

        DateTime[] starts = profile.Starts ?? throw new BadInputException($"--from {Spelling.Quote(text)}: no row has that time, and the profile has no dates");
        if (text is not [_, _, _, _, '-', ..] || !DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset time))
        {
            throw new BadInputException($"--from {Spelling.Quote(text)} is not a time such as 2026-02-01 or 2026-02-01T06:00Z");
        }

        int row = IsInstant(text) && profile.Times is { } times && times.All(IsInstant)
            ? Array.FindIndex(times, start => Instant(start) >= time)
            : Array.FindIndex(starts, start => start >= time.DateTime);
        return row >= 0 ? row : throw new BadInputException($"--from {Spelling.Quote(text)} is after the profile's last row, {profile.Times?[^1]}");
    }

    private int CycleMs(Invocation run, Replay replay)
    {
        double intervalMs = 1000 * replay.IntervalS;
        int cycleMs = run.Get(cycle) ?? (int)Math.Clamp(Math.Round(intervalMs / 10), ShortestCycleMs, LongestUsualCycleMs);
        return cycleMs <= Math.Round(intervalMs) ? cycleMs : throw new BadInputException($"--cycle-ms {cycleMs} is longer than the profile's interval of {NumberText.Rounded(replay.IntervalMinutes)} minutes");
    }

    private SimulationOptions ControllerOptions(Invocation run) => new()
    {
        SettingsSource = "backtest",
        Settings = run.Get(solver) is { } name ? [new("solver", name)] : [],
        Seed = run.Get(seed) ?? 1,
        HasPerfectForecast = replaying.IsForecastPerfect(run),
        PlansAsABoard = run.Get(board),
    };
}
