using System.Text.Json;
using Basepoint.Formats;

namespace Basepoint.Plant.Scenarios;

/// <summary>One object of a scenario file. Whatever is wrong with it is reported with its place.</summary>
internal sealed class Fields
{
    private readonly Dictionary<string, JsonElement> values = [];
    private readonly string place;

    public Fields(JsonElement element, string place)
    {
        this.place = place;
        if (element.ValueKind != JsonValueKind.Object)
        {
            throw Error("expected an object in { }");
        }

        foreach (JsonProperty field in element.EnumerateObject())
        {
            if (!values.TryAdd(field.Name, field.Value))
            {
                throw Error($"{Spelling.Quote(field.Name)} is given twice");
            }
        }
    }

    public IEnumerable<string> Keys => values.Keys;

    /// <summary>Null for a key that is absent or null.</summary>
    public JsonElement? this[string key] => values.TryGetValue(key, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? value : null;

    public InvalidDataException Error(string cause) => new($"{place}: {cause}");

    public InvalidDataException Missing(string key) => Error($"\"{key}\" is missing");

    public void AllowOnly(params string[] keys)
    {
        if (values.Keys.Except(keys).FirstOrDefault() is { } unknown)
        {
            throw Unknown("key", unknown, keys);
        }
    }

    public InvalidDataException Unknown(string what, string word, string[] known)
    {
        const int MostListed = 12;
        string hint = Spelling.Hint(word, known);
        return Error($"unknown {what} {Spelling.Quote(word)}{(hint.Length > 0 || known.Length > MostListed ? hint : "; expected one of " + string.Join(", ", known))}");
    }

    public string? Text(string key) => this[key] switch
    {
        null => null,
        { ValueKind: JsonValueKind.String } value => value.GetString(),
        _ => throw Error($"\"{key}\" must be text in quotes"),
    };

    public double? Number(string key, double least, double most) => this[key] is { } value ? Number(value, key, least, most) : null;

    public double Number(JsonElement value, string key, double least, double most) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out double number) && number >= least && number <= most
            ? number
            : throw Error($"\"{key}\" must be a number from {NumberText.Rounded(least)} to {NumberText.Rounded(most)}, without quotes");

    public JsonElement[] List(string key) => this[key] switch
    {
        null => [],
        { ValueKind: JsonValueKind.Array } value => [.. value.EnumerateArray()],
        _ => throw Error($"\"{key}\" must be a list in [ ]"),
    };
}
