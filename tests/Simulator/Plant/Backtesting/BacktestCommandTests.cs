using System.Globalization;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using Basepoint.Tests.Cli;
using static Basepoint.Tests.Plant.SmallHybrid;

namespace Basepoint.Tests.Plant;

public sealed class BacktestCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    [Fact]
    public void Backtest_TheIslandsDayWithAPerfectForecast_LiesBetweenForesightAndTheRules()
    {
        (string csv, string plot) = (Path.Combine(folder.Root, "rows.csv"), Path.Combine(folder.Root, "saving.svg"));

        JsonObject result = Backtest("island-hybrid", "--forecast", "perfect", "--gap", "0.01", "--csv", csv, "--plot", plot);

        JsonNode[] strategies = [.. result["strategies"]!.AsArray().Select(strategy => strategy!)];
        Assert.Equal(["basepoint", "load-following", "cycle-charging", "fixed-order"], strategies.Select(strategy => (string)strategy["name"]!));
        Assert.InRange(Cost(result, "basepoint"), 0.98 * (double)result["foresightCost"]!, Cost(result, (string)result["bestRule"]!));
        Assert.All(strategies, strategy => Assert.Equal((double)strategy["fuelCost"]! / 1.2, (double)strategy["fuelUsed"]!, 1e-6));
        string[][] rows = [.. File.ReadLines(csv).Select(line => line.Split(','))];
        Assert.Equal(97, rows.Length);
        Assert.Equal(Cost(result, "fixed-order"), rows.Skip(1).Sum(row => double.Parse(row[Array.IndexOf(rows[0], "fixed-order.cost")], CultureInfo.InvariantCulture)), 1e-3);
        Assert.Contains("Against load-following", XDocument.Load(plot).Root!.Value, StringComparison.Ordinal);
    }

    [Fact]
    public void Backtest_From_CountsOnlyTheLaterRowsAndBillsTheirPeak()
    {
        string plant = folder.Write("plant.json", Case(Battery("\"wearCostPerMwh\":1,") + Grid("\"importPricePerMwh\":100,\"peakPricePerMw\":1000,")));
        IEnumerable<string> rows = Enumerable.Range(0, 48).Select(hour => FormattableString.Invariant(
            $"2026-03-{1 + (hour / 24):00}T{hour % 24:00}:00+01:00,{(hour == 3 ? 1 : hour % 24 == 18 ? 0.6 : 0.4)}"));

        JsonObject result = Backtest(plant, "--profile", folder.Write("days.csv", "time,load\n" + string.Join('\n', rows)), "--from", "2026-03-01T23:00Z", "--shape", "steps", "--forecast", "perfect");

        Assert.Equal((24, true), ((double)result["hours"]!, (bool)result["foresightIsProven"]!));
        Assert.Equal((100 * 9.8) + 600, Cost(result, "fixed-order"), 1.0);
        Assert.InRange(Cost(result, "basepoint"), 0.99 * (double)result["foresightCost"]!, Cost(result, "fixed-order") + 1);
    }

    [Fact]
    public void Backtest_SetsAloneWithAPlannedOutage_HandsOverInTime()
    {
        const string Stoppable = "\"mayStop\":true,\"startCost\":5,";
        string plant = folder.Write("plant.json", Case("", Set("A", Stoppable + "\"initialMw\":0.3,"), Set("B", Stoppable)));

        var run = CliRun.InProcess("backtest", plant, "--profile", folder.Write("day.csv", "load,A.maxMw\n0.3,\n0.3,0\n0.3,0\n0.3,\n"));

        Assert.Equal(0, run.ExitCode);
        Assert.Contains("Hours of B", run.Out, StringComparison.Ordinal);
        Assert.DoesNotContain("basepoint left", run.Out, StringComparison.Ordinal);
        Assert.Contains("fixed-order left", run.Out, StringComparison.Ordinal);
    }

    [Fact]
    public void Backtest_WhoseForesightIsNotProven_SaysThatItRestsOnTheClock()
    {
        var run = CliRun.InProcess("backtest", "island-hybrid", "--gap", "0", "--time-limit", "0.001", "--cycle-ms", "900000", "--json");

        Assert.False((bool)run.Json["foresightIsProven"]!);
        Assert.Contains("0.001 s on the clock", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Backtest_BadInput_ExitsWithOneMessage()
    {
        string plant = folder.Write("plant.json", Case("", Set()));
        string dated = folder.Write("dated.csv", "time,load\n2026-01-01T00:00Z,0.3\n2026-01-01T00:15Z,0.3\n");
        CliRun Run(params string[] arguments) => CliRun.InProcess(["backtest", plant, .. arguments]);

        Run().ExpectBadInput("--profile");
        Run("--profile", dated, "--from", "1/2/2026").ExpectBadInput("--from", "is not a time");
        Run("--profile", dated, "--from", "2026-01-02").ExpectBadInput("after the profile's last row");
        Run("--profile", dated, "--cycle-ms", "1000000").ExpectBadInput("longer than the profile's interval of 15 minutes");
        Run("--profile", dated, "--csv", dated).ExpectBadInput("--csv");
    }

    public void Dispose() => folder.Dispose();

    private static double Cost(JsonObject result, string name) => (double)result["strategies"]!.AsArray().Single(strategy => (string)strategy!["name"]! == name)!["totalCost"]!;

    private static JsonObject Backtest(params string[] arguments)
    {
        var run = CliRun.InProcess(["backtest", .. arguments, "--json"]);
        Assert.True(run.ExitCode == 0 && (double)run.Json["strategies"]![0]!["unservedMwh"]! < 1e-4 * (double)run.Json["demandMwh"]!, run.Out + run.Error);
        return run.Json;
    }
}
