using System.Text.Json;

namespace Basepoint.Scada.Dashboard.Plants;

/// <summary>What the page shows of a <c>settings</c> message.</summary>
internal sealed record PlantSettings(string? Solver = null, string? Objective = null, double? ReserveMw = null, double? LookAheadMinutes = null)
{
    /// <returns>Null for anything that is not settings.</returns>
    public static PlantSettings? Read(ReadOnlySpan<byte> payload)
    {
        try
        {
            return JsonSerializer.Deserialize<PlantSettings>(payload, PageJson.Options);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
