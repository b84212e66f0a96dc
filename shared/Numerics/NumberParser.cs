using System;

namespace Basepoint.Numerics;

/// <summary>Decimal text to the nearest double, so that both hosts read a zone's edge as the same number.</summary>
internal sealed class NumberParser
{
    /// <summary>The last number read. It is finite, and never -0.</summary>
    public double Value;

    /// <summary>True to check the form alone, and leave <see cref="Value"/> as it is.</summary>
    public bool Skipping;

    /// <summary>A double holds the powers of ten up to this one exactly, and whole numbers up to 2^53.</summary>
    private const int ExactTens = 22;
    private const long ExactWhole = 1L << 53;
    private const long EighteenDigits = 100000000000000000;
    private const double Unsettled = -1;

    /// <summary>Made when first needed, which for a meter's readings is never.</summary>
    private ExactDecimal? exact;

    public static double PowerOfTen(int exponent)
    {
        double power = 1;
        for (; exponent >= 4; exponent -= 4)
        {
            power *= 1e4;
        }

        return exponent == 0 ? power : power * (exponent == 1 ? 10 : exponent == 2 ? 100 : 1000);
    }

    /// <summary>Reads a finite number as people type it: "+5", ".5", "5." and "5e-1" too, but no comma or unit. It allocates.</summary>
    public static bool TryParse(string text, out double value)
    {
        value = 0;
        char[] typed = text.Trim().ToCharArray();
        int start = typed.Length > 0 && (typed[0] == '-' || typed[0] == '+') ? 1 : 0;

        // A 0 in front, and one after a bare point, leave the form that Read takes.
        byte[] plain = new byte[(2 * typed.Length) + 1];
        int length = 0;
        plain[length++] = (byte)'0';
        for (int at = start; at < typed.Length; at++)
        {
            plain[length++] = (byte)(typed[at] < 0x80 ? typed[at] : '?');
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

    /// <summary>Reads a number without a sign. A point must have digits on both sides.</summary>
    /// <returns>The position after it; -1 if there is none, or it is too large for a double.</returns>
    public int Read(byte[] text, int start, int end)
    {
        long mantissa = 0;
        int pointAt = -1;
        int dropped = 0;
        int at = start;
        for (; at < end; at++)
        {
            int digit = text[at] - '0';
            if (digit >= 0 && digit <= 9)
            {
                if (mantissa < EighteenDigits)
                {
                    mantissa = (mantissa * 10) + digit;
                }
                else
                {
                    dropped++;
                }
            }
            else if (digit == '.' - '0' && pointAt < 0)
            {
                pointAt = at;
            }
            else
            {
                break;
            }
        }

        if (at == start || pointAt == start || pointAt == at - 1)
        {
            return -1;
        }

        int digitsEnd = at;
        int written = 0;
        if (at < end && (text[at] | 0x20) == 'e' && (at = ReadExponent(text, at + 1, end, out written)) < 0)
        {
            return -1;
        }

        if (Skipping)
        {
            return at;
        }

        int exponent = written + dropped - (pointAt < 0 ? 0 : digitsEnd - pointAt - 1);
        double value = Convert(mantissa, exponent);
        if (value < 0 || (dropped > 0 && value != Convert(mantissa + 1, exponent)))
        {
            exact ??= new ExactDecimal();
            value = exact.Parse(text, start, digitsEnd, written);
            if (value > double.MaxValue)
            {
                return -1;
            }
        }

        Value = value;
        return at;
    }

    private static bool IsDigit(char[] text, int at) => at < text.Length && text[at] >= '0' && text[at] <= '9';

    private static int ReadExponent(byte[] text, int at, int end, out int exponent)
    {
        bool negative = at < end && text[at] == '-';
        at += negative || (at < end && text[at] == '+') ? 1 : 0;
        int first = at;
        for (exponent = 0; at < end && text[at] >= '0' && text[at] <= '9'; at++)
        {
            exponent = exponent < 100000000 ? (exponent * 10) + text[at] - '0' : exponent;
        }

        exponent = negative ? -exponent : exponent;
        return at == first ? -1 : at;
    }

    /// <summary>The double nearest to mantissa × 10^exponent, if 64-bit arithmetic can tell.</summary>
    private static double Convert(long mantissa, int exponent)
    {
        // One operation on two exact doubles rounds correctly (Clinger, 1990).
        if (mantissa <= ExactWhole && exponent >= -ExactTens && exponent <= ExactTens)
        {
            return exponent < 0 ? mantissa / PowerOfTen(-exponent) : mantissa * PowerOfTen(exponent);
        }

        return mantissa == 0 ? 0 : exponent < 0 && exponent >= -25 ? Quotient(mantissa, -exponent) : Unsettled;
    }

    /// <summary>The 17 digits that most programs print: estimates the quotient, then corrects it by its exact remainder.</summary>
    private static double Quotient(long mantissa, int tens)
    {
        long bits = BitConverter.DoubleToInt64Bits(mantissa / PowerOfTen(tens));
        long estimate = (bits & (ExactDecimal.MantissaBit - 1)) | ExactDecimal.MantissaBit;
        int shift = 1075 - (int)(bits >> 52) - tens;
        if (shift < 0 || estimate < ExactDecimal.MantissaBit + 8 || estimate > ExactWhole - 8)
        {
            return Unsettled;
        }

        long fives = 1;
        for (; tens > 0; tens--)
        {
            fives *= 5;
        }

        // Both terms overflow, but their difference is a few times the divisor at most, so its 64 bits are right.
        // The divisor is odd, so there is no tie.
        long remainder = (shift < 64 ? mantissa << shift : 0) - (estimate * fives);
        long half = fives >> 1;
        return BitConverter.Int64BitsToDouble(bits + ((remainder + (remainder < 0 ? -half : half)) / fives));
    }
}
