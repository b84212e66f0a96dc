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

        // A 0 in front, and one after a bare point, leave the form that the parser reads.
        byte[] plain = new byte[(2 * typed.Length) + 1];
        int length = 0;
        plain[length++] = (byte)'0';
        for (int at = start; at < typed.Length; at++)
        {
            plain[length++] = typed[at];
            if (typed[at] == '.' && !IsDigit(typed, at + 1))
            {
                plain[length++] = (byte)'0';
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

    private static bool IsDigit(byte[] text, int at) => at < text.Length && text[at] >= '0' && text[at] <= '9';
}
