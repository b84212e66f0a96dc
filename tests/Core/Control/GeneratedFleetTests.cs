using System.Globalization;
using Basepoint.Control.Reporting;
using Basepoint.Model;
using Basepoint.Solving;

namespace Basepoint.Tests.Control;

/// <summary>Odd fleets: tiny and huge, with linear and concave costs, fixed units, batteries, and zones that touch each other or a limit.</summary>
public class GeneratedFleetTests
{
    [Fact]
    public void Soak_ThenCalm_BreaksNoRuleAndMeetsAnyDemandThatCanBeMet()
    {
        var faults = new List<string>();
        for (int seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            Fleet fleet = Generate(random, seed);
            var soak = new LoopSoak(fleet, seed);
            double demandMw = fleet.MinMw.Sum() + ((fleet.MaxMw.Sum() - fleet.MinMw.Sum()) * (0.1 + (0.75 * random.NextDouble())));
            try
            {
                soak.Run(1500);
                soak.Calm(demandMw, 700);
            }
            catch (InvalidOperationException fault)
            {
                faults.Add(fault.Message);
                continue;
            }

            var optimum = new DispatchResult(fleet);
            new DispatchSolver(fleet, new SolverOptions { Gap = 1e-5 }).Solve(demandMw, optimum);
            Outcome outcome = soak.Rig.Outcome;

            // A zone that the others cannot make up for is not crossed for economy, so only a fleet without zones must reach the optimum.
            bool isDear = fleet.Zones.FromMw.Length == 0 && outcome.FuelCost > optimum.FuelCost + (2e-4 * Math.Abs(optimum.FuelCost));
            if (optimum.Status != DispatchStatus.Unmet && (outcome.Status != CycleStatus.Ok || isDear))
            {
                faults.Add($"{fleet.Name}: {outcome.Status} {outcome.Reason} {outcome.ShortfallMw} at {outcome.FuelCost}, against {optimum.FuelCost}");
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    private static Fleet Generate(Random random, int seed)
    {
        int count = random.Next(1, 7);
        double scale = new[] { 0.001, 1, 1, 10 }[random.Next(4)];
        bool hasZones = random.Next(2) == 0;
        string units = string.Join(',', Enumerable.Range(0, count).Select(unit => Unit(random, unit, scale, hasZones)));
        string rows = string.Join(',', Enumerable.Range(0, count).Select(row =>
            $"[{string.Join(',', Enumerable.Range(0, count).Select(column => Text((row == column ? 2e-4 : 5e-5) * random.NextDouble() / scale)))}]"));
        string losses = random.Next(2) == 0 ? "" : $$""", "losses": { "b": [{{rows}}] }""";
        return Cases.FromJson($$"""{ "format": 1, "name": "seed {{seed}}", "units": [{{units}}] {{losses}} }""");
    }

    private static string Unit(Random random, int unit, double scale, bool hasZones)
    {
        double minMw = scale * new[] { 0, 10, 33.3333333, 50, -30 }[random.Next(5)];
        double rangeMw = random.Next(10) == 0 && minMw > 0 ? 0 : scale * (50 + (150 * random.NextDouble()));
        string At(double share) => Text(minMw + (share * rangeMw));
        string Fuel(double from, double to) => $$"""
            { "fromMw": {{At(from)}}, "toMw": {{At(to)}}, "cost": { "c0": {{Text(scale * random.Next(400, 500))}}, "c1": {{random.Next(8, 12)}},
              "c2": {{Text(new[] { 0, -0.002, 0.003, 0.02 }[random.Next(4)] / scale)}},
              "valveAmplitude": {{Text(scale * new[] { 0, 0, 1, 100 }[random.Next(4)])}}, "valveFrequency": {{Text(0.07 / scale)}} } }
            """;
        string zones = !hasZones || rangeMw == 0 ? "" : new[]
        {
            "", $"[{At(0.3)},{At(0.4)}]", $"[{At(0)},{At(0.1)}],[{At(0.85)},{At(1)}]", $"[{At(0.2)},{At(0.3)}],[{At(0.3)},{At(0.6)}]",
        }[random.Next(4)];
        string ramps = random.Next(4) == 0 ? "" : $""" "rampUpMwPerH": {Text(scale * random.Next(60, 900))}, "rampDownMwPerH": {Text(scale * random.Next(60, 900))}, """;
        string fuels = rangeMw == 0 || random.Next(4) > 0 ? Fuel(0, 1) : $"{Fuel(0, 0.55)},{Fuel(random.Next(2) == 0 ? 0.55 : 0.4, 1)}";
        return $$"""{ "id": "U{{unit}}", "minMw": {{At(0)}}, "maxMw": {{At(1)}}, {{ramps}} "zonesMw": [{{zones}}], "fuels": [{{fuels}}] }""";
    }

    private static string Text(double number) => number.ToString("R", CultureInfo.InvariantCulture);
}
