namespace Basepoint.Modbus.Wire;

/// <summary>Registers or bits that follow each other in one table.</summary>
internal class Stretch(int table, int address, int count)
{
    // A table is known by the function that reads it.
    public const int Coil = 1;
    public const int Discrete = 2;
    public const int Holding = 3;
    public const int Input = 4;

    public readonly int Table = table;

    /// <summary>As sent, from 0.</summary>
    public readonly int Address = address;
    public readonly int Count = count;

    public bool HoldsBits => Table <= Discrete;

    public static string[] TableNames() => ["coil", "discrete", "holding", "input"];

    public override string ToString() => TableNames()[Table - 1] + " " + Address + (Count > 1 ? " to " + (Address + Count - 1) : "");
}

/// <summary>Builds one request at a time, in either framing (Modbus Application Protocol 1.1b3).</summary>
internal sealed class Request
{
    public const int MostRead = 125;
    public const int MostWritten = 16;
    public const int WriteCoil = 5;
    public const int WriteRegister = 6;
    public const int WriteCoils = 15;
    public const int WriteRegisters = 16;

    /// <summary>What comes before the unit id on TCP: the transaction, the protocol and the length.</summary>
    public const int TcpHeaderBytes = 6;

    /// <summary>Where the caller puts the registers of a write, before it is built. A coil is 0 or 1 in the first.</summary>
    public const int ValuesAt = 13;

    /// <summary>An RTU frame starts after the TCP header's place.</summary>
    public readonly byte[] Bytes = new byte[ValuesAt + (2 * MostWritten) + 2];

    /// <returns>The length of the frame.</returns>
    public int Build(bool isRtu, int transaction, int unitId, int function, Stretch stretch)
    {
        byte[] bytes = Bytes;
        int address = stretch.Address, count = stretch.Count, end = 12;
        bytes[6] = (byte)unitId;
        bytes[7] = (byte)function;
        bytes[8] = (byte)(address >> 8);
        bytes[9] = (byte)address;
        bytes[10] = 0;
        bytes[11] = (byte)count;
        if (function == WriteRegisters)
        {
            end = ValuesAt + (bytes[12] = (byte)(2 * count));
        }
        else if (function > Stretch.Input)
        {
            end = PlaceOneValue(function);
        }

        if (isRtu)
        {
            int crc = Crc(bytes, TcpHeaderBytes, end);
            bytes[end] = (byte)crc;
            bytes[end + 1] = (byte)(crc >> 8);
            return end + 2 - TcpHeaderBytes;
        }

        bytes[0] = (byte)(transaction >> 8);
        bytes[1] = (byte)transaction;
        bytes[5] = (byte)(end - TcpHeaderBytes);
        return end;
    }

    /// <summary>CRC-16/MODBUS, which is 0 over a frame with its own. A byte's eight shifts depend only on it and its parity, so no table is kept.</summary>
    public static int Crc(byte[] bytes, int start, int end)
    {
        int crc = 0xFFFF;
        for (int at = start; at < end; at++)
        {
            int low = (crc ^ bytes[at]) & 0xFF;
            crc = (crc >> 8) ^ (low << 6) ^ (low << 7) ^ (((0x6996 >> ((low ^ (low >> 4)) & 15)) & 1) * 0xC001);
        }

        return crc;
    }

    /// <returns>The end of the request.</returns>
    private int PlaceOneValue(int function)
    {
        byte high = Bytes[ValuesAt], low = Bytes[ValuesAt + 1];
        if (function == WriteCoils)
        {
            Bytes[12] = 1;
            Bytes[13] = low;
            return 14;
        }

        Bytes[10] = function == WriteCoil ? (byte)(0xFF * low) : high;
        Bytes[11] = function == WriteCoil ? (byte)0 : low;
        return 12;
    }
}
