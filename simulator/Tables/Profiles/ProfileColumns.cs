using System.Globalization;
using System.Text.RegularExpressions;
using Basepoint.Formats;
using Basepoint.Tables.Profiles.Series;
using Basepoint.Tables.Profiles.Time;
using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Profiles;

/// <summary>Which columns of a profile hold the time, the load and the other series.</summary>
internal sealed partial class ProfileColumns
{
    private const int MostNoted = 30;

    private readonly ProfileTable table;
    private readonly int[] all;

    /// <param name="table">The table.</param>
    /// <param name="options">The user's --column, and the series that the case asks for.</param>
    /// <param name="notes">Gets what was guessed, and the columns that are not used.</param>
    public ProfileColumns(ProfileTable table, ProfileOptions options, List<string> notes)
    {
        this.table = table;
        all = [.. Enumerable.Range(0, table.Width)];
        Row first = table.Rows[0];
        Stamps = [.. all.Where(column => Stamp.Of(first[column]) is not null && !(SheetNumbers.IsNumber(first[column]) && IsLoad(column)))];
        int? given = options.Column is { } wanted ? Find(wanted) : null;
        List<Cell> headings = [.. all.Except(Stamps).Where(column => column != given).Select(table.Heading).Where(heading => heading.Text.Length > 0)];
        Series = options.Series is { } request
            ? new SeriesHeadings(table.Sheet, headings, request, notes).Match(table.Top).ToDictionary(pair => pair.Key, pair => pair.Value.Column)
            : [];
        int[] rest = [.. all.Except(Stamps).Except(Series.Values).Where(column => !HeadingUnits.IsPrice(table.Name(column)))];
        int[] numbers = [.. rest.Where(HoldsNumbers)];
        Counters = [.. rest.Where(column => column != given && IsCounter(column, numbers))];
        Series[SeriesKey.Load] = Load = given ?? Choose([.. numbers.Except(Counters)], [.. rest.Except(numbers).Where(IsLoad)]);
        UnitColumn = rest.Except(numbers).Cast<int?>().FirstOrDefault(column => table.Sample(column!.Value).Any() && table.Sample(column.Value).All(cell => HeadingUnits.IsUnitAlone(cell.Text)));
        Others = [.. all.Except(Stamps).Except(Counters).Except(Series.Values).Where(column => column != UnitColumn && table.Sample(column).Any())];
        notes.AddRange(Others.Take(MostNoted).Select(column => $"{table.Sheet.Label}: the column {List([column])} is not used{WhyUnused(table.Name(column), options.Series)}"));
        if (Others.Length > MostNoted)
        {
            notes.Add($"{table.Sheet.Label}: {Others.Length - MostNoted} more columns are not used");
        }
    }

    /// <summary>The column of each series, the load included.</summary>
    public Dictionary<SeriesKey, int> Series { get; }

    /// <summary>Those with a date or a time of day.</summary>
    public int[] Stamps { get; }

    /// <summary>Those that tell the time, or a part of it, by a number.</summary>
    public int[] Counters { get; }

    /// <summary>Those that are not used.</summary>
    public int[] Others { get; }

    public int Load { get; }

    /// <summary>One whose cells name the load's unit, as meters' exports have.</summary>
    public int? UnitColumn { get; }

    private static string WhyUnused(string name, SeriesRequest? request) =>
        request is null ? ""
        : request.Grid is null && HeadingUnits.IsPrice(name) ? ", because the case has no grid"
        : Spelling.Hint(name, [.. request.Keys.Select(key => key.Heading).Where(heading => heading != name)]);

    /// <summary>Those that pass the test, or all if none does.</summary>
    private static int[] Prefer(int[] columns, Func<int, bool> test) => columns.Where(test).ToArray() is { Length: > 0 } some ? some : columns;

    [GeneratedRegex("load|demand|(?<![a-z])last|bedarf|verbrauch|consum|charge|carga|usage", RegexOptions.IgnoreCase)]
    private static partial Regex LoadName();

    [GeneratedRegex("solar|(?<![a-z])pv|wind|batter|(?<![a-z])soc(?![a-z])|state.of.charge|discharge", RegexOptions.IgnoreCase)]
    private static partial Regex SourceName();

    [GeneratedRegex(@"\Aload.?(zone|area|id|type|class|name|code)\z", RegexOptions.IgnoreCase)]
    private static partial Regex LabelName();

    private bool IsLoad(int column) => LoadName().IsMatch(table.Name(column)) || HeadingUnits.PowerIn(table.Name(column)) is not null;

    private bool HoldsNumbers(int column) => table.Sample(column).Any(cell => SheetNumbers.IsNumber(HeadingUnits.WithoutPower(cell)));

    private bool IsCounter(int column, int[] numbers) => table.Name(column) is { Length: > 0 } name
        ? TimeNames.IsAny(name) && !IsLoad(column) && !IsSetting(column) && (SheetNumbers.IsNumber(table.Rows[0][column]) || TimeNames.Count(table.Rows[0][column], name) is not null)
        : numbers.Length > 1 && column == numbers[0] && Rises(column);

    /// <summary>Some files keep a setting, such as the hours in a period, in a column's first row alone.</summary>
    private bool IsSetting(int column) => table.Rows.Count > 2 && table.Sample(column).Count() == 1;

    private bool Rises(int column)
    {
        double?[] values = [.. table.Rows.Take(3).Select(row => Numeral.Parse(row[column].Text).Either)];
        return values.Length < 2 || (values[1] > values[0] && (values.Length < 3 || Math.Abs(((values[2] - values[1]) / (values[1] - values[0])) - 1 ?? 1) < 0.01));
    }

    /// <param name="numbers">The columns of numbers that hold no time.</param>
    /// <param name="words">Those without a number that are named as a load is. One is only taken to say what is wrong with it.</param>
    private int Choose(int[] numbers, int[] words)
    {
        bool IsSource(int column) => SourceName().IsMatch(table.Name(column));
        bool IsText(int column) => table.Sample(column).Any(cell => !cell.IsMissing) && !table.Sample(column).Any(cell => cell.Text.Any(char.IsAsciiDigit));
        int[] meant = [.. words.Where(column => HeadingUnits.Bare(table.Name(column)) is "load" or "demand" && !(IsText(column) && numbers.Any(IsLoad)))];
        int[] likely = [.. numbers.Where(column => !IsSource(column) || HeadingUnits.Bare(table.Name(column)).Contains("load", StringComparison.Ordinal)), .. meant];
        likely = Prefer(likely.Length > 0 ? likely : words, column => !LabelName().IsMatch(table.Name(column)));
        likely = Prefer(likely, column => LoadName().IsMatch(table.Name(column)));
        likely = Prefer(likely, column => HeadingUnits.OnlyForeignIn(table.Name(column)) is null);
        return Prefer(likely, IsLoad) switch
        {
            [var only] => only,
            [] => throw table.Sheet.Fault(table.Top, "no column holds the load; name it Load (MW), or give --column NAME"),
            var several => throw table.Sheet.Fault(table.Top, $"the load may be {List(several)}; give --column with one of them"),
        };
    }

    private int Find(string wanted)
    {
        int[] named = [.. all.Where(column => table.Headers.Select(row => row[column].Text).Append(table.Name(column)).Contains(wanted.Trim(), StringComparer.OrdinalIgnoreCase))];
        return named is [var only] ? only
            : int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= all.Length ? number - 1
            : throw table.Sheet.Fault($"--column {Spelling.Quote(wanted)} names {(named.Length == 0 ? "no column" : "several columns")}; give one of {List(all)}, or its number");
    }

    private string List(int[] columns) =>
        string.Join(" or ", columns.Take(12).Select(column => table.Name(column).Length > 0 ? Spelling.Quote(table.Name(column)) : (column + 1).ToString(CultureInfo.InvariantCulture)));
}
