using System.Text.Json.Nodes;
using Basepoint.Tests.Cli;

namespace Basepoint.Tests.Studies;

public sealed class CommitCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    [Theory]
    [InlineData("--demand 120 --may-stop all", "A", 1444, 1643.0)]
    [InlineData("--demand 120", "A", 1444, 1643.0)]
    [InlineData("--demand 120 --may-stop A", "A B", 1643, 1643.0)]
    [InlineData("--demand 120 --reserve 100", "A B", 1643, 1643.0)]
    [InlineData("--demand 15 --may-stop B,A", "B", 384.5, null)]
    [InlineData("--demand 0 --may-stop all", "", 0, null)]
    public void Commit_TwoUnits_RunsTheCheapestSet(string options, string running, double value, double? allRunningValue)
    {
        JsonObject result = Commit(Pair(), options).Json;

        Assert.Equal(("optimal", running), ((string)result["status"]!, Words(result["running"])));
        Assert.Equal(value, (double)result["objectiveValue"]!, 1.0);
        Assert.Equal(allRunningValue ?? -1, (double?)result["allRunningValue"] ?? -1, 1.0);
        Assert.Equal(result["running"]!.AsArray().Count, result["outputsMw"]!.AsArray().Count(mw => (double)mw! != 0));
    }

    [Theory]
    [InlineData("--demand 320", "capacity")]
    [InlineData("--demand 15", "minimum")]
    [InlineData("--demand 3 --may-stop all", "minimum")]
    [InlineData("--demand 250 --reserve 60", "reserve")]
    public void Commit_DemandThatNoSetMeets_ExitsWith3(string options, string reason)
    {
        CliRun run = Commit(Pair(), options);

        Assert.Equal((3, reason, null), (run.ExitCode, (string)run.Json["reason"]!, run.Json["allRunningValue"]));
    }

    [Theory]
    [InlineData("\"initialMw\":0,\"rampUpMwPerH\":30,", 225, 30, "", "")]
    [InlineData("\"initialMw\":0,\"rampUpMwPerH\":5,", 150, 0, "", "B")]
    [InlineData("\"initialMw\":100,\"rampDownMwPerH\":20,", 120, 0, "B", "")]
    public void Commit_UnitWithARamp_StartsWithinItAndSaysWhenAStopTakesLonger(string fieldsOfB, int demandMw, double outputMw, string slow, string outOfReach)
    {
        JsonObject result = Commit(Pair(fieldsOfB), $"--demand {demandMw}").Json;

        Assert.Equal(outputMw, (double)result["outputsMw"]![1]!, 1e-6);
        Assert.Equal((slow, outOfReach), (Words(result["slowToStop"]), Words(result["outOfReach"])));
    }

    [Fact]
    public void Commit_FortyUnitsAllFreeToStop_IsProven()
    {
        JsonObject result = Commit("sinha-40", "--may-stop all --demand 6000 --reserve 600 --time-limit 600").Json;

        Assert.Equal("optimal", (string)result["status"]!);
        Assert.True((double)result["objectiveValue"]! < 0.8 * (double)result["allRunningValue"]!);
    }

    [Theory]
    [InlineData("gwo")]
    [InlineData("mfo-sqp")]
    [InlineData("bat --constraints penalty")]
    public void Commit_NamedSwarm_IsNoWorseThanRunningAll(string solver)
    {
        JsonObject result = Commit("ieee30-units", $"--may-stop all --demand 150 --evaluations 400 --solver {solver}").Json;
        double optimum = (double)Commit("ieee30-units", "--may-stop all --demand 150").Json["objectiveValue"]!;

        Assert.InRange((double)result["objectiveValue"]!, optimum - 1e-3, (double)result["allRunningValue"]!);
    }

    [Theory]
    [InlineData("G1,G7", "no unit \"G7\"")]
    [InlineData(",", "names no unit")]
    public void Commit_BadListOfUnits_IsRefused(string list, string cause) => Commit("gaing-6", $"--may-stop {list}").ExpectBadInput("--may-stop", cause);

    public void Dispose() => folder.Dispose();

    private static string Words(JsonNode? list) => string.Join(' ', list!.AsArray().Select(id => (string)id!));

    private static CliRun Commit(string source, string options) => CliRun.InProcess(["commit", source, "--json", .. options.Split(' ')]);

    private string Pair(string fieldsOfB = "") => folder.Write("pair.json", $$$"""
        { "format": 1, "name": "pair", "units": [
          { "id": "A", "minMw": 20, "maxMw": 200, "fuels": [ { "fromMw": 20, "toMw": 200, "cost": { "c0": 100, "c1": 10, "c2": 0.01 } } ] },
          { "id": "B", "minMw": 10, "maxMw": 100, "mayStop": true, {{{fieldsOfB}}} "fuels": [ { "fromMw": 10, "toMw": 100, "cost": { "c0": 200, "c1": 12, "c2": 0.02 } } ] } ] }
        """);
}
