using Basepoint.Runtime;

namespace Basepoint.Plant.Running;

/// <summary>A store that lasts as long as the run.</summary>
internal sealed class MemoryStore : IStore
{
    private readonly Dictionary<string, byte[]> records = [];

    public byte[]? Read(string name) => records.GetValueOrDefault(name);

    public void Write(string name, byte[] content) => records[name] = content;
}
