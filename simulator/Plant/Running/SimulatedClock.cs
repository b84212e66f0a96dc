using Basepoint.Runtime;

namespace Basepoint.Plant.Running;

/// <summary>A clock that moves only when it is set.</summary>
/// <param name="start">The time of day when it reads 0.</param>
internal sealed class SimulatedClock(DateTime start) : IClock
{
    private readonly long startMs = (long)(start - DateTime.UnixEpoch).TotalMilliseconds;

    public long MonotonicMs { get; set; }

    public long UnixTimeMs => startMs + MonotonicMs;
}
