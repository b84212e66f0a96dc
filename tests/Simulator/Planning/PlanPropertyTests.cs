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

    [Fact]
    public void Bound_OfALongProfileUnderTheNarrowestBeam_GainsFromTheTimersAndStaysUnderEveryPlan()
    {
        int gains = 0;
        foreach (PaperPlant drawn in Enumerable.Range(0, 250).Select(seed => new TinyPlants(seed).Next()).Where(plant => plant.Units.Length == 2 && plant.Batteries.Length < 2 && plant.Grid is null))
        {
            PaperPlant plant = drawn with { Rows = [.. Enumerable.Range(0, 70).Select(at => drawn.Rows[at % drawn.Rows.Length])], Losses = null, Objective = "fuel" };
            var site = new Site(plant.ToProblem(), new PlanOptions());
            var relaxation = new Relaxation(new Stages(site, new Framing(new RunningSets(site, RunningSets.Sort(site)), 1e-3), new Workshop(site)), () => false);
            if (relaxation.Bound is < double.PositiveInfinity and var swept && relaxation.Prove(() => swept + 1e4, width: 1).Count() < 2 && relaxation.Bound > swept + 30)
            {
                Assert.True(relaxation.Bound <= (new EveryPlan(plant).Cheapest() ?? double.PositiveInfinity) + 1e-3, plant.ToString());
                gains++;
            }
        }

        Assert.InRange(gains, 3, 250);
    }
}
