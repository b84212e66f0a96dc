using System.Globalization;
using System.Text.RegularExpressions;
using Basepoint.Formats;
using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Profiles;

/// <summary>Which columns of a profile hold the time, the load and the other series.</summary>
internal sealed partial class ProfileColumns
{
    private const int MostNoted = 30;

    private readonly Sheet sheet;
    private readonly Row[] headers;

    /// <param name="sheet">The table.</param>
    /// <param name="headers">The row of names, and any row of units below it.</param>
    /// <param name="rows">The rows of data.</param>
    /// <param name="options">The user's --column, and the series that the case asks for.</param>
    /// <param name="notes">Gets what was guessed, and the columns that are not used.</param>
    public ProfileColumns(Sheet sheet, Row[] headers, List<Row> rows, ProfileOptions options, List<string> notes)
    {
        (this.sheet, this.headers) = (sheet, headers);
        Row first = rows[0];
        FirstRow = (headers.FirstOrDefault() ?? first).Number;
        int[] all = [.. Enumerable.Range(0, headers.Append(first).Max(row => row.Cells.Length))];
        Stamps = [.. all.Where(column => IsStamp(first[column]) && !(SheetNumbers.IsNumber(first[column]) && IsLoad(column)))];
        int? given = options.Column is { } wanted ? Find(wanted, all) : null;
        List<Cell> headings = [.. all.Except(Stamps).Where(column => column != given).Select(Heading).Where(heading => heading.Text.Length > 0)];
        Series = options.Series is { } request
            ? new SeriesHeadings(sheet, headings, request, notes).Match(headers.FirstOrDefault() ?? first).ToDictionary(pair => pair.Key, pair => pair.Value.Column)
            : [];
        int[] numbers = [.. all.Except(Stamps).Except(Series.Values).Where(column => SheetNumbers.IsNumber(HeadingUnits.WithoutPower(first[column])) || IsLoad(column))];
        int[] counters = [.. numbers.Where(column => Name(column).Length == 0 ? column == numbers[0] && numbers.Length > 1 && Rises(rows, column) : TimeName().IsMatch(Name(column)) && !IsLoad(column) && !HeadingUnits.IsPrice(Name(column)))];
        Series[SeriesKey.Load] = Load = given ?? Choose([.. numbers.Except(counters).Where(column => !HeadingUnits.IsPrice(Name(column)))], first);
        Counters = [.. counters.Where(column => column != Load)];
        int[] unused = [.. all.Except(Stamps).Except(Counters).Except(Series.Values).Where(column => rows.Exists(row => !row[column].IsBlank))];
        notes.AddRange(unused.Take(MostNoted).Select(column => $"{sheet.Label}: the column {List([column])} is not used{WhyUnused(Name(column), options.Series)}"));
        if (unused.Length > MostNoted)
        {
            notes.Add($"{sheet.Label}: {unused.Length - MostNoted} more columns are not used");
        }
    }

    /// <summary>The number of the header's first row, or else of the data's.</summary>
    public int FirstRow { get; }

    /// <summary>The column of each series, the load included.</summary>
    public Dictionary<SeriesKey, int> Series { get; }

    /// <summary>Those with a date or a time of day.</summary>
    public int[] Stamps { get; }

    /// <summary>Those that tell the time by a plain number.</summary>
    public int[] Counters { get; }

    public int Load { get; }

    public static bool IsStamp(Cell cell) => cell.Date is not null || Stamp.Parse(cell.Text) is not null;

    public string Name(int column) => string.Join(' ', headers.Select(row => row[column].Text)).Trim();

    public Cell Heading(int column) => new(FirstRow, column, Name(column));

    private static string WhyUnused(string name, SeriesRequest? request) =>
        request is null ? ""
        : request.Grid is null && HeadingUnits.IsPrice(name) ? ", because the case has no grid"
        : Spelling.Hint(name, [.. request.Keys.Select(key => key.Heading).Where(heading => heading != name)]);

    private static bool Rises(List<Row> rows, int column)
    {
        double?[] values = [.. rows.Take(3).Select(row => Numeral.Parse(row[column].Text)).Select(numeral => numeral.WithPoint ?? numeral.WithComma)];
        return values.Length < 2 || (values[1] > values[0] && (values.Length < 3 || Math.Abs((values[2] - values[1]) / (values[1] - values[0]) - 1 ?? 1) < 0.01));
    }

    [GeneratedRegex(@"(?<![a-z])(time|date|hour|hr|minute|min|second|sec|period|interval|step|slot|index|year|month|day|zeit|uhrzeit|datum|stunde|heure|hora|epoch|unix)|\A(h|he|t|n|no\.?|nr\.?|id|#)\z", RegexOptions.IgnoreCase)]
    private static partial Regex TimeName();

    [GeneratedRegex("load|demand|(?<![a-z])last|bedarf|verbrauch|consum|charge|carga", RegexOptions.IgnoreCase)]
    private static partial Regex LoadName();

    private bool IsLoad(int column) => LoadName().IsMatch(Name(column)) || HeadingUnits.PowerIn(Name(column)) is not null;

    private int Choose(int[] columns, Row first)
    {
        int[] named = [.. columns.Where(column => LoadName().IsMatch(Name(column)))];
        int[] likely = named.Length > 0 ? named : columns.Any(IsLoad) ? [.. columns.Where(IsLoad)] : columns;
        return likely switch
        {
            [var only] => only,
            [] => throw sheet.Fault(first, "no column holds the load; name it Load (MW), or give --column NAME"),
            _ => throw sheet.Fault(headers.FirstOrDefault() ?? first, $"the load may be {List(likely)}; give --column with one of them"),
        };
    }

    private int Find(string wanted, int[] all)
    {
        int[] named = [.. all.Where(column => headers.Select(row => row[column].Text).Append(Name(column)).Contains(wanted.Trim(), StringComparer.OrdinalIgnoreCase))];
        return named is [var only] ? only
            : int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= all.Length ? number - 1
            : throw sheet.Fault($"--column {Spelling.Quote(wanted)} names {(named.Length == 0 ? "no column" : "several columns")}; give one of {List(all)}, or its number");
    }

    private string List(int[] columns) =>
        string.Join(" or ", columns.Take(12).Select(column => Name(column).Length > 0 ? Spelling.Quote(Name(column)) : (column + 1).ToString(CultureInfo.InvariantCulture)));
}
