using Basepoint.Control.Inputs;
using Basepoint.Control.Resources;
using Basepoint.Control.Tracking;
using Basepoint.Numerics;

namespace Basepoint.Horizon.Starts;

/// <summary>Brings a set down to its minimum no faster than the rest of the site can take over. Its own controller does the rest, and opens the breaker.</summary>
internal sealed class Unloader(PlantImage image, SiteDispatch site, Setpoints setpoints, LastSetpoints last)
{
    /// <summary>A set within this share of its maximum of its minimum is unloaded.</summary>
    private const double UnloadedShare = 0.03;

    private readonly double[] ceilingsMw = last.AllowCeilings();

    /// <summary>A swing unit leaves only if something else holds the frequency.</summary>
    public bool MayLeave(int unit)
    {
        bool hasSwing = image.State[unit] != UnitState.Swing || site.HasSwing;
        for (int other = 0; other < ceilingsMw.Length; other++)
        {
            hasSwing |= other != unit && image.State[other] == UnitState.Swing && ceilingsMw[other] == Real.Huge;
        }

        return hasSwing;
    }

    /// <summary>Whether those that stay could take over as fast as the set lets go of its minimum.</summary>
    public bool CanDropMinimum(int unit, bool[] staying) => PickUpMw(unit, staying) >= Real.Min(image.MinMw[unit], image.DownMw[unit]) - 1e-9;

    public bool IsUnloaded(int unit)
    {
        double outputMw = image.HasMeasured[unit] ? Real.Max(image.MeasuredMw[unit], image.FromMw[unit]) : image.FromMw[unit];
        return outputMw <= image.MinMw[unit] + (UnloadedShare * image.Fleet.MaxMw[unit]);
    }

    /// <summary>Sets the most that a unit may be told in the next cycle.</summary>
    public void Limit(int unit, bool leaves, bool[] staying) =>
        ceilingsMw[unit] = !leaves ? Real.Huge : Real.Min(ceilingsMw[unit], image.FromMw[unit] - PickUpMw(unit, staying));

    /// <summary>What the rest of the site could add within one cycle.</summary>
    private double PickUpMw(int unit, bool[] staying)
    {
        double totalMw = 0;
        for (int other = 0; other < staying.Length; other++)
        {
            totalMw += other != unit && staying[other] && image.IsDispatched[other] ? Real.Clamp(image.CapacityMw(other) - setpoints.Mw[other], 0, image.UpMw[other]) : 0;
        }

        foreach (LiveResource resource in site.Resources)
        {
            totalMw += Real.Max(0, resource.HighMw - resource.OutputMw);
        }

        return totalMw;
    }
}
