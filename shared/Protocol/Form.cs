using Basepoint.Formats;

namespace Basepoint.Protocol;

/// <summary>
/// JSON text with a # for each value, filled in from left to right. The fixed text is encoded once, and copied by one native
/// call for each value: the device would spend twenty instructions on each letter of a string.
/// </summary>
internal sealed class Form
{
    private readonly JsonWriter json;
    private readonly byte[] text;

    /// <summary>Where each run of fixed text starts; the last entry is one past the closing run.</summary>
    private readonly int[] starts;
    private int run;

    public Form(JsonWriter json, string pattern)
    {
        this.json = json;
        text = Utf8.Encode(pattern);
        int blanks = 0;
        foreach (byte letter in text)
        {
            blanks += letter == '#' ? 1 : 0;
        }

        starts = new int[blanks + 2];
        for (int at = 0, blank = 1; at <= text.Length; at++)
        {
            if (at == text.Length || text[at] == '#')
            {
                starts[blank++] = at + 1;
            }
        }
    }

    /// <summary>Any text, escaped, or null.</summary>
    public static void TextOrNull(JsonWriter json, string? text)
    {
        if (text == null)
        {
            json.Raw("null");
        }
        else
        {
            json.Text(text);
        }
    }

    /// <summary>Writes up to the next blank, which the caller fills, or else to the end. The form then starts over.</summary>
    public void Next()
    {
        int start = starts[run++];
        json.Raw(text, start, starts[run] - start - 1);
        if (run == starts.Length - 1)
        {
            run = 0;
        }
    }

    public void Integer(long value)
    {
        Next();
        json.Integer(value);
    }

    public void Number(double value)
    {
        Next();
        json.Number(value);
    }

    /// <summary>Null unless the value is known.</summary>
    public void Number(bool isKnown, double value)
    {
        Next();
        if (isKnown)
        {
            json.Number(value);
        }
        else
        {
            json.Raw("null");
        }
    }

    public void Text(string? value)
    {
        Next();
        TextOrNull(json, value);
    }

    /// <summary>One of the protocol's own words, which need no escapes, or null.</summary>
    public void Word(string? word)
    {
        Next();
        if (word == null)
        {
            json.Raw("null");
            return;
        }

        json.Byte('"');
        json.Raw(word);
        json.Byte('"');
    }
}
