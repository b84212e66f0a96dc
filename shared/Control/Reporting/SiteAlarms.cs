using Basepoint.Control.Inputs;
using Basepoint.Control.Resources;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control.Reporting;

/// <summary>The alarms that only a site has. Its arrays are by place among the resources that are not units.</summary>
internal sealed class SiteAlarms(PlantImage image)
{
    /// <summary>An inverter or turbine may read this share of its size beyond a limit, or while it is off.</summary>
    private const double NoiseShare = 0.05;

    private readonly bool[] wasLoaded = new bool[image.Fleet.ResourceCount - image.UnitCount];
    private readonly bool[] hasTripped = new bool[image.Fleet.ResourceCount - image.UnitCount];
    private readonly int[] faultCycles = new int[image.Fleet.ResourceCount - image.UnitCount];

    /// <summary>Adds the units' to those that stand, and sets the other resources'.</summary>
    /// <returns>The plant's own.</returns>
    public int Review(SiteDispatch site, int[] ofResource)
    {
        for (int unit = 0; unit < site.IsLockedOut.Length; unit++)
        {
            ofResource[unit] |= (site.IsLockedOut[unit] ? Alarm.LockedOut : 0) | (site.HasFailedStart[unit] ? Alarm.FailedStart : 0);
        }

        foreach (LiveResource resource in site.Resources)
        {
            bool isSilent = resource.State == UnitState.Stale || (resource.HasMeasured && !resource.IsMetered && resource.State == UnitState.Swing);
            ofResource[resource.Index] = (isSilent ? Alarm.Stale : resource.State == UnitState.NotFollowing ? Alarm.NotFollowing : 0) | ReviewMeter(resource);
        }

        return (site.Grid != null && site.Grid.IsIslanded ? Alarm.Islanded : 0) | (site.LacksClock ? Alarm.NoClock : 0);
    }

    private int ReviewMeter(LiveResource live)
    {
        Resource resource = live.Resource;
        int at = live.Index - image.UnitCount;
        double highMw = resource.HighestMw, lowMw = resource.LowestMw, meterMw = live.MeasuredMw;
        double noiseMw = NoiseShare * (highMw > -lowMw ? highMw : -lowMw);
        bool isOff = live.State == UnitState.Off;
        bool isLoaded = live.IsMetered && Real.Abs(meterMw) > noiseMw;

        // A lost grid has an alarm of its own.
        hasTripped[at] = isOff && (hasTripped[at] || wasLoaded[at]) && image.Settings.UnitMode[live.Index] != UnitMode.Off && resource.Kind != ResourceKind.Grid;
        wasLoaded[at] = isLoaded && !isOff;
        bool isDeadSwing = live.IsMetered && live.State == UnitState.Swing && image.Settings.IsControl && Real.Abs(live.OutputMw) > 2 * noiseMw;
        int fault = !isLoaded ? (isDeadSwing ? Alarm.NoSwing : 0)
            : isOff ? Alarm.OffButProducing
            : meterMw > highMw + noiseMw ? Alarm.Overload
            : meterMw >= lowMw - noiseMw ? 0 : lowMw < 0 ? Alarm.Overload : Alarm.ReversePower;
        bool hasLasted = fault != 0 && (double)faultCycles[at] * image.Settings.CycleMs >= image.Settings.FollowAfterS * 1000;
        faultCycles[at] = fault == 0 ? 0 : hasLasted ? faultCycles[at] : faultCycles[at] + 1;
        return (hasTripped[at] ? Alarm.Tripped : 0) | (hasLasted ? fault : 0);
    }
}
