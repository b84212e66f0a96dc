using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using Basepoint.Cli.Frame;
using Basepoint.Tests.Network;

namespace Basepoint.Tests.Cli;

/// <summary>Every command with every key of a hybrid plant: its answer changes, or it names the key in a note or a refusal.</summary>
public sealed class CaseKeyTests : IDisposable
{
    private const string Plant = """
        {"format": 1, "name": "pair", "demandMw": 100, "profileMw": [60, 100, 60], CASE "units": [
          {"id": "A", "minMw": 0, "maxMw": 110, "maxReserveMw": 80, "fuels": [{"fromMw": 0, "toMw": 110, "cost": {"c1": 10, "c2": 0.01}, "emissions": {"NOx": {"c1": 2}}}]},
          {UNIT "id": "B", "minMw": 5, "maxMw": 120, "maxReserveMw": 10, "mayStop": true, "minRestMinutes": 120,
           "fuels": [{"fromMw": 5, "toMw": 120, "cost": {"c0": 10, "c1": 11, "c2": 0.01}, "emissions": {"NOx": {"c1": 1}}}]}]}
        """;

    /// <summary>Each is chosen to change the answer of any command that heeds it.</summary>
    private static readonly (string Key, string InCase, string InUnit)[] Keys =
    [
        ("batteries", """ "batteries": [{"id": "Store", "capacityMwh": 50, "maxChargeMw": 20, "maxDischargeMw": 20}], """, ""),
        ("renewables", """ "renewables": [{"id": "Solar", "maxMw": 20}], """, ""),
        ("grid", """ "grid": {"id": "Mains", "maxImportMw": 20}, """, ""),
        ("reserveLoadShare", """ "reserveLoadShare": 0.85, """, ""),
        ("coverLargestUnit", """ "coverLargestUnit": true, """, ""),
        ("reserveMinutes", """ "reserveMinutes": 5, """, ""),
        ("runCostPerHour", "", """ "runCostPerHour": 1, """),
        ("coldStartCost", "", """ "coldStartCost": 500, "coldAfterMinutes": 1, """),
        ("initialStateMinutes", "", """ "initialStateMinutes": 0, """),
        ("startDelayS", "", """ "startDelayS": 5, """),
        ("runHours", "", """ "runHours": 900, """),
    ];

    /// <summary>The live loop uses these, though a few seconds of it need not show that. Its own timelines do.</summary>
    private static readonly string[] SiteKeys = ["batteries", "renewables", "grid", "reserveLoadShare", "coverLargestUnit"];

    private static readonly Dictionary<string, string> Lines = new()
    {
        ["solve"] = "{case}",
        ["commit"] = "{case}",
        ["check"] = "{case} --outputs 75,25",
        ["compare"] = "{case} --solvers gwo --trials 1 --evaluations 100",
        ["pareto"] = "{case} --points 2",
        ["schedule"] = "{case}",
        ["plan"] = "{case} --profile {folder}/day.csv --gap 0",
        ["opf"] = "{folder}/pair.m --units {case} --evaluations 50",
        ["import"] = "{case}",
        ["init"] = "{folder}/site {case} --force",
        ["simulate"] = "{case} --hours 0.003 --port 0",
        ["serve"] = "--config {folder}/nf.config",
    };

    private readonly ScratchFolder folder = new();

    public static TheoryData<string> Commands => [.. Lines.Keys];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Commands_ThatTakeACase_AreAllTriedHere() => Assert.Empty(
        Application.FindCommands().Select(command => command.Definition).Where(command => command.Options.Any(option => option.Name == "--fuel-price")).Select(command => command.Name).Except([.. Lines.Keys, "budget", "backtest"]));

    /// <summary>A measurement is slow, so the keys that it only leaves out share one.</summary>
    [Fact]
    public void Budget_WithEachKey_NamesIt()
    {
        var others = Keys.ExceptBy(SiteKeys, key => key.Key).ToList();

        var run = CliRun.InProcess("budget", WriteCase(string.Concat(others.Select(key => key.InCase)), string.Concat(others.Select(key => key.InUnit))), "--solver", "exact");

        Assert.Equal(0, run.ExitCode);
        Assert.All(others, key => Assert.Contains(key.Key, run.Error, StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void Command_WithEachKey_UsesItOrNamesIt(string command)
    {
        folder.Write("pair.m", Grids.Pair);
        folder.Write("day.csv", "load,Solar\n60,5\n100,10\n60,5\n");
        using var closed = new Socket(SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        folder.Write("nf.config", $"plant = pair\nfleet = case.json\nbroker.host = 127.0.0.1\nbroker.port = {((IPEndPoint)closed.LocalEndPoint!).Port}\n");
        CliRun plain = Run(command, "", "");
        Assert.True(plain.ExitCode == 0, plain.Error);

        Assert.All(Keys, key =>
        {
            CliRun run = Run(command, key.InCase, key.InUnit);

            bool isNamed = run.Error.Contains(key.Key, StringComparison.Ordinal);
            bool isUsed = run.ExitCode is 0 or 3 && (Answer(run) != Answer(plain) || (command is "init" or "simulate" or "serve" && SiteKeys.Contains(key.Key)));
            Assert.DoesNotContain(key.Key, plain.Error, StringComparison.Ordinal);
            Assert.True(isNamed != isUsed && run.ExitCode != 1, $"{command} with {key.Key}: exit {run.ExitCode}, changed {isUsed}, {run.Error}");
        });
    }

    [Theory]
    [InlineData("solve")]
    [InlineData("schedule")]
    public void Command_OnACaseWithoutUnits_PointsToPlan(string command) =>
        CliRun.InProcess(command, folder.Write("mains.json", """{"format":1,"name":"a","demandMw":1,"units":[],"grid":{"id":"G","maxImportMw":2}}""")).ExpectBadInput("no units", "basepoint plan");

    [Theory]
    [InlineData("solve walters-3 --solver exact --seed 2", "solve ignores --seed")]
    [InlineData("solve walters-3 --iterations 2", "solve ignores --iterations")]
    [InlineData("commit walters-3 --may-stop all --solver gwo --iterations 2 --gap 0.1", "commit ignores --gap")]
    [InlineData("pareto sundaram-6 --points 2 --iterations 2", "pareto ignores --iterations")]
    [InlineData("solve walters-3 --decimal comma", "solve ignores --decimal")]
    [InlineData("simulate walters-3 --hours 0.003 --port 0 --emission-price per-unit", "simulate ignores --emission-price")]
    public void Option_WithoutEffectInThisRun_GetsANote(string line, string note)
    {
        var run = CliRun.InProcess(line.Split(' '));

        Assert.Equal(0, run.ExitCode);
        Assert.Contains(note, Assert.Single(run.Error.Split('\n'), error => error.Contains("ignores", StringComparison.Ordinal)), StringComparison.Ordinal);
    }

    /// <summary>Without what differs from run to run, and what any further key changes.</summary>
    private static string Answer(CliRun run)
    {
        JsonObject json = run.Json;
        string[] kept = ["status", "objectiveValue", "runCost", "optimum", "feasible", "points", "totalCost"];
        return json.ContainsKey("format") ? run.Out : string.Join(' ', kept.Select(name => json[name]?.ToJsonString()));
    }

    private string WriteCase(string inCase, string inUnit) => folder.Write("case.json", Plant.Replace("CASE", inCase).Replace("UNIT", inUnit));

    private CliRun Run(string command, string inCase, string inUnit)
    {
        string path = WriteCase(inCase, inUnit);
        string[] arguments = [command, .. Lines[command].Split(' ').Select(word => word.Replace("{case}", path).Replace("{folder}", folder.Root)), "--json"];
        return command == "serve" ? CliRun.InProcess(arguments, new CancellationToken(canceled: true)) : CliRun.InProcess(arguments);
    }
}
