using System.Text.Json;
using Basepoint.Formats;

namespace Basepoint.Plant.Scenarios;

/// <summary>One object of a scenario or setting file. Whatever is wrong with it is reported with its place.</summary>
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

    /// <summary>The object that a whole file holds.</summary>
    public static Fields Parse(byte[] file, string name)
    {
        try
        {
            var options = new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
            using var document = JsonDocument.Parse(TextFile.ToUtf8(file), options);

            // Half of a surrogate pair is valid to the parser, and fails only when the text is used.
            _ = JsonSerializer.Serialize(document.RootElement);
            return new Fields(document.RootElement.Clone(), name);
        }
        catch (JsonException error) when (error.LineNumber is not null)
        {
            // After its first sentence the parser speaks to programmers.
            string cause = error.Message.Split(". ")[0];
            throw new InvalidDataException($"{name}: line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}: not valid JSON: {cause}");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InvalidDataException($"{name}: a \\u escape is not a whole character");
        }
    }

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
