using System.Runtime.InteropServices;
using System.Text.Json;

namespace Basepoint.Scada.Dashboard.Plants;

/// <summary>What the page shows of a <c>settings</c> message.</summary>
internal sealed record PlantSettings(string? Solver = null, string? Objective = null, double? ReserveMw = null, double? LookAheadMinutes = null)
{
    /// <summary>The units that an override counts as off.</summary>
    internal string[] OrderedOff { get; private init; } = [];

    /// <returns>Null for anything that is not settings.</returns>
    public static PlantSettings? Read(ReadOnlySpan<byte> payload)
    {
        try
        {
            Dictionary<string, JsonElement>? keys = JsonSerializer.Deserialize<Dictionary<string, JsonElement>>(payload, PageJson.Options);
            return JsonSerializer.Deserialize<PlantSettings>(payload, PageJson.Options) is { } settings ? settings with { OrderedOff = [.. UnitsOrderedOff(keys!)] } : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static IEnumerable<string> UnitsOrderedOff(Dictionary<string, JsonElement> keys) =>
        from key in keys
        where JsonMarshal.GetRawUtf8Value(key.Value).SequenceEqual("\"off\""u8)
        let parts = key.Key.Split('.')
        where parts is ["unit", _, .., "mode"]
        select string.Join('.', parts[1..^1]);
}
