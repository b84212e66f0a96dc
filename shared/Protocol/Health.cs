namespace Basepoint.Protocol;

/// <summary>What the state says about the controller itself.</summary>
internal sealed class Health(long bootId)
{
    public readonly long BootId = bootId;
    public long Cycle;

    /// <summary>0 while the clock is unset.</summary>
    public long UnixTimeMs;

    /// <summary>How long the cycle before this one took, with its messages.</summary>
    public long CycleTimeMs;

    /// <summary>Negative if the host reports none.</summary>
    public long FreeHeapBytes;
    public string? RestartReason;
}
