namespace Basepoint.Firmware;

/// <summary>The two packets of an SNTP exchange (RFC 4330), to the second.</summary>
internal static class SntpPacket
{
    public const int Port = 123;
    public const int Bytes = 48;

    private const int OriginAt = 24;
    private const int TransmitAt = 40;
    private const long SecondsFrom1900To1970 = 2208988800;

    /// <summary>A version 4 client request. The server echoes the nonce, which ties its answer to this request.</summary>
    public static byte[] Request(int nonce)
    {
        byte[] packet = new byte[Bytes];
        packet[0] = (4 << 3) | 3;
        for (int index = 0; index < 4; index++)
        {
            packet[TransmitAt + index] = (byte)(nonce >> (24 - (8 * index)));
        }

        return packet;
    }

    /// <summary>Seconds since 1970, or 0 if this is not a synchronised server's answer to the request.</summary>
    public static long UnixSeconds(byte[] answer, int length, int nonce)
    {
        if (length < Bytes)
        {
            return 0;
        }

        bool isServer = (answer[0] & 7) == 4;
        bool isSynchronised = answer[0] >> 6 != 3 && answer[1] != 0 && answer[1] < 16;
        if (!isServer || !isSynchronised || Word(answer, OriginAt) != nonce)
        {
            return 0;
        }

        // The count wraps in 2036: a value without its top bit is after that.
        int word = Word(answer, TransmitAt);
        return word + (1L << 32) - SecondsFrom1900To1970;
    }

    private static int Word(byte[] packet, int at) => (packet[at] << 24) | (packet[at + 1] << 16) | (packet[at + 2] << 8) | packet[at + 3];
}
