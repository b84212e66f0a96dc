using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace Basepoint.Tables.Sheets;

/// <summary>Reads CSV, whatever its separator.</summary>
internal static partial class DelimitedText
{
    private const int SampleLength = 1 << 16;
    private const int LongestLine = 1_000_000;
    private const int SampleRows = 60;

    /// <summary>Empty cells at a row's end tell how wide it is, but thousands of them only cost memory.</summary>
    private const int MostEmptyAtEnd = 128;

    /// <summary>Decoded text never holds it, so it parts nothing.</summary>
    private const char NoSeparator = '\0';

    /// <summary>The comma comes last and so loses ties: the others are seldom anything but separators.</summary>
    private static readonly char[] Separators = ['\t', ';', '|', ','];

    public static Sheet Read(string text, string label)
    {
        Match declared = Declaration().Match(text);
        text = declared.Success ? text[declared.Length..] : text;
        char separator = declared.Success ? declared.Groups[1].Value[0] : FindSeparator(text[..Math.Min(text.Length, SampleLength)]);
        RequireShortLines(text, label);
        return new Sheet(label, null, separator == NoSeparator ? null : separator, Rows(text, separator, label));
    }

    /// <summary>The parser holds a whole row before its cells can be counted.</summary>
    private static void RequireShortLines(ReadOnlySpan<char> text, string label)
    {
        for (int start = 0; text.Length - start > LongestLine;)
        {
            int end = text.Slice(start, LongestLine).LastIndexOfAny('\n', '\r');
            start += end >= 0 ? end + 1 : throw new InvalidDataException($"{label}: line {Math.Max(text[..start].Count('\n'), text[..start].Count('\r')) + 1}: the row is past the limit of {Sheet.MaxColumns} columns, or of {LongestLine} characters");
        }
    }

    /// <summary>The right separator is the one that sets the most numbers free.</summary>
    private static char FindSeparator(string sample)
    {
        static int CountNumbers(Row[] rows) => rows.Sum(row => row.Cells.Count(SheetNumbers.IsNumber));

        Row[] Split(char separator) => [.. Rows(sample, separator, label: null).Take(SampleRows)];

        var best = Separators.Where(sample.Contains)
            .Select(separator => (Separator: separator, Rows: Split(separator)))
            .Where(split => split.Rows.Any(row => row.Cells.Length > 1))
            .OrderByDescending(split => CountNumbers(split.Rows))
            .FirstOrDefault();
        if (best.Rows is not null && CountNumbers(best.Rows) > 0)
        {
            return best.Separator == ',' && IsOneColumnWithDecimalCommas(best.Rows) ? NoSeparator : best.Separator;
        }

        return CountNumbers(Split(NoSeparator)) == 0 && CountNumbers(Split(' ')) > 0 ? ' ' : best.Separator;
    }

    private static bool IsOneColumnWithDecimalCommas(Row[] rows)
    {
        Row[] body = [.. rows.SkipWhile(row => !SheetNumbers.IsNumber(row[0]))];
        bool hasOneHeading = body.Length < rows.Length && rows[^(body.Length + 1)].Cells.Length == 1;
        return (hasOneHeading || body.Any(row => row.Cells.Length == 1))
            && body.Length > 0
            && body.All(row => row.Cells.Length == 1 || (row.Cells.Length == 2 && row[1].Text.Length > 0 && row[1].Text.All(char.IsAsciiDigit)));
    }

    /// <summary>Without a label it only samples, and refuses nothing.</summary>
    private static IEnumerable<Row> Rows(string text, char separator, string? label)
    {
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator == NoSeparator ? "\u001F" : separator.ToString(),
            BadDataFound = null,
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = separator == ' ' ? [] : [' '],
        };
        using var parser = new CsvParser(new StringReader(text), settings);
        for (int line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            if (label is not null && FindFault(parser, line, separator) is { } fault)
            {
                throw new InvalidDataException($"{label}: line {line}: {fault}");
            }

            string[] record = parser.Record!;
            IEnumerable<string> fields = separator == ' ' ? record.Where(field => field.Length > 0) : record.Take(Array.FindLastIndex(record, field => field.Length > 0) + MostEmptyAtEnd);
            var row = new Row(line, [.. fields.Select((field, column) => Cell.Of(line, column, Unwrap(field)))]);

            // A fence comes along when a table is copied from a Markdown page.
            if (row.Filled.Any() && !row[0].Text.StartsWith("```", StringComparison.Ordinal))
            {
                yield return row;
            }
        }
    }

    /// <summary>A quote left open would swallow the rows below it without a trace.</summary>
    private static string? FindFault(CsvParser parser, int line, char separator) =>
        parser.Count > Sheet.MaxColumns && separator != ' ' ? $"the row is past the limit of {Sheet.MaxColumns} columns"
        : parser.RawRow > line && parser.RawRecord.Count('"') % 2 == 1 ? "a quote opens here and is never closed"
        : null;

    /// <summary>Exports write ="007" to keep a spreadsheet from reading text as a number.</summary>
    private static string Unwrap(string field) => field is ['=', '"', .. var inner, '"'] ? inner : field;

    /// <summary>Excel's first line "sep=;". Its line end is left, so that lines keep their numbers.</summary>
    [GeneratedRegex("""\A"?sep=([^\r\n"])"?\1*(?=[\r\n])""", RegexOptions.IgnoreCase)]
    private static partial Regex Declaration();
}
