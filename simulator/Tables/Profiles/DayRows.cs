using System.Globalization;
using System.Text.RegularExpressions;
using Basepoint.Tables.Profiles.Series;
using Basepoint.Tables.Profiles.Time;
using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Profiles;

/// <summary>Turns a table with a day in each row, and its hours or periods across, into one with a row for each interval.</summary>
internal static partial class DayRows
{
    private const int FewestTimes = 4;

    /// <summary>The hours, half hours, quarters, ten and five minutes of a day, and of the day on which the clocks go back.</summary>
    private static readonly int[] Counts = [24, 25, 48, 50, 96, 100, 144, 288];

    /// <returns>The table itself if it has no such form. Cells keep their places in the file, for messages.</returns>
    public static ProfileTable Unfold(ProfileTable table, List<string> notes)
    {
        if (table.Headers.Length == 0)
        {
            return table;
        }

        Cell[] times = [.. table.Top.Cells.Where(cell => Stamp.Of(cell) is { HasDate: false })];
        Cell[] across = times.Length >= FewestTimes ? times : Numbered(table.Top);
        int[] kept = [.. Enumerable.Range(0, table.Width).Except(across.Select(cell => cell.Column)).Where(column => Describes(table, column))];
        if (across.Length == 0 || (across != times && !HasRowForEachDay(table, kept)))
        {
            return table;
        }

        if (table.Rows.Count > ProfileReader.MostIntervals / across.Length)
        {
            throw table.Sheet.Fault(table.Rows[ProfileReader.MostIntervals / across.Length], ProfileReader.TooLong);
        }

        notes.Add($"{table.Sheet.Label}: took each row for a day, from {across[0].Quoted} to {across[^1].Quoted}");
        string unitText = string.Join(' ', kept.Prepend(across[0].Column).Concat(Summaries(table, across)).Select(table.Name));
        string load = $"Load {HeadingUnits.PowerIn(unitText) ?? HeadingUnits.ForeignIn(unitText)}".Trim();
        bool hasDates = kept.Any(column => Stamp.Of(table.Rows[0][column]) is { HasDate: true } || TimeNames.Is(TimePart.Month, table.Name(column)));
        int minutes = 60 / Math.Max(1, across.Length / 24);
        string Number(int at) => hasDates ? (at + 1).ToString(CultureInfo.InvariantCulture) : FormattableString.Invariant($"{at * minutes / 60:00}:{at * minutes % 60:00}");
        Cell[] header = [.. kept.Select(table.Heading), across[0] with { Text = across == times || !hasDates ? "Time" : across.Length <= 25 ? "Hour" : "Period" }, across[0] with { Text = load }];
        Cell[] labels = [.. across.Select((cell, at) => across == times ? TimeLabel(cell, at) : new Cell(cell.Row, cell.Column, Number(at)))];
        IEnumerable<Row> Intervals(Row day) =>
            labels[..Length(day, across)].Select(label => new Row(day.Number, [.. kept.Select(column => day[column]), label, day[label.Column]]));
        return table with { Headers = [new Row(table.Top.Number, header)], Rows = [.. table.Rows.SelectMany(Intervals)] };
    }

    /// <summary>Columns for a longer day stay empty on the others, and a shorter day may leave its last hour empty.</summary>
    private static int Length(Row day, Cell[] across)
    {
        int filled = Array.FindLastIndex(across, cell => !day[cell.Column].IsBlank) + 1;
        int hour = across.Length / 24;
        return hour > 0 && (filled == 24 * hour || filled == 23 * hour) ? filled : across.Length;
    }

    /// <summary>Midnight at the end of the row belongs to that row's day.</summary>
    private static Cell TimeLabel(Cell heading, int at) => at > 0 && Stamp.Of(heading)?.Minutes == 0 ? new Cell(heading.Row, heading.Column, "24:00") : heading;

    /// <summary>Headings such as 1 to 24, "HE 01" to "HE 25", 0100 to 2400 or 0-1 to 23-24.</summary>
    private static Cell[] Numbered(Row header)
    {
        var numbered = header.Cells.Select(cell => (Cell: cell, Match: NumberedHeading().Match(cell.Text))).Where(heading => heading.Match.Success)
            .Select(heading => (heading.Cell, Number: int.Parse(heading.Match.Groups["number"].ValueSpan, CultureInfo.InvariantCulture))).ToArray();
        bool fits = Counts.Contains(numbered.Length) && numbered[0].Number <= 1 && numbered.Index().All(heading => heading.Item.Number == numbered[0].Number + heading.Index);
        return fits ? [.. numbered.Select(heading => heading.Cell)] : [];
    }

    /// <summary>The columns that hold the first day's sum or peak, and so have its unit.</summary>
    private static IEnumerable<int> Summaries(ProfileTable table, Cell[] across)
    {
        double Figure(int column) => Numeral.Parse(table.Rows[0][column].Text).Either ?? 0;
        double[] day = [.. across.Select(cell => Figure(cell.Column))];
        bool IsSummary(int column, double summary) => Math.Abs(Figure(column) - summary) < 0.01 * summary;
        return Enumerable.Range(0, table.Width).Except(across.Select(cell => cell.Column))
            .Where(column => HeadingUnits.PowerIn(table.Name(column)) is { } unit && IsSummary(column, unit[^1] == 'H' ? day.Sum() : day.Max()));
    }

    /// <summary>The date and any words, but not a day's total.</summary>
    private static bool Describes(ProfileTable table, int column) =>
        Stamp.Of(table.Rows[0][column]) is not null || TimeNames.IsAny(table.Name(column)) || !table.Sample(column).Any(SheetNumbers.IsNumber);

    /// <summary>Otherwise the numbers are those of zones or meters.</summary>
    private static bool HasRowForEachDay(ProfileTable table, int[] kept) =>
        kept.Any(column => Stamp.Of(table.Rows[0][column]) is { HasDate: true } || TimeNames.Is(TimePart.Day, table.Name(column)))
        && !kept.Any(column => table.Sample(column).Any(cell => Stamp.Of(cell)?.Minutes > 0) || TimeNames.Is(TimePart.Hour, table.Name(column)) || TimeNames.Is(TimePart.Period, table.Name(column)));

    [GeneratedRegex(@"\A(?!zone|area|region|meter|bus|node|feeder|site|unit|gen)[\p{L}\s_.]{0,16}((?<number>[0-2][0-9])00|(?<number>[0-9]{1,3})(\s?-\s?[0-9]{1,2})?)\s*h?\s*(\(?[km]wh?\)?)?\z", RegexOptions.IgnoreCase)]
    private static partial Regex NumberedHeading();
}
