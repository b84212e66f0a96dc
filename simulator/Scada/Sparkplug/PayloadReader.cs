using System.Globalization;
using Google.Protobuf;
using static Google.Protobuf.WireFormat;

namespace Basepoint.Scada.Sparkplug;

/// <summary>Decodes the payload of an NCMD or DCMD.</summary>
internal static class PayloadReader
{
    /// <returns>Null if the bytes are not Protocol Buffers.</returns>
    public static List<Write>? Decode(byte[] payload)
    {
        try
        {
            var writes = new List<Write>();
            using var input = new CodedInputStream(payload);
            for (uint tag; (tag = input.ReadTag()) != 0;)
            {
                if (tag == MakeTag(Field.PayloadMetric, WireType.LengthDelimited))
                {
                    writes.Add(ReadMetric(input.ReadBytes()));
                }
                else
                {
                    input.SkipLastField();
                }
            }

            return writes;
        }
        catch (InvalidProtocolBufferException)
        {
            return null;
        }
    }

    private static Write ReadMetric(ByteString bytes)
    {
        var write = new Write(Name: null, Alias: null, Value: null, IsNull: false);
        DataType type = DataType.Unstated;
        using CodedInputStream input = bytes.CreateCodedInput();
        for (uint tag; (tag = input.ReadTag()) != 0;)
        {
            switch (GetTagFieldNumber(tag), GetTagWireType(tag))
            {
                case (Field.Name, WireType.LengthDelimited): write = write with { Name = input.ReadString() }; break;
                case (Field.Alias, WireType.Varint): write = write with { Alias = input.ReadUInt64() }; break;
                case (Field.Type, WireType.Varint): type = (DataType)input.ReadUInt32(); break;
                case (Field.IsNull, WireType.Varint): write = write with { IsNull = input.ReadBool() }; break;
                case (Field.IntValue, WireType.Varint): write = write with { Value = input.ReadUInt32() }; break;
                case (Field.LongValue, WireType.Varint): write = write with { Value = input.ReadUInt64() }; break;
                case (Field.FloatValue, WireType.Fixed32): write = write with { Value = AsTyped(input.ReadFloat()) }; break;
                case (Field.DoubleValue, WireType.Fixed64): write = write with { Value = input.ReadDouble() }; break;
                case (Field.BooleanValue, WireType.Varint): write = write with { Value = input.ReadBool() }; break;
                case (Field.StringValue, WireType.LengthDelimited): write = write with { Value = input.ReadString() }; break;
                default: input.SkipLastField(); break;
            }
        }

        return write with
        {
            Name = write.Name is "" ? null : write.Name,
            Value = write.IsNull ? null : write.Value switch
            {
                uint bits => Integer(bits, type == DataType.Unstated ? DataType.Int32 : type),
                ulong bits => Integer(bits, type),
                _ => write.Value,
            },
        };
    }

    /// <summary>Signed integers travel in unsigned fields, as two's complement.</summary>
    private static double Integer(ulong bits, DataType type) => type switch
    {
        DataType.Int8 => unchecked((sbyte)bits),
        DataType.Int16 => unchecked((short)bits),
        DataType.Int32 => unchecked((int)bits),
        DataType.UInt8 or DataType.UInt16 or DataType.UInt32 or DataType.UInt64 => bits,
        _ => unchecked((long)bits),
    };

    /// <summary>The Float 40.1 means 40.1, not 40.099998474121094.</summary>
    private static double AsTyped(float value) => double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
