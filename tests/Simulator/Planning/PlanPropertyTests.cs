using Basepoint.Solving;
using Basepoint.Tests.Planning.Rig;

namespace Basepoint.Tests.Planning;

/// <summary>The planner against an exhaustive search, on seeded plants with every rule.</summary>
public sealed class PlanPropertyTests
{
    private static readonly Lazy<(int Seed, PaperPlant Plant, Examination Found)[]> Examined = new(() =>
        [.. from seed in Enumerable.Range(0, 160) let plant = new TinyPlants(seed).Next() select (seed, plant, Examination.Of(plant))]);

    [Fact]
    public void Plans_OfTinyPlants_ClaimNothingUntrue() =>
        Assert.Empty(Examined.Value.Where(each => each.Found.Lie is not null).Select(each => $"Seed {each.Seed}: {each.Found.Lie}"));

    [Fact]
    public void Plans_OfTinyPlantsWithOneBatteryAndNoRamps_AreAsGoodAsTheSearchs() => Assert.Empty(Examined.Value
        .Where(each => each.Found.Weakness is not null && each.Plant.Batteries.Length < 2 && each.Plant.Units.All(unit => unit.RampUpMwPerH is null))
        .Select(each => $"Seed {each.Seed}: {each.Found.Weakness}"));

    [Fact]
    public void Plans_OfAllTinyPlants_AreSeldomWorseAndMostlyProven() => Assert.Multiple(
        () => Assert.InRange(Examined.Value.Count(each => each.Found.Weakness is not null), 0, 4),
        () => Assert.InRange(Examined.Value.Count(each => each.Found.Result.Status == DispatchStatus.Optimal), 90, 160),
        () => Assert.InRange(Examined.Value.Count(each => each.Found.Result.IsUnmetProven), 20, 160));
}
