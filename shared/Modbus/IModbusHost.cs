using Basepoint.Modbus.Wire;

namespace Basepoint.Modbus;

/// <summary>What a host supplies for Modbus.</summary>
internal interface IModbusHost
{
    /// <summary>True if its streams have each reply by the time that it is read, as in a simulation whose clock stands still meanwhile.</summary>
    bool AnswersAtOnce { get; }

    /// <summary>The bytes of a map, by its bundled name or its path from nf.config; null if there is none.</summary>
    byte[]? ReadMap(string name);

    /// <summary>Says that a map is not there, and what to do.</summary>
    string NoSuchMap(string name);

    /// <summary>Begins to connect. It does not wait, and reports a failure through the stream.</summary>
    IByteStream Open(Endpoint endpoint);
}
