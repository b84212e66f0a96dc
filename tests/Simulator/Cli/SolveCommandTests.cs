using System.Text.Json.Nodes;

namespace Basepoint.Tests.Cli;

public sealed class SolveCommandTests : IDisposable
{
    // Equal incremental costs: 1 + 0.02·A = 2 + 0.02·B, so A = B + 50.
    private const string Plant = """
        {"format": 1, "name": "pair", "demandMw": 150, "units": [
          {"id": "A", "minMw": 10, "maxMw": 200, "fuels": [{"fromMw": 10, "toMw": 200, "cost": {"c1": 1, "c2": 0.01}, "emissions": {"NOx": {"c1": 1}}}]},
          {"id": "B", "minMw": 20, "maxMw": 100, "fuels": [{"fromMw": 20, "toMw": 100, "cost": {"c1": 2, "c2": 0.01}}]}]}
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Solve_AsJson_ProvesTheOptimum()
    {
        CliRun run = Solve(Plant, "--json", "--repeat", "3");
        JsonObject json = run.Json;

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Equal(("optimal", "auto"), ((string?)json["status"], (string?)json["solver"]));
        Assert.Equal(100, (double)json["outputsMw"]![0]!, 0.1);
        Assert.Equal(100, (double)json["emissions"]!["NOx"]!, 0.1);
        Assert.Equal(3, (double)json["marginalCost"]!, 0.01);
        Assert.All(new[] { "objectiveValue", "lowerBound", "fuelCost" }, field => Assert.Equal(325, (double)json[field]!, 1e-4));
        Assert.All(new[] { "gap", "lossMw", "shortfallMw" }, field => Assert.Equal(0, (double)json[field]!, 1e-7));
        Assert.True((double)json["solveMs"]! > 0);
    }

    [Fact]
    public void Solve_NamedSwarm_HasNoBoundAndRepeatsWithItsSeed()
    {
        JsonObject Run(string seed) => CliRun.InProcess("solve", "sinha-13", "--solver", "GWO", "--seed", seed, "--evaluations", "200", "--json").Json;
        JsonObject json = Run("7");

        Assert.Equal(("feasible", "gwo", 200), ((string?)json["status"], (string?)json["foundBy"], (int)json["evaluations"]!));
        Assert.All(new[] { "lowerBound", "gap", "marginalCost", "boundPrice", "reason" }, field => Assert.True(json.ContainsKey(field) && json[field] is null));
        Assert.Equal(json["outputsMw"]!.ToJsonString(), Run("7")["outputsMw"]!.ToJsonString());
        Assert.NotEqual(json["outputsMw"]!.ToJsonString(), Run("8")["outputsMw"]!.ToJsonString());
    }

    [Fact]
    public void Solve_CombinedObjective_PricesEachPollutant()
    {
        JsonObject json = Solve(Plant, "--objective", "combined", "--emission-price", "NOx=1", "--json").Json;

        Assert.Equal(1, (double)json["priceFactors"]!["NOx"]!);
        Assert.Equal(412.5, (double)json["objectiveValue"]!, 1e-3);
    }

    [Theory]
    [InlineData("--demand", "350", "capacity", 50, 0)]
    [InlineData("--demand", "-5", "minimum", -35, 0)]
    [InlineData("--reserve", "160", "reserve", 0, 10)]
    public void Solve_OutOfReach_ExitsThreeWithTheNearestDispatch(string option, string value, string reason, double shortfallMw, double reserveShortfallMw)
    {
        CliRun run = Solve(Plant, option, value, "--json");

        Assert.Equal((3, "unmet", reason), (run.ExitCode, (string?)run.Json["status"], (string?)run.Json["reason"]));
        Assert.True((bool)run.Json["unmetIsProven"]!);
        Assert.Equal(shortfallMw, (double)run.Json["shortfallMw"]!, 1e-6);
        Assert.Equal(reserveShortfallMw, (double)run.Json["reserveShortfallMw"]!, 1e-6);
        Assert.Equal((double)run.Json["demandMw"]! - shortfallMw, run.Json["outputsMw"]!.AsArray().Sum(mw => (double)mw!), 1e-6);
    }

    [Fact]
    public void Solve_SwarmThatMisses_IsProvenUnmetOnlyByThePlainSum()
    {
        Assert.True((bool)Solve(Plant, "--demand", "350", "--solver", "gwo", "--json").Json["unmetIsProven"]!);
        Assert.False((bool)Solve(Plant, "--reserve", "160", "--solver", "gwo", "--json").Json["unmetIsProven"]!);
        Assert.Contains("one may exist", Solve(Plant, "--reserve", "160", "--solver", "gwo").Out, StringComparison.Ordinal);
    }

    [Fact]
    public void Solve_AsATable_ShowsUsersTextAsText()
    {
        CliRun run = Solve(Plant.Replace("\"B\"", "\"[red]B[\"").Replace("pair", "pair\\u001b[2J"), "--demand", "300");

        Assert.StartsWith("pair?[2J at 300 MW", run.Out, StringComparison.Ordinal);
        Assert.Matches(@"\[red\]B\[ +100\.000 +20 +100 +300\.00 +max", run.Out);
        Assert.DoesNotContain('\u001b', run.Out);
    }

    [Theory]
    [InlineData("\"pair\",", "\"pair\"", "line 1, column 30: expected a comma or }")]
    [InlineData("\"minMw\": 20", "\"minMw\": 120", "line 3, column 3, unit B: minMw 120 is above maxMw 100")]
    [InlineData("\"B\"", "\"A\"", "line 3, column 10, unit A: the id \"A\" is repeated")]
    [InlineData("demandMw", "demand", "line 1, column 31: unknown key \"demand\"; did you mean \"demandMw\"?")]
    [InlineData("150,", "150, \"losses\": {\"b\": [[0, 0]]},", "line 1, column 64: the loss matrix b needs one row for each unit: 2, not 1")]
    [InlineData("\"demandMw\": 150,", "", "the case has no demandMw; give the load with --demand")]
    public void Solve_BadCase_NamesTheFilePlaceAndCause(string before, string after, string message) =>
        Solve(Plant.Replace(before, after), "--json").ExpectBadInput("plant.json: " + message);

    [Fact]
    public void Solve_Folder_SaysSo() => CliRun.InProcess("solve", folder.Root).ExpectBadInput(folder.Root, "a folder, not a file");

    [Fact]
    public void Solve_FilePastTheLimit_NamesIt()
    {
        string path = folder.Write("huge.json", "");
        using (FileStream file = File.OpenWrite(path))
        {
            file.SetLength((64 << 20) + 1);
        }

        CliRun.InProcess("solve", path).ExpectBadInput("huge.json", "limit of 64 MB");
    }

    private CliRun Solve(string text, params string[] options) => CliRun.InProcess(["solve", folder.Write("plant.json", text), .. options]);
}
