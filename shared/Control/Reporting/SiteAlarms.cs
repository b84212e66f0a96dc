using Basepoint.Control.Inputs;
using Basepoint.Control.Resources;

namespace Basepoint.Control.Reporting;

/// <summary>The alarms that only a site has.</summary>
internal static class SiteAlarms
{
    /// <summary>Adds the units' to those that stand, and sets the other resources'.</summary>
    /// <returns>The plant's own.</returns>
    public static int Review(SiteDispatch site, int[] ofResource)
    {
        for (int unit = 0; unit < site.IsLockedOut.Length; unit++)
        {
            ofResource[unit] |= (site.IsLockedOut[unit] ? Alarm.LockedOut : 0) | (site.HasFailedStart[unit] ? Alarm.FailedStart : 0);
        }

        foreach (LiveResource resource in site.Resources)
        {
            bool isSilent = resource.State == UnitState.Stale || (resource.HasMeasured && !resource.IsMetered && resource.State == UnitState.Swing);
            ofResource[resource.Index] = isSilent ? Alarm.Stale : resource.State == UnitState.NotFollowing ? Alarm.NotFollowing : 0;
        }

        return (site.Grid != null && site.Grid.IsIslanded ? Alarm.Islanded : 0) | (site.LacksClock ? Alarm.NoClock : 0);
    }
}
