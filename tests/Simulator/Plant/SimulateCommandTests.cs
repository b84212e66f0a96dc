using System.Text.Json.Nodes;
using Basepoint.Plant.Scenarios;
using Basepoint.Tests.Cli;

namespace Basepoint.Tests.Plant;

public sealed class SimulateCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public static TheoryData<string> BundledScenarios => [.. ScenarioFile.BundledNames];

    [Fact]
    public void Simulate_TheDayWithEachSolver_ServesTheLoadWithinTheRulesForLessThanProRata()
    {
        JsonObject[] days = [.. new[] { "auto", "gwo", "mfo-bat" }.Select(solver => Simulate("--solver", solver, "--cycle-ms", "60000", "--json").Json)];

        Assert.All(days, day =>
        {
            Assert.Equal((1440, 0), ((int)day["cycles"]!, (int)day["violations"]!));
            Assert.InRange((double)day["unservedMwh"]! / (double)day["demandMwh"]!, 0, 0.001);
            Assert.True((double)day["totalCost"]! < (double)day["proRataTotalCost"]!, day.ToString());
            Assert.Equal(1, (double)day["totalCost"]! / (double)days[0]["totalCost"]!, 0.001);
        });
    }

    [Fact]
    public void Simulate_SameSeedThroughAnOutage_WritesTheSameRecord()
    {
        string scenario = folder.Write("outage.json", """{ "format": 1, "hours": 0.25, "events": [ { "at": "0:05", "do": "broker-outage", "forMinutes": 2 } ] }""");
        string Record(string seed)
        {
            string path = Path.Combine(folder.Root, "day.csv");
            Assert.Equal(0, Simulate("--scenario", scenario, "--solver", "gwo", "--seed", seed, "--record", path).ExitCode);
            return File.ReadAllText(path);
        }

        string first = Record("7");

        Assert.Equal(first, Record("7"));
        Assert.NotEqual(first, Record("8"));
    }

    [Theory]
    [MemberData(nameof(BundledScenarios))]
    public void Simulate_BundledScenario_BreaksNoRule(string name)
    {
        JsonObject result = Simulate("--scenario", name, "--cycle-ms", "30000", "--json").Json;

        Assert.Empty(result["firstViolations"]!.AsArray());
        Assert.InRange((double)result["unservedMwh"]! / (double)result["demandMwh"]!, 0, 0.02);
    }

    [Fact]
    public void Simulate_ScenarioWithItsOwnCase_ShowsTheTripAndCountsWhatIsLost()
    {
        folder.Write("two.json", TwoUnits.Json());
        string scenario = folder.Write("trip.json", """
            { "format": 1, "case": "two.json", "hours": 0.5, "loadMw": 250, "events": [ { "at": "00:15", "do": "trip", "unit": "B" } ] }
            """);

        CliRun run = Simulate("--scenario", scenario, "--json");

        // A alone is 50 MW short for a quarter of an hour.
        Assert.Equal(12.5, (double)run.Json["unservedMwh"]!, 0.5);
        Assert.Contains("00:15  Status: unmet (capacity)", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Simulate_Redirected_PrintsPlainLinesAndHowToListen()
    {
        CliRun run = Simulate("--hours", "0.1");

        Assert.Matches("""mosquitto_sub -h 127\.0\.0\.1 -p \d+ -v -t "basepoint/simulated/unit/\+/setpoint"\r?\n""", run.Error);
        Assert.Contains("gaing-6: 36 cycles in 00:06 of simulated time", run.Out, StringComparison.Ordinal);
        Assert.DoesNotContain('\u001b', run.Out + run.Error);
    }

    [SkippableFact]
    public void Simulate_Slowed_ServesMosquittosOwnTools()
    {
        (string sub, string pub) = (Outside.Program("mosquitto_sub"), Outside.Program("mosquitto_pub"));
        using var simulate = ChildProcess.Basepoint("simulate", "--port", "0", "--speed", "200");
        Assert.True(simulate.Prints("/setpoint"), simulate.Output);
        string[] printed = simulate.Output.Split('\n').Single(line => line.StartsWith("mosquitto_sub", StringComparison.Ordinal)).Replace("\"", "", StringComparison.Ordinal).Split(' ');

        using var listener = new ChildProcess(sub, printed[1..]);
        Assert.True(listener.Prints("basepoint/simulated/unit/G6/setpoint {\"mw\":"), listener.Output);
        using var sender = new ChildProcess(pub, [.. printed[1..5], "-q", "1", "-t", "basepoint/simulated/command", "-m", """{"id":"c1","set":{"controlMode":"advisory"}}"""]);
        Assert.True(simulate.Prints("Status: ok, advisory"), simulate.Output);
    }

    [Fact]
    public void Simulate_Stopped_ReportsTheTotalsSoFar()
    {
        using var stop = new CancellationTokenSource(TimeSpan.FromMilliseconds(300));

        CliRun run = CliRun.InProcess(["simulate", "--port", "0", "--speed", "1"], stop.Token);

        Assert.Equal(0, run.ExitCode);
        Assert.Contains("stopped early", run.Out, StringComparison.Ordinal);
    }

    [Fact]
    public void Simulate_BadInput_ExitsWithOneMessageAndHarmsNoFile()
    {
        string earlier = folder.Write("day.csv", "time,cycle,status\n");
        string notARecord = folder.Write("two.json", TwoUnits.Json());

        Simulate("--scenario", "absent.json").ExpectBadInput("absent.json", "no such file", "trips");
        Simulate("walters-3", "--scenario", "trips").ExpectBadInput("trips: event 2", "unknown unit \"G5\"");
        Simulate("--scenario", folder.Write("s.json", """{ "format": 1, "settings": { "dwelS": 1 } }""")).ExpectBadInput("s.json: settings", "dwellS");
        Simulate("--objective", "cheap", "--record", earlier).ExpectBadInput("simulate: objective");
        Simulate("--record", notARecord).ExpectBadInput("two.json", "is not a record");
        Assert.Equal(TwoUnits.Json(), File.ReadAllText(notARecord));
        Assert.NotEmpty(File.ReadAllText(earlier));
    }

    public void Dispose() => folder.Dispose();

    private static CliRun Simulate(params string[] arguments) => CliRun.InProcess(["simulate", "--port", "0", .. arguments]);
}
