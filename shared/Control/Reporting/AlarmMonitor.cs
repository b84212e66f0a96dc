using Basepoint.Control.Inputs;
using Basepoint.Control.Tracking;

namespace Basepoint.Control.Reporting;

/// <summary>Decides which <see cref="Alarm"/>s stand after a cycle.</summary>
internal sealed class AlarmMonitor(PlantImage image, DemandEstimate demand, Setpoints setpoints)
{
    /// <summary>How long a bad message keeps its alarm up, so that a display that polls can see it.</summary>
    private const int BadInputMs = 30000;

    public readonly int[] OfUnit = new int[image.UnitCount];

    private int badInputs;
    private long badInputAtMs = Inbox.Never;

    public int OfPlant { get; private set; }

    /// <param name="hasDispatch">False if the cycle gave no setpoints.</param>
    /// <param name="isUnmet">True if they miss the balance or the reserve.</param>
    /// <param name="ofRuntime">What only the runtime can notice.</param>
    public void Review(bool hasDispatch, bool isUnmet, int ofRuntime)
    {
        badInputAtMs = image.BadInputs == badInputs ? badInputAtMs : image.NowMs;
        badInputs = image.BadInputs;
        OfPlant = ofRuntime
            | (demand.IsStale ? Alarm.StaleDemand : 0)
            | (isUnmet ? Alarm.Unmet : 0)
            | (image.NowMs - badInputAtMs < BadInputMs ? Alarm.BadInput : 0)
            | (hasDispatch && !setpoints.PassedCheck ? Alarm.CheckFailed : 0);
        for (int unit = 0; unit < OfUnit.Length; unit++)
        {
            OfUnit[unit] = image.IsDispatched[unit] ? 0 : AlarmsOf(unit);
        }
    }

    private int AlarmsOf(int unit) =>
        image.State[unit] == UnitState.Stale ? Alarm.Stale
        : image.State[unit] == UnitState.NotFollowing ? Alarm.NotFollowing
        : image.IsInferredOff[unit] ? Alarm.Off : 0;
}
