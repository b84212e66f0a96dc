using System.Text.Json.Nodes;
using Basepoint.Model;
using Basepoint.Studies.Fronts;

namespace Basepoint.Tests.Fronts;

/// <summary>Small fleets with emissions, and a referee for their fronts.</summary>
internal static class EmittingFleets
{
    public const double DemandMw = 200;

    /// <summary>Units of 0 to 100 MW, with a constant cost and emission for each MW.</summary>
    public static Fleet Linear(double demandMw, params (double Cost, double Emission)[] units) => Build(demandMw, units.Select((unit, index) => new JsonObject
    {
        ["id"] = $"U{index}",
        ["minMw"] = 0,
        ["maxMw"] = 100,
        ["fuels"] = new JsonArray(Fuel(0, 100, new JsonObject { ["c1"] = unit.Cost }, new JsonObject { ["CO2"] = new JsonObject { ["c1"] = unit.Emission } })),
    }));

    /// <summary>Three units with two pollutants and valve points. One has a zone, one two fuels, and one a ramp window.</summary>
    public static Fleet Rough(int seed, bool withLosses)
    {
        var random = new Random(seed);
        JsonObject[] units = [.. Enumerable.Range(0, 3).Select(index => new JsonObject { ["id"] = $"U{index}", ["minMw"] = 10, ["maxMw"] = 120 })];
        double zoneMw = Between(40, 80);
        units[0]["zonesMw"] = new JsonArray(new JsonArray(zoneMw, zoneMw + 15));
        units[0]["fuels"] = new JsonArray(RandomFuel(10, 120));
        units[1]["fuels"] = new JsonArray(RandomFuel(10, 60), RandomFuel(60, 120));
        units[2]["fuels"] = new JsonArray(RandomFuel(10, 120));
        (units[2]["initialMw"], units[2]["rampUpMwPerH"], units[2]["rampDownMwPerH"]) = (60, 35, 30);
        return Build(DemandMw, units, withLosses ? JsonNode.Parse("""{"b":[[2e-4,3e-5,0],[3e-5,1e-4,-2e-5],[0,-2e-5,3e-4]],"b0":[0.001,0,-0.002],"b00":0.1}""") : null);

        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());

        JsonObject RandomFuel(double fromMw, double toMw) => Fuel(
            fromMw,
            toMw,
            new JsonObject { ["c1"] = Between(8, 14), ["c2"] = Between(0, 0.02), ["valveAmplitude"] = Between(0, 40), ["valveFrequency"] = Between(0.05, 0.15) },
            new JsonObject { ["NOx"] = new JsonObject { ["c1"] = Between(0, 1), ["c2"] = Between(0, 0.01) }, ["SOx"] = new JsonObject { ["c1"] = Between(0, 1) } });
    }

    /// <summary>The feasible dispatches of a lossless <see cref="Rough"/> fleet, on a grid of half a MW.</summary>
    public static IEnumerable<FrontPoint> Grid(Fleet fleet) =>
        from first in Enumerable.Range(20, 221)
        from third in Enumerable.Range(60, 131)
        let outputsMw = new[] { first / 2.0, DemandMw - ((first + third) / 2.0), third / 2.0 }
        where IsAllowed(fleet, outputsMw)
        select Value(fleet, outputsMw);

    /// <summary>Every point is feasible and rightly valued, and each is dearer and cleaner than the one before.</summary>
    public static void AssertSound(Fleet fleet, Front front, double reserveMw = 0)
    {
        Assert.NotEmpty(front.Points);
        foreach (FrontPoint point in front.Points)
        {
            double[] outputsMw = point.OutputsMw;
            Assert.True(IsAllowed(fleet, outputsMw), string.Join(", ", outputsMw));
            Assert.Equal(fleet.DemandMw + fleet.LossMw(outputsMw), outputsMw.Sum(), 1e-6);
            Assert.True(outputsMw.Select((mw, unit) => fleet.UnitReserveMw(unit, mw, fleet.MaxMw[unit])).Sum() >= reserveMw - 1e-6);
            Assert.Equal(Value(fleet, outputsMw).FuelCost, point.FuelCost, 1e-8);
            Assert.Equal(Value(fleet, outputsMw).Emission, point.Emission, 1e-8);
        }

        Assert.All(front.Points.Zip(front.Points.Skip(1)), pair => Assert.True(pair.First.FuelCost < pair.Second.FuelCost && pair.First.Emission > pair.Second.Emission));
    }

    private static bool IsAllowed(Fleet fleet, double[] outputsMw) => outputsMw.Index().All(unit =>
        unit.Item >= fleet.MinMw[unit.Index] && unit.Item <= fleet.MaxMw[unit.Index] && fleet.Zones.Forbidding(unit.Index, unit.Item) < 0
        && (!fleet.HasInitial[unit.Index] || (unit.Item >= fleet.InitialMw[unit.Index] - fleet.RampDownMwPerH[unit.Index] && unit.Item <= fleet.InitialMw[unit.Index] + fleet.RampUpMwPerH[unit.Index])));

    private static FrontPoint Value(Fleet fleet, double[] outputsMw) => new(
        outputsMw,
        outputsMw.Select((mw, unit) => fleet.FuelCost(unit, mw)).Sum(),
        outputsMw.SelectMany((mw, unit) => fleet.Fuels.Pollutants.Select((_, pollutant) => fleet.Emission(unit, pollutant, mw))).Sum());

    private static JsonObject Fuel(double fromMw, double toMw, JsonObject cost, JsonObject emissions) =>
        new() { ["fromMw"] = fromMw, ["toMw"] = toMw, ["cost"] = cost, ["emissions"] = emissions };

    private static Fleet Build(double demandMw, IEnumerable<JsonObject> units, JsonNode? losses = null)
    {
        var file = new JsonObject { ["format"] = 1, ["name"] = "made-up", ["demandMw"] = demandMw, ["units"] = new JsonArray([.. units]) };
        if (losses is not null)
        {
            file["losses"] = losses;
        }

        return Cases.FromJson(file.ToJsonString());
    }
}
