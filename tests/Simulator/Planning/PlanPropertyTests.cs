using Basepoint.Solving;
using Basepoint.Studies.Planning;
using Basepoint.Studies.Planning.Bargaining;
using Basepoint.Studies.Planning.Modelling;
using Basepoint.Studies.Planning.Pricing;
using Basepoint.Studies.Planning.Stepping;
using Basepoint.Tests.Planning.Rig;

namespace Basepoint.Tests.Planning;

/// <summary>The planner against an exhaustive search, on seeded plants with every rule.</summary>
public sealed class PlanPropertyTests
{
    private static readonly Lazy<(int Seed, PaperPlant Plant, Examination Found)[]> Examined = new(() =>
        [.. from seed in Enumerable.Range(0, 100) let plant = new TinyPlants(seed).Next() select (seed, plant, Examination.Of(plant))]);

    [Fact]
    public void Plans_OfTinyPlants_ClaimNothingUntrue() =>
        Assert.Empty(Examined.Value.Where(each => each.Found.Lie is not null).Select(each => $"Seed {each.Seed}: {each.Found.Lie}"));

    [Fact]
    public void Plans_OfTinyPlantsWithOneBatteryAndNoRamps_AreAsGoodAsTheSearchs() => Assert.Empty(Examined.Value
        .Where(each => each.Found.Weakness is not null && each.Plant.Batteries.Length < 2 && each.Plant.Units.All(unit => unit.RampUpMwPerH is null))
        .Select(each => $"Seed {each.Seed}: {each.Found.Weakness}"));

    [Fact]
    public void Plans_OfAllTinyPlants_AreSeldomWorseAndMostlyProven() => Assert.Multiple(
        () => Assert.InRange(Examined.Value.Count(each => each.Found.Weakness is not null), 0, 3),
        () => Assert.InRange(Examined.Value.Count(each => each.Found.Result.Status == DispatchStatus.Optimal), 55, 100),
        () => Assert.InRange(Examined.Value.Count(each => each.Found.Result.IsUnmetProven), 20, 100));

    /// <summary>A result's bound is never above its own plan, which would hide a bound that overshoots the optimum.</summary>
    [Fact]
    public void Bounds_OfTinyPlants_StayUnderEveryPlan() =>
        Assert.Empty(Examined.Value.Where(each => each.Found.Cheapest is { } cheapest && Bounds(each.Plant, cheapest).Max() > cheapest + 1e-4).Select(each => each.Seed));

    [Fact]
    public void Bound_OfALongProfileUnderANarrowSearch_GainsFromTheTimersAndStaysUnderEveryPlan()
    {
        // Each lull invites a stop that the rest timers forbid, and a narrow search could prove that for the first lulls alone.
        PaperUnit unit = new("A", 1, 3, [new PaperFuel(1, 3, new PaperCost(20, 10))], MayStop: true) { InitialMw = 2, StartCost = 5, MinRunMinutes = 120, MinRestMinutes = 120 };
        var plant = new PaperPlant([unit, unit with { Id = "B", StartCost = 6 }, unit with { Id = "C", StartCost = 7 }])
        {
            Rows = [.. Enumerable.Range(0, 97).Select(at => new PaperRow(at % 4 == 1 ? 3 : at % 4 == 3 ? 5 : 8, []))],
        };
        Relaxation relaxation = Sweep(plant);
        (double swept, double cheapest) = (relaxation.Bound, new EveryPlan(plant).Cheapest()!.Value);

        _ = relaxation.Prove(() => cheapest + 100, width: 5).ToArray();

        Assert.Equal(24 * 44, cheapest - swept, 1e-3);
        Assert.InRange(relaxation.Bound, (swept + cheapest) / 2, cheapest + 1e-4);
    }

    [Fact]
    public void Sweep_WithColdPrices_PaysForTheColdStartsAlone()
    {
        // The unit is needed in hours 0, 3, 12 and 20, and stays warm for three hours.
        PaperUnit unit = new("A", 1, 3, [new PaperFuel(1, 3, new PaperCost(100, 10))], MayStop: true) { InitialMw = 2, StartCost = 5, ColdStartCost = 50, ColdAfterMinutes = 180 };
        var plant = new PaperPlant([unit])
        {
            Grid = new PaperGrid("Grid", 2),
            Rows = [.. Enumerable.Range(0, 24).Select(at => new PaperRow(at is 0 or 3 or 12 or 20 ? 4 : 1, [], ImportPrice: 20))],
        };
        double cheapest = new EveryPlan(plant).Cheapest()!.Value;

        Assert.Equal(2 * 45, cheapest - Sweep(plant).Bound, 1e-3);
        Assert.InRange(Sweep(plant, ClearMarket(plant, cheapest)).Bound, cheapest - 2, cheapest + 1e-4);
    }

    [Fact]
    public void Market_OfAUnitThatRisesSlowly_KnowsWhatAStartForgoes()
    {
        PaperUnit unit = new("A", 1, 4, [new PaperFuel(1, 4, new PaperCost(0, 30))], MayStop: true) { StartCost = 5, RampUpMwPerH = 1 };
        var plant = new PaperPlant([unit]) { Grid = new PaperGrid("Grid", 9), Rows = [.. Enumerable.Range(0, 8).Select(at => new PaperRow(6, [], ImportPrice: at < 4 ? -20 : 50))] };
        double cheapest = new EveryPlan(plant).Cheapest()!.Value;

        Assert.InRange(ClearMarket(plant, cheapest).Bound, cheapest - 2, cheapest + 1e-4);
    }

    [Fact]
    public void Bargain_OfValvePointsUnderRamps_PassesWhatPricesCanProve()
    {
        // Prices on the ramps prove 42,100, and the best known plan costs 42,984.5.
        Model.Fleet fleet = Cases.Load("dynamic-5");
        var bargain = new Bargain(WithoutSets(new Site(new PlanProblem(fleet, 60, fleet.ProfileMw!), new PlanOptions()), tolerance: 3));

        Assert.InRange(Enumerable.Range(0, 8).Max(pass => bargain.Pass(pass % 2 == 0 ? 1 : -1, distance: 900, () => false)), 42_450, 42_984.5);
    }

    /// <summary>The bargain's, the market's, and a narrow proof's on the sweep with and without the market's cold prices.</summary>
    private static IEnumerable<double> Bounds(PaperPlant plant, double cheapest)
    {
        Stages stages = WithoutSets(SiteOf(plant), tolerance: 1);
        var bargain = new Bargain(stages);
        for (int pass = 0; pass < 6 && stages.IsSound && plant.Objective != "loss" && plant.Units.Any(unit => unit.MayStop); pass++)
        {
            yield return bargain.Pass(pass % 2 == 0 ? 1 : -1, distance: 100, () => false);
            _ = pass == 3 ? bargain.Draw(() => false) : null;
        }

        Market? market = plant.Units.Length > 0 ? ClearMarket(plant, cheapest) : null;
        yield return market is { IsSound: true } ? market.Bound : double.NegativeInfinity;
        foreach (Relaxation relaxation in new[] { Sweep(plant), Sweep(plant, market) })
        {
            _ = relaxation.Prove(() => cheapest + 100, width: (relaxation.Stages.Sets.Count / 2) + 1).ToArray();
            yield return relaxation.Bound;
        }
    }

    private static Site SiteOf(PaperPlant plant) => new(plant.ToProblem(), new PlanOptions { Objective = plant.Objective });

    private static Stages WithoutSets(Site site, double tolerance = 1e-3) => new(site, new Framing(new RunningSets(site, []), tolerance), new Workshop(site));

    private static Market ClearMarket(PaperPlant plant, double goal)
    {
        var market = new Market(WithoutSets(SiteOf(plant)));
        while (!market.HasStalled)
        {
            market.Step(goal + (0.1 * Math.Abs(goal)));
        }

        return market;
    }

    private static Relaxation Sweep(PaperPlant plant, Market? market = null)
    {
        Site site = SiteOf(plant);
        var framing = new Framing(new RunningSets(site, RunningSets.Sort(site)), 1e-3) { Cold = market?.PriceColdStarts(() => false) };
        return new Relaxation(new Stages(site, framing, new Workshop(site)), () => false);
    }
}
