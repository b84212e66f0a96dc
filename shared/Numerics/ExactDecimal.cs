using System;

namespace Basepoint.Numerics;

/// <summary>
/// A positive number as decimal digits, scaled by powers of two without error. It settles the few conversions
/// between text and double that 64-bit arithmetic cannot.
/// </summary>
internal sealed class ExactDecimal
{
    public const long MantissaBit = 1L << 52;

    /// <summary>A number halfway between two doubles has up to 768 digits, so later ones only break ties.</summary>
    private const int Capacity = 780;

    /// <summary>The widest shift whose carries fit an int, and the most digits that it adds in front.</summary>
    private const int StepBits = 27;
    private const int StepDigits = 9;

    // The value is 0.digits × 10^point. The first digit is never 0.
    private readonly byte[] digits = new byte[Capacity + StepDigits];
    private int count;
    private int point;
    private bool droppedDigits;

    /// <summary>The double nearest to digits with an optional point, times 10^exponent; infinity if that is too large.</summary>
    public double Parse(byte[] text, int start, int end, int exponent)
    {
        count = 0;
        point = exponent;
        droppedDigits = false;
        bool inFraction = false;
        for (int at = start; at < end; at++)
        {
            if (text[at] == '.')
            {
                inFraction = true;
            }
            else if (count == 0 && text[at] == '0')
            {
                point -= inFraction ? 1 : 0;
            }
            else
            {
                Append(text[at] - '0');
                point += inFraction ? 0 : 1;
            }
        }

        return count == 0 || point < -330 ? 0 : BitConverter.Int64BitsToDouble(point > 310 ? 0x7FFL << 52 : NearestBits());
    }

    /// <summary>Rounds a positive double to that many digits, at most 18: the result × 10^exponent.</summary>
    public long Round(double value, int significantDigits, out int exponent)
    {
        long bits = BitConverter.DoubleToInt64Bits(value);
        int biased = (int)(bits >> 52);
        long mantissa = (bits & (MantissaBit - 1)) | (biased == 0 ? 0 : MantissaBit);
        count = 0;
        droppedDigits = false;
        for (long rest = mantissa; rest != 0; rest /= 10)
        {
            count++;
        }

        point = count;
        for (int at = count - 1; at >= 0; at--, mantissa /= 10)
        {
            digits[at] = (byte)(mantissa % 10);
        }

        Scale((biased == 0 ? 1 : biased) - 1075);
        exponent = point - significantDigits;
        return Leading(significantDigits);
    }

    private long NearestBits()
    {
        // Bring the value into [1/2, 1), then shift the mantissa's 53 bits in front of the point.
        int twos = 0;
        while (point != 0 || digits[0] < 5)
        {
            int shift = point == 0 ? 1 : point == 1 ? -1 : point > 0 ? -3 * (point - 1) : -3 * point;
            Scale(shift);
            twos -= shift;
        }

        int lostBits = twos < -1021 ? -1021 - twos : 0;
        Scale(53 - lostBits);

        // Adding the mantissa with its leading bit lets a round-up carry into the exponent.
        return twos > 1024 ? 0x7FFL << 52 : ((long)(twos + lostBits + 1021) << 52) + Leading(point);
    }

    /// <summary>The first digits as a whole number, rounded half to even.</summary>
    private long Leading(int length)
    {
        long whole = 0;
        for (int at = 0; at < length; at++)
        {
            whole = (whole * 10) + (at < count ? digits[at] : 0);
        }

        if (length < 0 || length >= count || digits[length] < 5)
        {
            return whole;
        }

        bool aboveHalf = droppedDigits || digits[length] > 5;
        for (int at = length + 1; at < count && !aboveHalf; at++)
        {
            aboveHalf = digits[at] != 0;
        }

        return whole + (aboveHalf ? 1 : whole & 1);
    }

    private void Scale(int twos)
    {
        for (; twos > 0; twos -= twos < StepBits ? twos : StepBits)
        {
            Multiply(twos < StepBits ? twos : StepBits);
        }

        for (; twos < 0; twos += StepBits)
        {
            Divide(-twos < StepBits ? -twos : StepBits);
        }
    }

    private void Multiply(int bits)
    {
        int carry = 0;
        int to = count + StepDigits;
        for (int from = count - 1; from >= 0 || carry != 0; from--)
        {
            carry += from >= 0 ? digits[from] << bits : 0;
            digits[--to] = (byte)(carry % 10);
            carry /= 10;
        }

        int end = count + StepDigits;
        point += StepDigits - to;
        while (digits[end - 1] == 0)
        {
            end--;
        }

        for (count = 0; to < end; to++)
        {
            Append(digits[to]);
        }
    }

    private void Divide(int bits)
    {
        int length = count;
        int rest = 0;
        count = 0;
        for (int from = 0; from < length || rest != 0; from++)
        {
            rest = (rest * 10) + (from < length ? digits[from] : 0);
            int digit = rest >> bits;
            rest -= digit << bits;
            if (digit == 0 && count == 0)
            {
                point--;
            }
            else
            {
                Append(digit);
            }
        }
    }

    private void Append(int digit)
    {
        if (count < Capacity)
        {
            digits[count++] = (byte)digit;
        }
        else
        {
            droppedDigits |= digit != 0;
        }
    }
}
