using System;

namespace Basepoint.Modbus.Wire;

/// <summary>Cuts replies out of a stream's bytes, however they are split. A reply is its unit id, its function, and what follows.</summary>
internal sealed class FrameReader
{
    /// <summary>What a TCP stream holds when it has lost step, which only a new connection cures.</summary>
    public const int Garbage = -1;
    public const int ExceptionFlag = 0x80;

    /// <summary>From the unit id to the values of a read.</summary>
    public const int ValuesAt = 3;

    private const int LongestFrame = 260;

    /// <summary>It starts with the frame that was found. It grows only for a device that sends long ones.</summary>
    public byte[] Bytes = new byte[28];

    /// <summary>How many bytes are waiting.</summary>
    public int Length;

    /// <summary>Whether the bytes from the unit id on, without a CRC, are the reply or the exception that this request would get.</summary>
    public bool Answers(int at, int length, int unitId, int function, Stretch asked)
    {
        byte[] bytes = Bytes;
        if (bytes[at] != unitId || bytes[at + 1] != function)
        {
            return bytes[at] == unitId && bytes[at + 1] == (function | ExceptionFlag) && length == 3;
        }

        return function <= Stretch.Input
            ? length == ReplyLength(function, asked) && bytes[at + 2] == length - ValuesAt
            : length == 6 && ((bytes[at + 2] << 8) | bytes[at + 3]) == asked.Address;
    }

    /// <returns>How many bytes came; negative once the stream has closed.</returns>
    public int Fill(IByteStream stream)
    {
        int waiting = Length;
        if (waiting == Bytes.Length && waiting < LongestFrame)
        {
            byte[] larger = new byte[2 * waiting < LongestFrame ? 2 * waiting : LongestFrame];
            Array.Copy(Bytes, larger, waiting);
            Bytes = larger;
        }

        int count = stream.Read(Bytes, waiting, Bytes.Length - waiting);
        Length = count > 0 ? waiting + count : waiting;
        return count;
    }

    /// <returns>The length of the first frame; 0 while it is incomplete; or <see cref="Garbage"/>.</returns>
    public int FindTcp()
    {
        byte[] bytes = Bytes;
        int length = Request.TcpHeaderBytes + bytes[5];
        return Length < Request.TcpHeaderBytes ? 0 : (bytes[2] | bytes[3] | bytes[4]) != 0 || length < 9 || length > LongestFrame ? Garbage : length <= Length ? length : 0;
    }

    /// <summary>Passes over noise, an adapter's echo and other units' replies, up to the answer to this request.</summary>
    /// <returns>Its length; 0 while there is none.</returns>
    public int FindRtu(int unitId, int function, Stretch asked)
    {
        byte[] bytes = Bytes;
        int replyLength = ReplyLength(function, asked), keepFrom = Length;
        for (int at = 0; at < Length; at++)
        {
            if (bytes[at] != unitId)
            {
                continue;
            }

            int length = at + 1 < Length && bytes[at + 1] != function ? 3 : replyLength;
            if (at + length + 2 > Length)
            {
                // A reply's values could look like a short frame, so nothing is sought inside one that has begun well.
                keepFrom = at < keepFrom ? at : keepFrom;
                if (at + 5 >= Length || Answers(at, length, unitId, function, asked))
                {
                    break;
                }
            }
            else if (Answers(at, length, unitId, function, asked) && Request.Crc(bytes, at, at + length + 2) == 0)
            {
                Drop(at);
                return length + 2;
            }
        }

        Drop(keepFrom);
        return 0;
    }

    public void Clear() => Length = 0;

    /// <summary>Forgets the first bytes.</summary>
    public void Drop(int count)
    {
        Length -= count;
        for (int at = 0; at < Length && count > 0; at++)
        {
            Bytes[at] = Bytes[at + count];
        }
    }

    private static int ReplyLength(int function, Stretch asked) =>
        function > Stretch.Input ? 6 : ValuesAt + (function <= Stretch.Discrete ? (asked.Count + 7) / 8 : 2 * asked.Count);
}
