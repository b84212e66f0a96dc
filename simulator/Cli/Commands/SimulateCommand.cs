using System.CommandLine;
using System.Text.RegularExpressions;
using Basepoint.Cli.Frame;
using Basepoint.Cli.Input;
using Basepoint.Cli.Output;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Plant.Modbus.Simulated;
using Basepoint.Plant.Recording;
using Basepoint.Plant.Running;
using Basepoint.Plant.Scenarios;
using Basepoint.Runtime;
using Basepoint.Scada.Dashboard;

namespace Basepoint.Cli.Commands;

internal sealed partial class SimulateCommand : CliCommand
{
    private const string UsualCase = "gaing-6";
    private const string UsualAdviceScenario = "island";

    /// <summary>A day in half a minute, so that a person can follow it. A longer run takes no longer.</summary>
    private const double WatchedSpeed = 2880;

    private readonly CaseArgument source;
    private readonly Option<string?> scenario;
    private readonly ReplayInput replaying;
    private readonly Option<bool> followAdvice;
    private readonly Option<double?> demand;
    private readonly Option<double?> hours;
    private readonly Option<double?> speed;
    private readonly Option<int?> seed;
    private readonly Option<int?> port;
    private readonly Option<int?> httpPort;
    private readonly Option<string?> record;
    private readonly ModbusOptions modbus;

    /// <summary>The options that stand for a key of nf.config.</summary>
    private readonly Dictionary<string, Func<Invocation, string?>> settings = [];

    public SimulateCommand()
        : base("simulate", "Run the controller on a simulated plant, through an embedded broker", "simulate gaing-15 --solver gwo --speed 600")
    {
        source = new CaseArgument(this, CaseUse.Live, UsualCase);
        scenario = Add(Options.Text("--scenario", "FILE", $"What happens to the plant: a file, or one of {string.Join(", ", ScenarioFile.BundledNames)}"));
        replaying = new ReplayInput(this);
        followAdvice = Add(Options.Flag("--follow-advice", $"Start and stop the units as advised (without a case or scenario, on the {UsualAdviceScenario})"));
        demand = Add(Options.Power("--demand", "A steady load, in place of the day's curve", -FleetRules.MaxTotalMw, FleetRules.MaxTotalMw));
        hours = Add(Options.Number("--hours", "H", "The simulated time (default: the scenario's, the profile's, or 24)", 0.001, ScenarioFile.MostHours));
        speed = Add(Options.Number("--speed", "X", "Simulated seconds in a real one (default: 2880 in a terminal, and otherwise no limit)", 0.01, 1e9));
        Setting("solver", Options.Choice("--solver", "NAME", "The planner, default first", Solvers.LoopNames));
        Setting("objective", Options.Text("--objective", "NAME", "What to minimise, default first: fuel, loss, emission, emission:NAME, combined"));
        Setting("emissionPrice", Options.Text("--emission-price", "RULE", "For combined, default first: max-max, interpolated, per-unit, or prices such as NOx=43.15"));
        Setting("reserveMw", Options.Power("--reserve", "The spinning reserve to keep (default: the case's reserveMw)", 0, FleetRules.MaxTotalMw));
        Setting("population", Options.Whole("--population", "N", "The size of the live swarm (default: its own)", 3, 10_000));
        Setting("cycleMs", Options.Whole("--cycle-ms", "MS", "The controller's cycle (default: 10000, and longer from 16 units on)", 50, 3_600_000));
        seed = Add(Options.Whole("--seed", "N", "The same seed gives the same run (default: 1)", 0));
        port = Add(Options.Whole("--port", "N", "The broker's port, 0 for any (default: 1883 if that is free)", 0, ushort.MaxValue));
        httpPort = Add(Options.Whole("--http-port", "N", $"The dashboard's port if it is free, 0 for any (default: {DashboardOptions.UsualPort}, or any with --port 0)", 0, ushort.MaxValue));
        record = Add(Options.Text("--record", "FILE", "Write a row for each cycle to this CSV file"));
        modbus = new ModbusOptions(this);
        PassOver("the live planner works on from cycle to cycle; --hours ends the run", "--iterations", "--evaluations", "--gap", "--time-limit", "--repeat");
        PassOver("the live swarms always repair", "--constraints");
    }

    public override int Run(Invocation run)
    {
        CancellationToken stopping = run.Stopping;
        var view = new SimulationView(run);
        (Fleet fleet, SimulationOptions options) = Read(run);
        using ModbusGateway? devices = modbus.Open(run, fleet, options);
        using Simulation simulation = Start(fleet, devices?.Wire(options) ?? options, view);
        NoteIdleSettings(run, simulation);

        // Only now that nothing can be refused is an earlier record given up.
        using CycleRecord? rows = run.Get(record) is { } file ? new CycleRecord(file, replace: true, view.Log) : null;
        simulation.Decided += controller => rows?.Write(simulation.Clock.UnixTimeMs, controller.CycleNumber, controller.Fleet, controller.Outcome);
        using DashboardServer dashboard = simulation.Admit(() => StartDashboard(run, simulation, options));

        view.Watch(simulation, stopping);

        var report = new SimulationReport(simulation, fleet);
        if (run.Json)
        {
            run.WriteJson(report.WriteMembers);
        }
        else
        {
            report.Print(run.Out);
        }

        return report.HasFailed ? ExitCode.Unmet : rows?.IsFailing == true ? ExitCode.Failed : ExitCode.Done;
    }

    private static Simulation Start(Fleet fleet, SimulationOptions options, SimulationView view)
    {
        try
        {
            return new Simulation(fleet, options, view.Log);
        }
        catch (ConfigException fault)
        {
            // The line is one of a file that the user never saw.
            throw new BadInputException(LineOfConfig().Replace(fault.Message, "", count: 1), fault);
        }
    }

    /// <summary>The scenario may choose the solver and the objective too, so only the controller knows them.</summary>
    private static void NoteIdleSettings(Invocation run, Simulation simulation)
    {
        run.NoteIgnored("the solver exact has no swarm", simulation.Controller.Settings.Solver == "exact" ? ["--population"] : []);
        run.NoteIgnored("it counts only with --objective combined", simulation.Controller.Settings.Objective == "combined" ? [] : ["--emission-price"]);
    }

    [GeneratedRegex(@": line \d+")]
    private static partial Regex LineOfConfig();

    private static ScenarioFile OpenScenario(string pathOrName) =>
        File.Exists(pathOrName) ? new ScenarioFile(InputFile.Read(pathOrName), pathOrName)
        : ScenarioFile.Bundled(pathOrName) ?? throw new BadInputException($"{pathOrName}: there is no such file, and the bundled scenarios are {string.Join(", ", ScenarioFile.BundledNames)}");

    private DashboardServer StartDashboard(Invocation run, Simulation simulation, SimulationOptions options)
    {
        int pagePort = run.Get(httpPort) ?? (options.BrokerPort == 0 ? 0 : DashboardOptions.UsualPort);
        var dashboard = DashboardServer.OnAnyPortIfTaken(DashboardOptions.For(simulation, options.Speed) with { Port = pagePort }, run.Error.WriteLine);
        run.Error.WriteLine($"Dashboard: {dashboard.Address}{(run.Get(speed) is null ? " (--speed 10 leaves time to use it)" : "")}");
        return dashboard;
    }

    private void Setting<T>(string key, Option<T> option)
    {
        Add(option);
        settings[key] = run => run.Get(option) is { } value ? Show.Text(FormattableString.Invariant($"{value}")) : null;
    }

    /// <summary>A bundled hybrid plant brings its own day. A case's profileMw is for planning, and is not replayed.</summary>
    private Replay? ReadReplay(Invocation run, CaseSource? opened, string? scenarioName)
    {
        if (replaying.Path(run) is null && opened?.BundledProfile is null)
        {
            run.NoteIgnored("it is for --profile", "--shape", "--interval", "--dates", "--column", "--profile-unit", "--profile-sheet", "--fill", "--resample");
            return null;
        }

        return replaying.Read(run, source, opened ?? throw new BadInputException($"{scenarioName} has its own fleet; to replay --profile, give the case as CASE")).Replay;
    }

    private (Fleet Fleet, SimulationOptions Options) Read(Invocation run)
    {
        bool followsAdvice = run.Get(followAdvice);
        string? scenarioName = run.Get(scenario) ?? (followsAdvice && !source.IsGiven(run) ? UsualAdviceScenario : null);
        ScenarioFile? file = scenarioName is null ? null : OpenScenario(scenarioName);
        Fleet? own = source.IsGiven(run) ? null : file?.OwnFleet();
        CaseSource? opened = own is not null ? null
            : !source.IsGiven(run) && file?.Case is { } named ? source.Open(run, named, Path.GetDirectoryName(scenarioName) ?? "")
            : source.Open(run);
        OutputFile.RefuseInput("--record", run.Get(record), opened?.Label, opened?.LossesPath, scenarioName, replaying.Path(run));
        Fleet fleet = own ?? opened!.Fleet;
        if (own is not null)
        {
            source.Adopt(run, scenarioName!, own);
        }

        if (followsAdvice && !fleet.MayStop.Contains(true))
        {
            run.Error.WriteLine("basepoint: no unit of this case has mayStop, so there is no advice to follow");
        }

        Scenario usual = ReadReplay(run, opened, scenarioName) is { } replay ? new Scenario { Replay = replay, Hours = replay.Hours } : new Scenario();
        Scenario script = file?.For(fleet, usual) ?? usual;
        script = script with { Hours = run.Get(hours) ?? script.Hours, HourlyLoadMw = run.Get(demand) is { } steadyMw ? [steadyMw] : script.HourlyLoadMw };
        return (fleet, new SimulationOptions
        {
            Scenario = script,
            SettingsSource = script.Settings.Count == 0 ? "simulate" : $"{scenarioName}: settings",
            Settings = [.. settings.Where(setting => setting.Value(run) is not null).Select(setting => KeyValuePair.Create(setting.Key, setting.Value(run)!))],
            FollowsAdvice = followsAdvice,
            HasPerfectForecast = replaying.IsForecastPerfect(run),
            Seed = run.Get(seed) ?? 1,
            Speed = run.Get(speed) ?? (run.IsTerminal && !run.Json ? WatchedSpeed * Math.Max(1, script.Hours / 24) : null),
            BrokerPort = run.Get(port),
        });
    }
}
