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
    private readonly string loadUnit;

    public SeriesValues(ProfileTable table, ProfileColumns columns, ProfileClock clock, ProfileOptions options, List<string> notes)
    {
        (this.table, this.columns, this.clock, this.options, this.notes, sheet, rows) = (table, columns, clock, options, notes, table.Sheet, clock.Rows);
        Numbers = new SheetNumbers(sheet, columns.Series.Values.SelectMany(column => rows.Select(row => HeadingUnits.WithoutPower(row[column]))), options.Decimal);
        if (options.Unit is null && HeadingUnits.HasFactor(table.Heading(columns.Load).Text))
        {
            throw sheet.Fault(table.Heading(columns.Load), $"{table.Heading(columns.Load).Quoted} has a factor, which may multiply or divide; scale the numbers, and head them kW or MW");
        }

        string? stated = options.Unit?.ToUpperInvariant() ?? StatedUnit(SeriesKey.Load, columns.Load, "the load") ?? UnitInColumn();
        loadUnit = stated ?? UnstatedUnit();
        if (stated is null && table.Heading(columns.Load) is { Text: [.., ')' or ']'] } heading)
        {
            notes.Add($"{sheet.Label}: {heading.Quoted} names no unit that is known, so the load is taken as MW (--profile-unit says otherwise)");
        }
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
            Scale(values, key.Kind == SeriesKind.CostFactor ? HeadingUnits.ShareIn(table.Name(column)) ?? 1 : PriceScale(key, column));
        }
        else if (key.Kind != SeriesKind.Load && HeadingUnits.ShareIn(Unlabelled(key, column) + FirstText(column)) is { } share)
        {
            Scale(values, share * (Rating(key) ?? throw sheet.Fault(table.Heading(column), $"{what} is a share; give it in kW or MW")));
        }
        else
        {
            ToMegawatts(values, column, key.Kind == SeriesKind.Load ? loadUnit : StatedUnit(key, column, what) ?? BorrowedUnit(key, column, values), what);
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

    private static double Peak(double[] values) => values.Where(double.IsFinite).DefaultIfEmpty().Max();

    [GeneratedRegex("reading|register|cumul|counter|total|zähler|stand", RegexOptions.IgnoreCase)]
    private static partial Regex RegisterName();

    private string FirstText(int column) => table.Sample(column).FirstOrDefault().Text ?? "";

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

        bool isPercent = key.Kind != SeriesKind.Load && cell.Text.EndsWith('%') && HeadingUnits.ShareIn(table.Name(column) + (key.Kind == SeriesKind.CostFactor ? "" : FirstText(column))) == 0.01;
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

    private double? Rating(SeriesKey key) => options.Series?.RatingsMw.TryGetValue(key.Id, out double ratedMw) == true ? ratedMw : null;

    /// <summary>The heading without the id, which may itself look like a unit, as "W1" and "PV 50kW" do.</summary>
    private string Unlabelled(SeriesKey key, int column) =>
        key.Id.Length > 0 && table.Name(column).StartsWith(key.Id, StringComparison.OrdinalIgnoreCase) ? table.Name(column)[key.Id.Length..] : table.Name(column);

    private string? StatedUnit(SeriesKey key, int column, string what)
    {
        string name = Unlabelled(key, column);
        string? power = HeadingUnits.PowerIn(name);
        if (HeadingUnits.OnlyForeignIn(name) is { } foreign)
        {
            throw NoPower(table.Heading(column), key, what, foreign);
        }

        return power ?? (HeadingUnits.PowerIn(FirstText(column)) is null ? null : "MW");
    }

    private InvalidDataException NoPower(Cell place, SeriesKey key, string what, string unit)
    {
        string remedy = unit.EndsWith("va", StringComparison.OrdinalIgnoreCase) ? "multiply it by the power factor" : "convert it";
        return sheet.Fault(place, $"{what} is {(unit.Length > 6 ? "given as " + Spelling.Quote(unit) : "in " + unit)}, which is no unit of active power or energy; {remedy}, and head it kW or MW{(key.Kind == SeriesKind.Load ? " (--profile-unit takes the numbers as they are)" : "")}");
    }

    private string? UnitInColumn()
    {
        if (columns.UnitColumn is not { } column)
        {
            return null;
        }

        Cell first = table.Sample(column).First();
        return rows.Find(row => !row[column].IsBlank && !row[column].Text.Equals(first.Text, StringComparison.OrdinalIgnoreCase)) is { } other
            ? throw sheet.Fault(other[column], $"the unit {other[column].Quoted} differs from {first.Quoted} above; keep the rows of one unit")
            : HeadingUnits.IsPrice(first.Text) ? null
            : HeadingUnits.PowerIn(first.Text) ?? throw NoPower(first, SeriesKey.Load, "the load", first.Text);
    }

    /// <summary>MW, unless a title speaks of kW or states another unit.</summary>
    private string UnstatedUnit() =>
        table.Titles().FindKilowatts() is { } remark
            ? throw sheet.Fault(remark, $"{remark.Quoted} speaks of kW, but the load's column names no unit; give --profile-unit, or add the unit to its header")
        : table.Titles().SelectMany(row => row.Filled).FirstOrDefault(cell => HeadingUnits.ForeignInTitle(cell.Text) is not null) is { Text: not null } title
            ? throw NoPower(title, SeriesKey.Load, "the load", HeadingUnits.ForeignInTitle(title.Text)!)
        : "MW";

    /// <summary>A power that names no unit, beside a load in kW, is in kW only if it is far too large for MW.</summary>
    private string BorrowedUnit(SeriesKey key, int column, double[] values)
    {
        if (options.Unit is not null || loadUnit == "MW" || Peak(values) == 0)
        {
            return loadUnit;
        }

        Cell heading = table.Heading(column);
        if (loadUnit[0] != 'K' || !(Peak(values) > 10 * Rating(key)))
        {
            throw sheet.Fault(heading, $"{heading.Quoted} names no unit, and the load is not in MW; add (kW) or (MW) to the heading, or give --profile-unit for both");
        }

        notes.Add($"{sheet.Label}: took {heading.Quoted} to be in the load's unit");
        return loadUnit;
    }

    private double PriceScale(SeriesKey key, int column)
    {
        Cell heading = table.Heading(column);
        if (HeadingUnits.CurrencyIn(heading.Text) is { } own && HeadingUnits.CurrencyIn(options.Series?.Currency ?? "") is { } wanted && own != wanted)
        {
            notes.Add($"{sheet.Label}: {heading.Quoted} is in {own} and the case in {wanted}, but no money is converted");
        }

        bool isPerMwh = heading.Text.Equals(key.Heading, StringComparison.OrdinalIgnoreCase) || (loadUnit[0] is 'M' or 'G' && !HeadingUnits.NamesCents(heading.Text));
        return HeadingUnits.PriceScale(heading.Text)
            ?? (isPerMwh ? 1 : throw sheet.Fault(heading, $"{heading.Quoted} could be per kWh or per MWh; add the unit to the heading, as in (EUR/kWh), (ct/kWh) or ($/MWh)"));
    }

    private void Check(SeriesKey key, int column, double[] values, string what)
    {
        bool isPower = key.Kind is SeriesKind.Load or SeriesKind.Available or SeriesKind.MaxMw;
        double least = key.Kind switch
        {
            SeriesKind.Available => -StandbyShare * Math.Max(Peak(values), Rating(key) ?? 0),
            SeriesKind.MaxMw or SeriesKind.CostFactor => 0,
            _ => double.NegativeInfinity,
        };
        if (Array.FindIndex(values, value => value != Missing && (value < least || Math.Abs(value) > (isPower ? FleetRules.MaxTotalMw : FleetRules.MaxValue))) is >= 0 and var at)
        {
            Cell cell = rows[at][column];
            throw sheet.Fault(cell, $"{what} {cell.Quoted} " + (values[at] < least ? "is negative" : isPower ? $"is beyond any fleet; if it is not in {loadUnit}, give --profile-unit" : "is too large"));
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

        if (Peak(values) > 1.001 * Rating(key))
        {
            notes.Add($"{sheet.Label}: {what} reaches {NumberText.Rounded(Peak(values))} MW, but no more than the renewable's maxMw of {NumberText.Rounded(Rating(key) ?? 0)} is used");
        }
    }
}
