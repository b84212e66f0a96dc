namespace Basepoint.Runtime;

/// <summary>
/// A few named records that outlast a restart, such as files in a folder. Names are short, of lower-case letters, digits, dots and hyphens.
/// Writing need not be atomic: the controller checks what it reads, and never overwrites its only good copy. Members may throw.
/// </summary>
public interface IStore
{
    /// <summary>The record's bytes, or null if there is no such record.</summary>
    byte[]? Read(string name);

    /// <summary>Replaces a record, and returns only when the bytes would survive a power cut. It throws if they could not be written.</summary>
    /// <remarks>A write that is cut short may leave anything under this name, but must not harm the other records. Writes come between cycles: after a command, and at a site once an hour.</remarks>
    void Write(string name, byte[] content);
}
