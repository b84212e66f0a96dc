using Basepoint.Formats;

namespace Basepoint.Network.Matpower;

internal enum TokenKind
{
    /// <summary>A name, a number, or anything else without a blank or punctuation in it.</summary>
    Word,

    /// <summary>What stood between quotes.</summary>
    Text,

    /// <summary>One of = [ ] { } , ; ' or a line break.</summary>
    Mark,
    End,
}

internal readonly record struct Token(TokenKind Kind, ReadOnlyMemory<char> Letters, int Line)
{
    public string Text => Letters.ToString();

    public bool EndsStatement => Kind == TokenKind.End || Is(';') || Is(',') || Is('\n');

    public bool Is(char mark) => Kind == TokenKind.Mark && Letters.Span[0] == mark;

    public bool Is(string word) => Kind == TokenKind.Word && Letters.Span.SequenceEqual(word);
}

/// <summary>Cuts MATLAB text into tokens, without its comments and continuations.</summary>
internal sealed class Scanner(byte[] file, string label)
{
    private const string Marks = "=[]{},;'\n";

    // A DOS editor may end the file with Ctrl-Z.
    private readonly string text = System.Text.Encoding.UTF8.GetString(TextFile.ToUtf8(file)).TrimEnd('\u001A').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    private int at;
    private int line = 1;

    public InvalidDataException Fault(int atLine, string cause) => new($"{label}: line {atLine}: {cause}");

    public Token Next()
    {
        SkipBlanks();
        int start = at;
        if (at == text.Length)
        {
            return new Token(TokenKind.End, default, line);
        }

        if (text[at] == '"' || (text[at] == '\'' && !Transposes()))
        {
            return ReadText();
        }

        if (Marks.Contains(text[at]))
        {
            return new Token(TokenKind.Mark, text.AsMemory(at++, 1), text[start] == '\n' ? line++ : line);
        }

        while (at < text.Length && !IsBlank(text[at]) && !Marks.Contains(text[at]) && text[at] is not ('%' or '#') && !Continues())
        {
            at++;
        }

        return new Token(TokenKind.Word, text.AsMemory(start, at - start), line);
    }

    private static bool IsBlank(char letter) => letter != '\n' && (char.IsWhiteSpace(letter) || letter is '\uFEFF' or '\u200B');

    private bool Continues() => text.AsSpan(at).StartsWith("...");

    private bool Transposes() => at > 0 && (char.IsLetterOrDigit(text[at - 1]) || text[at - 1] is ']' or '}' or ')' or '.');

    private int LineEnd() => text.IndexOf('\n', at) is var end and >= 0 ? end : text.Length;

    private ReadOnlySpan<char> WholeLine() => text.AsSpan()[(text.AsSpan(0, at).LastIndexOf('\n') + 1)..LineEnd()].Trim();

    private void SkipLine() => (at, line) = (Math.Min(LineEnd() + 1, text.Length), line + 1);

    private void SkipBlanks()
    {
        while (at < text.Length)
        {
            if (IsBlank(text[at]))
            {
                at++;
            }
            else if (Continues())
            {
                SkipLine();
            }
            else if (text[at] is not ('%' or '#'))
            {
                return;
            }
            else if (WholeLine() is "%{")
            {
                SkipBlockComment();
            }
            else
            {
                at = LineEnd();
            }
        }
    }

    // The marks count only on lines of their own, and blocks nest.
    private void SkipBlockComment()
    {
        int opened = line;
        for (int depth = 0; at < text.Length;)
        {
            depth += WholeLine() switch { "%{" => 1, "%}" => -1, _ => 0 };
            SkipLine();
            if (depth == 0)
            {
                return;
            }
        }

        throw Fault(opened, "the comment that %{ opens is never closed by %}");
    }

    private Token ReadText()
    {
        char quote = text[at++];
        for (int start = at; at < text.Length && text[at] != '\n'; at++)
        {
            // A doubled quote stands for itself.
            if (text[at] == quote && (++at == text.Length || text[at] != quote))
            {
                return new Token(TokenKind.Text, text.AsMemory(start, at - 1 - start), line);
            }
        }

        throw Fault(line, "the text in quotes is never closed");
    }
}
