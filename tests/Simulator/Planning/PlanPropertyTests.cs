using Basepoint.Solving;
using Basepoint.Studies.Planning;
using Basepoint.Studies.Planning.Modelling;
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

    /// <summary>A result's bound is never above its own plan, which would hide a sweep that overshoots the optimum.</summary>
    [Fact]
    public void Sweeps_OfTinyPlants_StayUnderEveryPlan() => Assert.Empty(Examined.Value.Where(each => Sweep(each.Plant).Bound > each.Found.Cheapest + 1e-4).Select(each => each.Seed));

    [Fact]
    public void Bound_OfALongProfileUnderTheNarrowestBeam_GainsFromTheTimersAndStaysUnderEveryPlan()
    {
        // Each lull invites a stop that the rest timer forbids, and one narrow beam proves that for the first lull alone.
        PaperUnit unit = new("A", 1, 3, [new PaperFuel(1, 3, new PaperCost(20, 10))], MayStop: true) { InitialMw = 2, StartCost = 5, MinRestMinutes = 120 };
        var plant = new PaperPlant([unit, unit with { Id = "B", StartCost = 6 }]) { Rows = [.. Enumerable.Range(0, 97).Select(at => new PaperRow(at % 4 == 1 ? 2 : 5, []))] };
        Relaxation relaxation = Sweep(plant);
        (double swept, double cheapest) = (relaxation.Bound, new EveryPlan(plant).Cheapest()!.Value);

        _ = relaxation.Prove(() => cheapest + 100, width: 1).ToArray();

        Assert.Equal(24 * 15, cheapest - swept, 1e-3);
        Assert.InRange(relaxation.Bound, cheapest - 60, cheapest + 1e-4);
    }

    private static Relaxation Sweep(PaperPlant plant)
    {
        var site = new Site(plant.ToProblem(), new PlanOptions { Objective = plant.Objective });
        return new Relaxation(new Stages(site, new Framing(new RunningSets(site, RunningSets.Sort(site)), 1e-3), new Workshop(site)), () => false);
    }
}
