using System.Text;
using Basepoint.Formats;

namespace Basepoint.Tables.Sheets;

/// <summary>Opens a spreadsheet as people save it. The content tells its kind, whatever the file is named.</summary>
internal static class SheetFile
{
    /// <summary>Not "kw" alone, which is in words such as "backward".</summary>
    private static readonly string[] KilowattSpellings = ["kW", "KW", "(kw", "[kw", "(Kw", " kw"];

    /// <summary>The visible sheets of a workbook, or the one of a text file.</summary>
    /// <exception cref="InvalidDataException">It is neither. Reading a sheet's rows may throw this too.</exception>
    public static IReadOnlyList<Sheet> Read(byte[] file, string label) =>
        IsWorkbook(file) ? Workbook.Read(file, label) : [DelimitedText.Read(Decode(file, label), label)];

    /// <summary>True for the zip archive of an XLSX, and for the compound file of an older or encrypted workbook.</summary>
    public static bool IsWorkbook(byte[] file) => file is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>The sheet of that name, in any letter case.</summary>
    public static Sheet? Named(this IEnumerable<Sheet> sheets, string name) =>
        sheets.FirstOrDefault(sheet => name.Trim().Equals(sheet.Name?.Trim(), StringComparison.OrdinalIgnoreCase));

    public static string ListNames(this IEnumerable<Sheet> sheets) => string.Join(", ", sheets.Select(sheet => Spelling.Quote(sheet.Name ?? "")));

    /// <summary>The first cell of these titles or remarks that speaks of kW.</summary>
    public static Cell? FindKilowatts(this IEnumerable<Row> rows) =>
        rows.SelectMany(row => row.Filled).Where(cell => KilowattSpellings.Any(cell.Text.Contains)).Cast<Cell?>().FirstOrDefault();

    /// <summary>The sheet as if saved with tabs, each row on the line of its number.</summary>
    public static string ToTabbedText(this Sheet sheet)
    {
        var text = new StringBuilder();
        int line = 1;
        foreach (Row row in sheet.Rows)
        {
            text.Append('\n', row.Number - line).AppendJoin('\t', row.Cells.Select(cell => Quote(cell.Text.ReplaceLineEndings(" "))));
            line = row.Number;
        }

        return text.ToString();

        static string Quote(string cell) => cell.Any(" \t\",;".Contains) ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell;
    }

    private static string Decode(byte[] file, string label)
    {
        string text = file is [0xFF, 0xFE, 0, 0, ..] ? Encoding.UTF32.GetString(file) : Encoding.UTF8.GetString(TextFile.ToUtf8(file));

        // Some older programs end a file with Ctrl-Z or pad it with zeros.
        text = text.TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
        return text.Contains('\0') ? throw new InvalidDataException($"{label}: this is neither text nor an XLSX workbook; save it as CSV or XLSX") : text;
    }
}
