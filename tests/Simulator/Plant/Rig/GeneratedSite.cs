using System.Text.Json.Nodes;
using Basepoint.Model;
using Basepoint.Plant.Scenarios;

namespace Basepoint.Tests.Plant;

/// <summary>A made-up site of three to seven generator sets, some quick and some slow, under a load that wanders by up to 15% an hour.</summary>
internal sealed record GeneratedSite(Fleet Fleet, Scenario Scenario)
{
    private static readonly double[] SizesMw = [0.15, 0.25, 0.4, 0.4, 0.65, 1, 1.25];
    private static readonly double[] RampSharesPerMinute = [0.02, 0.1, 0.3, 0.5, 1, 2];

    public static GeneratedSite Of(int seed, double hours)
    {
        var random = new Random(seed);
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];

        double? usualRamp = random.Next(2) == 0 ? Any(RampSharesPerMinute) : null;
        JsonObject[] units = [.. Enumerable.Range(0, random.Next(3, 8)).Select(index =>
        {
            double maxMw = Any(SizesMw), minMw = maxMw * Any(0.25, 0.3, 0.4), rampMwPerH = 60 * maxMw * (usualRamp ?? Any(RampSharesPerMinute));
            var cost = new JsonObject { ["c0"] = maxMw * random.Next(30, 90), ["c1"] = random.Next(280, 380), ["c2"] = random.Next(0, 40) / maxMw };
            return new JsonObject
            {
                ["id"] = $"G{index}",
                ["minMw"] = minMw,
                ["maxMw"] = maxMw,
                ["rampUpMwPerH"] = rampMwPerH,
                ["rampDownMwPerH"] = rampMwPerH,
                ["mayStop"] = random.Next(8) > 0,
                ["startCost"] = Any(0, 2, 5),
                ["minRunMinutes"] = Any(0, 10, 30),
                ["minRestMinutes"] = Any(0, 5, 15, 30),
                ["fuels"] = new JsonArray(new JsonObject { ["fromMw"] = minMw, ["toMw"] = maxMw, ["cost"] = cost }),
            };
        })];
        double capacityMw = units.Sum(unit => (double)unit["maxMw"]!);
        Fleet fleet = Cases.FromJson(new JsonObject { ["format"] = 1, ["name"] = $"site {seed}", ["reserveMw"] = Any(0, 0, 0.05, 0.15) * capacityMw, ["units"] = new JsonArray(units) }.ToJsonString());

        double share = 0.4 + (0.4 * random.NextDouble());
        double[] loadsMw = [.. Enumerable.Range(0, (int)hours + 2).Select(_ => capacityMw * (share = Math.Clamp(share * (0.85 + (0.3 * random.NextDouble())), 0.3, 0.9)))];
        string events = random.Next(4) > 0 ? """[{"at":"00:00","do":"swing","unit":"G0"}]""" : "[]";
        var file = new ScenarioFile(System.Text.Encoding.UTF8.GetBytes($$"""{"format":1,"events":{{events}}}"""), "generated");
        return new GeneratedSite(fleet, file.For(fleet) with { Hours = hours, HourlyLoadMw = loadsMw, StartDelayS = Any(30, 120) });
    }
}
