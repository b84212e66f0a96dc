using System;
using Basepoint.Numerics;

namespace Basepoint.Formats;

/// <summary>Numbers into a byte buffer that has room. Each method returns the position after the number, or after "null" if it is not finite.</summary>
internal static class NumberPrinter
{
    public static int Whole(byte[] bytes, int at, long value)
    {
        if (value < 0)
        {
            bytes[at++] = (byte)'-';
        }
        else if (value <= int.MaxValue)
        {
            return Digits(bytes, at, (int)value);
        }

        int end = at + DigitCount(value);
        for (int index = end; index > at; value /= 10)
        {
            bytes[--index] = (byte)('0' + (value < 0 ? -(value % 10) : value % 10));
        }

        return end;
    }

    /// <summary>Up to 6 decimals, and never "-0". Every cycle writes hundreds of these, so it is unrolled and works in ints.</summary>
    public static int Rounded(byte[] bytes, int at, double value)
    {
        // NaN fails the first test on both hosts.
        if (!(value < 2e9 && value >= 0))
        {
            return RoundedRare(bytes, at, value);
        }

        int whole = (int)value;
        int millionths = (int)(((value - whole) * 1e6) + 0.5);
        if (millionths == 1000000)
        {
            return Digits(bytes, at, whole + 1);
        }

        at = Digits(bytes, at, whole);
        if (millionths == 0)
        {
            return at;
        }

        bytes[at] = (byte)'.';
        bytes[at + 1] = (byte)('0' + (millionths / 100000));
        bytes[at + 2] = (byte)('0' + (millionths / 10000 % 10));
        bytes[at + 3] = (byte)('0' + (millionths / 1000 % 10));
        bytes[at + 4] = (byte)('0' + (millionths / 100 % 10));
        bytes[at + 5] = (byte)('0' + (millionths / 10 % 10));
        bytes[at += 6] = (byte)('0' + (millionths % 10));
        while (bytes[at] == '0')
        {
            at--;
        }

        return at + 1;
    }

    /// <summary>About that many digits, at most 15, without allocating. The last may be off by one.</summary>
    public static int Significant(byte[] bytes, int at, double value, int digits)
    {
        if (!IsFinite(value))
        {
            return Null(bytes, at);
        }

        if (value == 0)
        {
            return Digits(bytes, at, 0);
        }

        at = Sign(bytes, at, ref value);
        double high = NumberParser.PowerOfTen(digits);
        int exponent = 0;
        for (; value >= high; exponent++)
        {
            value /= 10;
        }

        for (; value * 10 < high; exponent--)
        {
            value *= 10;
        }

        return Scaled(bytes, at, (long)(value + 0.5), exponent);
    }

    /// <summary>The fewest of 15, 16 or 17 digits that read back as the same double, less trailing zeros.</summary>
    public static int Exact(byte[] bytes, int at, double value)
    {
        if (!IsFinite(value))
        {
            return Null(bytes, at);
        }

        at = Sign(bytes, at, ref value);
        double power = 1;
        for (int decimals = 0; decimals <= 22 && value * power < 1e15; decimals++, power *= 10)
        {
            long mantissa = (long)((value * power) + 0.5);
            if (mantissa / power == value)
            {
                return Scaled(bytes, at, mantissa, -decimals);
            }
        }

        var exact = new ExactDecimal();
        var parser = new NumberParser();
        for (int digits = 15; ; digits++)
        {
            long mantissa = exact.Round(value, digits, out int exponent);
            int end = Scaled(bytes, at, mantissa, exponent);
            if (digits == 17 || (parser.Read(bytes, at, end) == end && parser.Value == value))
            {
                return end;
            }
        }
    }

    public static bool IsFinite(double value) => ((int)(BitConverter.DoubleToInt64Bits(value) >> 52) & 0x7FF) != 0x7FF;

    private static int RoundedRare(byte[] bytes, int at, double value)
    {
        if (!IsFinite(value) || value > 0)
        {
            return Significant(bytes, at, value, 15);
        }

        bytes[at] = (byte)'-';
        return value * 1e6 > -0.5 ? Digits(bytes, at, 0) : Rounded(bytes, at + 1, -value);
    }

    private static int Null(byte[] bytes, int at)
    {
        bytes[at] = (byte)'n';
        bytes[at + 1] = (byte)'u';
        bytes[at + 2] = (byte)'l';
        bytes[at + 3] = (byte)'l';
        return at + 4;
    }

    private static int Digits(byte[] bytes, int at, int value)
    {
        if (value < 10)
        {
            bytes[at] = (byte)('0' + value);
            return at + 1;
        }

        if (value < 100)
        {
            bytes[at] = (byte)('0' + (value / 10));
            bytes[at + 1] = (byte)('0' + (value % 10));
            return at + 2;
        }

        if (value >= 1000)
        {
            at = Digits(bytes, at, value / 1000);
            value %= 1000;
        }

        bytes[at] = (byte)('0' + (value / 100));
        bytes[at + 1] = (byte)('0' + (value / 10 % 10));
        bytes[at + 2] = (byte)('0' + (value % 10));
        return at + 3;
    }

    /// <summary>Writes mantissa × 10^exponent, with an exponent only where plain digits would be long.</summary>
    private static int Scaled(byte[] bytes, int at, long mantissa, int exponent)
    {
        for (; mantissa != 0 && mantissa % 10 == 0; exponent++)
        {
            mantissa /= 10;
        }

        int point = DigitCount(mantissa) + exponent;
        bool scientific = point > 16 || point < -6;
        int before = scientific ? 1 : point;
        int start = at;
        for (; before < 1; before++)
        {
            bytes[at++] = (byte)'0';
        }

        at = Whole(bytes, at, mantissa);
        while (at < start + before)
        {
            bytes[at++] = (byte)'0';
        }

        if (at > start + before)
        {
            for (int index = at++; index > start + before; index--)
            {
                bytes[index] = bytes[index - 1];
            }

            bytes[start + before] = (byte)'.';
        }

        if (!scientific)
        {
            return at;
        }

        bytes[at] = (byte)'e';
        return Whole(bytes, at + 1, point - 1);
    }

    private static int Sign(byte[] bytes, int at, ref double value)
    {
        if (value < 0)
        {
            bytes[at++] = (byte)'-';
            value = -value;
        }

        return at;
    }

    private static int DigitCount(long value)
    {
        int count = 1;
        while ((value /= 10) != 0)
        {
            count++;
        }

        return count;
    }
}
