using System;

namespace Basepoint.Numerics;

/// <summary>Double-precision functions. On the ESP32 every System.Math function, even Abs, rounds through float.</summary>
internal static class Real
{
    /// <summary>Stands for "no limit". It is finite, so that sums and differences of limits stay numbers.</summary>
    public const double Huge = 1e30;

    public const double Pi = 3.141592653589793;

    // Pi and ln 2 in two parts each, so that reducing an argument loses no digits.
    private const double PiHead = 3.1415926534682512;
    private const double PiTail = 1.2154201013012384e-10;
    private const double Ln2Head = 0.6931471803691238;
    private const double Ln2Tail = 1.9082149292705877e-10;

    public static double Abs(double x) => x < 0 ? -x : x;

    public static double Min(double a, double b) => a < b ? a : b;

    public static double Max(double a, double b) => a > b ? a : b;

    public static double Clamp(double x, double low, double high) => x < low ? low : x > high ? high : x;

    public static double Floor(double x)
    {
        if (x > 4e15 || x < -4e15)
        {
            return x;
        }

        double whole = (long)x;
        return whole > x ? whole - 1 : whole;
    }

    /// <summary>The square root; 0 for a negative number, which here is always rounding noise.</summary>
    public static double Sqrt(double x)
    {
        if (x <= 0)
        {
            return 0;
        }

        if (x > 1e30 || x < 1e-30)
        {
            return x > double.MaxValue ? x : x > 1 ? Sqrt(x * 1e-30) * 1e15 : Sqrt(x * 1e30) * 1e-15;
        }

        // Seeding from a float gives both hosts the same digits.
        double root = (float)Math.Sqrt((float)x);
        root = 0.5 * (root + (x / root));
        return 0.5 * (root + (x / root));
    }

    public static double Sin(double x)
    {
        long turns = (long)((x * (1 / Pi)) + (x < 0 ? -0.5 : 0.5));
        double r = x - (turns * PiHead) - (turns * PiTail);
        double s = r * r;
        double tail = (1.0 / 6227020800) + (s * ((-1.0 / 1307674368000) + (s * ((1.0 / 355687428096000) - (s * (1.0 / 121645100408832000))))));
        double series = (-1.0 / 6) + (s * ((1.0 / 120) + (s * ((-1.0 / 5040) + (s * ((1.0 / 362880) + (s * ((-1.0 / 39916800) + (s * tail)))))))));
        double sine = r + (r * s * series);
        return (turns & 1) == 0 ? sine : -sine;
    }

    public static double Cos(double x) => Sin(x + (Pi / 2));

    /// <summary>e to the power x, which is held within ±700 so that the result is finite.</summary>
    public static double Exp(double x)
    {
        x = x > 700 ? 700 : x < -700 ? -700 : x;
        int twos = (int)((x * 1.4426950408889634) + (x < 0 ? -0.5 : 0.5));
        double r = x - (twos * Ln2Head) - (twos * Ln2Tail);
        double tail = (1.0 / 5040) + (r * ((1.0 / 40320) + (r * ((1.0 / 362880) + (r * ((1.0 / 3628800) + (r * ((1.0 / 39916800) + (r * (1.0 / 479001600))))))))));
        double result = 1 + (r * (1 + (r * (0.5 + (r * ((1.0 / 6) + (r * ((1.0 / 24) + (r * ((1.0 / 120) + (r * ((1.0 / 720) + (r * tail)))))))))))));
        double factor = twos < 0 ? 0.5 : 2;
        for (int bits = twos < 0 ? -twos : twos; bits != 0; bits >>= 1)
        {
            if ((bits & 1) != 0)
            {
                result *= factor;
            }

            factor *= factor;
        }

        return result;
    }
}
