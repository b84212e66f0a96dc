using Basepoint.Numerics;

namespace Basepoint.Modbus.Maps;

/// <summary>A point that is read. With a count of several numbers, as for three phases, it is their sum.</summary>
internal sealed class ReadPoint(int quantity, int table, int address, int count, int type, double scale, bool isLowFirst)
    : Point(table, address, count, type, scale, isLowFirst)
{
    /// <summary>What <see cref="Decode"/> gives for no reading.</summary>
    public const double NoValue = Real.Huge;

    /// <summary>The <see cref="Maps.Quantity"/> that it tells.</summary>
    public readonly int Quantity = quantity;

    /// <summary>The one bit of the number that counts, or -1.</summary>
    public int Bit = -1;

    /// <summary>The register in the same table that holds a power of ten for the value, or -1.</summary>
    public int ScaleAddress = -1;

    /// <summary>The raw numbers that stand for no reading.</summary>
    public double[]? Missing;

    /// <summary>The raw numbers that stand for true.</summary>
    public double[]? TrueValues;

    /// <summary>Where a request for it starts. A scale factor may change at any moment, so it is read with its value.</summary>
    public int First => ScaleAddress >= 0 && ScaleAddress < Address ? ScaleAddress : Address;

    /// <summary>Just past the last register that it needs.</summary>
    public int End => ScaleAddress >= Address + Count ? ScaleAddress + 1 : Address + Count;

    /// <summary>Ten to the power of a scale factor; <see cref="NoValue"/> beyond SunSpec's range.</summary>
    public static double Factor(double exponent) =>
        exponent > 10 || exponent < -10 ? NoValue : exponent < 0 ? 1 / NumberParser.PowerOfTen((int)-exponent) : NumberParser.PowerOfTen((int)exponent);

    /// <param name="bytes">A reply.</param>
    /// <param name="valuesAt">Where its values start.</param>
    /// <param name="firstAddress">The address of the first of them.</param>
    public double Decode(byte[] bytes, int valuesAt, int firstAddress)
    {
        int offset = Address - firstAddress, at = valuesAt + (2 * offset);
        double raw;
        if (Bit >= 0 && Missing == null)
        {
            raw = Type < S32 ? (bytes[at + 1 - (Bit >> 3)] >> (Bit & 7)) & 1 : (BitsAt(bytes, at) >> Bit) & 1;
        }
        else if ((raw = Table > Discrete ? Sum(bytes, at) : (bytes[valuesAt + (offset >> 3)] >> (offset & 7)) & 1) == NoValue)
        {
            return NoValue;
        }

        if (ScaleAddress < 0)
        {
            return TrueValues == null ? raw * Scale : Holds(TrueValues, raw) ? 1 : 0;
        }

        at = valuesAt + (2 * (ScaleAddress - firstAddress));
        double factor = Factor(FromBits(S16, (bytes[at] << 8) | bytes[at + 1]));
        return factor == NoValue ? NoValue : raw * factor * Scale;
    }

    /// <summary>What a value would have been with its two words the other way round; <see cref="NoValue"/> if it has not two.</summary>
    public double Swapped(double value)
    {
        if (Type < S32 || Count != 2 || ScaleAddress >= 0)
        {
            return NoValue;
        }

        long bits = ToBits(value / Scale);
        double raw = FromBits(Type, (bits >> 16) | ((bits & 0xFFFF) << 16));
        return raw == NoValue ? NoValue : raw * Scale;
    }

    private double Sum(byte[] bytes, int at)
    {
        double sum = 0;
        for (int end = at + (2 * Count); at < end; at += Type >= S32 ? 4 : 2)
        {
            long bits = BitsAt(bytes, at);
            double number = FromBits(Type, bits);
            if (number == NoValue || (Missing != null && Holds(Missing, number)))
            {
                return NoValue;
            }

            sum += Bit < 0 ? number : (bits >> Bit) & 1;
        }

        return sum;
    }

    private static bool Holds(double[] numbers, double number)
    {
        int index = numbers.Length - 1;
        while (index >= 0 && numbers[index] != number)
        {
            index--;
        }

        return index >= 0;
    }
}

/// <summary>What a read point tells, as a place in a device's values. The commoner come first, so that most devices keep few.</summary>
internal static class Quantity
{
    public const int Kw = 0;
    public const int Running = 1;
    public const int Auto = 2;
    public const int Fault = 3;
    public const int RunHours = 4;
    public const int SocPercent = 5;
    public const int AvailableKw = 6;
    public const int MinKw = 7;
    public const int MaxKw = 8;
    public const int Swing = 9;
    public const int OtherKw = 10;

    /// <summary>The power of ten of a SunSpec setpoint. No map file names it.</summary>
    public const int SetpointExponent = 11;

    public static string[] Names() => ["kw", "running", "auto", "fault", "runHours", "socPercent", "availableKw", "minKw", "maxKw", "swing", "otherKw"];

    public static string Name(int quantity) => quantity == SetpointExponent ? "setpointSF" : Names()[quantity];

    public static bool IsFlag(int quantity) => quantity is Running or Auto or Fault or Swing;
}
