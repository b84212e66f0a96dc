namespace Basepoint.Formats;

/// <summary>Numbers in settings and messages, the same in every locale and on both hosts. These allocate.</summary>
internal static class NumberText
{
    /// <summary>Reads a finite number as people type it: "+5", ".5", "5." and "5e-1" too, but no comma or unit.</summary>
    public static bool TryParse(string text, out double value)
    {
        value = 0;
        byte[] typed = Utf8.Encode(text.Trim());
        int start = typed.Length > 0 && (typed[0] == '-' || typed[0] == '+') ? 1 : 0;

        // A leading 0, and a point only where a digit follows, leave the form that the parser reads.
        byte[] plain = new byte[typed.Length + 1];
        int length = 0;
        int points = 0;
        plain[length++] = (byte)'0';
        for (int at = start; at < typed.Length; at++)
        {
            points += typed[at] == '.' ? 1 : typed[at] > '9' && points == 0 ? 1 : 0;
            if (typed[at] != '.' || points > 1 || IsDigit(typed, at + 1) || !IsDigit(typed, at - 1))
            {
                plain[length++] = typed[at];
            }
        }

        var parser = new NumberParser();
        if (!(IsDigit(typed, start) || (IsDigit(typed, start + 1) && typed[start] == '.')) || parser.Read(plain, 0, length) != length)
        {
            return false;
        }

        value = typed[0] == '-' ? 0 - parser.Value : parser.Value;
        return true;
    }

    /// <summary>Text that reads back as the same double.</summary>
    public static string Format(double value)
    {
        var writer = new JsonWriter(JsonWriter.NumberBytes);
        writer.Exact(value);
        return Utf8.Decode(writer.Bytes, 0, writer.Length);
    }

    /// <summary>Text with up to 6 decimals.</summary>
    public static string Rounded(double value)
    {
        var writer = new JsonWriter(JsonWriter.NumberBytes);
        writer.Number(value);
        return Utf8.Decode(writer.Bytes, 0, writer.Length);
    }

    private static bool IsDigit(byte[] text, int at) => at >= 0 && at < text.Length && text[at] >= '0' && text[at] <= '9';
}
