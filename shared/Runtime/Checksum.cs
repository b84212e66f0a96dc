using Basepoint.Formats;

namespace Basepoint.Runtime;

/// <summary>FNV-1a in 64 bits. It finds torn writes and repeated commands for a few instructions a byte, and needs no table.</summary>
internal static class Checksum
{
    public const int Digits = 16;

    private const long Basis = unchecked((long)0xCBF29CE484222325);
    private const long Prime = 0x100000001B3;

    public static long Of(byte[] bytes, int start, int end)
    {
        long hash = Basis;
        for (int at = start; at < end; at++)
        {
            hash = unchecked((hash ^ bytes[at]) * Prime);
        }

        return hash;
    }

    public static long Of(string text)
    {
        byte[] bytes = Utf8.Encode(text);
        return Of(bytes, 0, bytes.Length);
    }

    public static string Text(long value) => Text([value]);

    /// <summary>The values in hexadecimal, one after the other.</summary>
    public static string Text(long[] values)
    {
        byte[] digits = new byte[Digits * values.Length];
        for (int at = 0; at < digits.Length; at++)
        {
            int digit = (int)(values[at / Digits] >> (60 - (4 * (at % Digits)))) & 15;
            digits[at] = (byte)(digit < 10 ? '0' + digit : 'a' + digit - 10);
        }

        return Utf8.Decode(digits, 0, digits.Length);
    }

    /// <summary>Reads what <see cref="Text(long[])"/> wrote.</summary>
    public static long[] Parse(string text)
    {
        byte[] digits = Utf8.Encode(text);
        long[] values = new long[digits.Length / Digits];
        for (int at = 0; at < Digits * values.Length; at++)
        {
            values[at / Digits] = (values[at / Digits] << 4) + (digits[at] <= '9' ? digits[at] - '0' : digits[at] - 'a' + 10);
        }

        return values;
    }
}
