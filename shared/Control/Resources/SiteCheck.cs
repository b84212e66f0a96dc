using Basepoint.Model;

namespace Basepoint.Control.Resources;

/// <summary>
/// The final check of the resources other than units. It tests what they are told against the case's own figures and the charge meters,
/// and shares no logic with their offers. Each test is written so that NaN fails it on either host.
/// </summary>
internal static class SiteCheck
{
    private const double RoundingMw = 2e-6;

    /// <summary>True if an output is within the resource's ratings, and a cycle of it takes no battery further past a limit of charge.</summary>
    public static bool IsSafe(LiveResource live, double outputMw, int cycleMs)
    {
        if (!(outputMw >= live.Resource.LowestMw - RoundingMw && outputMw <= live.Resource.HighestMw + RoundingMw))
        {
            return false;
        }

        // A battery whose own limits leave it no rest has the last word.
        if (live is not LiveBattery store || (store.IsDispatched && (outputMw > 0 ? store.LowMw > 0 : store.HighMw < 0)))
        {
            return true;
        }

        Battery battery = store.Battery;
        double roomShare = outputMw > 0 ? (store.SocShare - battery.MinSocShare) * battery.DischargeEfficiency : (battery.MaxSocShare - store.SocShare) / battery.ChargeEfficiency;
        double beyondMw = (outputMw > 0 ? outputMw : -outputMw) - RoundingMw;
        return beyondMw <= 0 || beyondMw * cycleMs / 3600000 <= roomShare * battery.CapacityMwh;
    }
}
