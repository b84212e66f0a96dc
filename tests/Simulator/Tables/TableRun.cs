using System.Text;
using System.Text.Json.Nodes;
using Basepoint.Tests.Cli;

namespace Basepoint.Tests.Tables;

/// <summary>Runs a command on a table in a scratch folder.</summary>
internal static class TableRun
{
    public const string Pair = "id,minMw,maxMw,c0,c1,c2\nA,20,200,100,10,0.01\nB,10,100,50,12,0.02\n";

    public static CliRun Import(string table, string options = "", string? losses = null) => Run("import", Encoding.UTF8.GetBytes(table), options, losses);

    public static CliRun Run(string command, byte[] table, string options = "", string? losses = null, string name = "units.csv")
    {
        using var folder = new ScratchFolder();
        string path = Path.Combine(folder.Root, name);
        File.WriteAllBytes(path, table);
        string[] more = losses is null ? [] : ["--losses", folder.Write("b.csv", losses)];
        return CliRun.InProcess([command, path, .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. more]);
    }

    /// <summary>The expected JSON may use single quotes.</summary>
    public static void ExpectJson(string expected, JsonNode? actual) =>
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(expected.Replace('\'', '"')), actual), $"It was {actual?.ToJsonString()}");

    public static void ExpectPair(CliRun run) => ExpectJson(Import(Pair).Json["units"]!.ToJsonString(), run.Json["units"]);
}
