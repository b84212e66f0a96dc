using System.Text.Json;

namespace Basepoint.Cli.Output;

/// <summary>Members that several commands' JSON has.</summary>
internal static class JsonFields
{
    /// <summary>The number at full precision; null if it is unknown or not finite.</summary>
    public static void WriteNumberOrNull(this Utf8JsonWriter json, string name, double? value)
    {
        json.WritePropertyName(name);
        WriteValue(json, value);
    }

    public static void WriteNumbers(this Utf8JsonWriter json, string name, IEnumerable<double> values)
    {
        json.WriteStartArray(name);
        foreach (double value in values)
        {
            WriteValue(json, value);
        }

        json.WriteEndArray();
    }

    /// <summary>A list of numbers for each interval.</summary>
    public static void WriteRows(this Utf8JsonWriter json, string name, IEnumerable<double[]> rows)
    {
        json.WriteStartArray(name);
        foreach (double[] row in rows)
        {
            json.WriteStartArray();
            Array.ForEach(row, value => WriteValue(json, value));
            json.WriteEndArray();
        }

        json.WriteEndArray();
    }

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (string value in values)
        {
            json.WriteStringValue(value);
        }

        json.WriteEndArray();
    }

    /// <summary>An object with a number for each key, such as each pollutant.</summary>
    public static void WriteKeyed(this Utf8JsonWriter json, string name, IReadOnlyList<string> keys, Func<int, double> value)
    {
        json.WriteStartObject(name);
        for (int index = 0; index < keys.Count; index++)
        {
            json.WriteNumberOrNull(keys[index], value(index));
        }

        json.WriteEndObject();
    }

    private static void WriteValue(Utf8JsonWriter json, double? value)
    {
        if (value is { } number && double.IsFinite(number))
        {
            // Adding 0 turns -0 into 0.
            json.WriteNumberValue(number + 0.0);
        }
        else
        {
            json.WriteNullValue();
        }
    }
}
