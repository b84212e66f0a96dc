using System.Text.Json;
using Basepoint.Protocol;

namespace Basepoint.Scada.Dashboard.Plants;

/// <summary>What the page shows of a <c>settings</c> message.</summary>
internal sealed record PlantSettings(
    string? Solver = null, string? Objective = null, double? ReserveMw = null, double? LookAheadMinutes = null, double? FollowAfterS = null,
    string? StartStop = null, double? PaidPeakMw = null)
{
    /// <summary>By id, for the units that have a key of their own.</summary>
    public Dictionary<string, UnitSettings> Units { get; private init; } = [];

    /// <returns>Null for anything that is not settings.</returns>
    public static PlantSettings? Read(ReadOnlySpan<byte> payload)
    {
        try
        {
            Dictionary<string, JsonElement>? keys = JsonSerializer.Deserialize<Dictionary<string, JsonElement>>(payload, PageJson.Options);
            return JsonSerializer.Deserialize<PlantSettings>(payload, PageJson.Options) is { } settings ? settings with { Units = OfUnits(keys!) } : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static Dictionary<string, UnitSettings> OfUnits(Dictionary<string, JsonElement> keys) =>
        keys.GroupBy(key => SettingKeys.UnitId(key.Key)).Where(unit => unit.Key is not null).ToDictionary(
            unit => unit.Key!,
            unit => JsonSerializer.SerializeToElement(unit.ToDictionary(key => SettingKeys.Field(key.Key), key => key.Value)).Deserialize<UnitSettings>(PageJson.Options)!);
}

internal sealed record UnitSettings(string? Mode = null, double? Mw = null, double? MarginMw = null, double? CostFactor = null, bool? OutOfService = null);
