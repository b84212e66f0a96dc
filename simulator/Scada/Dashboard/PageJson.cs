using System.Text.Json;
using System.Text.Json.Serialization;

namespace Basepoint.Scada.Dashboard;

/// <summary>How the dashboard reads and writes JSON.</summary>
internal static class PageJson
{
    public static JsonSerializerOptions Options { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false) },

        // One plant's overflow must not stop the overview of all.
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };
}
