namespace Basepoint.Formats;

/// <summary>UTF-8 in and out of byte buffers. The device's core library has no encoder.</summary>
internal static class Utf8
{
    private const int Replacement = 0xFFFD;

    public static byte[] Encode(string text) => Encode(text.ToCharArray());

    public static byte[] Encode(char[] chars)
    {
        int length = 0;
        for (int index = 0; index < chars.Length;)
        {
            length += Size(ReadUtf16(chars, ref index));
        }

        byte[] bytes = new byte[length];
        for (int index = 0, at = 0; index < chars.Length;)
        {
            at = Write(bytes, at, ReadUtf16(chars, ref index));
        }

        return bytes;
    }

    /// <summary>The text, with U+FFFD for each byte that is not UTF-8.</summary>
    public static string Decode(byte[] bytes, int start, int length)
    {
        char[] chars = new char[length];
        int count = 0;
        for (int at = start, end = start + length; at < end;)
        {
            int point = Read(bytes, ref at, end);
            count = WriteUtf16(chars, count, point < 0 ? Replacement : point);
        }

        return count == 0 ? "" : new string(chars, 0, count);
    }

    /// <summary>Reads one code point and steps past it; or steps one byte and returns -1, if that is not UTF-8.</summary>
    public static int Read(byte[] bytes, ref int at, int end)
    {
        int point = bytes[at++];
        if (point < 0x80)
        {
            return point;
        }

        int more = point >= 0xF0 ? 3 : point >= 0xE0 ? 2 : 1;
        if (point < 0xC2 || point > 0xF4 || at + more > end)
        {
            return -1;
        }

        point &= 0x3F >> more;
        for (int index = at; index < at + more; index++)
        {
            if ((bytes[index] & 0xC0) != 0x80)
            {
                return -1;
            }

            point = (point << 6) | (bytes[index] & 0x3F);
        }

        if (Size(point) != more + 1 || point > 0x10FFFF || IsSurrogate(point))
        {
            return -1;
        }

        at += more;
        return point;
    }

    /// <returns>The position after the code point.</returns>
    public static int Write(byte[] bytes, int at, int point)
    {
        int more = Size(point) - 1;
        bytes[at++] = (byte)(more == 0 ? point : (0xF80 >> more) | (point >> (6 * more)));
        while (more-- > 0)
        {
            bytes[at++] = (byte)(0x80 | ((point >> (6 * more)) & 0x3F));
        }

        return at;
    }

    public static int Size(int point) => point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;

    public static bool IsSurrogate(int unit) => unit >= 0xD800 && unit <= 0xDFFF;

    /// <summary>The code point of a surrogate pair, or -1 if these are none.</summary>
    public static int Combine(int high, int low) =>
        high >= 0xD800 && high < 0xDC00 && low >= 0xDC00 && low <= 0xDFFF ? 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00) : -1;

    /// <returns>The position after the code point.</returns>
    public static int WriteUtf16(char[] chars, int at, int point)
    {
        if (point >= 0x10000)
        {
            chars[at++] = (char)(0xD800 + ((point - 0x10000) >> 10));
            point = 0xDC00 + (point & 0x3FF);
        }

        chars[at] = (char)point;
        return at + 1;
    }

    /// <summary>Reads one code point and steps past it. Half a surrogate pair reads as U+FFFD.</summary>
    public static int ReadUtf16(char[] chars, ref int at)
    {
        int point = chars[at++];
        if (!IsSurrogate(point))
        {
            return point;
        }

        point = at < chars.Length ? Combine(point, chars[at]) : -1;
        at += point < 0 ? 0 : 1;
        return point < 0 ? Replacement : point;
    }
}
