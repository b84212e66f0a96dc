using Basepoint.Budget.Metering;
using Basepoint.Firmware;
using Basepoint.Model;

namespace Basepoint.Budget;

/// <summary>What a fleet costs on the device, and what that means on an ESP32.</summary>
internal sealed record DeviceBudget(BudgetRequest Request, Fleet Fleet, PlannerBudget Planner, LoopBudget Loop, long LoadingPeakBytes, int AssemblyBytes, int TableBytes)
{
    // Inferred from published pin-toggle rates, not measured.
    public const int SlowInstructionsPerS = BoardPace.InstructionsPerS;
    public const int FastInstructionsPerS = 500_000;

    public const int HeapWithoutPsramBytes = 90 * 1024;

    /// <summary>The tables of the libraries and the application, and what the runtime and start-up keep. Measured on the interpreter.</summary>
    private const int RuntimeBytes = 22 * 1024;

    // What trimming leaves of the core's tables in the image for units alone, and in that for a site.
    private const double UnitsTableShare = 0.7;
    private const double SiteTableShare = 0.95;

    private const int CycleStepMs = 500;
    private const int DefaultCycleMs = 2000;

    private int UnitCount => Fleet.UnitCount;

    /// <summary>Null unless it was asked for.</summary>
    public ModbusBudget? Modbus { get; init; }

    /// <summary>The MQTT client's part of a cycle in which each meter reports: their messages and the echo in, the setpoints and the state out.</summary>
    public long ClientInstructions => ((UnitCount + 2L) * BoardPace.ClientInstructionsPerMessageIn) + ((UnitCount + 1L) * BoardPace.ClientInstructionsPerMessageOut);

    /// <summary>A cycle that leaves a third of a slow board's time to the garbage collector, commands and extra messages.</summary>
    public long EstimatedCycleMs =>
        (long)Math.Ceiling(1.5 * (Loop.WorstCycle.Instructions + ClientInstructions) * 1000 / (SlowInstructionsPerS - BoardPace.IdleInstructionsPerS) / CycleStepMs) * CycleStepMs;

    /// <summary>The period that <see cref="MaxMessagesPerS"/> is for.</summary>
    public int UsualCycleMs => (int)Math.Clamp(EstimatedCycleMs, DefaultCycleMs, int.MaxValue);

    public int MaxMessagesPerS => BoardPace.MaxMessagesPerS(UnitCount + 1, UsualCycleMs);

    /// <summary>The least managed heap with which the board passes its start-up check.</summary>
    public long BoardHeapBytes => RuntimeBytes + (long)(TableBytes * (Fleet.IsHybrid ? SiteTableShare : UnitsTableShare))
        + (Modbus?.BoardBytes(UnitCount) ?? 0) + Math.Max(Loop.HeapBytes + HeapNeeds.ToServe(Fleet), LoadingPeakBytes);

    public bool FitsWithoutPsram => BoardHeapBytes <= HeapWithoutPsramBytes;

    public static DeviceBudget Measure(BudgetRequest request) => new(
        request,
        Formats.CaseReader.Read(request.Case),
        PlannerMeter.Measure(request),
        LoopMeter.Measure(request),
        LoopMeter.LoadingPeakBytes(request),
        InstrumentedImage.Instance.FlashBytes,
        InstrumentedImage.Instance.TableBytes);
}
