using Basepoint.Modbus.Wire;
using Basepoint.Runtime;

namespace Basepoint.Modbus.Polling;

/// <summary>What all lines share while they are tended: the time, the leave to write, and one request buffer.</summary>
internal sealed class Round(IModbusHost streams, Host host)
{
    public readonly IModbusHost Streams = streams;
    public readonly Host Host = host;
    public readonly Request Request = new();
    public long NowMs;
    public long NextCycleMs;
    public int CycleMs;
    public double ValidForS;
    public bool MayWrite;
}
