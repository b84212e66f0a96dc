using System.Text.RegularExpressions;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Tables.Profiles.Time;
using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Profiles.Series;

/// <summary>Reads a profile's columns as MW, prices per MWh and plain factors.</summary>
internal sealed partial class SeriesValues
{
    /// <summary>Stands for a value that --fill is to supply.</summary>
    public const double Missing = double.NegativeInfinity;

    /// <summary>An idle inverter or turbine draws a little, which a meter shows as output below 0.</summary>
    private const double StandbyShare = 0.05;

    private readonly ProfileTable table;
    private readonly ProfileColumns columns;
    private readonly ProfileClock clock;
    private readonly ProfileOptions options;
    private readonly List<string> notes;
    private readonly Sheet sheet;
    private readonly List<Row> rows;
    private readonly SeriesUnits units;

    public SeriesValues(ProfileTable table, ProfileColumns columns, ProfileClock clock, ProfileOptions options, List<string> notes)
    {
        (this.table, this.columns, this.clock, this.options, this.notes, sheet, rows) = (table, columns, clock, options, notes, table.Sheet, clock.Rows);
        Numbers = new SheetNumbers(sheet, columns.Series.Values.SelectMany(column => rows.Select(row => HeadingUnits.WithoutPower(row[column]))), options.Decimal);
        units = new SeriesUnits(table, columns, rows, options, notes);
    }

    public SheetNumbers Numbers { get; }

    /// <param name="key">One of the series that have a column.</param>
    /// <returns>A value for each of the clock's rows.</returns>
    public double[] Read(SeriesKey key)
    {
        int column = columns.Series[key];
        string what = key.Kind == SeriesKind.Load ? "the load" : Spelling.Quote(table.Name(column));
        double[] values = [.. rows.Select(row => Number(key, row[column], column, what))];
        if (Array.TrueForAll(values, value => value == Missing))
        {
            throw sheet.Fault(rows[0][column], $"{what} has no value in any row");
        }

        if (key.Kind is SeriesKind.ImportPrice or SeriesKind.ExportPrice or SeriesKind.CostFactor)
        {
            Scale(values, key.Kind == SeriesKind.CostFactor ? HeadingUnits.ShareIn(table.Name(column)) ?? 1 : units.PriceScale(key, column));
        }
        else if (key.Kind != SeriesKind.Load && HeadingUnits.ShareIn(units.Unlabelled(key, column) + units.FirstText(column)) is { } share)
        {
            Scale(values, share * (units.Rating(key) ?? throw sheet.Fault(table.Heading(column), $"{what} is a share; give it in kW or MW")));
        }
        else
        {
            ToMegawatts(values, column, key.Kind == SeriesKind.Load ? units.LoadUnit : units.StatedUnit(key, column, what) ?? units.BorrowedUnit(key, column, values), what);
        }

        Check(key, column, values, what);
        return values;
    }

    private static void Scale(double[] values, double factor)
    {
        for (int at = 0; at < values.Length && factor != 1; at++)
        {
            values[at] = double.IsFinite(values[at]) ? Units.Values.Tidy(values[at] * factor) : values[at];
        }
    }

    [GeneratedRegex("reading|register|cumul|counter|total|zähler|stand", RegexOptions.IgnoreCase)]
    private static partial Regex RegisterName();

    private double Number(SeriesKey key, Cell cell, int column, string what)
    {
        // A price that a logger lacks is not the case's price.
        bool isPrice = key.Kind is SeriesKind.ImportPrice or SeriesKind.ExportPrice;
        if (!key.NeedsEveryValue && cell.IsBlank && !(isPrice && cell.Text.Length > 2))
        {
            return double.NaN;
        }

        if (cell.IsMissing || cell.Text[0] == '#' || (cell.Date is null && !cell.Text.AsSpan().ContainsAnyInRange('0', '9') && cell.Text != WorkbookArchive.Uncomputed))
        {
            return options.Fills ? Missing : throw sheet.Fault(cell, $"{what} {(cell.Text.Length == 0 ? "is empty" : cell.Quoted + (SheetNumbers.IsNumber(cell) ? " is no reading" : " is not a number"))}; mend it, or give --fill to fill it from its neighbours");
        }

        bool isPercent = key.Kind != SeriesKind.Load && cell.Text.EndsWith('%') && HeadingUnits.ShareIn(table.Name(column) + (key.Kind == SeriesKind.CostFactor ? "" : units.FirstText(column))) == 0.01;
        return Numbers.Read(
            isPrice && cell.Number is null ? cell with { Text = cell.Text.Replace("$", "").Replace("€", "").Replace("£", "").Trim() }
            : isPercent ? cell with { Text = cell.Text[..^1].Trim(), Number = null }
            : key.Kind == SeriesKind.CostFactor ? cell
            : HeadingUnits.WithoutPower(cell),
            what);
    }

    private void ToMegawatts(double[] values, int column, string unit, string what)
    {
        if (unit[^1] == 'H' && !clock.IsEven && Enumerable.Range(1, rows.Count - 1).FirstOrDefault(place => clock.Spacing.WholeSteps(place) == 0) is > 0 and var uneven)
        {
            throw clock.Fault(uneven, $"{what} is an energy, which needs even steps to become a power");
        }

        if (unit[^1] == 'H' && values.Length > 2 && RegisterName().IsMatch(table.Name(column)) && values[^1] > values[0] && values[0] > 3 * (values[1] - values[0]) && values.Where(double.IsFinite).Order().SequenceEqual(values.Where(double.IsFinite)))
        {
            throw sheet.Fault(table.Heading(column), $"{table.Heading(column).Quoted} only ever rises, as a meter's register does; give the differences between its readings, or else head it \"Load (kWh)\"");
        }

        for (int at = 0; at < values.Length; at++)
        {
            Cell cell = rows[at][column];
            values[at] = HeadingUnits.InMw(values[at], (cell.Text is [.., > '9'] ? HeadingUnits.PowerIn(cell.Text) : null) ?? unit, clock.IntervalMinutes);
        }
    }

    private void Check(SeriesKey key, int column, double[] values, string what)
    {
        bool isPower = key.Kind is SeriesKind.Load or SeriesKind.Available or SeriesKind.MaxMw;
        double least = key.Kind switch
        {
            SeriesKind.Available => -StandbyShare * Math.Max(SeriesUnits.Peak(values), units.Rating(key) ?? 0),
            SeriesKind.MaxMw or SeriesKind.CostFactor => 0,
            _ => double.NegativeInfinity,
        };
        if (Array.FindIndex(values, value => value != Missing && (value < least || Math.Abs(value) > (isPower ? FleetRules.MaxTotalMw : FleetRules.MaxValue))) is >= 0 and var at)
        {
            Cell cell = rows[at][column];
            throw sheet.Fault(cell, $"{what} {cell.Quoted} " + (values[at] < least ? "is negative" : isPower ? $"is beyond any fleet; if it is not in {units.LoadUnit}, give --profile-unit" : "is too large"));
        }

        if (key.Kind != SeriesKind.Available)
        {
            return;
        }

        if (values.Count(value => value is < 0 and not Missing) is > 0 and var drawing)
        {
            notes.Add($"{sheet.Label}: {what} is just below 0 in {drawing} of the rows, which counts as 0");
            Array.ConvertAll(values, value => value == Missing ? value : Math.Max(value, 0)).CopyTo(values, 0);
        }

        if (SeriesUnits.Peak(values) > 1.001 * units.Rating(key))
        {
            notes.Add($"{sheet.Label}: {what} reaches {NumberText.Rounded(SeriesUnits.Peak(values))} MW, but no more than the renewable's maxMw of {NumberText.Rounded(units.Rating(key) ?? 0)} is used");
        }
    }
}
