using Basepoint.Model;

namespace Basepoint.Control;

/// <summary>The control loop of one fleet. Each cycle its owner calls <see cref="Freeze"/> and <see cref="Decide"/>, then publishes the <see cref="Outcome"/>.</summary>
internal sealed class DispatchCycle(Fleet fleet, ControlSettings settings)
{
    public readonly Inbox Inbox = new(fleet);
    public readonly Outcome Outcome = new(fleet);

    /// <summary>The planner's allowance in each cycle, in device instructions; 0 for one that suits a board.</summary>
    public int SliceInstructions { get; set; }

    public ControlSettings Settings { get; private set; } = settings;

    /// <summary>Puts new settings, or the same object changed, in force from the next cycle.</summary>
    public void Apply(ControlSettings changed) => Settings = changed;

    /// <summary>Forgets every input and setpoint, so that the next setpoints start from fresh measurements.</summary>
    public void StartAgain() => Inbox.Clear();

    /// <summary>Takes this cycle's view of the <see cref="Inbox"/>, which may change again once this returns.</summary>
    public void Freeze(long nowMs) => Outcome.HasDemand = Inbox.DemandArrivedMs <= nowMs && Inbox.DemandArrivedMs != Inbox.Never;

    public void Decide() => Outcome.IsControl = Settings.IsControl;
}
