using Basepoint.Modbus.Wire;
using Basepoint.Runtime;

namespace Basepoint.Modbus.Polling;

/// <summary>What all lines share while they are tended: the time, the leave to write, and one buffer each for requests and replies.</summary>
internal sealed class Round(IModbusHost streams, Host host)
{
    public readonly IModbusHost Streams = streams;
    public readonly Host Host = host;
    public readonly Request Request = new();

    /// <summary>Empty between two lines' turns.</summary>
    public FrameReader Frames = new();
    public long NowMs;
    public long NextCycleMs;
    public int CycleMs;
    public double ValidForS;
    public bool MayWrite;

    /// <summary>For a line that is left with part of a frame. The reader is that line's from now on.</summary>
    public FrameReader GiveUpFrames()
    {
        FrameReader given = Frames;
        Frames = new FrameReader();
        return given;
    }
}
