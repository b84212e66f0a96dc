using System.Globalization;
using System.Text;
using Basepoint.Formats;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace Basepoint.Tables.Sheets;

/// <summary>Reads the sheets of an Excel workbook. A formula gives the value that was saved with it.</summary>
internal static class Workbook
{
    /// <summary>ExcelDataReader asks for Windows-1252 before it opens anything.</summary>
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static List<Sheet> Read(byte[] file, string label) => Guard(label, () =>
    {
        WorkbookArchive.Check(file, label);
        using IExcelDataReader reader = Open(file);
        var sheets = new List<Sheet>();
        for (int index = 0; index < reader.ResultsCount; index++, reader.NextResult())
        {
            if (reader.VisibleState is null or "visible" && reader.FieldCount > 0)
            {
                string sheetLabel = $"{label}, sheet {Spelling.Quote(reader.Name)}";
                sheets.Add(new Sheet(sheetLabel, reader.Name, null, Rows(file, index, sheetLabel)));
            }
        }

        return sheets.Count > 0 ? sheets : throw new InvalidDataException($"{label}: the workbook has no visible sheet with anything in it");
    });

    private static IExcelDataReader Open(byte[] file, int sheet = 0)
    {
        IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(file, writable: false));
        for (int passed = 0; passed < sheet; passed++)
        {
            reader.NextResult();
        }

        return reader;
    }

    private static IEnumerable<Row> Rows(byte[] file, int sheet, string label)
    {
        using IExcelDataReader reader = Guard(label, () => Open(file, sheet));
        var failures = Guard(label, () => WorkbookArchive.FindFailedFormulas(file, reader.Name));
        for (int number = 1; Guard(label, reader.Read); number++)
        {
            // Formatting alone can stretch a sheet to its last column.
            int width = reader.FieldCount;
            while (width > 0 && reader.IsDBNull(width - 1) && !failures.ContainsKey((number, width - 1)))
            {
                width--;
            }

            var cells = new Cell[width];
            for (int column = 0; column < width; column++)
            {
                cells[column] = failures.TryGetValue((number, column), out string? failure) ? new Cell(number, column, failure) : ReadCell(reader, number, column);
            }

            if (cells.Any(cell => cell.Text.Length > 0))
            {
                yield return new Row(number, cells);
            }
        }
    }

    private static Cell ReadCell(IExcelDataReader reader, int row, int column) => reader.GetValue(column) switch
    {
        double number => NumberCell(row, column, number, reader.GetNumberFormatString(column)),
        int number => NumberCell(row, column, number, reader.GetNumberFormatString(column)),
        DateTime date => DateCell(row, column, date),
        TimeSpan time => DateCell(row, column, new DateTime(1899, 12, 31) + time),
        var other => Cell.Of(row, column, Convert.ToString(other, CultureInfo.InvariantCulture) ?? ""),
    };

    private static Cell DateCell(int row, int column, DateTime date) =>
        new(row, column, date.ToString(date.Year < 1900 ? "HH:mm:ss" : "s", CultureInfo.InvariantCulture)) { Date = date };

    private static Cell NumberCell(int row, int column, double number, string? format)
    {
        // A percent sign in quotes or after a backslash is only a label, and scales nothing.
        bool isPercent = format is not null && format.Replace("\\%", "").Split('"').Where((_, part) => part % 2 == 0).Any(code => code.Contains('%'));
        string text = isPercent ? (number * 100).ToString("G15", CultureInfo.InvariantCulture) + "%" : number.ToString(CultureInfo.InvariantCulture);
        return new Cell(row, column, text) { Number = number };
    }

    /// <summary>A damaged workbook can fail anywhere in the library, and with any exception.</summary>
    private static T Guard<T>(string label, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not OutOfMemoryException && !failure.Message.StartsWith(label + ": ", StringComparison.Ordinal))
        {
            string cause = failure is InvalidPasswordException ? "the workbook has a password; save a copy without one" : "the file is damaged, or is no Excel workbook; save it again as XLSX or CSV";
            throw new InvalidDataException($"{label}: {cause}", failure);
        }
    }
}
