using System;
using Basepoint.Modbus.Wire;
using Basepoint.Numerics;

namespace Basepoint.Modbus.Maps;

/// <summary>A number in a device's registers, or one of its bits.</summary>
internal class Point(int table, int address, int count, int type, double scale, bool isLowFirst) : Stretch(table, address, count)
{
    public const int S16 = 0;
    public const int U16 = 1;
    public const int S32 = 2;
    public const int U32 = 3;
    public const int F32 = 4;

    public readonly int Type = type;

    /// <summary>What the raw number is multiplied by; never 0.</summary>
    public readonly double Scale = scale;
    public readonly bool IsLowFirst = isLowFirst;

    public static string[] TypeNames() => ["s16", "u16", "s32", "u32", "f32"];

    public static int Width(int type) => type >= S32 ? 2 : 1;

    public static double Highest(int type) => type == S16 ? 32767 : type == U16 ? 65535 : type == S32 ? 2147483647 : type == U32 ? 4294967295 : 3.4e38;

    public static double Lowest(int type) => type == U16 || type == U32 ? 0 : -Highest(type) - 1;

    /// <summary>The number that 16 or 32 bits stand for. A float that is no number reads as <see cref="Real.Huge"/>.</summary>
    public static double FromBits(int type, long bits)
    {
        if (type != F32)
        {
            return type == S16 && bits > 0x7FFF ? bits - 0x10000 : type == S32 && bits > 0x7FFFFFFF ? bits - 0x100000000 : bits;
        }

        long exponent = (bits >> 23) & 0xFF;
        return exponent == 0 ? 0 : exponent == 0xFF ? Real.Huge : BitConverter.Int64BitsToDouble(((bits >> 31) << 63) | ((exponent + 896) << 52) | ((bits & 0x7FFFFF) << 29));
    }

    /// <summary>The bits of a raw number that <see cref="Fits"/>, rounded to the nearest.</summary>
    public long ToBits(double raw)
    {
        if (Type != F32)
        {
            return (long)(raw < 0 ? raw - 0.5 : raw + 0.5) & (Type >= S32 ? 0xFFFFFFFFL : 0xFFFFL);
        }

        long single = ((BitConverter.DoubleToInt64Bits(Real.Abs(raw)) + (1L << 28)) >> 29) - (896L << 23);
        return single < 1 << 23 ? 0 : raw < 0 ? single | 0x80000000L : single;
    }

    public bool Fits(double raw) => raw < Highest(Type) + 0.5 && (raw >= 0 || raw > Lowest(Type) - 0.5);

    /// <summary>The one or two registers at this place in a reply.</summary>
    public long BitsAt(byte[] bytes, int at)
    {
        long first = (bytes[at] << 8) | bytes[at + 1];
        if (Type < S32)
        {
            return first;
        }

        long second = (bytes[at + 2] << 8) | bytes[at + 3];
        return IsLowFirst ? (second << 16) | first : (first << 16) | second;
    }

    /// <summary>Puts a number's bits into one or two registers of a request.</summary>
    public void Put(long bits, byte[] bytes, int at)
    {
        int low = (int)bits, lowAt = at;
        if (Type >= S32)
        {
            int highAt = IsLowFirst ? at + 2 : at;
            lowAt = IsLowFirst ? at : at + 2;
            bytes[highAt] = (byte)(low >> 24);
            bytes[highAt + 1] = (byte)(low >> 16);
        }

        bytes[lowAt] = (byte)(low >> 8);
        bytes[lowAt + 1] = (byte)low;
    }
}

/// <summary>A write whose values never change.</summary>
internal sealed class FixedWrite(int table, int address, byte[] registers) : Stretch(table, address, registers.Length / 2)
{
    /// <summary>As they are sent.</summary>
    public readonly byte[] Registers = registers;
}
