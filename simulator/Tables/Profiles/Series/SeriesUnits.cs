using Basepoint.Formats;
using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Profiles.Series;

/// <summary>Settles the unit of each of a profile's columns, and refuses one that is in doubt or no power.</summary>
internal sealed class SeriesUnits
{
    private readonly ProfileTable table;
    private readonly ProfileColumns columns;
    private readonly ProfileOptions options;
    private readonly List<string> notes;
    private readonly Sheet sheet;
    private readonly List<Row> rows;

    public SeriesUnits(ProfileTable table, ProfileColumns columns, List<Row> rows, ProfileOptions options, List<string> notes)
    {
        (this.table, this.columns, this.rows, this.options, this.notes, sheet) = (table, columns, rows, options, notes, table.Sheet);
        if (options.Unit is null && HeadingUnits.HasFactor(table.Heading(columns.Load).Text))
        {
            throw sheet.Fault(table.Heading(columns.Load), $"{table.Heading(columns.Load).Quoted} has a factor, which may multiply or divide; scale the numbers, and head them kW or MW");
        }

        string? stated = options.Unit?.ToUpperInvariant() ?? StatedUnit(SeriesKey.Load, columns.Load, "the load") ?? UnitInColumn();
        LoadUnit = stated ?? UnstatedUnit();
        if (stated is null && table.Heading(columns.Load) is { Text: [.., ')' or ']'] } heading)
        {
            notes.Add($"{sheet.Label}: {heading.Quoted} names no unit that is known, so the load is taken as MW (--profile-unit says otherwise)");
        }
    }

    public string LoadUnit { get; }

    public static double Peak(double[] values) => values.Where(double.IsFinite).DefaultIfEmpty().Max();

    public string FirstText(int column) => table.Sample(column).FirstOrDefault().Text ?? "";

    public double? Rating(SeriesKey key) => options.Series?.RatingsMw.TryGetValue(key.Id, out double ratedMw) == true ? ratedMw : null;

    /// <summary>The heading without the id, which may itself look like a unit, as "W1" and "PV 50kW" do.</summary>
    public string Unlabelled(SeriesKey key, int column) =>
        key.Id.Length > 0 && table.Name(column).StartsWith(key.Id, StringComparison.OrdinalIgnoreCase) ? table.Name(column)[key.Id.Length..] : table.Name(column);

    public string? StatedUnit(SeriesKey key, int column, string what)
    {
        string name = Unlabelled(key, column);
        string? power = HeadingUnits.PowerIn(name);
        if (HeadingUnits.OnlyForeignIn(name) is { } foreign)
        {
            throw NoPower(table.Heading(column), key, what, foreign);
        }

        return power ?? (HeadingUnits.PowerIn(FirstText(column)) is null ? null : "MW");
    }

    /// <summary>A power that names no unit, beside a load in kW, is in kW only if it is far too large for MW.</summary>
    public string BorrowedUnit(SeriesKey key, int column, double[] values)
    {
        if (options.Unit is not null || LoadUnit == "MW" || Peak(values) == 0)
        {
            return LoadUnit;
        }

        Cell heading = table.Heading(column);
        if (LoadUnit[0] != 'K' || !(Peak(values) > 10 * Rating(key)))
        {
            throw sheet.Fault(heading, $"{heading.Quoted} names no unit, and the load is not in MW; add (kW) or (MW) to the heading, or give --profile-unit for both");
        }

        notes.Add($"{sheet.Label}: took {heading.Quoted} to be in the load's unit");
        return LoadUnit;
    }

    public double PriceScale(SeriesKey key, int column)
    {
        Cell heading = table.Heading(column);
        if (HeadingUnits.CurrencyIn(heading.Text) is { } own && HeadingUnits.CurrencyIn(options.Series?.Currency ?? "") is { } wanted && own != wanted)
        {
            notes.Add($"{sheet.Label}: {heading.Quoted} is in {own} and the case in {wanted}, but no money is converted");
        }

        bool isPerMwh = heading.Text.Equals(key.Heading, StringComparison.OrdinalIgnoreCase) || (LoadUnit[0] is 'M' or 'G' && !HeadingUnits.NamesCents(heading.Text));
        return HeadingUnits.PriceScale(heading.Text)
            ?? (isPerMwh ? 1 : throw sheet.Fault(heading, $"{heading.Quoted} could be per kWh or per MWh; add the unit to the heading, as in (EUR/kWh), (ct/kWh) or ($/MWh)"));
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
}
