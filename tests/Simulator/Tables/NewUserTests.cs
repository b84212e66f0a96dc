using System.Text.Json.Nodes;
using Basepoint.Tests.Cli;
using Basepoint.Tests.Plant.Rig;

namespace Basepoint.Tests.Tables;

/// <summary>From a spreadsheet to a running plant, and the library's example.</summary>
public sealed class NewUserTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public void Init_FromATable_ServesItsSetpoints()
    {
        using var broker = new Mosquitto(Outside.Program("mosquitto"));
        string folder = Path.Combine(scratch.Root, "new plant");
        string port = $"{broker.Port}";
        using var watcher = new ChildProcess(Outside.Program("mosquitto_sub"), "-p", port, "-t", "basepoint/new-plant/unit/Steam/setpoint");
        using var load = new ChildProcess(Outside.Program("mosquitto_pub"), "-p", port, "-t", "basepoint/new-plant/demand", "-m", "200", "--repeat", "1000", "--repeat-delay", "0.2");

        Assert.Equal(0, CliRun.InProcess("init", folder, Example("units.csv"), "--control", "--no-meters", "--port", port).ExitCode);
        string config = Path.Combine(folder, "nf.config");
        File.WriteAllText(config, File.ReadAllText(config).Replace("cycleMs = 2000", "cycleMs = 200"));
        using ChildProcess serve = PlantFolder.Serve(config, []);

        Assert.True(watcher.Prints("\"mw\":166.66"), serve.Output);
    }

    [Fact]
    public void Init_WithoutACase_WritesEachFileThatItDeploys()
    {
        var written = CliRun.InProcess("init", scratch.Root, "--json").Json["files"]!.AsArray();
        var deployed = JsonNode.Parse(File.ReadAllText((string)written[2]!))!["files"]!.AsArray();

        Assert.Equal(written.Where((_, index) => index != 2).Select(path => (string?)path), deployed.Select(file => Path.Combine(scratch.Root, (string)file!["SourceFilePath"]!)));
        Assert.Contains(deployed, file => (string?)file!["DestinationFilePath"] == @"I:\sunspec.json");
        Assert.Equal("optimal", (string?)CliRun.InProcess("solve", (string)written[1]!, "--json").Json["status"]);
    }

    [Fact]
    public void Init_OverAFile_WritesNothingUnlessForcedAndThenKeepsIt()
    {
        string mine = scratch.Write("fleet.json", "mine");

        CliRun.InProcess("init", scratch.Root).ExpectBadInput("fleet.json", "--force");
        Assert.Equal([mine], Directory.GetFiles(scratch.Root));
        Assert.Equal(0, CliRun.InProcess("init", scratch.Root, "--force").ExitCode);
        Assert.Equal("mine", File.ReadAllText(mine + ".bak"));
    }

    [Theory]
    [InlineData("--plant", "a/b")]
    [InlineData("--broker", "mqtt://host")]
    public void Init_BadOption_WritesNothing(string option, string value)
    {
        CliRun.InProcess("init", scratch.Root, option, value).ExpectBadInput(option, value);
        Assert.Empty(Directory.GetFiles(scratch.Root));
    }

    [Fact]
    public void Import_ToAFile_GivesACaseThatSolvesAndSparesItsInput()
    {
        string table = scratch.Write("units.csv", TableRun.Pair);
        string fleet = Path.Combine(scratch.Root, "fleet.json");

        CliRun.InProcess("import", table, "--out", table).ExpectBadInput("left alone");
        CliRun.InProcess("import", table, "--out", fleet, "--demand", "200");
        Assert.Equal(2516.667, (double)CliRun.InProcess("solve", fleet, "--json").Json["fuelCost"]!, 0.001);
        CliRun.InProcess("solve", fleet, "--fuel-price", "2").ExpectBadInput("tables only");
    }

    [Fact]
    public void Serve_TableThatNeedsAnOption_PointsToImport() =>
        CliRun.InProcess("serve", "--config", scratch.Write("nf.config", $"plant = p\nfleet = {Example("gensets.csv")}")).ExpectBadInput("--fuel-price", "basepoint import");

    [Fact]
    public void Example_OnItsFleet_PrintsTheOptimumAndIsThePackagesReadme()
    {
        using var example = new ChildProcess(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", Path.Combine(AppContext.BaseDirectory, "SolveACase.dll"), Example("SolveACase/fleet.json"));

        Assert.True(example.Prints("Optimal: 2516.667 per hour\nA: 166.667 MW\nB: 33.333 MW"), example.Output);
        Assert.Contains(File.ReadAllText(Example("SolveACase/Program.cs")), File.ReadAllText(Path.Combine(Checkout.Root, "shared", "PACKAGE.md")), StringComparison.Ordinal);
    }

    [Fact]
    public void Notices_NameEachPackageInTheTool()
    {
        var libraries = JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "basepoint.deps.json")))!["libraries"]!.AsObject();
        string[] packages = [.. libraries.Where(library => (string?)library.Value!["type"] == "package").Select(library => library.Key.Split('/')[0])];
        string notices = File.ReadAllText(Path.Combine(Checkout.Root, "THIRD-PARTY-NOTICES.md"));

        Assert.NotEmpty(packages);
        Assert.All(packages, package => Assert.Contains($"[{package.Split(".native.")[^1]}]", notices, StringComparison.Ordinal));
    }

    private static string Example(string name) => Path.Combine(Checkout.Root, "examples", name);
}
