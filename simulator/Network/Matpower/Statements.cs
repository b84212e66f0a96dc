using System.Globalization;
using System.Text.RegularExpressions;
using Basepoint.Formats;

namespace Basepoint.Network.Matpower;

internal sealed record NumberRow(int Line, double[] Cells);

/// <summary>The value of one field. A lone number is one row of one cell, and a list of names has no rows.</summary>
internal sealed record Field(int Line, List<NumberRow> Rows, string? Text = null);

/// <summary>Reads a MATLAB function that only assigns literal values to the fields of one structure. Nothing is evaluated, and anything else is refused.</summary>
internal sealed partial class Statements
{
    private const string Remedy = "Only plain numbers are read; load the file in MATPOWER and write it out with savecase";

    private readonly Scanner scanner;
    private readonly Dictionary<string, Field> fields = [];
    private string structure = "mpc";

    private Statements(Scanner scanner) => this.scanner = scanner;

    /// <exception cref="InvalidDataException">The file computes, or is not MATLAB.</exception>
    public static Dictionary<string, Field> Read(Scanner scanner)
    {
        var statements = new Statements(scanner);
        for (Token token = scanner.Next(); token.Kind != TokenKind.End && !token.Is("return"); token = scanner.Next())
        {
            if (token.Is("function") && statements.fields.Count == 0)
            {
                statements.ReadHeading(token.Line);
            }
            else if (!token.EndsStatement && !token.Is("end") && !token.Is("endfunction"))
            {
                statements.ReadAssignment(token);
            }
        }

        return statements.fields;
    }

    [GeneratedRegex(@"^([A-Za-z]\w*)\.([A-Za-z][\w.]*)$")]
    private static partial Regex FieldName();

    private static double? ToNumber(Token token) => token.Kind != TokenKind.Word ? null : token.Letters.Span switch
    {
        "Inf" or "inf" or "+Inf" or "+inf" => double.PositiveInfinity,
        "-Inf" or "-inf" => double.NegativeInfinity,
        "NaN" or "nan" => double.NaN,
        var word when word.ContainsAny('d', 'D') => Finite(token.Text.ToUpperInvariant().Replace('D', 'E')),
        var word => Finite(word),
    };

    private static double? Finite(ReadOnlySpan<char> word) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;

    private InvalidDataException Computes(Token token, string where) =>
        scanner.Fault(token.Line, token.EndsStatement ? $"{where} has no value" : $"{Spelling.Quote(token.Text)} in {where} is not a plain number. {Remedy}");

    private void ReadHeading(int line)
    {
        List<string> words = [];
        int outputs = 0;
        for (Token token = scanner.Next(); token.Kind != TokenKind.End && !token.Is('\n') && !token.Is(';'); token = scanner.Next())
        {
            outputs = token.Is('=') ? words.Count : outputs;
            if (token.Kind == TokenKind.Word)
            {
                words.Add(token.Text);
            }
        }

        structure = outputs == 1 ? words[0] : throw scanner.Fault(line, "the function must return one structure, as in \"function mpc = name\". Convert a version 1 file with MATPOWER's savecase");
    }

    private void ReadAssignment(Token target)
    {
        Match name = FieldName().Match(target.Text);
        if (target.Kind != TokenKind.Word || name.Groups[1].Value != structure || !scanner.Next().Is('='))
        {
            throw scanner.Fault(target.Line, $"{Spelling.Quote(target.Text)} starts code, not a field such as {structure}.bus = [...]. {Remedy}");
        }

        Token first = scanner.Next();
        Field field = first switch
        {
            { Kind: TokenKind.Text } => new Field(target.Line, [], first.Text),
            _ when first.Is('[') => new Field(target.Line, ReadRows(target)),
            _ when first.Is('{') => SkipNames(target),
            _ => new Field(target.Line, [new NumberRow(first.Line, [ToNumber(first) ?? throw Computes(first, target.Text)])]),
        };
        if (scanner.Next() is { EndsStatement: false } extra)
        {
            throw scanner.Fault(extra.Line, $"{Spelling.Quote(extra.Text)} after the value of {target.Text} computes. {Remedy}");
        }

        if (!fields.TryAdd(name.Groups[2].Value, field))
        {
            throw scanner.Fault(target.Line, $"{target.Text} was already given on line {fields[name.Groups[2].Value].Line}");
        }
    }

    private List<NumberRow> ReadRows(Token target)
    {
        List<NumberRow> rows = [];
        List<double> cells = [];
        for (int line = 0; ;)
        {
            Token token = scanner.Next();
            if (token.Is(';') || token.Is('\n') || token.Is(']'))
            {
                rows.AddRange(cells.Count > 0 ? [new NumberRow(line, [.. cells])] : []);
                cells.Clear();
                if (token.Is(']'))
                {
                    return rows;
                }
            }
            else if (!token.Is(','))
            {
                line = cells.Count == 0 ? token.Line : line;
                cells.Add(ToNumber(token) ?? throw (token.Kind == TokenKind.End || FieldName().IsMatch(token.Text) ? Unclosed(target, ']') : Computes(token, target.Text)));
            }
        }
    }

    private Field SkipNames(Token target)
    {
        for (int depth = 1; depth > 0;)
        {
            Token token = scanner.Next();
            depth += token.Is('{') ? 1 : token.Is('}') ? -1 : 0;
            if (token.Kind == TokenKind.End || token.Is('='))
            {
                throw Unclosed(target, '}');
            }
        }

        return new Field(target.Line, []);
    }

    private InvalidDataException Unclosed(Token target, char mark) => scanner.Fault(target.Line, $"{target.Text} is never closed by {mark}");
}
