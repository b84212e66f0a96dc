using System.Text;
using System.Text.Json.Nodes;
using Basepoint.Formats;

namespace Basepoint.Tests.Formats;

public class CaseWriterTests
{
    public static TheoryData<string> Bundled => [.. Cases.Names];

    [Theory]
    [MemberData(nameof(Bundled))]
    public void Write_BundledCase_KeepsEveryFigureOfTheFile(string name)
    {
        JsonNode file = JsonNode.Parse(File.ReadAllText(Checkout.CasePath(name)))!;

        byte[] written = CaseWriter.Write(Cases.Load(name), indented: true);

        Assert.Equal(Figures(file), Figures(JsonNode.Parse(written)!));
        Assert.Equal(written, CaseWriter.Write(CaseReader.Read(CaseWriter.Write(CaseReader.Read(written), indented: false)), indented: true));
    }

    [Fact]
    public void Write_EveryKey_GivesTheSameText()
    {
        string text = """
            {"format":1,"name":"a \"b\"","source":"Łódź 🔥","currency":"€","emissionUnit":"kg/h","demandMw":0,"reserveMw":5,"intervalMinutes":15,
            "units":[{"id":"G 1","bus":7,"minMw":0,"maxMw":0.30000000000000004,"initialMw":0,"rampUpMwPerH":0,"rampDownMwPerH":2,"maxReserveMw":0,
            "mayStop":true,"startCost":3,"minRunMinutes":4,"minRestMinutes":5,"zonesMw":[[0.1,0.2]],"fuels":[{"name":"gas","fromMw":0,"toMw":1,
            "cost":{"c0":1,"c1":-2,"c2":3,"c3":4e-9,"valveAmplitude":5,"valveFrequency":6,"valveOriginMw":7},
            "emissions":{"NOx":{"c0":1,"c1":2,"c2":3,"expAmplitude":4,"expRate":5},"SOx":{}}}]}],
            "losses":{"b":[[0.000017]],"b0":[-0.0004],"b00":0.56},"profileMw":[1,2.5]}
            """.ReplaceLineEndings("");

        Assert.Equal(text, Encoding.UTF8.GetString(CaseWriter.Write(Cases.FromJson(text), indented: false)));
    }

    /// <summary>Every value by its path, as .NET reads it, less zeros and the signs of valve terms; of B, the symmetric part.</summary>
    private static SortedDictionary<string, object> Figures(JsonNode root)
    {
        var figures = new SortedDictionary<string, object>(StringComparer.Ordinal);
        Visit(root);
        return figures;

        void Visit(JsonNode? node)
        {
            if (node is JsonValue value)
            {
                string path = value.GetPath();
                object figure = value.TryGetValue(out double number) ? number : value.ToString();
                if (path.StartsWith("$.losses.b[", StringComparison.Ordinal))
                {
                    figure = (number + (double)root["losses"]!["b"]![value.GetElementIndex()]![value.Parent!.GetElementIndex()]!) / 2;
                }

                if (path.Contains(".valveAmplitude", StringComparison.Ordinal) || path.Contains(".valveFrequency", StringComparison.Ordinal))
                {
                    figure = Math.Abs(number);
                }

                if (figure is not 0.0)
                {
                    figures[path] = figure;
                }
            }

            foreach (JsonNode? child in node as JsonArray ?? (node as JsonObject)?.Select(member => member.Value) ?? [])
            {
                Visit(child);
            }
        }
    }
}
