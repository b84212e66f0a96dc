using System;

namespace Basepoint.Formats;

/// <summary>
/// JSON into a reusable buffer, which grows only when it is too small. The caller supplies the punctuation: on the device,
/// copying a prepared <c>,"mw":</c> is one native call, where tracking commas and quoting a key would be a hundred instructions.
/// A number that is not finite is written as null.
/// </summary>
internal sealed class JsonWriter(int capacity)
{
    /// <summary>The room that must be left for a number to be written without growing the buffer.</summary>
    public const int NumberBytes = 28;

    public byte[] Bytes = new byte[capacity];
    public int Length;

    /// <summary>The text as a JSON string, with its quotes, for <see cref="Raw(byte[])"/>.</summary>
    public static byte[] Quote(string text)
    {
        var writer = new JsonWriter(text.Length + 8);
        writer.Text(text);
        return writer.ToArray();
    }

    public void Clear() => Length = 0;

    public byte[] ToArray()
    {
        byte[] copy = new byte[Length];
        Array.Copy(Bytes, copy, Length);
        return copy;
    }

    public void Byte(char ascii)
    {
        if (Length == Bytes.Length)
        {
            Reserve(1);
        }

        Bytes[Length++] = (byte)ascii;
    }

    public void Raw(byte[] json)
    {
        int end = Length + json.Length;
        if (end > Bytes.Length)
        {
            Reserve(json.Length);
        }

        Array.Copy(json, 0, Bytes, Length, json.Length);
        Length = end;
    }

    public void Raw(byte[] json, int start, int length)
    {
        int at = Length;
        if (at + length > Bytes.Length)
        {
            Reserve(length);
        }

        Array.Copy(json, start, Bytes, at, length);
        Length = at + length;
    }

    /// <summary>Costs the device some 20 instructions a character, but no heap for prepared bytes.</summary>
    public void Raw(string ascii)
    {
        int length = ascii.Length;
        Reserve(length);
        byte[] bytes = Bytes;
        int at = Length;
        for (int index = 0; index < length; index++)
        {
            bytes[at + index] = (byte)ascii[index];
        }

        Length = at + length;
    }

    /// <summary>A quoted string, with quotes, backslashes and control characters escaped.</summary>
    public void Text(string text)
    {
        Byte('"');
        for (int index = 0, length = text.Length; index < length; index++)
        {
            int point = text[index];
            if (Utf8.IsSurrogate(point))
            {
                point = index + 1 < length ? Utf8.Combine(point, text[index + 1]) : -1;
                index += point < 0 ? 0 : 1;
            }

            Character(point < 0 ? 0xFFFD : point);
        }

        Byte('"');
    }

    /// <summary>The prefix, then the number with up to 6 decimals.</summary>
    public void Number(byte[] prefix, double value) => Number(prefix, 0, prefix.Length, value);

    /// <summary>That part of the prefix, then the number with up to 6 decimals.</summary>
    public void Number(byte[] prefix, int start, int length, double value)
    {
        int at = Length + length;
        if (at + NumberBytes > Bytes.Length)
        {
            Reserve(length + NumberBytes);
        }

        Array.Copy(prefix, start, Bytes, Length, length);
        Length = NumberPrinter.Rounded(Bytes, at, value);
    }

    /// <summary>Up to 6 decimals.</summary>
    public void Number(double value)
    {
        if (Length + NumberBytes > Bytes.Length)
        {
            Reserve(NumberBytes);
        }

        Length = NumberPrinter.Rounded(Bytes, Length, value);
    }

    public void Integer(byte[] prefix, long value)
    {
        Raw(prefix);
        Integer(value);
    }

    public void Integer(long value)
    {
        Reserve(NumberBytes);
        Length = NumberPrinter.Whole(Bytes, Length, value);
    }

    /// <summary>Four significant digits, for a ratio that 6 decimals would show as 0.</summary>
    public void Brief(double value)
    {
        Reserve(NumberBytes);
        Length = NumberPrinter.Significant(Bytes, Length, value, 4);
    }

    /// <summary>Text that reads back as the same double. More than 15 digits are slow, and allocate.</summary>
    public void Exact(double value)
    {
        Reserve(NumberBytes);
        Length = NumberPrinter.Exact(Bytes, Length, value);
    }

    private void Character(int point)
    {
        if (point < ' ' || (point >= 0x7F && point < 0xA0))
        {
            Raw("\\u00");
            Byte("0123456789abcdef"[point >> 4]);
            Byte("0123456789abcdef"[point & 15]);
            return;
        }

        if (point == '"' || point == '\\')
        {
            Byte('\\');
        }

        Reserve(4);
        Length = Utf8.Write(Bytes, Length, point);
    }

    private void Reserve(int count)
    {
        if (Length + count > Bytes.Length)
        {
            byte[] larger = new byte[Length + count + (Length / 2)];
            Array.Copy(Bytes, larger, Length);
            Bytes = larger;
        }
    }
}
