namespace Basepoint.Tables.Sheets;

/// <summary>A text table, or one sheet of a workbook.</summary>
/// <param name="Label">The file, and the sheet in it, for messages.</param>
/// <param name="Name">The sheet's name; null for a text file.</param>
/// <param name="Separator">What parts the cells of a text file; null for a workbook or a single column.</param>
/// <param name="Rows">All but the empty ones. Each pass reads the file anew, so a reader can stop at its limit.</param>
internal sealed record Sheet(string Label, string? Name, char? Separator, IEnumerable<Row> Rows)
{
    /// <summary>Room for a loss matrix of the largest fleet, with its labels.</summary>
    public const int MaxColumns = 4096;

    public string Place(int row) => Name is null ? $"line {row}" : $"row {row}";

    public string Place(Cell cell) => Name is null ? $"line {cell.Row}, column {cell.Column + 1}" : $"cell {cell.ColumnLetters}{cell.Row}";

    public InvalidDataException Fault(string cause) => new($"{Label}: {cause}");

    public InvalidDataException Fault(Row row, string cause) => Fault($"{Place(row.Number)}: {cause}");

    public InvalidDataException Fault(Cell cell, string cause) => Fault($"{Place(cell)}: {cause}");
}
