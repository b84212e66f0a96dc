using Basepoint.Control.Reporting;

namespace Basepoint.Devices;

/// <summary>
/// The plant's inputs and outputs, whatever carries them. It fills the cycle's inbox and delivers its setpoints. Commands, state and
/// leadership do not pass through it. No member may block, or allocate in a steady cycle.
/// </summary>
internal interface IPlantIo
{
    /// <summary>True if the plant cannot be heard or told anything while the broker is away.</summary>
    bool NeedsBroker { get; }

    /// <summary>Brings the inbox up to date, just before the plant image is taken. The inbox's lock is held.</summary>
    void Collect(long nowMs);

    /// <summary>Delivers each setpoint that the outcome says is sent, now or never.</summary>
    void Send(Outcome outcome, long cycle, double validForS);

    /// <summary>Takes its readings out of the inbox, because they can no longer be trusted. The inbox's lock is held.</summary>
    void Forget(long nowMs);
}
