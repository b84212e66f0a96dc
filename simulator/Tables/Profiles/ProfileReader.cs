using Basepoint.Formats;
using Basepoint.Tables.Profiles.Series;
using Basepoint.Tables.Profiles.Time;
using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Profiles;

/// <summary>Reads a profile from a spreadsheet: a row for each interval, with its load, mostly its time, and any series that a case asks for.</summary>
internal static class ProfileReader
{
    /// <summary>A leap year of five-minute intervals fits.</summary>
    public const int MostIntervals = 110_000;

    public static string TooLong => $"a profile has at most {MostIntervals} intervals; split the file";

    /// <exception cref="InvalidDataException">The file is faulty or ambiguous. The message names the place, and any option that settles it.</exception>
    public static LoadProfile Read(byte[] file, string label, ProfileOptions options)
    {
        List<string> notes = [];
        var table = ProfileTable.Read(Choose(SheetFile.Read(file, label), label, options.Sheet), notes);
        table = options.Column is null ? DayRows.Unfold(table, notes) : table;
        var columns = new ProfileColumns(table, options, notes);
        RequireNoStrayCells(table, columns);
        var clock = new ProfileClock(table, columns, options, notes);
        var values = new SeriesValues(table, columns, clock, options, notes);
        Dictionary<SeriesKey, double[]> series = columns.Series.Keys.OrderBy(key => key.Kind).ToDictionary(key => key, values.Read);
        notes.AddRange(values.Numbers.Note is { } note ? [note] : []);
        RequireNoNumberAsHeader(table, series[SeriesKey.Load]);
        var rows = new LoadProfile(series[SeriesKey.Load], clock.IntervalMinutes, clock.Labels(), notes) { Series = series, Starts = clock.Starts() };
        return new EvenSteps(table.Sheet, clock, options, notes).Apply(rows);
    }

    private static Sheet Choose(IReadOnlyList<Sheet> sheets, string label, string? name) =>
        name is not null ? sheets.Named(name) ?? throw new InvalidDataException($"{label}: there is no sheet {Spelling.Quote(name)}" + (sheets[0].Name is null ? " in a text file" : $"; it has {sheets.ListNames()}"))
        : sheets.Count == 1 ? sheets[0]
        : sheets.Named("profile") ?? sheets.Named("load") ?? sheets.Named("demand")
            ?? throw new InvalidDataException($"{label}: the profile may be on any of the sheets {sheets.ListNames()}; give --profile-sheet NAME");

    /// <summary>A decimal comma in a file parted by commas would otherwise lose its decimals, and shift the later cells, in silence.</summary>
    private static void RequireNoStrayCells(ProfileTable table, ProfileColumns columns)
    {
        int width = table.Top.Cells.Length;
        bool matters = columns.Series.ContainsValue(width - 1) || table.Rows.Exists(row => row.Cells.Length == width);
        if (table.Sheet.Separator == ',' && matters && table.Rows.Find(row => SheetNumbers.IsNumber(row[width])) is { } longer)
        {
            throw table.Sheet.Fault(longer[width], $"{longer[width].Quoted} follows the last column; put a number that holds a comma in quotes, or part the cells with semicolons");
        }
    }

    /// <summary>In a lone column, only its size tells a meter's number from a load.</summary>
    private static void RequireNoNumberAsHeader(ProfileTable table, double[] loads)
    {
        if (table is { Headers: [], Width: 1 } && loads.Length > 2 && table.Top[0].Text.All(char.IsAsciiDigit) && loads[1..].Max() is > 0 and var peak && loads[0] > 10 * peak)
        {
            throw table.Sheet.Fault(table.Top, $"{table.Top[0].Quoted} is far above every other load, so it may be a heading; replace it with Load, or add that line above it");
        }
    }
}
