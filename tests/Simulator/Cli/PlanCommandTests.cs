using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace Basepoint.Tests.Cli;

public sealed class PlanCommandTests : IDisposable
{
    /// <summary>The set costs 320 an hour at 1 MW, so it runs only when the grid is dearer. Sun at no cost is stored when it can be.</summary>
    private const string Site = """
        {"format": 1, "name": "site <a&b>", "currency": "EUR", "reserveMinutes": 0,
         "units": [{"id": "G", "minMw": 0.5, "maxMw": 1, "mayStop": true, "startCost": 5, "runCostPerHour": 2, "fuelPrice": 2, "fuelUnit": "L",
                    "fuels": [{"fromMw": 0.5, "toMw": 1, "cost": {"c0": 20, "c1": 300}}]}],
         "batteries": [{"id": "=Store", "capacityMwh": 1, "maxChargeMw": 1, "maxDischargeMw": 1, "initialSocShare": 0, "wearCostPerMwh": 1}],
         "renewables": [{"id": "Solar", "maxMw": 3}],
         "grid": {"id": "Mains", "maxImportMw": 1, "importPricePerMwh": 100}}
        """;

    private const string Day = "time,load,Solar,importPrice,G.maxMw,G.costFactor\n2026-01-31T22:00,1,2.5,,,\n2026-01-31T23:00,1,0,900,0,\n2026-02-01T00:00,1,0,900,,1.5\n2026-02-01T01:00,1,0,,,\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Plan_WorkedDay_GivesEachFigureOfTheJson()
    {
        CliRun run = Plan(Site, Day, "--json");

        JsonObject json = run.Json;
        Assert.Equal((0, "", "optimal"), (run.ExitCode, run.Error, (string?)json["status"]));
        Assert.Equal(["G", "=Store", "Solar", "Mains"], json["ids"]!.AsArray().Select(id => (string?)id));
        Assert.Equal([0, -1, 2, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1], Flat(json["outputsMw"]));
        Assert.Equal([1, 0, 0, 0], Flat(json["socShare"]));
        string[] names = ["objectiveValue", "fuelCost", "startCost", "runCost", "wearCost", "renewableCost", "gridCost", "starts", "curtailedMwh", "unservedMwh"];
        Assert.Equal([588, 480, 5, 2, 1, 0, 100, 1, 0.5, 0], names.Select(name => Math.Round((double)json[name]!, 3)));
        Assert.Equal(160, (double)json["fuelUsed"]!["L"]!, 3);
        Assert.InRange((double)json["lowerBound"]!, 588 * 0.999, 588.001);
    }

    [Fact]
    public void Plan_WithUpkeepInTheCurve_CountsOnlyTheRestAsFuel()
    {
        JsonObject json = Plan(Site.Replace("\"fuelUnit\"", "\"nonFuelCostPerMwh\": 40, \"fuelUnit\"", StringComparison.Ordinal), Day, "--json").Json;

        Assert.Equal(480, (double)json["fuelCost"]!, 3);
        Assert.Equal(140, (double)json["fuelUsed"]!["L"]!, 3);
    }

    [Fact]
    public void Plan_WorkedDay_ReadsAsAReportATableAndAPicture()
    {
        (string csv, string svg) = (Path.Combine(folder.Root, "plan.csv"), Path.Combine(folder.Root, "plan.svg"));

        string report = Plan(Site, Day, "--csv", csv, "--plot", svg).Out;

        Assert.Matches(@"2026-01-31T23:00 +1\.000 +out +1\.000 +0\.000 +0\.000 +0% +900\.00", report);
        Assert.Matches(@"runs 1 h, starts 1, burns 160\.0 L", report);
        Assert.Matches(@"Total cost +588\.00 EUR", report);
        string[][] rows = [.. File.ReadAllLines(csv).Select(line => line.Split(','))];
        Assert.Equal(["0", "0", "1", "0"], rows[1..].Select(row => row[Array.IndexOf(rows[0], "running.G")]));
        Assert.Equal(["100", "900", "900", "100"], rows[1..].Select(row => row[Array.IndexOf(rows[0], "importPrice")]));
        string[] texts = [.. XDocument.Load(svg).Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value)];
        Assert.Empty(new[] { "site <a&b> over 4 intervals of 60 minutes", "Charge, %", "EUR/MWh", "Curtailed", "Out of service", "1 Feb" }.Except(texts));
    }

    [Theory]
    [InlineData("", 30)]
    [InlineData(", \"peakPeriod\": \"month\"", 80)]
    public void Plan_PeakCharge_StartsAgainEachMonthIfAsked(string period, double peakCost)
    {
        string mains = $$$"""{"format":1,"name":"a","units":[],"grid":{"id":"Mains","maxImportMw":2,"peakPricePerMw":100,"paidPeakMw":0.7{{{period}}} }}""";

        Assert.Equal(peakCost, (double)Plan(mains, "time,load\n2026-01-31T23:00,1\n2026-02-01T00:00,0.5\n", "--json").Json["peakCost"]!, 6);
    }

    [Fact]
    public void Plan_MonthlyPeakWithoutDates_IsRefused() =>
        Plan("""{"format":1,"name":"a","units":[],"grid":{"id":"Mains","maxImportMw":2,"peakPeriod":"month"}}""", "load\n1\n1\n", "--interval", "60").ExpectBadInput("peakPeriod", "needs dates");

    [Fact]
    public void Plan_RenewableWithoutItsColumn_IsRefused() => Plan(Site, "time,load\n00:00,1\n01:00,1\n").ExpectBadInput("day.csv", "Solar");

    [Fact]
    public void Plan_UnknownObjective_IsRefused() => Plan(Site, Day, "--objective", "emission").ExpectBadInput("emission");

    [Fact]
    public void Plan_LoadOutOfReach_PrintsTheNearestAndExitsWith3()
    {
        CliRun run = Plan(Site, "time,load,Solar\n00:00,2,0\n01:00,2.25,0\n");

        Assert.Equal(3, run.ExitCode);
        Assert.Matches(@"Unserved +0\.2500 MWh", run.Out);
        Assert.Contains("The first is interval", run.Out, StringComparison.Ordinal);
    }

    [Fact]
    public void Plan_StoppedAtOnce_StillGivesAPlanAndEndsTheRepeats()
    {
        var run = CliRun.InProcess(["plan", "island-hybrid", "--repeat", "1000000", "--json"], new CancellationToken(canceled: true));

        Assert.Equal((0, 96, 0.0), (run.ExitCode, run.Json["outputsMw"]!.AsArray().Count, (double)run.Json["unservedMwh"]!));
        Assert.Contains("best plan so far", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("island-hybrid")]
    [InlineData("mine")]
    [InlineData("factory")]
    [InlineData("kazarlis-10")]
    public void Plan_BundledCase_JustRuns(string name)
    {
        var run = CliRun.InProcess("plan", name, "--gap", "0.05", "--json");

        Assert.Equal((0, 0.0), (run.ExitCode, (double)run.Json["unservedMwh"]!));
        Assert.DoesNotContain("leaves out", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Cases_WithProfile_PrintsTheMadeUpOne() => Assert.Equal(File.ReadAllText(Checkout.PlanPath("mine.csv")), CliRun.InProcess("cases", "mine", "--profile").Out);

    private static IEnumerable<double> Flat(JsonNode? rows) => rows!.AsArray().SelectMany(row => row!.AsArray()).Select(value => Math.Round((double)value!, 4));

    private CliRun Plan(string plant, string profile, params string[] options) =>
        CliRun.InProcess(["plan", folder.Write("site.json", plant), "--profile", folder.Write("day.csv", profile), .. options]);
}
