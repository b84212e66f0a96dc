using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.VisualBasic.FileIO;

namespace Basepoint.Studies.Checking;

/// <summary>Reads a dispatch as people type, paste or save one: a list, a column, a table with the units' ids, or what <c>solve</c> writes.</summary>
internal static partial class OutputsReader
{
    /// <returns>One or more dispatches, each with an output for each id, in their order.</returns>
    /// <exception cref="InvalidDataException">The message names the place and cause.</exception>
    public static double[][] Read(string text, string[] ids)
    {
        if (text.Contains('\0'))
        {
            throw new InvalidDataException("this is not text; save a workbook as CSV");
        }

        if (text.TrimStart().StartsWith('{'))
        {
            return new OutputGrid(JsonRows(text, ids), ids).ReadMw();
        }

        // Brackets, as MATLAB, Python and JSON print them, hold one list however many lines it takes.
        string[] lines = Bracketed().Match(text) is { Success: true } list ? [list.Groups[1].Value.ReplaceLineEndings(" ")] : text.ReplaceLineEndings("\n").Split('\n');
        lines = [.. lines.Select(line => line.TrimStart() is ['#' or '%', ..] && !ids.Any(line.TrimStart().StartsWith) ? "" : line)];

        // A comma may part values or mark decimals. Only one reading can give as many outputs as there are units.
        string? named = lines.Any(line => line.Trim().Contains('\t')) ? "\t" : lines.Any(line => line.TrimEnd(';', ' ').Contains(';')) ? ";" : null;
        InvalidDataException? first = null;
        foreach (string delimiter in named is not null ? [named] : text.Contains(',') ? [",", " "] : new[] { " ", "," })
        {
            try
            {
                return new OutputGrid(Rows(lines, delimiter), ids).ReadMw();
            }
            catch (InvalidDataException fault)
            {
                first ??= fault;
            }
        }

        throw first!;
    }

    private static List<OutputCell[]> Rows(string[] lines, string delimiter) =>
    [
        .. lines
            .Select((line, index) => Split(line.TrimEnd(';', ' '), index + 1, delimiter).Select((cell, column) => new OutputCell(cell.Trim(), index + 1, column)).ToArray())
            .Where(row => row.Any(cell => cell.Text.Length > 0)),
    ];

    private static IEnumerable<string> Split(string line, int number, string delimiter)
    {
        if (delimiter == " ")
        {
            return Word().Matches(line).Select(word => word.Value.Trim('"'));
        }

        using var parser = new TextFieldParser(new StringReader(line)) { Delimiters = [delimiter] };
        try
        {
            return parser.ReadFields() ?? [];
        }
        catch (MalformedLineException fault)
        {
            throw new InvalidDataException($"line {number}: a quotation mark is not closed", fault);
        }
    }

    private static List<OutputCell[]> JsonRows(string text, string[] ids)
    {
        try
        {
            JsonElement json = JsonElement.Parse(text, new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            if (!json.TryGetProperty("outputsMw", out JsonElement outputs))
            {
                return json.EnumerateObject().Any(member => ids.Contains(member.Name))
                    ? [Row(json.EnumerateObject().Select(member => member.Name)), Row(json.EnumerateObject().Select(member => member.Value.ToString()))]
                    : throw new InvalidDataException("the JSON has no outputsMw, and none of the units' ids");
            }

            return json.TryGetProperty("unitIds", out JsonElement given) ? [Row(Items(given)), Row(Items(outputs))] : [Row(Items(outputs))];
        }
        catch (JsonException fault)
        {
            throw new InvalidDataException($"line {fault.LineNumber + 1}, column {fault.BytePositionInLine + 1}: this is not valid JSON", fault);
        }

        static OutputCell[] Row(IEnumerable<string> cells) => [.. cells.Select((cell, column) => new OutputCell(cell, 1, column))];

        static IEnumerable<string> Items(JsonElement list) =>
            list.ValueKind == JsonValueKind.Array ? list.EnumerateArray().Select(item => item.ToString()) : throw new InvalidDataException("outputsMw and unitIds must be lists");
    }

    [GeneratedRegex(@"\A\s*(?:\w+\s*=\s*)?\[([^\[\]]*)\][\s;']*\z")]
    private static partial Regex Bracketed();

    // A unit or a bracket stays with what it follows: "12.5 MW", "Output (kW)".
    [GeneratedRegex(@"(?:""[^""]*""|[^\s=]+)(?:\s+[(\[]?[mk]w\b[)\]]?)?", RegexOptions.IgnoreCase)]
    private static partial Regex Word();
}
