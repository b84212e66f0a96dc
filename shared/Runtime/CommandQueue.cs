using System;

namespace Basepoint.Runtime;

/// <summary>Commands that wait for the gap between two cycles, bounded in number and in bytes. The router's lock guards it.</summary>
/// <param name="maxBytes">The most that may wait.</param>
/// <param name="mayKeep">True for a link that never uses a payload's array again.</param>
internal sealed class CommandQueue(int maxBytes, bool mayKeep = false)
{
    public const int MaxWaiting = 256;

    /// <summary>Enough of a command that is too large to find its id, as a rule.</summary>
    private const int StubBytes = 256;

    /// <summary>About what an entry costs the device beside its payload.</summary>
    private const int EntryBytes = 72;

    private Entry? first;
    private Entry? last;
    private int count;
    private int bytes;

    /// <summary>A hint that needs no lock.</summary>
    public bool IsWaiting => first != null;

    /// <returns>False if there was no room, and the command is lost without an answer.</returns>
    public bool TryAdd(byte[] payload, int length, bool isCutShort = false)
    {
        string? excess = isCutShort ? "the command is too large for the memory that is free"
            : length > maxBytes ? "the command is larger than the limit of " + maxBytes.ToString() + " bytes" : null;
        int kept = excess != null && length > StubBytes ? StubBytes : length;
        if (count == MaxWaiting || (count > 0 && bytes + kept > maxBytes))
        {
            return false;
        }

        byte[] own = payload;
        if (!mayKeep || kept != payload.Length)
        {
            Array.Copy(payload, own = new byte[kept], kept);
        }

        var entry = new Entry(own, excess);
        if (last == null)
        {
            first = entry;
        }
        else
        {
            last.Next = entry;
        }

        last = entry;
        count++;
        bytes += kept + EntryBytes;
        return true;
    }

    /// <summary>The oldest command, or null.</summary>
    public Entry? Take()
    {
        Entry? entry = first;
        if (entry != null)
        {
            first = entry.Next;
            last = first == null ? null : last;
            count--;
            bytes -= entry.Payload.Length + EntryBytes;
        }

        return entry;
    }

    public sealed class Entry(byte[] payload, string? excess)
    {
        /// <summary>Only the start, if the command is too large.</summary>
        public readonly byte[] Payload = payload;

        /// <summary>Why it is too large, or null.</summary>
        public readonly string? Excess = excess;
        public Entry? Next;
    }
}
