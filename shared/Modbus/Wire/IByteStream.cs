using Basepoint.Runtime;

namespace Basepoint.Modbus.Wire;

/// <summary>A TCP connection or a serial port. No member waits or throws, and one thread calls them.</summary>
internal interface IByteStream
{
    LinkState State { get; }

    /// <summary>Why it has closed, if that is known.</summary>
    string? Failure { get; }

    /// <returns>How many bytes had arrived, at most count; negative once the stream has closed.</returns>
    int Read(byte[] buffer, int start, int count);

    /// <returns>False if the stream has closed, or cannot take the whole frame now.</returns>
    bool Write(byte[] frame, int start, int length);

    /// <summary>Gives up the stream, with whatever it has not yet sent.</summary>
    void Close();
}
