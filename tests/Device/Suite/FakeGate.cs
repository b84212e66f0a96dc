using System;
using Basepoint.Firmware;
using Basepoint.Formats;

namespace Basepoint.DeviceTests;

/// <summary>A gate with the broker's bytes before it, and behind it a client that reads as M2Mqtt does.</summary>
internal sealed class FakeGate(int limitBytes) : PacketGate(limitBytes)
{
    private readonly JsonWriter wire = new(64);
    private int readAt;

    public int Pauses { get; private set; }

    /// <summary>A PUBLISH packet at QoS 0.</summary>
    public static byte[] Packet(string topic, byte[] payload)
    {
        var packet = new JsonWriter(payload.Length + topic.Length + 8);
        packet.Byte((char)0x30);
        for (int length = 2 + topic.Length + payload.Length; length > 0; length /= 128)
        {
            packet.Byte((char)((length % 128) + (length < 128 ? 0 : 128)));
        }

        packet.Byte((char)0);
        packet.Byte((char)topic.Length);
        packet.Raw(topic);
        packet.Raw(payload);
        return packet.ToArray();
    }

    /// <summary>The text, followed by so many letters that no two places near each other are alike.</summary>
    public static byte[] Padded(string text, int padding)
    {
        var payload = new JsonWriter(text.Length + padding);
        payload.Raw(text);
        for (int at = 0; at < padding; at++)
        {
            payload.Byte((char)('a' + (at % 23)));
        }

        return payload.ToArray();
    }

    public void Arrive(byte[] packet) => wire.Raw(packet);

    public void Arrive(string topic, string text, int padding) => Arrive(Packet(topic, Padded(text, padding)));

    /// <summary>What follows a packet's length; null once the stream has ended.</summary>
    public byte[]? ReadBody()
    {
        byte[] one = new byte[1];
        if (Receive(one) == 0)
        {
            return null;
        }

        int length = 0;
        for (int weight = 1; weight == 1 || one[0] > 127; weight *= 128)
        {
            Receive(one);
            length += (one[0] & 127) * weight;
        }

        byte[] body = new byte[length];
        return length == 0 || Receive(body) == length ? body : null;
    }

    public byte[] ReadPayload()
    {
        byte[] body = ReadBody()!;
        byte[] payload = new byte[body.Length - 2 - body[1]];
        Array.Copy(body, 2 + body[1], payload, 0, payload.Length);
        return payload;
    }

    protected override int Fill(byte[] buffer)
    {
        if (readAt + buffer.Length > wire.Length)
        {
            return 0;
        }

        Array.Copy(wire.Bytes, readAt, buffer, 0, buffer.Length);
        readAt += buffer.Length;
        return buffer.Length;
    }

    protected override void Pause() => Pauses++;
}
