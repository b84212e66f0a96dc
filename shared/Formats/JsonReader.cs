using Basepoint.Numerics;

namespace Basepoint.Formats;

/// <summary>Pulls the tokens of UTF-8 JSON from a byte buffer. It never throws, and only its strings allocate.</summary>
internal sealed class JsonReader
{
    public const int MaxDepth = 16;

    /// <summary>Accepts comments and trailing commas, as a file edited by hand has them.</summary>
    public bool Lenient;

    /// <summary>The value of a number token; always finite.</summary>
    public double Number;

    /// <summary>Where the last token began, or where the error is.</summary>
    public int TokenStart;

    /// <summary>Just past the last token.</summary>
    public int Position;

    private readonly NumberParser numbers = new();
    private byte[] bytes = null!;
    private int end;
    private int textEnd;
    private bool escaped;
    private Expect expect;
    private string problem = "";
    private string? wanted;

    /// <summary>A 1, then a bit for each open container, innermost last: 1 for an object.</summary>
    private int nesting;

    private enum Expect
    {
        Value,
        ItemOrEnd,
        KeyOrEnd,
        Key,
        CommaOrEnd,
        Nothing,
    }

    /// <summary>The cause of the error token. It is put into words only when asked for, so a flood of bad messages allocates nothing.</summary>
    public string Problem => wanted == null ? problem : JsonMistakes.Unexpected(bytes, TokenStart, end, wanted);

    /// <summary>Whether the key or text token holds U+0000.</summary>
    public bool HoldsZero => escaped && JsonText.HoldsZero(bytes, TokenStart + 1, textEnd);

    public void Reset(byte[] utf8, int start, int length)
    {
        bytes = utf8;
        Position = start;
        end = start + length;
        nesting = 1;
        expect = Expect.Value;
    }

    /// <summary>Starts on a message. Some gateways send a byte order mark, or the NUL that ends a C string.</summary>
    public void ResetToMessage(byte[] payload, int length)
    {
        int start = length >= 3 && payload[0] == 0xEF && payload[1] == 0xBB && payload[2] == 0xBF ? 3 : 0;
        while (length > start && payload[length - 1] == 0)
        {
            length--;
        }

        Reset(payload, start, length - start);
    }

    /// <summary>Forgets the buffer and any problem in it, so that a kept reader holds no message on the heap. The end token does this too.</summary>
    public void Release()
    {
        bytes = null!;
        Position = end;
        wanted = null;
    }

    public JsonToken Next()
    {
        Expect expected = expect;
        if (expected == Expect.Nothing)
        {
            return JsonToken.Error;
        }

        int next = Peek();
        if (expected == Expect.CommaOrEnd)
        {
            if (next != ',' || nesting == 1)
            {
                return Close(next);
            }

            Position++;
            next = Peek();
            expected = (nesting & 1) != 0 ? (Lenient ? Expect.KeyOrEnd : Expect.Key) : (Lenient ? Expect.ItemOrEnd : Expect.Value);
        }

        if (expected >= Expect.KeyOrEnd)
        {
            return next == '"' ? ReadKey() : next == '}' && expected == Expect.KeyOrEnd ? Close(next) : Unexpected("a key in double quotes");
        }

        expect = Expect.CommaOrEnd;
        return next <= '9' && (next >= '0' || next == '-') ? ReadNumber(next == '-')
            : next == '{' || next == '[' ? Open(next == '{')
            : next == '"' ? ReadText()
            : next == ']' && expected == Expect.ItemOrEnd ? Close(next)
            : ReadWord(next);
    }

    /// <summary>Passes the rest of the value that began with this token.</summary>
    /// <returns>False on an error.</returns>
    public bool Skip(JsonToken first)
    {
        if (first == JsonToken.ObjectStart || first == JsonToken.ArrayStart)
        {
            numbers.Skipping = true;
            for (int inside = nesting; nesting >= inside && first != JsonToken.Error;)
            {
                first = Next();
            }

            numbers.Skipping = false;
        }

        return first != JsonToken.Error;
    }

    /// <summary>Passes the value of the key just read, without the cost of converting its numbers.</summary>
    /// <returns>False on an error.</returns>
    public bool SkipValue()
    {
        numbers.Skipping = true;
        JsonToken first = Next();
        numbers.Skipping = false;
        return Skip(first);
    }

    /// <summary>Whether the key or text token is this text.</summary>
    public bool Is(byte[] utf8)
    {
        int at = TokenStart + 1;
        if (escaped)
        {
            return JsonText.Matches(bytes, at, textEnd, utf8);
        }

        if (textEnd - at != utf8.Length)
        {
            return false;
        }

        for (int index = 0; index < utf8.Length; index++)
        {
            if (bytes[at + index] != utf8[index])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether the key or text token is this text, which must be ASCII.</summary>
    public bool Is(string ascii)
    {
        int at = TokenStart + 1;
        int length = ascii.Length;
        if (!escaped && textEnd - at != length)
        {
            return false;
        }

        for (int index = 0; index < length; index++)
        {
            if (escaped ? at == textEnd || JsonText.Read(bytes, ref at, textEnd) != ascii[index] : bytes[at++] != ascii[index])
            {
                return false;
            }
        }

        return at == textEnd;
    }

    /// <summary>Which of these ASCII names the key or text token is, or -1.</summary>
    public int IndexIn(string[] names)
    {
        int length = textEnd - TokenStart - 1;
        for (int index = 0; index < names.Length; index++)
        {
            if ((names[index].Length == length || escaped) && Is(names[index]))
            {
                return index;
            }
        }

        return -1;
    }

    /// <summary>Whether the token just read is a number, bare or in quotes. If so, it is in <see cref="Number"/>.</summary>
    public bool IsNumber(JsonToken token)
    {
        if (token != JsonToken.Text)
        {
            return token == JsonToken.Number;
        }

        int at = TokenStart + 1, stop = textEnd;
        while (bytes[at] == ' ')
        {
            at++;
        }

        while (stop > at && bytes[stop - 1] == ' ')
        {
            stop--;
        }

        bool negative = bytes[at] == '-';
        bool isNumber = numbers.Read(bytes, negative || bytes[at] == '+' ? at + 1 : at, stop) == stop;
        Number = negative ? 0 - numbers.Value : numbers.Value;
        return isNumber;
    }

    /// <summary>The key or text token as a new string.</summary>
    public string Text() => JsonText.Decode(bytes, TokenStart + 1, textEnd);

    /// <summary>Moves to the next byte that matters and returns it; -1 at the end.</summary>
    private int Peek()
    {
        for (int at = Position; at < end; at++)
        {
            int next = bytes[at];
            if (next > ' '
                ? !Lenient || (next != '/' && next != 0xC2) || !JsonFiller.Pass(bytes, ref at, end)
                : next != ' ' && next != '\n' && next != '\r' && next != '\t')
            {
                TokenStart = Position = at;
                return next;
            }
        }

        TokenStart = Position = end;
        return -1;
    }

    private JsonToken Open(bool isObject)
    {
        if (nesting >= 1 << MaxDepth)
        {
            return Fail("the JSON nests deeper than the limit of 16");
        }

        Position++;
        nesting = (nesting << 1) | (isObject ? 1 : 0);
        expect = isObject ? Expect.KeyOrEnd : Expect.ItemOrEnd;
        return isObject ? JsonToken.ObjectStart : JsonToken.ArrayStart;
    }

    private JsonToken Close(int next)
    {
        if (nesting == 1)
        {
            if (next >= 0)
            {
                return Unexpected("nothing more");
            }

            Release();
            return JsonToken.End;
        }

        bool isObject = (nesting & 1) != 0;
        if (next != (isObject ? '}' : ']'))
        {
            return Unexpected(isObject ? "a comma or }" : "a comma or ]");
        }

        Position++;
        nesting >>= 1;
        expect = Expect.CommaOrEnd;
        return isObject ? JsonToken.ObjectEnd : JsonToken.ArrayEnd;
    }

    private JsonToken ReadKey()
    {
        int start = TokenStart;
        if (ReadText() == JsonToken.Error)
        {
            return JsonToken.Error;
        }

        if (Peek() != ':')
        {
            return Unexpected("a colon after the key");
        }

        TokenStart = start;
        Position++;
        expect = Expect.Value;
        return JsonToken.Key;
    }

    private JsonToken ReadText()
    {
        byte[] text = bytes;
        escaped = false;
        for (int at = Position + 1, stop = end; at < stop && text[at] >= ' ';)
        {
            int next = text[at];
            if (next == '"')
            {
                textEnd = at;
                Position = at + 1;
                return JsonToken.Text;
            }

            if (next != '\\' && next < 0x80)
            {
                at++;
                continue;
            }

            int after = at;
            escaped |= next == '\\';
            if (JsonText.Read(text, ref after, stop) < 0)
            {
                TokenStart = at;
                return Fail(next == '\\' ? "this escape is not valid; write a backslash as \\\\" : "the text is not UTF-8");
            }

            at = after;
        }

        return Fail("this text has no closing quote on its line, or holds a tab or another control character");
    }

    private JsonToken ReadNumber(bool negative)
    {
        int start = negative ? Position + 1 : Position;
        int after = numbers.Read(bytes, start, end);
        if (after < 0 || (bytes[start] == '0' && after > start + 1 && bytes[start + 1] >= '0' && bytes[start + 1] <= '9'))
        {
            return Fail(JsonMistakes.BadNumber(bytes, start, end));
        }

        Number = negative ? 0 - numbers.Value : numbers.Value;
        Position = after;
        return JsonToken.Number;
    }

    private JsonToken ReadWord(int first)
    {
        string word = first == 't' ? "true" : first == 'f' ? "false" : "null";
        for (int index = 0; index < word.Length; index++)
        {
            if (Position == end || bytes[Position++] != word[index])
            {
                return Unexpected("a value");
            }
        }

        return first == 't' ? JsonToken.True : first == 'f' ? JsonToken.False : JsonToken.Null;
    }

    private JsonToken Unexpected(string expected)
    {
        wanted = expected;
        expect = Expect.Nothing;
        return JsonToken.Error;
    }

    private JsonToken Fail(string cause)
    {
        problem = cause;
        wanted = null;
        expect = Expect.Nothing;
        return JsonToken.Error;
    }
}
