using System.Globalization;
using System.Text.RegularExpressions;
using Basepoint.Tables.Sheets;
using Basepoint.Tables.Units.Headings;

namespace Basepoint.Tables.Units;

/// <summary>Reads the cells of a table of units as numbers in the case format's units.</summary>
internal sealed partial class Values
{
    private readonly Sheet sheet;
    private readonly Dictionary<int, double> scaleOfColumn;

    public Values(Layout layout, Columns columns, Scales scales, DecimalMark? mark)
    {
        sheet = layout.Sheet;
        scaleOfColumn = columns.All.ToDictionary(heading => heading.Cell.Column, scales.Of);
        IEnumerable<Cell> cells =
            from heading in columns.All
            where heading.Field is not (Field.Id or Field.FuelName or Field.MayStop)
            from row in layout.Rows
            from cell in heading.Field == Field.Zones ? ZoneText.Edges(row[heading.Cell.Column]) ?? [] : [Bare(row[heading.Cell.Column], heading)]
            select cell;
        Numbers = new SheetNumbers(sheet, cells.Concat(layout.Neighbours), mark);
    }

    public SheetNumbers Numbers { get; }

    /// <summary>Drops the last digits, which a change of unit leaves as noise: 0.012 per kWh is 12 per MWh.</summary>
    public static double Tidy(double value) => double.Parse(value.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <returns>Null if there is no such column, or the cell is blank.</returns>
    public double? Read(Row row, Heading? heading) => heading is null || row[heading.Cell.Column].IsBlank ? null : Read(row[heading.Cell.Column], heading);

    public double Read(Cell cell, Heading heading)
    {
        double scale = scaleOfColumn[heading.Cell.Column];
        double value = Numbers.Read(Bare(cell, heading), heading.Cell.Quoted);
        return Math.Abs(value * scale) > Model.FleetRules.MaxValue ? throw sheet.Fault(cell, $"{heading.Cell.Quoted} {cell.Quoted} is too large")
            : scale == 1 ? value
            : Tidy(value * scale);
    }

    /// <summary>A value of the whole unit, which its rows may repeat or leave blank.</summary>
    public double? Shared(List<Row> rows, Heading? heading, Func<Cell, double>? read = null)
    {
        double? shared = null;
        foreach (Cell cell in heading is null ? [] : rows.Select(row => row[heading.Cell.Column]).Where(cell => !cell.IsBlank))
        {
            double value = read?.Invoke(cell) ?? Read(cell, heading!);
            shared = shared is null || shared == value ? value : throw sheet.Fault(cell, $"{heading!.Cell.Quoted} differs from the unit's earlier row; a fuel's own range goes in fromMw and toMw");
        }

        return shared;
    }

    /// <summary>The cell without a unit that only repeats its heading's, as in "150 kW", "30%" or "$12".</summary>
    private static Cell Bare(Cell cell, Heading heading)
    {
        if (cell.Text.Length is 0 or > 64 || cell.Date is not null || (char.IsAsciiDigit(cell.Text[0]) && char.IsAsciiDigit(cell.Text[^1]))
            || WithUnit().Match(cell.Text) is not { Success: true } match || Heading.Fold(match.Groups["unit"].Value) is not { Length: > 0 } unit)
        {
            return cell;
        }

        Measure? own = Measure.Parse(heading.Field, unit);
        Measure stated = heading.Measure;
        bool repeats = own is not null && (own.Power == "" || own.Power == stated.Power) && (own.Time == "" || own.Time == stated.Time)
            && (own.Amount == "" || own.Amount == stated.Amount) && (own.Currency == "" || stated.Currency == "" || own.Currency == stated.Currency);
        return repeats ? cell with { Text = match.Groups["sign"].Value + match.Groups["number"].Value, Number = null } : cell;
    }

    [GeneratedRegex(@"\A(?<sign>-?)((?<unit>[$€£¥₹]|[A-Z]{3})\s*(?<number>.+)|(?<number>[0-9.,' ]*[0-9])\s*(?<unit>[^0-9.,\s].*))\z")]
    private static partial Regex WithUnit();
}
