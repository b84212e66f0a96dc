using System.CommandLine;
using Basepoint.Cli.Frame;
using Basepoint.Model;
using Basepoint.Plant.Scenarios;
using Basepoint.Studies.Planning;
using Basepoint.Tables.Profiles;

namespace Basepoint.Cli.Input;

/// <summary>The options with which a simulated plant replays a profile.</summary>
internal sealed class ReplayInput(CliCommand command)
{
    private readonly ProfileSource profiling = new(command);
    private readonly Option<string?> shape = command.Add(Options.Choice("--shape", "SHAPE", "Join the rows' midpoints or hold each row, default first", ["lines", "steps"]));
    private readonly Option<string?> forecast = command.Add(Options.Choice("--forecast", "KIND", "What the controller knows of the coming load and weather, default first", ["own", "perfect"]));

    /// <summary>The question that `plan` answers for the same plant and time.</summary>
    public static PlanProblem Problem(Fleet fleet, Replay replay) => new(fleet, replay.IntervalMinutes, replay.LoadMw)
    {
        AvailableMw = replay.AvailableMw,
        ImportPricePerMwh = replay.ImportPricePerMwh,
        ExportPricePerMwh = replay.ExportPricePerMwh,
        UnitMaxMw = replay.UnitMaxMw,
        CostFactor = replay.CostFactor,
        PeakPeriod = replay.PeakPeriod,
    };

    public string? Path(Invocation run) => profiling.Path(run);

    public bool IsForecastPerfect(Invocation run) => run.Get(forecast) == "perfect";

    /// <exception cref="BadInputException">There is no profile.</exception>
    public (LoadProfile Profile, Replay Replay) Read(Invocation run, CaseArgument source, CaseSource opened)
    {
        LoadProfile profile = profiling.Read(run, opened, source.Decimal(run), PlanInput.Wanted(opened.Fleet), opened.BundledProfile);
        PlanProblem filled = PlanInput.Problem(opened, profile);
        return (profile, new Replay(profile.IntervalMinutes, profile.DemandsMw)
        {
            Start = profile.Starts?[0] ?? Replay.UsualStart,
            IsStepped = run.Get(shape) == "steps",
            AvailableMw = filled.AvailableMw,
            ImportPricePerMwh = filled.ImportPricePerMwh,
            ExportPricePerMwh = filled.ExportPricePerMwh,
            UnitMaxMw = filled.UnitMaxMw,
            CostFactor = filled.CostFactor,
            PeakPeriod = filled.PeakPeriod,
        });
    }
}
