using Basepoint.Formats;

namespace Basepoint.Tables.Sheets;

/// <summary>One cell of a sheet, and where it is.</summary>
/// <param name="Row">The row of a workbook, or the line of a text file, from 1.</param>
/// <param name="Column">From 0.</param>
/// <param name="Text">Without the spaces around it. A workbook's number has a decimal point, and its date is ISO 8601.</param>
internal readonly record struct Cell(int Row, int Column, string Text)
{
    private static readonly HashSet<string> Blanks = new(["", "-", "--", "–", "—", "n/a", "n.a.", "na", "none", "null"], StringComparer.OrdinalIgnoreCase);
    private static readonly HashSet<string> NoReadings = new(["nan", "#n/a", "#nv", "n/e", "?", "---", "missing", "unknown", "unavailable", "no data", "-999", "-999.0", "-9999", "-9999.0", "-99999"], StringComparer.OrdinalIgnoreCase);

    /// <summary>Set where a workbook stores a number, which no locale can garble. A cell that shows 25% holds 0.25.</summary>
    public double? Number { get; init; }

    /// <summary>Set where a workbook stores a date or time. A time alone falls on the last days of 1899.</summary>
    public DateTime? Date { get; init; }

    /// <summary>True if it is empty, or holds what people write for "nothing", such as a dash.</summary>
    public bool IsBlank => Text.Length <= 4 && Blanks.Contains(Text);

    /// <summary>True if it is blank, or holds what a logger writes when it has no reading.</summary>
    public bool IsMissing => IsBlank || (Text.Length <= 12 && NoReadings.Contains(Text));

    public string Quoted => Spelling.Quote(Text);

    /// <summary>The column as a spreadsheet names it: A to Z, then AA.</summary>
    public string ColumnLetters => Letters(Column);

    /// <summary>Also drops the characters of no width that come along with pasted text.</summary>
    public static Cell Of(int row, int column, string text) =>
        new(row, column, text.Replace('\u00A0', ' ').Replace("\u200B", "").Replace("\uFEFF", "").Trim());

    private static string Letters(int column) => (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));
}
