using System.Text.Json;
using Basepoint.Protocol;
using Basepoint.Scada.Dashboard.History;

namespace Basepoint.Scada.Dashboard.Plants;

/// <summary>What the log may keep of a command and of its answer. A command can carry passwords, so only the values of live settings are copied.</summary>
internal static class CommandEntry
{
    private const int LongestText = 300;
    private const int MostKeys = 40;

    private static readonly string[] Forms = ["setup", "restart", "fleet", "set"];

    /// <returns>Null for anything but a JSON object. The controller's refusal is logged all the same.</returns>
    public static LogEntry? Read(ReadOnlySpan<byte> payload, long atMs) => Parse(payload, command =>
        new LogEntry(EntryKind.Command, Array.Find(Forms, form => Field(command, form) is not null) ?? "", Text(command, "unit"), atMs)
        {
            Outcome = Outcomes.Unanswered,
            By = Text(command, "by"),
            CommandId = Text(command, "id"),
            Detail = Field(command, "set") is { ValueKind: JsonValueKind.Object } set ? Settings(set, Text(command, "unit")) : null,
        });

    public static LogEntry? ReadAnswer(ReadOnlySpan<byte> payload, long atMs) => Parse(payload, ack =>
        new LogEntry(EntryKind.Command, "", Unit: null, atMs)
        {
            ClearedMs = atMs,
            Outcome = Field(ack, "ok")?.ValueKind == JsonValueKind.True ? Outcomes.Accepted : Outcomes.Refused,
            Reason = Text(ack, "reason"),
            By = Text(ack, "by"),
            CommandId = Text(ack, "id"),
        });

    /// <summary>The plant that a request to the dashboard names, however malformed the rest is.</summary>
    public static string? PlantOf(ReadOnlySpan<byte> request) => Parse(request, fields => Text(fields, "plant"));

    private static T? Parse<T>(ReadOnlySpan<byte> payload, Func<JsonElement, T?> read)
        where T : class
    {
        try
        {
            return JsonElement.Parse(payload) is { ValueKind: JsonValueKind.Object } fields ? read(fields) : null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    private static JsonElement? Field(JsonElement fields, string name) => fields.TryGetProperty(name, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? value : null;

    private static string? Text(JsonElement fields, string name) => Field(fields, name) is { ValueKind: JsonValueKind.String or JsonValueKind.Number } value ? Clip(value.ToString()) : null;

    private static string Clip(string text) => text.Length <= LongestText ? text : string.Concat(text.EnumerateRunes().Take(LongestText)) + "…";

    private static string Settings(JsonElement set, string? unit)
    {
        Dictionary<string, object> kept = [];
        foreach (JsonProperty setting in set.EnumerateObject().Take(MostKeys))
        {
            (string key, string? noValue) = (unit is null ? setting.Name : SettingKeys.UnitKey(unit, setting.Name), null);
            SettingKeys.ConvertKw(ref key, ref noValue);
            bool isPlain = setting.Value.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array) && setting.Value.GetRawText().Length <= LongestText;
            kept[Clip(setting.Name)] = isPlain && SettingKeys.IsLive(key) ? setting.Value : "(not kept)";
        }

        return JsonSerializer.Serialize(kept);
    }
}
