using System.Globalization;
using System.Text;
using Basepoint.Plant.Recording;

namespace Basepoint.Cli.Output;

/// <summary>A table for a spreadsheet or a script, with its numbers at full precision.</summary>
internal sealed class CsvTable
{
    private readonly StringBuilder lines = new();

    public CsvTable(params IEnumerable<string> headers) => Add([.. headers]);

    /// <summary>Adds a row of text, numbers and booleans. Null, and a number that is not finite, leave the cell empty.</summary>
    public void Add(params object?[] cells) => lines.AppendJoin(',', cells.Select(Cell)).Append('\n');

    public byte[] ToBytes() => Csv.Encode(lines.ToString());

    private static string Cell(object? value) => value switch
    {
        null => "",
        bool truth => truth ? "true" : "false",
        double number => double.IsFinite(number) ? (number + 0.0).ToString("R", CultureInfo.InvariantCulture) : "",
        int or long => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        _ => Csv.Text(Convert.ToString(value, CultureInfo.InvariantCulture)!),
    };
}
