using Basepoint.Numerics;

namespace Basepoint.Formats;

/// <summary>Numbers in settings and messages, the same in every locale and on both hosts. These allocate.</summary>
internal static class NumberText
{
    /// <inheritdoc cref="NumberParser.TryParse"/>
    public static bool TryParse(string text, out double value) => NumberParser.TryParse(text, out value);

    /// <summary>Text that reads back as the same double.</summary>
    public static string Format(double value)
    {
        var writer = new JsonWriter(JsonWriter.NumberBytes);
        writer.Exact(value);
        return Utf8.Decode(writer.Bytes, 0, writer.Length);
    }

    /// <summary>Text with up to 6 decimals.</summary>
    public static string Rounded(double value)
    {
        var writer = new JsonWriter(JsonWriter.NumberBytes);
        writer.Number(value);
        return Utf8.Decode(writer.Bytes, 0, writer.Length);
    }
}
