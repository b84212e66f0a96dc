using Basepoint.Tables.Profiles.Series;
using Basepoint.Tables.Profiles.Time;
using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Profiles;

/// <summary>A profile's header and its rows of data, without titles, comments, repeated headers and the totals and remarks below.</summary>
/// <param name="Sheet">Where they are from.</param>
/// <param name="Headers">The row of names, and any row of units below it. There may be none.</param>
/// <param name="Rows">At least one.</param>
internal sealed record ProfileTable(Sheet Sheet, Row[] Headers, List<Row> Rows)
{
    private const int SampleRows = 50;

    private static readonly string[] Summaries = ["total", "sum", "average", "mean", "max", "min", "peak", "gesamt"];

    /// <summary>The header's first row, or else the data's.</summary>
    public Row Top => Headers.FirstOrDefault() ?? Rows[0];

    public int Width => Headers.Append(Rows[0]).Max(row => row.Cells.Length);

    public static ProfileTable Read(Sheet sheet, List<string> notes)
    {
        List<Row> all = [.. sheet.Rows.Where(row => !row[0].Text.StartsWith('#') || row[0].Text.Length == 1 || row[0].Text is "#N/A").Take(ProfileReader.MostIntervals + 100)];
        int start = FindData(all);
        if (start < 0)
        {
            throw sheet.Fault("there is no row with a load; a profile has a row for each interval, such as 00:15,170");
        }

        bool hasUnitRow = start > 1 && all[start - 1].Filled.All(IsUnit) && all[start - 2].Filled.Count() >= all[start].Filled.Count();
        Row[] headers = [.. all[Math.Max(0, start - (hasUnitRow ? 2 : 1))..start]];
        string[][] names = [.. headers.Select(header => header.Filled.Select(cell => cell.Text).ToArray())];
        List<Row> rows = [.. all.Skip(start).Where(row => !Array.Exists(names, header => row.Filled.Select(cell => cell.Text).SequenceEqual(header)))];
        while (rows.Count > 1 && IsFooter(rows[^1], rows[0]))
        {
            notes.Add($"{sheet.Label}: {sheet.Place(rows[^1].Number)}: left out {rows[^1].Filled.First().Quoted}, which is no interval");
            rows.RemoveAt(rows.Count - 1);
        }

        return rows.Count == 0 ? throw sheet.Fault(headers[0], "there is no row below the header")
            : rows.Count > ProfileReader.MostIntervals ? throw sheet.Fault(rows[ProfileReader.MostIntervals], ProfileReader.TooLong)
            : new ProfileTable(sheet, headers, rows);
    }

    public string Name(int column) => string.Join(' ', Headers.Select(row => row[column].Text)).Trim();

    public Cell Heading(int column) => new(Top.Number, column, Name(column));

    /// <summary>The column's first few cells that are not blank.</summary>
    public IEnumerable<Cell> Sample(int column) => Rows.Select(row => row[column]).Where(cell => !cell.IsBlank).Take(SampleRows);

    /// <summary>The rows above the header.</summary>
    public IEnumerable<Row> Titles() => Sheet.Rows.TakeWhile(row => row.Number < Top.Number);

    private static bool IsValue(Cell cell) => SheetNumbers.IsNumber(HeadingUnits.WithoutPower(cell)) || Stamp.Of(cell) is not null;

    private static bool IsUnit(Cell cell) =>
        cell.Text[0] is '[' or '(' || cell.IsBlank || cell.Text.Contains(":mm") || (cell.Text.Length <= 3 && !IsValue(cell)) || HeadingUnits.IsUnitAlone(cell.Text);

    /// <summary>The first row of values that is neither a line of the title, such as "Exported;25.12.2026", nor a header of numbers.</summary>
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

        IEnumerable<int> doubtful = start < 0 ? [] : Enumerable.Range(start, Math.Min(12, rows.Count - start - 1)).TakeWhile(at => !IsPlainData(rows[at], rows[at + 1]));
        return doubtful.LastOrDefault(at => IsHeaderOfNumbers(rows, start, at), start - 1) + 1;
    }

    private static bool HasStamp(Row row) => row.Cells.Any(cell => Stamp.Of(cell) is not null);

    private static bool IsPlainData(Row row, Row below) => IsValue(row[0]) && row.Cells.Any(SheetNumbers.IsNumber) && (HasStamp(row) || !HasStamp(below));

    /// <summary>Meters and zones head their columns with numbers. The row then gives itself away by a word, or nothing, above the times.</summary>
    private static bool IsHeaderOfNumbers(List<Row> rows, int start, int at)
    {
        (Row row, Row below) = (rows[at], rows[at + 1]);
        Cell[] keys = [.. below.Filled.Where(HasStamp(below) ? cell => Stamp.Of(cell) is not null : IsValue)];
        if (keys.Length == 0 || below.Filled.Count(IsValue) < 2 || !row.Filled.Any(IsValue))
        {
            return false;
        }

        bool IsWord(Cell cell) => !cell.Text.Any(char.IsAsciiDigit) && (cell.Text.Length == 0 || !cell.IsBlank);
        Cell above = row[keys[0].Column];
        if (IsValue(above))
        {
            // Days may be named by words, with the hours as the header's numbers.
            return IsWord(row[0]) && TimeNames.IsAny(row[0].Text) && !TimeNames.IsAny(below[0].Text) && row.Filled.Count(IsValue) >= 12;
        }

        bool hasOwnHeader = start > 0 && rows[start - 1].Filled.Count() > 1 && rows[start - 1].Cells.Length >= below.Cells.Length
            && (!HasStamp(below) || above.Text.Length == 0 || TimeNames.IsAny(rows[start - 1][above.Column].Text));
        return TimeNames.IsAny(above.Text) || (!hasOwnHeader && IsWord(above) && (at == start || HasStamp(below)));
    }

    private static bool IsFooter(Row row, Row first) =>
        (Summaries.Any(word => row.Filled.First().Text.StartsWith(word, StringComparison.OrdinalIgnoreCase)) && row.Filled.First().Text != first.Filled.First().Text)
        || (!row.Filled.Any(IsValue) && row.Filled.Count() == 1 && (first.Filled.Count() > 1 || row.Filled.First().Text.Contains(' ')));
}
