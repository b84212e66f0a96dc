using System;
using Basepoint.Formats;

namespace Basepoint.Runtime;

/// <summary>
/// A store's records, each a line with a checksum and then JSON. Every kind has two slots, so the good copy is never the one
/// being written. Names carry a mark of the plant, because plants may share a folder.
/// </summary>
internal sealed class Records(IStore store, string plant)
{
    public const int HeaderBytes = Checksum.Digits + 1;

    /// <summary>A writer with room left for the checksum.</summary>
    public static JsonWriter Begin(int capacity) => new(HeaderBytes + capacity) { Length = HeaderBytes };

    /// <summary>The name of a kind's slot 0 or 1.</summary>
    public string Name(string kind, int slot) => kind + "-" + Checksum.Text(Checksum.Of(plant)).Substring(8) + (slot == 0 ? ".a" : ".b");

    /// <summary>The whole record, or null if it is missing or damaged.</summary>
    public byte[]? Read(string name, out bool isDamaged)
    {
        byte[]? record = store.Read(name);
        isDamaged = record != null && (record.Length <= HeaderBytes || !StartsWith(record, Header(record, record.Length)));
        return isDamaged ? null : record;
    }

    public void Write(string name, JsonWriter record)
    {
        Array.Copy(Header(record.Bytes, record.Length), record.Bytes, HeaderBytes);
        try
        {
            store.Write(name, record.Length == record.Bytes.Length ? record.Bytes : record.ToArray());
        }
        catch (Exception)
        {
            // A write can fail with all its bytes in place. What is then refused must not come into force at the next start.
            store.Write(name, new byte[0]);
            throw;
        }
    }

    private static byte[] Header(byte[] record, int length) => Utf8.Encode(Checksum.Text(Checksum.Of(record, HeaderBytes, length)) + "\n");

    private static bool StartsWith(byte[] record, byte[] header)
    {
        int same = 0;
        while (same < header.Length && record[same] == header[same])
        {
            same++;
        }

        return same == header.Length;
    }
}
