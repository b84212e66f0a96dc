using Basepoint.Runtime;

namespace Basepoint.Firmware;

/// <summary>
/// One file in flash for each record. The file system, littlefs, commits a file as it is closed and never touches another,
/// which is all that the controller needs to outlast a power cut.
/// </summary>
internal sealed class FlashStore(IBoard board) : IStore
{
    private const string Prefix = "store-";

    public byte[]? Read(string name) => board.ReadFile(Prefix + name);

    public void Write(string name, byte[] content) => board.WriteFile(Prefix + name, content);
}
