using System.Text.Json;

namespace Basepoint.Scada.Dashboard.Plants;

/// <summary>A <c>plan</c> message: one row of outputs and of charges for each interval.</summary>
internal sealed record DayPlan(double[] Minutes, double[] Load, string[] Ids, double[][] OutputsMw, DateTimeOffset? Start = null, double[][]? SocShare = null, string? Forecast = null)
{
    /// <returns>Null for anything that is not a whole plan.</returns>
    public static DayPlan? Read(ReadOnlySpan<byte> payload)
    {
        try
        {
            DayPlan? plan = JsonSerializer.Deserialize<DayPlan>(payload, PageJson.Options);
            return plan?.IsWhole() == true ? plan : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private bool IsWhole() =>
        Minutes.All(length => length is > 0 and <= Trend.DayS) && Load.Length == Minutes.Length && OutputsMw.Length == Minutes.Length
        && OutputsMw.All(row => row?.Length == Ids.Length) && (SocShare ?? []).All(row => row is not null);
}
