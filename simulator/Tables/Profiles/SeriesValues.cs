using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Profiles;

/// <summary>Reads a profile's columns as MW, prices per MWh and plain factors.</summary>
internal sealed class SeriesValues
{
    /// <summary>An idle inverter or turbine draws a little, which a meter shows as output below 0.</summary>
    private const double StandbyShare = 0.05;

    private readonly Sheet sheet;
    private readonly List<Row> rows;
    private readonly ProfileColumns columns;
    private readonly ProfileOptions options;
    private readonly List<string> notes;
    private readonly string loadUnit;

    public SeriesValues(Sheet sheet, List<Row> rows, ProfileColumns columns, ProfileOptions options, List<string> notes)
    {
        (this.sheet, this.rows, this.columns, this.options, this.notes) = (sheet, rows, columns, options, notes);
        Numbers = new SheetNumbers(sheet, columns.Series.Values.SelectMany(column => rows.Select(row => HeadingUnits.WithoutPower(row[column]))), options.Decimal);
        loadUnit = options.Unit?.ToUpperInvariant() ?? StatedUnit(SeriesKey.Load, columns.Load, "the load") ?? UnstatedUnit();
    }

    public SheetNumbers Numbers { get; }

    /// <param name="key">One of the series that have a column.</param>
    /// <param name="minutes">The length of a row, over which an energy is spread.</param>
    public double[] Read(SeriesKey key, double minutes)
    {
        int column = columns.Series[key];
        string what = key.Kind == SeriesKind.Load ? "the load" : Spelling.Quote(columns.Name(column));
        double[] values = [.. rows.Select(row => row[column].IsBlank && !key.NeedsEveryValue ? double.NaN : Number(key, row[column], what))];
        if (key.Kind is SeriesKind.ImportPrice or SeriesKind.ExportPrice or SeriesKind.CostFactor)
        {
            Scale(values, key.Kind == SeriesKind.CostFactor ? HeadingUnits.ShareIn(columns.Name(column)) ?? 1 : PriceScale(key, column));
        }
        else if (key.Kind != SeriesKind.Load && HeadingUnits.ShareIn(Unlabelled(key, column) + rows[0][column].Text) is { } share)
        {
            Scale(values, share * (Rating(key) ?? throw sheet.Fault(columns.Heading(column), $"{what} is a share; give it in kW or MW")));
        }
        else
        {
            string unit = key.Kind == SeriesKind.Load ? loadUnit : StatedUnit(key, column, what) ?? BorrowedUnit(key, column, values);
            for (int at = 0; at < values.Length; at++)
            {
                Cell cell = rows[at][column];
                values[at] = HeadingUnits.InMw(values[at], (cell.Text is [.., > '9'] ? HeadingUnits.PowerIn(cell.Text) : null) ?? unit, minutes);
            }
        }

        Check(key, column, values, what);
        return values;
    }

    private static void Scale(double[] values, double factor)
    {
        for (int at = 0; at < values.Length && factor != 1; at++)
        {
            values[at] = double.IsNaN(values[at]) ? values[at] : Units.Values.Tidy(values[at] * factor);
        }
    }

    private static double Peak(double[] values) => values.Where(double.IsFinite).DefaultIfEmpty().Max();

    private double Number(SeriesKey key, Cell cell, string what) => key.Kind switch
    {
        SeriesKind.ImportPrice or SeriesKind.ExportPrice => Numbers.Read(cell.Number is null ? cell with { Text = cell.Text.Replace("$", "").Replace("€", "").Replace("£", "").Trim() } : cell, what),
        not SeriesKind.Load when cell.Text.EndsWith('%') && HeadingUnits.ShareIn(columns.Name(cell.Column) + (key.Kind == SeriesKind.CostFactor ? "" : rows[0][cell.Column].Text)) == 0.01 =>
            Numbers.Read(cell with { Text = cell.Text[..^1].Trim(), Number = null }, what),
        _ => Numbers.Read(key.Kind == SeriesKind.CostFactor ? cell : HeadingUnits.WithoutPower(cell), what),
    };

    private double? Rating(SeriesKey key) => options.Series?.RatingsMw.TryGetValue(key.Id, out double ratedMw) == true ? ratedMw : null;

    /// <summary>The heading without the id, which may itself look like a unit, as "W1" and "PV 50kW" do.</summary>
    private string Unlabelled(SeriesKey key, int column) =>
        key.Id.Length > 0 && columns.Name(column).StartsWith(key.Id, StringComparison.OrdinalIgnoreCase) ? columns.Name(column)[key.Id.Length..] : columns.Name(column);

    private string? StatedUnit(SeriesKey key, int column, string what)
    {
        string name = Unlabelled(key, column);
        string? power = HeadingUnits.PowerIn(name);
        if (HeadingUnits.ForeignIn(name) is { } foreign && (power is null || foreign.Contains('/')))
        {
            string remedy = foreign.EndsWith("va", StringComparison.OrdinalIgnoreCase) ? "multiply it by the power factor" : "convert it";
            throw sheet.Fault(columns.Heading(column), $"{what} is in {foreign}, which is no unit of active power or energy; {remedy}, and head it kW or MW{(key.Kind == SeriesKind.Load ? " (--profile-unit takes the numbers as they are)" : "")}");
        }

        return power ?? (HeadingUnits.PowerIn(rows[0][column].Text) is null ? null : "MW");
    }

    /// <summary>MW, unless a title speaks of kW.</summary>
    private string UnstatedUnit() =>
        sheet.Rows.TakeWhile(row => row.Number < columns.FirstRow).FindKilowatts() is { } remark
            ? throw sheet.Fault(remark, $"{remark.Quoted} speaks of kW, but the load's column names no unit; give --profile-unit, or add the unit to its header")
            : "MW";

    /// <summary>A power that names no unit, beside a load in kW, is in kW only if it is far too large for MW.</summary>
    private string BorrowedUnit(SeriesKey key, int column, double[] values)
    {
        if (options.Unit is not null || loadUnit == "MW" || Peak(values) == 0)
        {
            return loadUnit;
        }

        Cell heading = columns.Heading(column);
        if (loadUnit[0] != 'K' || !(Peak(values) > 10 * Rating(key)))
        {
            throw sheet.Fault(heading, $"{heading.Quoted} names no unit, and the load is not in MW; add (kW) or (MW) to the heading, or give --profile-unit for both");
        }

        notes.Add($"{sheet.Label}: took {heading.Quoted} to be in the load's unit");
        return loadUnit;
    }

    private double PriceScale(SeriesKey key, int column)
    {
        Cell heading = columns.Heading(column);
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
        if (Array.FindIndex(values, value => value < least || Math.Abs(value) > (isPower ? FleetRules.MaxTotalMw : FleetRules.MaxValue)) is >= 0 and var at)
        {
            Cell cell = rows[at][column];
            throw sheet.Fault(cell, $"{what} {cell.Quoted} " + (values[at] < least ? "is negative" : isPower ? $"is beyond any fleet; if it is not in {loadUnit}, give --profile-unit" : "is too large"));
        }

        if (key.Kind != SeriesKind.Available)
        {
            return;
        }

        if (values.Count(value => value < 0) is > 0 and var drawing)
        {
            notes.Add($"{sheet.Label}: {what} is just below 0 in {drawing} of the rows, which counts as 0");
            Array.ConvertAll(values, value => Math.Max(value, 0)).CopyTo(values, 0);
        }

        if (Peak(values) > 1.001 * Rating(key))
        {
            notes.Add($"{sheet.Label}: {what} reaches {NumberText.Rounded(Peak(values))} MW, but no more than the renewable's maxMw of {NumberText.Rounded(Rating(key) ?? 0)} is used");
        }
    }
}
