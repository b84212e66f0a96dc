using System;
using System.Collections;

namespace Basepoint.Firmware;

/// <summary>Writes bytes to the broker's socket, and waits until it has taken them.</summary>
internal delegate int ByteWriter(byte[] bytes);

/// <summary>
/// Takes long payloads round an MQTT client that would copy each into a packet, and close the connection if that did not fit.
/// The client is given a ticket to publish, which keeps the message's place in its queue, and is exchanged on the way out. It serves QoS 0, which is sent once.
/// </summary>
internal sealed class ParcelPost(ByteWriter write)
{
    public const int LeastBytes = 512;

    /// <summary>No UTF-8 text has this byte.</summary>
    private const byte Ticket = 0xFF;

    /// <summary>A packet's first byte for PUBLISH at QoS 0, without its retain bit.</summary>
    private const int PublishOnce = 0x30;

    private readonly ArrayList parcels = new();

    /// <returns>What to publish in the payload's place.</returns>
    public byte[] Consign(byte[] payload)
    {
        byte[] ticket = new byte[1];
        ticket[0] = Ticket;
        lock (parcels)
        {
            parcels.Add(payload);
        }

        return ticket;
    }

    /// <summary>Sends one of the client's packets. Several of its threads do.</summary>
    public int Send(byte[] packet)
    {
        lock (write)
        {
            if (packet[packet.Length - 1] != Ticket || (packet[0] & ~1) != PublishOnce)
            {
                return write(packet);
            }

            byte[] parcel;
            lock (parcels)
            {
                parcel = (byte[])parcels[0]!;
                parcels.RemoveAt(0);
            }

            write(Head(packet, parcel.Length));
            write(parcel);
            return packet.Length;
        }
    }

    /// <summary>The packet without its ticket, and with the length that the parcel gives it.</summary>
    private static byte[] Head(byte[] packet, int parcelBytes)
    {
        int topicAt = 2;
        while (packet[topicAt - 1] > 127)
        {
            topicAt++;
        }

        int topicBytes = packet.Length - 1 - topicAt, length = topicBytes + parcelBytes, digits = 1;
        while (length >> (7 * digits) > 0)
        {
            digits++;
        }

        byte[] head = new byte[1 + digits + topicBytes];
        head[0] = packet[0];
        for (int digit = 1; digit <= digits; digit++, length >>= 7)
        {
            head[digit] = (byte)(digit < digits ? length | 128 : length);
        }

        Array.Copy(packet, topicAt, head, 1 + digits, topicBytes);
        return head;
    }
}
