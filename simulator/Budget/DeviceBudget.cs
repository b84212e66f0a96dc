using Basepoint.Budget.Metering;

namespace Basepoint.Budget;

/// <summary>What a fleet costs on the device, and what that means on an ESP32.</summary>
internal sealed record DeviceBudget(BudgetRequest Request, PlannerBudget Planner, LoopBudget Loop, long LoadingPeakBytes, int AssemblyBytes)
{
    // Inferred from published pin-toggle rates, not measured.
    public const int SlowInstructionsPerS = 100_000;
    public const int FastInstructionsPerS = 500_000;

    /// <summary>What to plan for on a board without PSRAM, of about 90 KB; the libraries take the rest.</summary>
    public const int BoardHeapBytes = 60 * 1024;

    private const int CycleStepMs = 500;

    /// <summary>Null unless it was asked for.</summary>
    public ModbusBudget? Modbus { get; init; }

    /// <summary>A cycle that leaves a third of a slow board's time to the network and the garbage collector.</summary>
    public long EstimatedCycleMs => (long)Math.Ceiling(1.5 * Loop.WorstCycle.Instructions * 1000 / SlowInstructionsPerS / CycleStepMs) * CycleStepMs;

    /// <summary>The MQTT library copies a message twice on its way out.</summary>
    public long NeededBytes => Math.Max(Loop.HeapBytes + (2L * Loop.LargestMessageBytes), LoadingPeakBytes);

    public bool FitsWithoutPsram => NeededBytes <= BoardHeapBytes;

    public static DeviceBudget Measure(BudgetRequest request) =>
        new(request, PlannerMeter.Measure(request), LoopMeter.Measure(request), LoopMeter.LoadingPeakBytes(request), InstrumentedImage.Instance.FlashBytes);
}
