using System.Globalization;
using System.Text.RegularExpressions;
using Basepoint.Formats;
using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Profiles;

/// <summary>Which columns of a profile hold the time and the load.</summary>
internal sealed partial class ProfileColumns
{
    private readonly Sheet sheet;
    private readonly Row[] headers;

    /// <param name="sheet">The table.</param>
    /// <param name="headers">The row of names, and any row of units below it.</param>
    /// <param name="rows">The rows of data.</param>
    /// <param name="wanted">The user's --column.</param>
    public ProfileColumns(Sheet sheet, Row[] headers, List<Row> rows, string? wanted)
    {
        (this.sheet, this.headers) = (sheet, headers);
        Row first = rows[0];
        int[] all = [.. Enumerable.Range(0, headers.Append(first).Max(row => row.Cells.Length))];
        Stamps = [.. all.Where(column => IsStamp(first[column]) && !(SheetNumbers.IsNumber(first[column]) && IsLoad(column)))];
        int[] numbers = [.. all.Except(Stamps).Where(column => SheetNumbers.IsNumber(WithoutUnit(first[column])) || IsLoad(column))];
        int[] counters = [.. numbers.Where(column => Name(column).Length == 0 ? column == numbers[0] && numbers.Length > 1 && Rises(rows, column) : TimeName().IsMatch(Name(column)) && !IsLoad(column))];
        Load = wanted is null ? Choose([.. numbers.Except(counters)], first) : Find(wanted, all);
        Counters = [.. counters.Where(column => column != Load)];
    }

    /// <summary>Those with a date or a time of day.</summary>
    public int[] Stamps { get; }

    /// <summary>Those that tell the time by a plain number.</summary>
    public int[] Counters { get; }

    public int Load { get; }

    public static bool IsStamp(Cell cell) => cell.Date is not null || Stamp.Parse(cell.Text) is not null;

    /// <summary>The unit of power or energy that a text names; null if it names none.</summary>
    public static string? UnitIn(string text) => UnitName().Match(text) is { Success: true } match ? match.Value.ToUpperInvariant() : null;

    /// <summary>Turns "170 MW" into "170".</summary>
    public static Cell WithoutUnit(Cell cell) => cell.Text.Length > 0 && char.IsAsciiLetter(cell.Text[^1]) ? cell with { Text = UnitName().Replace(cell.Text, "").Trim() } : cell;

    public string Name(int column) => string.Join(' ', headers.Select(row => row[column].Text)).Trim();

    private static bool Rises(List<Row> rows, int column)
    {
        double?[] values = [.. rows.Take(3).Select(row => Numeral.Parse(row[column].Text)).Select(numeral => numeral.WithPoint ?? numeral.WithComma)];
        return values.Length < 2 || (values[1] > values[0] && (values.Length < 3 || Math.Abs((values[2] - values[1]) / (values[1] - values[0]) - 1 ?? 1) < 0.01));
    }

    [GeneratedRegex(@"(?<![a-z])(time|date|hour|hr|minute|min|second|sec|period|interval|step|slot|index|year|month|day|zeit|uhrzeit|datum|stunde|heure|hora|epoch|unix)|\A(h|he|t|n|no\.?|nr\.?|id|#)\z", RegexOptions.IgnoreCase)]
    private static partial Regex TimeName();

    [GeneratedRegex("load|demand|(?<![a-z])last|bedarf|verbrauch|consum|charge|carga", RegexOptions.IgnoreCase)]
    private static partial Regex LoadName();

    [GeneratedRegex("((?<![A-Za-z])(?i:[kmg]?w)|(?<=[a-z])(Kw|Mw|KW|MW|kW|GW))[hH]?(?![A-Za-z])")]
    private static partial Regex UnitName();

    private bool IsLoad(int column) => LoadName().IsMatch(Name(column)) || UnitIn(Name(column)) is not null;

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
