namespace Basepoint.Model;

/// <summary>What a case can hold that the control loop cannot honour. Leaving any of it out would run a plant on a false balance or reserve.</summary>
internal static class LiveLimits
{
    /// <summary>Why the loop cannot run this fleet; null if it can.</summary>
    public static string? Refusal(Fleet fleet)
    {
        string keys = (fleet.FirstRenewable > fleet.FirstBattery ? ", batteries" : "")
            + (fleet.GridIndex > fleet.FirstRenewable ? ", renewables" : "")
            + (fleet.Grid != null ? ", grid" : "")
            + (fleet.ReserveLoadShare > 0 ? ", reserveLoadShare" : "")
            + (fleet.CoverLargestUnit ? ", coverLargestUnit" : "");
        return keys.Length == 0 ? null : "the live controller cannot honour the case's " + keys.Substring(2) + "; only basepoint plan uses all of a hybrid case";
    }
}
