using System;
using System.Threading;
using Basepoint.Formats;

namespace Basepoint.Firmware;

/// <summary>
/// Stands between the socket and an MQTT client that takes heap for whatever arrives: it queues messages without limit, holds each twice, and
/// loses step with the stream if one does not fit. The gate leaves a backlog in the network, and cuts down a message that is too large or not needed whole.
/// </summary>
/// <param name="limitBytes">The longest packet that passes whole.</param>
internal abstract class PacketGate(int limitBytes)
{
    /// <summary>What is left of a packet that is too large: its topic, and enough of a command to find its id.</summary>
    public const int KeptBytes = 512;
    public const int MostUndelivered = 2;

    /// <summary>What ends such a packet. No UTF-8 text has this byte.</summary>
    private const byte Mark = 0xFF;
    private const int Publish = 3;

    /// <summary>Room for the cycle's number, which follows a state's boot id.</summary>
    private const int CycleBytes = 32;
    private const int PauseMs = 20;

    /// <summary>A message that is not delivered after this many pauses was dropped by the client.</summary>
    private const int MostPauses = 100;

    /// <summary>A try for room that fails compacts the heap.</summary>
    private const int PausesPerTry = 10;

    /// <summary>How the packets of this controller's own state begin; null until one is sent.</summary>
    private byte[]? ownOpening;

    // Each is written by one thread alone.
    private int passed;
    private int delivered;

    private bool awaitsLength;
    private bool isMessage;

    /// <summary>The digits of the length that the client has not had yet, or -1.</summary>
    private int untold = -1;

    /// <summary>The length of the body that is due, as it is on the wire; 0 between packets.</summary>
    private int bodyBytes;

    /// <summary>The part of that body which has been read already, or null.</summary>
    private byte[]? start;

    /// <summary>True to leave messages in the network for a moment.</summary>
    public bool IsHeld { get; set; }

    public static bool WasCut(byte[] payload) => payload.Length > KeptBytes / 4 && payload.Length < KeptBytes && payload[payload.Length - 1] == Mark;

    /// <summary>Has this controller's own states come back with no more than their boot id and cycle, which is all that it reads of them.</summary>
    public void NoteOwnState(string topic, byte[] state)
    {
        if (ownOpening == null)
        {
            byte[] name = Utf8.Encode(topic);
            var opening = new JsonWriter(name.Length + CycleBytes);
            opening.Byte((char)(name.Length >> 8));
            opening.Byte((char)name.Length);
            opening.Raw(name);
            for (int at = 0; at == 0 || state[at - 1] != ','; at++)
            {
                opening.Byte((char)state[at]);
            }

            ownOpening = opening.ToArray();
        }
    }

    /// <summary>The client has handed on a message.</summary>
    public void NoteDelivered() => delivered++;

    /// <summary>The client reads a packet's kind and its length byte by byte, and then its body at once.</summary>
    /// <returns>The buffer's length; 0 once the stream has closed.</returns>
    public int Receive(byte[] buffer)
    {
        if (awaitsLength)
        {
            BeginPacket(buffer);
        }

        if (untold >= 0)
        {
            buffer[0] = (byte)(untold > 127 ? untold | 128 : untold);
            untold = untold > 127 ? untold >> 7 : -1;
            return 1;
        }

        int count = start == null ? Fill(buffer) : FillLongBody(buffer, start);
        awaitsLength = bodyBytes == 0 && count > 0;
        isMessage = awaitsLength && buffer[0] >> 4 == Publish;
        bodyBytes = 0;
        return count;
    }

    /// <summary>Waits until the buffer is full.</summary>
    /// <returns>Its length; 0 once the stream has closed.</returns>
    protected abstract int Fill(byte[] buffer);

    protected virtual void Pause() => Thread.Sleep(PauseMs);

    private static bool HasRoomTwice(int bytes)
    {
        try
        {
            byte[][] both = [new byte[bytes], new byte[bytes]];
            return both.Length > 0;
        }
        catch (OutOfMemoryException)
        {
            return false;
        }
    }

    /// <summary>A length has seven bits to a byte, the lowest first (MQTT 3.1.1, 2.2.3).</summary>
    private void BeginPacket(byte[] digit)
    {
        int length = 0;
        for (int shift = 0; shift < 28 && (shift == 0 || digit[0] > 127) && Fill(digit) > 0; shift += 7)
        {
            length |= (digit[0] & 127) << shift;
        }

        awaitsLength = false;
        for (int pauses = 0; isMessage && (IsHeld || passed - delivered >= MostUndelivered); pauses++)
        {
            if (pauses == MostPauses)
            {
                passed = delivered;
                break;
            }

            Pause();
        }

        passed += isMessage ? 1 : 0;
        untold = bodyBytes = length;
        if (isMessage && length > KeptBytes)
        {
            untold = WantedBytes(length);
        }
    }

    private int WantedBytes(int length)
    {
        byte[]? own = ownOpening is { Length: < KeptBytes - CycleBytes } opening ? opening : null;
        byte[] first = start = new byte[own == null ? 1 : own.Length];
        Fill(first);
        int same = 0;
        while (own != null && same < own.Length && first[same] == own[same])
        {
            same++;
        }

        return same == first.Length ? same + CycleBytes : length <= limitBytes && AwaitRoom(length) ? length : KeptBytes;
    }

    /// <summary>A cycle's call stack may be in the way for a moment.</summary>
    private bool AwaitRoom(int length)
    {
        for (int pauses = 0; pauses < MostPauses; pauses++)
        {
            if (pauses % PausesPerTry == 0 && HasRoomTwice(length))
            {
                return true;
            }

            Pause();
        }

        return false;
    }

    /// <summary>Reads all of the body, and keeps as much as the client was told of.</summary>
    private int FillLongBody(byte[] buffer, byte[] first)
    {
        start = null;
        first.CopyTo(buffer, 0);
        byte[] piece = first;
        for (int at = first.Length; at < bodyBytes; at += piece.Length)
        {
            int size = bodyBytes - at < KeptBytes ? bodyBytes - at : KeptBytes;
            piece = piece.Length == size ? piece : new byte[size];
            if (Fill(piece) == 0)
            {
                return 0;
            }

            if (at < buffer.Length)
            {
                Array.Copy(piece, 0, buffer, at, size < buffer.Length - at ? size : buffer.Length - at);
            }
        }

        if (buffer.Length == KeptBytes)
        {
            buffer[KeptBytes - 1] = Mark;
        }

        return buffer.Length;
    }
}
