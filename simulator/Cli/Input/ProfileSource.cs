using System.CommandLine;
using Basepoint.Cli.Frame;
using Basepoint.Formats;
using Basepoint.Tables.Profiles;
using Basepoint.Tables.Sheets;

namespace Basepoint.Cli.Input;

/// <summary>The option --profile, with those that say how to read its file.</summary>
internal sealed class ProfileSource(CliCommand command)
{
    private readonly Option<string?> file = command.Add(Options.Text("--profile", "FILE", "A CSV or XLSX file with a row for each interval (default: the case's own profile)"));
    private readonly Option<double?> interval = command.Add(Options.Number("--interval", "MINUTES", "The length of an interval (default: the profile's times, or else the case's)", 0.001, 1e6));
    private readonly Option<string?> dates = command.Add(Options.Choice("--dates", "ORDER", "How to read 01/02/2026, where the profile does not show it", ["day-first", "month-first"]));
    private readonly Option<string?> column = command.Add(Options.Text("--column", "NAME", "The profile's column that holds the load, by name or number"));
    private readonly Option<string?> unit = command.Add(Options.Choice("--profile-unit", "UNIT", "The load's unit (default: its header's, or else MW)", ["MW", "kW", "W", "GW", "MWh", "kWh"]));
    private readonly Option<string?> sheet = command.Add(Options.Text("--profile-sheet", "NAME", "The workbook's sheet that holds the profile"));
    private readonly Option<bool> fill = command.Add(Options.Flag("--fill", "Fill the profile's missing rows and values from their neighbours"));
    private readonly Option<double?> resample = command.Add(Options.Number("--resample", "MINUTES", "Take the profile's means over even intervals of this length", 0.01, 1e6));

    public string? Path(Invocation run) => run.Get(file);

    /// <summary>Prints what had to be assumed.</summary>
    /// <param name="run">The command line.</param>
    /// <param name="source">The case, whose own profile serves without --profile.</param>
    /// <param name="mark">The user's --decimal.</param>
    /// <param name="wanted">The series to read beside the load.</param>
    /// <param name="bundled">The profile that comes with a bundled case.</param>
    /// <exception cref="BadInputException">There is no profile.</exception>
    public LoadProfile Read(Invocation run, CaseSource source, DecimalMark? mark, SeriesRequest? wanted = null, byte[]? bundled = null)
    {
        string? path = Path(run);
        if (path is null && (Array.Find([dates, column, unit, sheet], option => run.Get(option) is not null) ?? Mending(run, bundled)) is { } idle)
        {
            throw new BadInputException($"{idle.Name} says how to read a file; give that with --profile FILE");
        }

        if ((path is null ? bundled : InputFile.Read(path)) is not { } content)
        {
            return wanted?.Renewables is [var renewable, ..] ? throw new BadInputException($"{source.Label}: the renewable {Spelling.Quote(renewable)} needs its available power; give --profile FILE, with a column for it")
                : source.Fleet.ProfileMw is { Length: > 0 } demandsMw ? new LoadProfile(demandsMw, run.Get(interval) ?? source.Fleet.IntervalMinutes, null, [])
                : throw new BadInputException($"{source.Label}: the case has no profileMw; give the loads with --profile FILE");
        }

        LoadProfile profile = ProfileReader.Read(content, path ?? source.Label, new ProfileOptions
        {
            IntervalMinutes = run.Get(interval),
            UsualMinutes = source.Fleet.IntervalMinutes,
            IsDayFirst = run.Get(dates) is { } order ? order == "day-first" : null,
            Column = run.Get(column),
            Unit = run.Get(unit),
            Sheet = run.Get(sheet),
            Decimal = mark,
            Series = wanted,
            Fills = run.Get(fill),
            ResampleMinutes = run.Get(resample),
        });
        foreach (string note in profile.Notes)
        {
            run.Note(note);
        }

        run.NoteIgnored("the profile has no dates", profile.Starts is null && run.Get(interval) is null ? ["--dates"] : []);
        return profile;
    }

    /// <summary>A bundled profile may be resampled, but a case's own list of loads is no file.</summary>
    private Option? Mending(Invocation run, byte[]? bundled) => bundled is not null ? null : run.Get(fill) ? fill : run.Get(resample) is null ? null : resample;
}
