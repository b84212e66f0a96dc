namespace Basepoint.Control.Jobs;

/// <summary>What a job may spend in one turn. It is counted in device instructions and not in time, so a run can be replayed.</summary>
internal sealed class Allowance
{
    private const int AmpleInstructions = 1_000_000;
    private const int AmpleBoardSlices = 4;

    /// <param name="instructions">The host's slice; 0 for a board's.</param>
    /// <param name="unitCount">The size of the fleet.</param>
    public Allowance(int instructions, int unitCount)
    {
        // What the messages and the tracker leave of a board's cycle, less the one step by which a slice may overrun.
        int boardSlice = unitCount < 6 ? 8000 : (unitCount * 1700) - 5200;
        Instructions = instructions > 0 ? instructions : boardSlice;
        IsAmple = Instructions >= AmpleBoardSlices * boardSlice || Instructions >= AmpleInstructions;
    }

    public int Instructions { get; }

    /// <summary>True for a host that has time for every job in every cycle.</summary>
    public bool IsAmple { get; }
}
