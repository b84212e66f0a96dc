using Basepoint.Formats;
using Basepoint.Tables.Sheets;
using Basepoint.Tables.Units.Headings;

namespace Basepoint.Tables.Units;

/// <summary>Finds the sheet of units and that of losses, or asks which is meant.</summary>
internal static class SheetChoice
{
    private const string Example = "a table needs a row for each unit, under headings such as id, minMw, maxMw, c0, c1, c2";

    public static Layout ForUnits(IReadOnlyList<Sheet> sheets, string path, string? name, List<string> notes)
    {
        if (name is not null)
        {
            sheets = [sheets.Named(name) ?? throw new InvalidDataException($"{path}: --sheet {Spelling.Quote(name)}: {(sheets is [{ Name: null }] ? "a text file has no sheets" : "the sheets are " + sheets.ListNames())}")];
        }

        var found = sheets.Select(sheet => (Sheet: sheet, Header: Layout.FindHeader(sheet))).Where(table => table.Header is not null).ToList();
        if (found.Count > 1 && found.FindAll(table => HasLimit(table.Header!)) is { Count: > 0 } likelier)
        {
            found = likelier;
        }

        if (found is not [var (chosen, header)])
        {
            throw new InvalidDataException(found.Count > 1 ? $"{path}: the sheets {found.Select(table => table.Sheet).ListNames()} all hold units; choose one with --sheet"
                : sheets is [var only] && !only.Rows.Any() ? $"{only.Label}: it is empty; {Example}"
                : $"{path}: there is no header row; {Example}");
        }

        if (sheets.Count > 1)
        {
            notes.Add($"{chosen.Label}: the units are from this sheet; not read: {sheets.Where(sheet => sheet != chosen).ListNames()} (--losses SHEET reads a B matrix)");
        }

        return Layout.Read(chosen, header!, notes);
    }

    /// <summary>A sheet of the units' workbook, or else a file: its only sheet, or the one named for losses.</summary>
    public static Sheet ForLosses(IReadOnlyList<Sheet> own, string sheetOrPath, Func<string, byte[]> readFile)
    {
        if (own.Named(sheetOrPath) is { } named)
        {
            return named;
        }

        if (own[0].Name is not null && !Path.Exists(sheetOrPath))
        {
            throw new InvalidDataException($"--losses {Spelling.Quote(sheetOrPath)}: there is no such file, and the workbook's sheets are {own.ListNames()}");
        }

        IReadOnlyList<Sheet> sheets = SheetFile.Read(readFile(sheetOrPath), sheetOrPath);
        return (sheets.Count == 1 ? sheets : [.. sheets.Where(sheet => Heading.Fold(sheet.Name!) is "b" or "bmatrix" or "loss" or "losses")]) is [var sheet]
            ? sheet
            : throw new InvalidDataException($"{sheetOrPath}: which of {sheets.ListNames()} holds the B matrix? Name that sheet \"Losses\"");
    }

    private static bool HasLimit(Row header) => header.Filled.Any(cell => Heading.Parse(cell)?.Field is Field.Max or Field.Rated or Field.To);
}
