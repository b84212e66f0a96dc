using Basepoint.Model;

namespace Basepoint.Tests.Solving;

public class ObjectiveRuleTests
{
    // At full output A has a ratio of 1000 / 50 = 20 and C of 3000 / 100 = 30; B emits nothing.
    private static readonly Fleet Trio = Cases.FromJson("""
        { "format": 1, "name": "trio", "units": [
          { "id": "A", "minMw": 0, "maxMw": 100, "fuels": [ { "fromMw": 0, "toMw": 100, "cost": { "c1": 10 }, "emissions": { "NOx": { "c1": 0.5 } } } ] },
          { "id": "B", "minMw": 0, "maxMw": 100, "fuels": [ { "fromMw": 0, "toMw": 100, "cost": { "c1": 1 } } ] },
          { "id": "C", "minMw": 0, "maxMw": 100, "fuels": [ { "fromMw": 0, "toMw": 100, "cost": { "c1": 30 }, "emissions": { "NOx": { "c1": 1 } } } ] } ] }
        """);

    [Theory]
    [InlineData("ruta-6-500", "max-max", 500, "NOx", 43.1533)]
    [InlineData("ruta-6-700", "max-max", 700, "NOx", 44.7868)]
    [InlineData("ruta-6-900", "max-max", 900, "NOx", 47.8222)]
    [InlineData("ruta-10", "max-max", 2000, "NOx", 52.0394)]
    [InlineData("ruta-6-three-gas", "max-max", 1800, "NOx", 9.3627)]
    [InlineData("ruta-6-three-gas", "max-max", 1800, "SOx", 1.6702)]
    [InlineData("ruta-6-three-gas", "max-max", 1800, "COx", 0.2446)]
    [InlineData("kadali-6", "interpolated", 500, "NOx", 43.7327)]
    [InlineData("kadali-6", "interpolated", 700, "NOx", 44.3219)]
    [InlineData("kadali-6", "interpolated", 900, "NOx", 45.2937)]
    [InlineData("ruta-6-three-gas", "NOx=43.15, sox = 1.2e-1", 1800, "NOx", 43.15)]
    [InlineData("ruta-6-three-gas", "NOx=43.15, sox = 1.2e-1", 1800, "SOx", 0.12)]
    [InlineData("ruta-6-three-gas", "NOx=43.15, sox = 1.2e-1", 1800, "COx", 0)]
    public void Fill_PublishedCase_GivesThePriceFactor(string name, string price, double demandMw, string pollutant, double expected)
    {
        Fleet fleet = Cases.Load(name);
        int index = Array.IndexOf(fleet.Fuels.Pollutants, pollutant);
        Assert.Equal(expected, Filled(fleet, "combined", price, demandMw).EmissionWeight[index], 5e-5);
    }

    [Theory]
    [InlineData("max-max", -5, 20)]
    [InlineData("max-max", 100, 20)]
    [InlineData("max-max", 101, 30)]
    [InlineData("max-max", 999, 30)]
    [InlineData("interpolated", 60, 20)]
    [InlineData("interpolated", 125, 22.5)]
    [InlineData("interpolated", 999, 30)]
    public void Fill_UnitThatEmitsNothing_IsLeftOutOfTheOrder(string price, double demandMw, double expected) =>
        Assert.Equal([expected, expected, expected], Filled(Trio, "combined", price, demandMw).EmissionWeight);

    [Fact]
    public void Fill_PerUnit_GivesEachUnitItsOwnRatio() => Assert.Equal([20, 0, 30], Filled(Trio, "combined", "per-unit", 150).EmissionWeight);

    [Fact]
    public void Fill_CostFactors_ReorderTheRatiosWithoutAllocating()
    {
        ObjectiveRule rule = ObjectiveRule.Parse(Trio, "combined", "max-max", out _)!;
        var objective = new Objective(Trio);
        double[] factors = [2, 1, 1];
        rule.Fill(objective, 150, null);
        Allocation.AssertNone(() => rule.Fill(objective, 150, factors));
        Assert.Equal([40], rule.PriceFactors);
        Assert.Equal(factors, objective.FuelWeight);
    }

    [Theory]
    [InlineData("fuel", 1, 0, 0)]
    [InlineData("loss", 0, 0, 0)]
    [InlineData("emission", 0, 1, 1)]
    [InlineData("emission:NOx", 0, 1, 0)]
    public void Fill_PlainObjective_WeighsWhatItNames(string name, double fuel, double nox, double sox)
    {
        Fleet fleet = Cases.Load("ruta-6-three-gas");
        Objective objective = Filled(fleet, name, "NOx=5", 1800);
        double WeightOf(string pollutant) => objective.EmissionWeight[Array.IndexOf(fleet.Fuels.Pollutants, pollutant)];
        Assert.Equal((fuel, nox, sox, name == "loss"), (objective.FuelWeight[0], WeightOf("NOx"), WeightOf("SOx"), objective.IsLoss));
    }

    [Theory]
    [InlineData("cost", "max-max", "objective 'cost' is unknown")]
    [InlineData("loss", "max-max", "needs a case with losses")]
    [InlineData("emission:CO2", "max-max", "no pollutant 'CO2'; it has NOx")]
    [InlineData("emission:", "max-max", "no pollutant ''")]
    [InlineData("fuel", "maxmax", "emission price 'maxmax' is unknown")]
    [InlineData("combined", "", "emission price '' is unknown")]
    [InlineData("combined", "NOx=43,15", "is unknown")]
    [InlineData("combined", "SOx=1", "no pollutant 'SOx'")]
    [InlineData("combined", "NOx=1,NOx=2", "NOx is priced twice")]
    [InlineData("combined", "NOx=-1", "must be a number")]
    [InlineData("combined", "NOx=", "must be a number")]
    [InlineData("combined", "NOx=.", "must be a number")]
    [InlineData("combined", "NOx=1.2.3", "must be a number")]
    [InlineData("combined", "NOx=NaN", "must be a number")]
    [InlineData("combined", "NOx=1e", "must be a number")]
    [InlineData("combined", "NOx=1e999", "must be a number")]
    public void Parse_BadText_NamesTheCause(string objective, string price, string expected)
    {
        Assert.Null(ObjectiveRule.Parse(Trio, objective, price, out string error));
        Assert.Contains(expected, error, StringComparison.Ordinal);
    }

    private static Objective Filled(Fleet fleet, string name, string price, double demandMw)
    {
        var objective = new Objective(fleet);
        ObjectiveRule? rule = ObjectiveRule.Parse(fleet, name, price, out string error);
        Assert.True(rule != null, error);
        rule.Fill(objective, demandMw, null);
        return objective;
    }
}
