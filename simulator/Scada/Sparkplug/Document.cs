using System.Text.Json;

namespace Basepoint.Scada.Sparkplug;

/// <summary>A JSON object, read whole so that nothing in it can fail later. A field that is absent reads as null.</summary>
internal sealed class Document
{
    public static readonly Document Empty = new();

    private readonly Dictionary<string, object?> fields = [];

    /// <summary>A double, a bool, a string, another document or a list of these.</summary>
    public object? this[string field] => fields.GetValueOrDefault(field);

    /// <returns>Null unless the bytes are a JSON object.</returns>
    public static Document? Parse(ReadOnlySpan<byte> json)
    {
        try
        {
            return Convert(JsonElement.Parse(json)) as Document;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    public IEnumerable<Document> List(string field) => (this[field] as object?[] ?? []).OfType<Document>();

    private static object? Convert(JsonElement element)
    {
        switch (element.ValueKind)
        {
            case JsonValueKind.Object:
                var document = new Document();
                foreach (JsonProperty field in element.EnumerateObject())
                {
                    document.fields[field.Name] = Convert(field.Value);
                }

                return document;
            case JsonValueKind.Array: return element.EnumerateArray().Select(Convert).ToArray();
            case JsonValueKind.Number: return element.TryGetDouble(out double number) && double.IsFinite(number) ? number : null;
            case JsonValueKind.String: return element.GetString();
            case JsonValueKind.True or JsonValueKind.False: return element.GetBoolean();
            default: return null;
        }
    }
}
