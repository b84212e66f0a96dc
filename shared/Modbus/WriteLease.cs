using Basepoint.Runtime;

namespace Basepoint.Modbus;

/// <summary>
/// The leave to write. Another controller takes over no sooner than three cycles after the last state that it heard, and it has
/// heard each that came back to this one. So a state that has come back is good for two and a half cycles from when it was begun.
/// </summary>
internal sealed class WriteLease
{
    /// <summary>When each of the last cycles began, by its number.</summary>
    private readonly long[] begunMs = new long[4];
    private long beginningMs;
    private long firstCycle;
    private long lastCycle;
    private bool hasLapsed;

    /// <summary>True while the last cycle's setpoints have had no leave.</summary>
    public bool IsAwaited { get; private set; }

    /// <returns>True if the last cycle's setpoints were never written for want of leave.</returns>
    public bool BeginCycle(long nowMs, Host host)
    {
        if (IsAwaited && !hasLapsed)
        {
            host.Note("Modbus writes are held back: this controller's state does not come back in time, or another controller is in command too");
        }

        beginningMs = nowMs;
        return hasLapsed = IsAwaited;
    }

    public void Decided(long cycle, bool needsLeave)
    {
        firstCycle = firstCycle == 0 ? cycle : firstCycle;
        lastCycle = cycle;
        begunMs[(int)(cycle & 3)] = beginningMs;
        IsAwaited = needsLeave;
    }

    /// <param name="confirmedCycle">The last cycle in which no other controller can have been in command; 0 for none.</param>
    /// <param name="nowMs">The time.</param>
    /// <param name="cycleMs">The length of a cycle.</param>
    public bool Holds(long confirmedCycle, long nowMs, int cycleMs)
    {
        bool holds = firstCycle > 0 && confirmedCycle >= firstCycle && lastCycle - confirmedCycle < 3 && 2 * (nowMs - begunMs[(int)(confirmedCycle & 3)]) < 5L * cycleMs;
        IsAwaited &= !holds;
        return holds;
    }
}
