using Basepoint.Formats;
using Basepoint.Runtime;

namespace Basepoint.Firmware;

/// <summary>What the controller learns about the board, and the board's limits on it.</summary>
internal sealed partial class BoardHost(IBoard board, string restartReason) : Host
{
    public override long FreeHeapBytes => board.FreeHeapBytes;

    public override string RestartReason => restartReason;

    public override int Entropy => board.Entropy;

    /// <summary>A command is held by the library, copied for the controller, and stored.</summary>
    public override int MaxCommandBytes { get; } = (int)(board.FreeHeapBytes / 4);

    public override bool TakesRemoteSetup => true;

    public override bool JoinsWifi => true;

    /// <summary>Null until nf.config has been read.</summary>
    public NetworkKeeper? Network { get; set; }

    public override void WifiKeysChanged() => Network!.Leave();

    public override void Log(string line) => board.Log(line);

    public override string? RefuseCase(CaseCensus census)
    {
        long neededBytes = HeapNeeds.ToRun(census);
        long freeBytes = board.FreeHeapBytes;
        return neededBytes <= freeBytes ? null
            : "the fleet needs about " + HeapNeeds.Text(neededBytes) + " of heap beside the one in force, and " + HeapNeeds.Text(freeBytes) + " is free; deploy it as a file instead";
    }
}
