using Basepoint.Formats;

namespace Basepoint.Tables.Sheets;

/// <summary>Reads the numbers of one table. Whether 1,250 is above a thousand is told by the user or by its neighbours, and never guessed.</summary>
internal sealed class SheetNumbers
{
    private readonly Sheet sheet;
    private readonly DecimalMark? stated;
    private readonly DecimalMark? seen;

    /// <param name="sheet">The table.</param>
    /// <param name="cells">Those that are to be read as numbers.</param>
    /// <param name="stated">The user's --decimal.</param>
    public SheetNumbers(Sheet sheet, IEnumerable<Cell> cells, DecimalMark? stated)
    {
        this.sheet = sheet;
        this.stated = stated;
        (bool points, bool commas) = (false, false);
        foreach (Cell cell in stated is null ? cells.Where(cell => cell.Number is null) : [])
        {
            var numeral = Numeral.Parse(cell.Text);
            points |= numeral is { WithPoint: not null, WithComma: null };
            commas |= numeral is { WithPoint: null, WithComma: not null };
        }

        seen = points == commas ? null : points ? DecimalMark.Point : DecimalMark.Comma;
        TrustsPoints = !commas && sheet is { Name: null, Separator: ',' or null };
    }

    /// <summary>Says how the first number with a doubtful thousands separator was read; null if there was none.</summary>
    public string? Note { get; private set; }

    /// <summary>Where commas part the cells, 1.250 has a decimal point unless the table shows otherwise.</summary>
    private bool TrustsPoints { get; }

    /// <summary>True if it is a number in any locale.</summary>
    public static bool IsNumber(Cell cell) => cell.Number is not null || (cell.Date is null && Numeral.Parse(cell.Text).IsNumber);

    /// <param name="cell">The cell.</param>
    /// <param name="what">Its column's name, for messages.</param>
    /// <exception cref="InvalidDataException">It is blank, no number, a percentage or ambiguous.</exception>
    public double Read(Cell cell, string what)
    {
        if (cell.Number is { } stored && double.IsFinite(stored) && !cell.Text.EndsWith('%'))
        {
            return stored;
        }

        var numeral = Numeral.Parse(cell.Text);
        double? value = stated switch
        {
            DecimalMark.Point => numeral.WithPoint,
            DecimalMark.Comma => numeral.WithComma,
            _ => numeral is { WithPoint: { } point, WithComma: { } comma } && point != comma ? Settle(cell, what, point, comma) : numeral.WithPoint ?? numeral.WithComma,
        };
        return value ?? throw sheet.Fault(cell, $"{what} {WhyNot(cell, numeral)}");
    }

    private double Settle(Cell cell, string what, double withPoint, double withComma)
    {
        DecimalMark? mark = seen ?? (TrustsPoints && cell.Text.Contains('.') ? DecimalMark.Point : null);
        if (mark is null)
        {
            throw sheet.Fault(cell, $"{what} {cell.Quoted} is ambiguous: give --decimal point for {NumberText.Format(withPoint)}, or --decimal comma for {NumberText.Format(withComma)}");
        }

        (double value, double other, string name) = mark == DecimalMark.Point ? (withPoint, withComma, "point") : (withComma, withPoint, "comma");
        if (Math.Abs(value) > Math.Abs(other))
        {
            Note ??= $"{sheet.Label}: {sheet.Place(cell)}: read {cell.Quoted} as {NumberText.Format(value)}, because other numbers have a decimal {name} (--decimal says otherwise)";
        }

        return value;
    }

    private string WhyNot(Cell cell, Numeral numeral) =>
        cell.Text.Length == 0 ? "is empty"
        : cell.Text == WorkbookArchive.Uncomputed ? "is a formula without a saved value; open the workbook in a spreadsheet and save it again"
        : cell.Date is not null ? $"is a date ({cell.Text}), not a number; format the cell as a number and type it again"
        : numeral.IsNumber ? $"{cell.Quoted} is not a number with --decimal {(stated == DecimalMark.Point ? "point" : "comma")}"
        : $"{cell.Quoted} is not a number";
}
