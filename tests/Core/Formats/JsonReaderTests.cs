using System.Globalization;
using System.Text;
using System.Text.Json;
using Basepoint.Formats;

namespace Basepoint.Tests.Formats;

public class JsonReaderTests
{
    private static readonly string[] Scalars =
    [
        "0", "-0", "12", "-1.50", "1e3", "2.5E-2", "151.23456789012345", "1e999", "true", "false", "null",
        "\"\"", "\"mw\"", "\"é€🔥\"", @"""a\n\""\\\/\b\f\r\t""", @"""\u00e9\uD83D\uDD25""",
    ];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Next_DamagedDocuments_AgreesWithDotNet(bool lenient)
    {
        var random = new Random(lenient ? 1 : 2);
        var reader = new JsonReader { Lenient = lenient };
        int accepted = 0;
        for (int trial = 0; trial < 20_000; trial++)
        {
            byte[] json = Damage(Encoding.UTF8.GetBytes(Document(random, 0)), random);
            string? expected = DotNetTokens(json, lenient);
            string? actual = Tokens(reader, json);
            Assert.True(expected == actual, $"{Encoding.UTF8.GetString(json)}\n.NET: {expected}\ncore: {actual}");
            accepted += expected is null ? 0 : 1;
        }

        Assert.InRange(accepted, 4000, 16_000);
    }

    [Theory]
    [InlineData(16, true)]
    [InlineData(17, false)]
    public void Skip_Nesting_IsLimitedToSixteen(int depth, bool valid)
    {
        JsonReader reader = Open(new string('[', depth) + new string(']', depth));

        Assert.Equal(valid, reader.Skip(reader.Next()));
        Assert.Equal(valid ? JsonToken.End : JsonToken.Error, reader.Next());
        Assert.Equal(!valid, reader.Problem.Contains("limit of 16", StringComparison.Ordinal));
    }

    [Fact]
    public void Skip_NestedValue_StopsAtItsEnd()
    {
        JsonReader reader = Open("""[{"a":[1,{"b":"]"}],"c":{}},7]""");
        reader.Next();

        Assert.True(reader.Skip(reader.Next()));
        Assert.Equal((JsonToken.Number, 7), (reader.Next(), reader.Number));
    }

    [Fact]
    public void SkipValue_UnknownField_LeavesTheNextNumberToBeRead()
    {
        JsonReader reader = Open("""{"a":1e999,"mw":7}""");
        reader.Next();
        reader.Next();

        Assert.True(reader.SkipValue());
        Assert.Equal((JsonToken.Key, JsonToken.Number, 7), (reader.Next(), reader.Next(), reader.Number));
    }

    [Theory]
    [InlineData("mw", true)]
    [InlineData(@"\u006Dw", true)]
    [InlineData(@"\u006D", false)]
    [InlineData(@"\u006Dww", false)]
    [InlineData("mW", false)]
    [InlineData("", false)]
    public void Is_Key_ComparesWhatItStandsFor(string key, bool same)
    {
        JsonReader reader = Open($"{{\"{key}\" : 1}}");
        reader.Next();
        reader.Next();

        Assert.Equal((same, same), (reader.Is("mw"), reader.Is("mw"u8.ToArray())));
    }

    [Theory]
    [InlineData("""{"mw":151.23456789012345,"temp\u00e9rature":[1e-40,{"a":null}],"mode":"auto"}""")]
    [InlineData("""{"mw":1,5}""")]
    [InlineData("""{"mw":NaN}""")]
    public void Next_MessageAfterMessage_AllocatesNothing(string message)
    {
        byte[] json = Encoding.UTF8.GetBytes(message);
        byte[] key = "mw"u8.ToArray();
        var reader = new JsonReader();
        Assert.Equal(1, CountKeys());

        long before = GC.GetAllocatedBytesForCurrentThread();
        CountKeys();
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);

        int CountKeys()
        {
            int count = 0;
            reader.Reset(json, 0, json.Length);
            for (JsonToken token; (token = reader.Next()) > JsonToken.End;)
            {
                count += token == JsonToken.Key && reader.Is(key) ? 1 : 0;
            }

            return count;
        }
    }

    private static JsonReader Open(string text)
    {
        byte[] json = Encoding.UTF8.GetBytes(text);
        var reader = new JsonReader();
        reader.Reset(json, 0, json.Length);
        return reader;
    }

    private static string Document(Random random, int depth)
    {
        IEnumerable<int> members = Enumerable.Range(0, random.Next(4));
        string gap = random.Next(40) switch { 0 => "/* c */", 1 => "// c\n", < 8 => " \r\n\t", _ => "" };
        return gap + random.Next(depth < 3 ? 4 : 2) switch
        {
            2 => $"[{string.Join(',', members.Select(_ => Document(random, depth + 1)))}]",
            3 => $"{{{string.Join(", ", members.Select(index => $"\"k{index}\":{Document(random, depth + 1)}"))}}}",
            _ => Scalars[random.Next(Scalars.Length)],
        };
    }

    private static byte[] Damage(byte[] json, Random random)
    {
        List<byte> bytes = [.. json];
        ReadOnlySpan<byte> likely = "{}[],,,:\"\\0-+.e /*u"u8;
        for (int edits = random.Next(3); edits > 0; edits--)
        {
            int at = random.Next(bytes.Count + 1);
            bytes.RemoveRange(at, Math.Min(random.Next(2), bytes.Count - at));
            if (random.Next(3) > 0)
            {
                bytes.Insert(at, random.Next(5) == 0 ? (byte)random.Next(256) : likely[random.Next(likely.Length)]);
            }
        }

        return [.. bytes];
    }

    /// <summary>Reads from the middle of a buffer, so that a look past either end would show.</summary>
    private static string? Tokens(JsonReader reader, byte[] json)
    {
        var tokens = new StringBuilder();
        reader.Reset([.. "1,"u8, .. json, .. "1\"}"u8], 2, json.Length);
        for (JsonToken token; (token = reader.Next()) != JsonToken.End;)
        {
            if (token == JsonToken.Error)
            {
                Assert.NotEmpty(reader.Problem);
                return null;
            }

            Note(tokens, token, token is JsonToken.Key or JsonToken.Text ? reader.Text() : token == JsonToken.Number ? reader.Number : "");
        }

        return tokens.ToString();
    }

    private static string? DotNetTokens(byte[] json, bool lenient)
    {
        var tokens = new StringBuilder();
        var options = new JsonReaderOptions { MaxDepth = 16, AllowTrailingCommas = lenient, CommentHandling = lenient ? JsonCommentHandling.Skip : JsonCommentHandling.Disallow };
        try
        {
            for (var reader = new Utf8JsonReader(json, options); reader.Read();)
            {
                JsonToken token = Translate(reader.TokenType);
                if (token == JsonToken.Number && !double.IsFinite(reader.GetDouble()))
                {
                    return null;
                }

                Note(tokens, token, token is JsonToken.Key or JsonToken.Text ? reader.GetString()! : token == JsonToken.Number ? reader.GetDouble() + 0.0 : "");
            }
        }
        catch (Exception refusal) when (refusal is JsonException or InvalidOperationException)
        {
            return null;
        }

        return tokens.Length == 0 ? null : tokens.ToString();
    }

    private static void Note(StringBuilder tokens, JsonToken token, object value) => tokens.Append(CultureInfo.InvariantCulture, $"{token}({value}) ");

    private static JsonToken Translate(JsonTokenType type) => type switch
    {
        JsonTokenType.StartObject => JsonToken.ObjectStart,
        JsonTokenType.EndObject => JsonToken.ObjectEnd,
        JsonTokenType.StartArray => JsonToken.ArrayStart,
        JsonTokenType.EndArray => JsonToken.ArrayEnd,
        JsonTokenType.PropertyName => JsonToken.Key,
        JsonTokenType.String => JsonToken.Text,
        _ => Enum.Parse<JsonToken>(type.ToString()),
    };
}
