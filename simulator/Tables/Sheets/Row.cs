namespace Basepoint.Tables.Sheets;

/// <summary>A row with something in it.</summary>
/// <param name="Number">The row of a workbook, or the line of a text file, from 1.</param>
/// <param name="Cells">From the first column on, empty ones included.</param>
internal sealed record Row(int Number, Cell[] Cells)
{
    public IEnumerable<Cell> Filled => Cells.Where(cell => cell.Text.Length > 0);

    /// <summary>An empty cell past the row's end.</summary>
    public Cell this[int column] => column < Cells.Length ? Cells[column] : new Cell(Number, column, "");
}
