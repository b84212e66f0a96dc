using Google.Protobuf;

namespace Basepoint.Scada.Sparkplug;

/// <summary>Encodes the payloads that an edge node publishes.</summary>
internal static class PayloadWriter
{
    private const int BufferBytes = 128;

    /// <param name="unixTimeMs">Goes on the payload and on each metric.</param>
    /// <param name="seq">Null for NDEATH.</param>
    /// <param name="metrics">What to send.</param>
    /// <param name="isBirth">A birth names and describes each metric. Elsewhere an alias replaces the name.</param>
    public static byte[] Encode(long unixTimeMs, byte? seq, IEnumerable<(Metric Metric, Reading Reading)> metrics, bool isBirth) => Message(payload =>
    {
        payload.Whole(Field.PayloadTimestamp, (ulong)unixTimeMs);
        foreach ((Metric metric, Reading reading) in metrics)
        {
            payload.Nested(Field.PayloadMetric, output => WriteMetric(output, metric, reading, unixTimeMs, isBirth));
        }

        if (seq is { } number)
        {
            payload.Whole(Field.PayloadSeq, number);
        }
    });

    private static void WriteMetric(CodedOutputStream output, Metric metric, Reading reading, long unixTimeMs, bool isBirth)
    {
        if (isBirth || metric.Alias is null)
        {
            output.Text(Field.Name, metric.Name);
        }

        if (metric.Alias is { } alias)
        {
            output.Whole(Field.Alias, alias);
        }

        output.Whole(Field.Timestamp, (ulong)unixTimeMs);

        // The specification advises against a type in data, but the common JavaScript decoder reads no value without one.
        output.Whole(Field.Type, (uint)metric.Type);
        if (metric.Name is not (MetricTable.BdSeq or MetricTable.Rebirth))
        {
            output.Nested(Field.Properties, properties => WriteProperties(properties, metric, reading.Quality, isBirth));
        }

        WriteValue(output, metric.Type, reading.Value);
    }

    private static void WriteValue(CodedOutputStream output, DataType type, object? value)
    {
        switch (type, value)
        {
            case (DataType.Int32, double number):
                output.Whole(Field.IntValue, unchecked((uint)(int)number));
                break;
            case (DataType.Int64, double number):
                output.Whole(Field.LongValue, unchecked((ulong)(long)number));
                break;
            case (DataType.Double, double number):
                output.WriteTag(Field.DoubleValue, WireFormat.WireType.Fixed64);
                output.WriteDouble(number);
                break;
            case (DataType.Boolean, bool flag):
                output.Flag(Field.BooleanValue, flag);
                break;
            case (DataType.String, string text):
                output.Text(Field.StringValue, text);
                break;
            default:
                output.Flag(Field.IsNull, true);
                break;
        }
    }

    private static void WriteProperties(CodedOutputStream output, Metric metric, Quality quality, bool isBirth)
    {
        output.Property("Quality", DataType.Int32, value => value.Whole(Field.PropertyInt, (uint)quality));
        if (isBirth)
        {
            output.Property("readOnly", DataType.Boolean, value => value.Flag(Field.PropertyBoolean, !metric.IsWritable));
        }

        if (isBirth && metric.EngineeringUnit is { } unit)
        {
            output.Property("engUnit", DataType.String, value => value.Text(Field.PropertyString, unit));
        }
    }

    private static void Property(this CodedOutputStream output, string key, DataType type, Action<CodedOutputStream> writeValue)
    {
        output.Text(Field.PropertyKey, key);
        output.Nested(Field.PropertyValue, value =>
        {
            value.Whole(Field.PropertyType, (uint)type);
            writeValue(value);
        });
    }

    private static void Whole(this CodedOutputStream output, int field, ulong value)
    {
        output.WriteTag(field, WireFormat.WireType.Varint);
        output.WriteUInt64(value);
    }

    private static void Flag(this CodedOutputStream output, int field, bool value) => output.Whole(field, value ? 1u : 0u);

    private static void Text(this CodedOutputStream output, int field, string value)
    {
        output.WriteTag(field, WireFormat.WireType.LengthDelimited);
        output.WriteString(value);
    }

    private static void Nested(this CodedOutputStream output, int field, Action<CodedOutputStream> write)
    {
        output.WriteTag(field, WireFormat.WireType.LengthDelimited);
        output.WriteBytes(UnsafeByteOperations.UnsafeWrap(Message(write)));
    }

    private static byte[] Message(Action<CodedOutputStream> write)
    {
        using var bytes = new MemoryStream();
        using var output = new CodedOutputStream(bytes, BufferBytes);
        write(output);
        output.Flush();
        return bytes.ToArray();
    }
}
