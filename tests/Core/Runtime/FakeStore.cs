using Basepoint.Runtime;

namespace Basepoint.Tests.Runtime;

/// <summary>A store whose power can be cut at any byte.</summary>
internal sealed class FakeStore : IStore
{
    public Dictionary<string, byte[]> Records { get; private init; } = [];

    /// <summary>How many more bytes reach the medium. After that every write fails.</summary>
    public long BytesLeft { get; set; } = long.MaxValue;

    /// <summary>True if a cut write leaves the rest of the old record behind it, as writing in place does.</summary>
    public bool KeepsOldTail { get; set; }

    public long BytesWritten { get; private set; }

    public FakeStore Copy() => new() { Records = new(Records) };

    public byte[]? Read(string name) => Records.GetValueOrDefault(name)?.ToArray();

    public void Write(string name, byte[] content)
    {
        if (content.Length <= BytesLeft)
        {
            BytesLeft -= content.Length;
            BytesWritten += content.Length;
            Records[name] = [.. content];
            return;
        }

        if (BytesLeft >= 0)
        {
            int kept = (int)BytesLeft;
            Records[name] = [.. content[..kept], .. KeepsOldTail ? Records.GetValueOrDefault(name, []).Skip(kept) : []];
        }

        BytesLeft = -1;
        throw new IOException("The power is gone.");
    }
}
