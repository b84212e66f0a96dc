using System.Text.Json;

namespace Basepoint.Scada.Dashboard.Plants;

/// <summary>What became of a request: a controller's acknowledgement, or the dashboard's own word. <c>Ok</c> is null if no answer came.</summary>
internal sealed record Answer(bool? Ok, string? Reason = null, string? Id = null)
{
    public static Answer Done { get; } = new(Ok: true);

    public static Answer Refusal(string reason) => new(Ok: false, reason);

    /// <returns>Null for anything that cannot answer one of the dashboard's commands, whose ids are text.</returns>
    public static Answer? Read(ReadOnlySpan<byte> payload)
    {
        try
        {
            return JsonSerializer.Deserialize<Answer>(payload, PageJson.Options);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
