using System.Globalization;
using System.Text.Json.Nodes;
using Basepoint.Tests.Cli;
using static Basepoint.Tests.Plant.SmallHybrid;

namespace Basepoint.Tests.Plant;

/// <summary>The controller on a simulated hybrid plant, through the embedded broker.</summary>
public sealed class SimulateHybridTests : IDisposable
{
    private const string Stoppable = "\"mayStop\":true,\"startCost\":5,\"minRunMinutes\":30,";

    private readonly ScratchFolder folder = new();

    [Fact]
    public void Simulate_TheIslandsDay_StartsSetsAndBreaksNoRule()
    {
        string record = Path.Combine(folder.Root, "record.csv");

        JsonObject day = Simulate("island-hybrid", "--record", record);

        Assert.Equal(24, (double)day["hours"]!);
        Assert.InRange((int)day["starts"]!, 1, 20);
        Assert.InRange((double)day["saving"]! / (double)day["totalCost"]!, -0.03, 0.1);
        Dictionary<string, string> last = File.ReadLines(record).First().Split(',').Zip(File.ReadLines(record).Last().Split(',')).ToDictionary();
        Assert.Equal((double)day["socShare"]![0]!, double.Parse(last["unit.Battery.socShare"], CultureInfo.InvariantCulture), 0.01);
        Assert.Equal("auto", last["unit.Wind.state"]);
    }

    [Fact]
    public void Simulate_LostGridCloudAndFailedStart_LosesNoLoad()
    {
        string plant = Case(Battery("\"formsGrid\":true,") + Solar("\"dropShare\":0.5,") + Grid("\"importPricePerMwh\":100,"), Set("A", Stoppable), Set("B", Stoppable));
        string scenario = folder.Write("storm.json", """
            { "format": 1, "hours": 4, "events": [
              { "at": "0:00", "do": "failed-start", "unit": "A" }, { "at": "0:10", "do": "price", "importPrice": -20, "forMinutes": 50 },
              { "at": "1:00", "do": "grid-outage" }, { "at": "1:30", "do": "cloud", "share": 0.5 } ] }
            """);

        JsonObject result = Simulate(folder.Write("plant.json", plant), "--scenario", scenario, "--profile", folder.Write("day.csv", "load,Solar\n0.4,0.12\n0.4,0.12\n0.4,0.12\n0.4,0.12\n"));

        // A is asked once and fails, and B takes its place.
        Assert.Equal(2, (int)result["starts"]!);
    }

    [Theory]
    [InlineData(0.2, 1)]
    [InlineData(0.9, 2)]
    public void Simulate_ACaseWithEverySetAtRest_BeginsWithEnoughOnLine(double loadMw, int starts)
    {
        string plant = folder.Write("plant.json", Case(Battery(), Set("A", Stoppable), Set("B", Stoppable), Set("C", Stoppable)));

        JsonObject result = Simulate(plant, "--profile", folder.Write("day.csv", FormattableString.Invariant($"load\n{loadMw}\n{loadMw}\n")), "--hours", "0.1");

        Assert.Equal((starts, 0, 0), ((int)result["starts"]!, Math.Round((double)result["unservedMwh"]!, 4), Math.Round((double)result["ruleUnservedMwh"]!, 4)));
    }

    [Theory]
    [InlineData("trip", "\"initialMw\":0.1,")]
    [InlineData("failed-start", "")]
    public void Simulate_ASetThatIsLockedOut_IsLeftAloneByTheRuleToo(string fault, string first)
    {
        string plant = Case(Battery("\"formsGrid\":true,\"initialSocShare\":0.16,"), Set("Small", Stoppable + first, scale: 0.5), Set("Big", Stoppable, scale: 2));
        string scenario = folder.Write("fault.json", $$"""{ "format": 1, "hours": 6, "loadMw": 0.2, "events": [{ "at": "0:01", "do": "{{fault}}", "unit": "Small", "forMinutes": 30 }] }""");

        JsonObject result = Simulate(folder.Write("plant.json", plant), "--scenario", scenario);

        // Big costs 100 an hour at this load, and Small 70.
        Assert.InRange((double)result["ruleTotalCost"]!, 560, 620);
    }

    public void Dispose() => folder.Dispose();

    private static JsonObject Simulate(params string[] arguments)
    {
        var run = CliRun.InProcess(["simulate", .. arguments, "--cycle-ms", "60000", "--port", "0", "--json"]);
        Assert.True(run.ExitCode == 0 && (double)run.Json["unservedMwh"]! < 1e-4 * (double)run.Json["demandMwh"]!, run.Out + run.Error);
        return run.Json;
    }
}
