using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control.Jobs;

/// <summary>What a job may spend in one turn. It is counted in device instructions and not in time, so a run can be replayed.</summary>
internal sealed class Allowance
{
    private const int AmpleInstructions = 1_000_000;
    private const int AmpleBoardSlices = 4;

    private readonly int busyInstructions;
    private readonly int calmInstructions;

    /// <param name="instructions">The host's slice; 0 for a board's.</param>
    public Allowance(int instructions, Fleet fleet)
    {
        // What the messages and the tracker leave of a board's cycle, less the one step by which a slice may overrun.
        int count = fleet.UnitCount;
        int plainSlice = count < 6 ? 8000 : (count * 1700) - 5200;
        busyInstructions = calmInstructions = instructions > 0 ? instructions : plainSlice;
        if (instructions <= 0 && fleet.Fuels.HasRipple)
        {
            busyInstructions = (int)Real.Max(plainSlice, ValveSlice(fleet, takenInstructions: 16_000 + (7000 * count), mostInstructions: 62_000));
            calmInstructions = (int)Real.Max(busyInstructions, ValveSlice(fleet, takenInstructions: 36_000 + (3700 * count), mostInstructions: 80_000));
        }

        IsAmple = instructions >= AmpleBoardSlices * plainSlice || instructions >= AmpleInstructions;
    }

    /// <summary>Set in a cycle that has had little else to do: no new targets, and no unit to send across a zone.</summary>
    public bool IsCycleCalm { get; set; }

    public int Instructions => IsCycleCalm ? calmInstructions : busyInstructions;

    /// <summary>True for a host that has time for every job in every cycle.</summary>
    public bool IsAmple { get; }

    /// <summary>Valve points make the search long, so their cycle may take 12,000 instructions a unit. In a large fleet, a slice may cost what its losses cost the targets.</summary>
    private static double ValveSlice(Fleet fleet, int takenInstructions, int mostInstructions)
    {
        int count = fleet.UnitCount;
        double slice = Real.Min(Real.Max(60_000, 12_000 * count) - takenInstructions, mostInstructions);
        return fleet.Losses == null || count <= 20 ? slice : slice + Real.Min(75.0 * count * count, 2700.0 * count);
    }
}
