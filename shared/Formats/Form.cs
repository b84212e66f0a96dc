using System;

namespace Basepoint.Formats;

/// <summary>
/// JSON text with a # for each value, filled in from left to right; a last # may be left out. The fixed text is encoded once, and
/// copied by one native call for each value: the device would spend twenty instructions on each letter of a string.
/// </summary>
internal sealed class Form
{
    /// <summary>What is kept free after each run of fixed text: enough for a number or a word.</summary>
    private const int ValueBytes = JsonWriter.NumberBytes;

    private readonly JsonWriter json;

    /// <summary>The runs of fixed text, each after a byte that holds its length.</summary>
    private readonly byte[] runs;
    private int position;

    /// <param name="json">Receives the text and the values.</param>
    /// <param name="pattern">Has at most 255 bytes from one blank to the next.</param>
    public Form(JsonWriter json, string pattern)
    {
        this.json = json;
        runs = Utf8.Encode("#" + pattern);
        for (int at = runs.Length - 1, end = runs.Length; at >= 0; at--)
        {
            if (runs[at] == '#')
            {
                runs[at] = (byte)(end - at - 1);
                end = at;
            }
        }
    }

    /// <summary>Any text, escaped, or null.</summary>
    public static void TextOrNull(JsonWriter json, string? text)
    {
        if (text == null)
        {
            json.Length = Null(json, Reserve(json, json.Length));
        }
        else
        {
            json.Text(text);
        }
    }

    /// <summary>Writes up to the next blank, which the caller fills, or else to the end. The form then starts over.</summary>
    /// <returns>Where the value goes.</returns>
    public int Next()
    {
        JsonWriter output = json;
        int from = position + 1;
        int length = runs[from - 1];
        int end = output.Length + length;
        if (end + ValueBytes > output.Bytes.Length)
        {
            Reserve(output, end);
        }

        Array.Copy(runs, from, output.Bytes, output.Length, length);
        position = (from + length) % runs.Length;
        return output.Length = end;
    }

    public void Integer(long value)
    {
        int at = Next();
        json.Length = NumberPrinter.Whole(json.Bytes, at, value);
    }

    /// <summary>Up to 6 decimals; null unless the value is known and finite.</summary>
    /// <returns>Where the value starts.</returns>
    public int Number(bool isKnown, double value)
    {
        int at = Next();
        json.Length = isKnown ? NumberPrinter.Rounded(json.Bytes, at, value) : Null(json, at);
        return at;
    }

    /// <summary>A number of six decimals, and one that mostly rounds to the same. That is then copied, for a fraction of what printing costs.</summary>
    public void NumberPair(bool isFirstKnown, double first, bool isSecondKnown, double second)
    {
        int firstAt = Number(isFirstKnown, first);
        double apart = second - first;
        if (isFirstKnown && isSecondKnown && apart < 4e-7 && apart > -4e-7)
        {
            int length = json.Length - firstAt;
            int at = Next();
            Array.Copy(json.Bytes, firstAt, json.Bytes, at, length);
            json.Length = at + length;
        }
        else
        {
            Number(isSecondKnown, second);
        }
    }

    public void Text(string? value)
    {
        Next();
        TextOrNull(json, value);
    }

    /// <summary>One of the protocol's own words, which are short and need no escapes, or null.</summary>
    public void Word(string? word)
    {
        int at = Next();
        if (word == null)
        {
            json.Length = Null(json, at);
            return;
        }

        byte[] bytes = json.Bytes;
        int length = word.Length;
        bytes[at++] = (byte)'"';
        for (int index = 0; index < length; index++)
        {
            bytes[at + index] = (byte)word[index];
        }

        bytes[at + length] = (byte)'"';
        json.Length = at + length + 1;
    }

    private static int Null(JsonWriter json, int at)
    {
        byte[] bytes = json.Bytes;
        bytes[at] = (byte)'n';
        bytes[at + 1] = (byte)'u';
        bytes[at + 2] = bytes[at + 3] = (byte)'l';
        return at + 4;
    }

    /// <summary>Makes room for a value at this position. The buffer grows by little, because the device keeps it for good.</summary>
    private static int Reserve(JsonWriter json, int at)
    {
        if (at + ValueBytes > json.Bytes.Length)
        {
            byte[] larger = new byte[at + (at / 8) + ValueBytes];
            Array.Copy(json.Bytes, larger, json.Length);
            json.Bytes = larger;
        }

        return at;
    }
}
