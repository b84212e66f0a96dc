using System.Globalization;
using System.Text.Json.Nodes;
using Basepoint.Model;
using Basepoint.Tests.Cli;

namespace Basepoint.Tests.Studies;

/// <summary>The rules as users meet them. Their arithmetic is tested with the core.</summary>
public class PriceRuleTests
{
    [Theory]
    [InlineData("ruta-6-500", "max-max", "500", 40312.8091)]
    [InlineData("ruta-6-three-gas", "max-max", "1800", 80924.99997)]
    [InlineData("ruta-6-three-gas", "NOx=9.3627,SOx=1.6702,COx=0.2446", "1800", 80923.13995)]
    [InlineData("kadali-6", "interpolated", "900", 79773.7401)]
    public void Solve_Combined_IsFuelPlusPricedEmissionsAtTheKnownOptimum(string name, string price, string demand, double optimum)
    {
        JsonObject json = Solve(name, price, demand);
        double priced = json["emissions"]!.AsObject().Sum(emission => (double)emission.Value! * (double)json["priceFactors"]![emission.Key]!);
        Assert.Equal(optimum, (double)json["objectiveValue"]!, 0.01);
        Assert.Equal(optimum, (double)json["fuelCost"]! + priced, 0.01);
    }

    [Fact]
    public void Solve_PerUnit_PricesEachUnitsEmissionsAtItsOwnRatios()
    {
        Fleet fleet = Cases.Load("ruta-6-three-gas");
        JsonObject json = Solve(fleet.Name, "per-unit", "1800");
        double Priced(double mw, int unit) =>
            Enumerable.Range(0, 3).Sum(gas => fleet.Emission(unit, gas, mw) * fleet.FuelCost(unit, fleet.MaxMw[unit]) / fleet.Emission(unit, gas, fleet.MaxMw[unit]));
        Assert.Equal((double)json["fuelCost"]! + Outputs(json).Select(Priced).Sum(), (double)json["objectiveValue"]!, 1e-6);
    }

    /// <summary>The demand steps across a rung of the price ladder, so a price that was kept from the start would show.</summary>
    [Theory]
    [InlineData("kadali-6", "max-max", 500, 900)]
    [InlineData("kadali-6", "interpolated", 500, 900)]
    [InlineData("kadali-6", "per-unit", 500, 900)]
    [InlineData("ruta-6-three-gas", "max-max", 1000, 1800)]
    [InlineData("ruta-6-three-gas", "interpolated", 1000, 1800)]
    [InlineData("ruta-6-three-gas", "per-unit", 1000, 1800)]
    [InlineData("ruta-6-three-gas", "NOx=40,SOx=1.2", 1000, 1800)]
    public void Loop_DemandSteps_SettlesWhereSolveDoes(string name, string price, double firstMw, double secondMw)
    {
        Fleet fleet = Cases.Load(name);
        var rig = new LoopRig(fleet, fleet.MinMw, settings => (settings.Objective, settings.EmissionPrice) = ("combined", price));
        foreach (double demandMw in new[] { firstMw, secondMw })
        {
            rig.DemandMw = demandMw;
            for (int cycle = 0; cycle < 60; cycle++)
            {
                rig.Step();
            }

            double[] solvedMw = Outputs(Solve(name, price, demandMw.ToString(CultureInfo.InvariantCulture)));
            Assert.All(solvedMw.Zip(rig.Outcome.SetpointMw), pair => Assert.Equal(pair.First, pair.Second, 0.05));
        }
    }

    private static double[] Outputs(JsonObject json) => [.. json["outputsMw"]!.AsArray().Select(mw => (double)mw!)];

    private static JsonObject Solve(string name, string price, string demand) =>
        CliRun.InProcess("solve", name, "--objective", "combined", "--emission-price", price, "--demand", demand, "--gap", "1e-10", "--json").Json;
}
