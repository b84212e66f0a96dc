using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control.Inputs;

/// <summary>The limits in each unit's last message, as given. They can only narrow the fleet's.</summary>
internal sealed class ReportedLimits(int count)
{
    /// <summary>True while a unit's last message held any. The figures mean nothing otherwise.</summary>
    public readonly bool[] AreGiven = new bool[count];

    // Each may be Inbox.NotGiven.
    public readonly double[] MinMw = new double[count];
    public readonly double[] MaxMw = new double[count];
    public readonly double[] RampUpMwPerH = new double[count];
    public readonly double[] RampDownMwPerH = new double[count];

    /// <summary>A derate below the fleet's minimum leaves the unit that minimum, since a live limit cannot widen its range.</summary>
    public double NarrowedMaxMw(Fleet fleet, int unit) => Real.Clamp(MaxMw[unit], fleet.MinMw[unit], fleet.MaxMw[unit]);

    public double NarrowedMinMw(Fleet fleet, int unit) =>
        MinMw[unit] == Inbox.NotGiven ? fleet.MinMw[unit] : Real.Clamp(MinMw[unit], fleet.MinMw[unit], NarrowedMaxMw(fleet, unit));
}
