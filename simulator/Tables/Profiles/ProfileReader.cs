using Basepoint.Formats;
using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Profiles;

/// <summary>Reads a load profile from a spreadsheet: a row for each interval, with its load and mostly its time.</summary>
internal static class ProfileReader
{
    /// <summary>A leap year of five-minute intervals fits.</summary>
    public const int MostIntervals = 110_000;

    private static readonly string[] Summaries = ["total", "sum", "average", "mean", "max", "min", "peak", "gesamt"];

    /// <exception cref="InvalidDataException">The file is faulty or ambiguous. The message names the place, and any option that settles it.</exception>
    public static LoadProfile Read(byte[] file, string label, ProfileOptions options)
    {
        Sheet sheet = Choose(SheetFile.Read(file, label), label, options.Sheet);
        List<string> notes = [];
        (Row[] headers, List<Row> rows) = Split(sheet, notes);
        var columns = new ProfileColumns(sheet, headers, rows, options, notes);
        RequireNoStrayCells(sheet, headers, rows, columns);
        var clock = new ProfileClock(sheet, rows, columns, options, notes);
        double minutes = clock.IntervalMinutes();
        var values = new SeriesValues(sheet, rows, columns, options, notes);
        Dictionary<SeriesKey, double[]> series = columns.Series.Keys.ToDictionary(key => key, key => values.Read(key, minutes));
        (string[]? times, DateTime[]? starts) = (clock.Labels(), clock.Starts);
        foreach (Array? list in clock.RunsBackward ? [times, starts, .. series.Values] : Array.Empty<Array?>())
        {
            Array.Reverse(list ?? Array.Empty<double>());
        }

        return new LoadProfile(series[SeriesKey.Load], minutes, times, values.Numbers.Note is { } note ? [.. notes, note] : notes) { Series = series, Starts = starts };
    }

    private static Sheet Choose(IReadOnlyList<Sheet> sheets, string label, string? name) =>
        name is not null ? sheets.Named(name) ?? throw new InvalidDataException($"{label}: there is no sheet {Spelling.Quote(name)}" + (sheets[0].Name is null ? " in a text file" : $"; it has {sheets.ListNames()}"))
        : sheets.Count == 1 ? sheets[0]
        : sheets.Named("profile") ?? sheets.Named("load") ?? sheets.Named("demand")
            ?? throw new InvalidDataException($"{label}: the profile may be on any of the sheets {sheets.ListNames()}; give --profile-sheet NAME");

    private static bool IsValue(Cell cell) => SheetNumbers.IsNumber(HeadingUnits.WithoutPower(cell)) || ProfileColumns.IsStamp(cell);

    /// <summary>Parts the headers from the data, and drops titles, comments, repeated headers and the totals and remarks below.</summary>
    private static (Row[] Headers, List<Row> Rows) Split(Sheet sheet, List<string> notes)
    {
        List<Row> all = [.. sheet.Rows.Where(row => !row[0].Text.StartsWith('#') || row[0].Text.Length == 1).Take(MostIntervals + 100)];
        int start = FindData(all);
        if (start < 0)
        {
            throw sheet.Fault("there is no row with a load; a profile has a row for each interval, such as 00:15,170");
        }

        bool hasUnitRow = start > 1 && all[start - 1].Filled.All(cell => cell.Text[0] is '[' or '(' || cell.IsBlank || cell.Text.Contains(":mm") || cell.Text.Length <= 3) && all[start - 2].Filled.Count() >= all[start].Filled.Count();
        Row[] headers = [.. all[Math.Max(0, start - (hasUnitRow ? 2 : 1))..start]];
        List<Row> rows = [.. all.Skip(start).Where(row => !headers.Any(header => header.Filled.Select(cell => cell.Text).SequenceEqual(row.Filled.Select(cell => cell.Text))))];
        while (rows.Count > 1 && IsFooter(rows[^1], rows[0]))
        {
            notes.Add($"{sheet.Label}: {sheet.Place(rows[^1].Number)}: left out {rows[^1].Filled.First().Quoted}, which is no interval");
            rows.RemoveAt(rows.Count - 1);
        }

        return rows.Count > MostIntervals ? throw sheet.Fault(rows[MostIntervals], $"a profile has at most {MostIntervals} intervals; split the file") : (headers, rows);
    }

    /// <summary>The first row of values, unless it is a line of the title, such as "Exported;25.12.2026", with the header still to come.</summary>
    private static int FindData(List<Row> rows)
    {
        int start = rows.FindIndex(row => row.Filled.Any(IsValue));
        while (start >= 0 && (!IsValue(rows[start].Filled.First()) || !rows[start].Filled.Any(SheetNumbers.IsNumber)))
        {
            int header = rows.FindIndex(start, Math.Min(12, rows.Count - start), row => !row.Filled.Any(IsValue));
            int next = header < 0 ? -1 : rows.FindIndex(header, row => row.Filled.Any(IsValue));
            if (next < 0 || (start > 0 && rows[start - 1].Filled.Count() > 1 && rows[start - 1].Filled.Count() >= rows[next - 1].Filled.Count()))
            {
                break;
            }

            start = next;
        }

        return start;
    }

    private static bool IsFooter(Row row, Row first) =>
        Summaries.Any(word => row.Filled.First().Text.StartsWith(word, StringComparison.OrdinalIgnoreCase))
        || (!row.Filled.Any(IsValue) && row.Filled.Count() == 1 && (first.Filled.Count() > 1 || row.Filled.First().Text.Contains(' ')));

    /// <summary>A decimal comma in a file parted by commas would otherwise lose its decimals in silence.</summary>
    private static void RequireNoStrayCells(Sheet sheet, Row[] headers, List<Row> rows, ProfileColumns columns)
    {
        int width = (headers.FirstOrDefault() ?? rows[0]).Cells.Length;
        if (sheet.Separator == ',' && rows.Find(row => columns.Series.ContainsValue(width - 1) && SheetNumbers.IsNumber(row[width])) is { } longer)
        {
            throw sheet.Fault(longer[width], $"{longer[width].Quoted} follows the last column; put a number that holds a comma in quotes, or part the cells with semicolons");
        }
    }
}
