namespace Basepoint.Formats;

/// <summary>The characters between a JSON string's quotes.</summary>
internal static class JsonText
{
    /// <summary>Reads one character or escape and steps past it.</summary>
    /// <returns>Its code point, or -1 if it is malformed.</returns>
    public static int Read(byte[] bytes, ref int at, int end)
    {
        if (bytes[at] != '\\')
        {
            return Utf8.Read(bytes, ref at, end);
        }

        int simple = at + 1 < end && bytes[at + 1] != 0 ? "\"\\/bfnrt".IndexOf((char)bytes[at + 1]) : -1;
        if (simple >= 0)
        {
            at += 2;
            return "\"\\/\b\f\n\r\t"[simple];
        }

        int unit = ReadHexEscape(bytes, ref at, end);
        return Utf8.IsSurrogate(unit) ? Utf8.Combine(unit, ReadHexEscape(bytes, ref at, end)) : unit;
    }

    /// <summary>The text of a string that is known to be well formed.</summary>
    public static string Decode(byte[] bytes, int at, int end)
    {
        char[] chars = new char[end - at];
        int count = 0;
        while (at < end)
        {
            count = Utf8.WriteUtf16(chars, count, Read(bytes, ref at, end));
        }

        return count == 0 ? "" : new string(chars, 0, count);
    }

    /// <summary>Whether a well-formed string, once its escapes are undone, is this UTF-8 text.</summary>
    public static bool Matches(byte[] bytes, int at, int end, byte[] utf8)
    {
        int index = 0;
        while (at < end && index < utf8.Length)
        {
            if (Read(bytes, ref at, end) != Utf8.Read(utf8, ref index, utf8.Length))
            {
                return false;
            }
        }

        return at == end && index == utf8.Length;
    }

    public static bool HoldsZero(byte[] bytes, int at, int end)
    {
        while (at < end)
        {
            if (Read(bytes, ref at, end) == 0)
            {
                return true;
            }
        }

        return false;
    }

    private static int ReadHexEscape(byte[] bytes, ref int at, int end)
    {
        if (at + 6 > end || bytes[at] != '\\' || bytes[at + 1] != 'u')
        {
            return -1;
        }

        int unit = 0;
        for (int index = at + 2; index < at + 6; index++)
        {
            int digit = bytes[index];
            int letter = (digit | 0x20) - 'a';
            if ((digit < '0' || digit > '9') && (letter < 0 || letter > 5))
            {
                return -1;
            }

            unit = (unit << 4) | (digit <= '9' ? digit - '0' : letter + 10);
        }

        at += 6;
        return unit;
    }
}
