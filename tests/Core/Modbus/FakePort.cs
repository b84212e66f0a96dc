using Basepoint.Modbus.Wire;
using Basepoint.Runtime;

namespace Basepoint.Tests.Modbus;

/// <summary>Bytes that reach the client after a delay.</summary>
internal sealed record Piece(int DelayMs, byte[] Bytes);

/// <summary>A TCP port or a serial bus with devices behind it, on a test's clock.</summary>
internal sealed class FakePort(IClock clock)
{
    private int openCount;

    public Dictionary<int, FakeDevice> Devices { get; } = [];

    /// <summary>When each connection was tried.</summary>
    public List<long> OpenedAtMs { get; } = [];

    public bool IsDown { get; set; }

    public bool TakesOneClient { get; set; }

    /// <summary>A request that comes sooner after connecting makes it hang up.</summary>
    public int WarmUpMs { get; set; }

    /// <summary>Turns a reply into what arrives.</summary>
    public Func<Piece, IEnumerable<Piece>> Mangle { get; set; } = reply => [reply];

    /// <summary>CRC-16/MODBUS as the standard states it, bit by bit.</summary>
    public static byte[] WithCrc(params byte[] frame)
    {
        int crc = 0xFFFF;
        foreach (byte next in frame)
        {
            crc ^= next;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc & 1) == 0 ? crc >> 1 : (crc >> 1) ^ 0xA001;
            }
        }

        return [.. frame, (byte)crc, (byte)(crc >> 8)];
    }

    public IByteStream Open(bool isRtu, int client)
    {
        OpenedAtMs.Add(clock.MonotonicMs);
        bool isTaken = !IsDown && !(TakesOneClient && openCount > 0);
        openCount += isTaken ? 1 : 0;
        return new Connection(this, clock, isRtu, client) { State = isTaken ? LinkState.Open : LinkState.Closed };
    }

    private sealed class Connection(FakePort port, IClock clock, bool isRtu, int client) : IByteStream
    {
        private readonly long openedMs = clock.MonotonicMs;
        private readonly List<(long AtMs, Queue<byte> Bytes)> coming = [];

        public LinkState State { get; set; }

        public string? Failure => "refused";

        public int Read(byte[] buffer, int start, int count)
        {
            int taken = 0;
            for (; taken < count && coming.Count > 0 && coming[0].AtMs <= clock.MonotonicMs; coming.RemoveAll(piece => piece.Bytes.Count == 0))
            {
                buffer[start + taken++] = coming[0].Bytes.Dequeue();
            }

            return State == LinkState.Open && !port.IsDown ? taken : -1;
        }

        public bool Write(byte[] buffer, int start, int length)
        {
            byte[] frame = buffer[start..];
            byte[] request = isRtu ? frame[..(length - 2)] : frame[6..length];
            Assert.Equal(isRtu ? WithCrc(request) : [frame[0], frame[1], 0, 0, 0, (byte)request.Length, .. request], frame[..length]);
            if (port.IsDown || clock.MonotonicMs - openedMs < port.WarmUpMs)
            {
                Close();
            }
            else if (port.Devices.TryGetValue(request[0], out FakeDevice? device) && !device.IsDead)
            {
                byte[] reply = [request[0], .. device.Answer(request[1..], clock.MonotonicMs, client)];
                foreach (Piece piece in port.Mangle(new Piece(device.DelayMs, isRtu ? WithCrc(reply) : [.. frame[..5], (byte)reply.Length, .. reply])).Where(piece => piece.Bytes.Length > 0))
                {
                    long atMs = clock.MonotonicMs + piece.DelayMs;
                    coming.Insert(coming.Count(earlier => earlier.AtMs <= atMs), (atMs, new Queue<byte>(piece.Bytes)));
                }
            }

            return State == LinkState.Open;
        }

        public void Close()
        {
            port.openCount -= State == LinkState.Open ? 1 : 0;
            State = LinkState.Closed;
        }
    }
}
