using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Solving.Exact;

namespace Basepoint.Tests.Solving.Exact;

public class FuelWalkTests
{
    [Fact]
    public void Advance_ManyFuelsThatCross_FindsTheOneBurntEverywhereInBoundedWork()
    {
        Fleet fleet = Crossing(150);
        FuelWalk walk = FuelWalk.For(fleet)!;

        Assert.True(walk.Advance(Planner.MostInstructions));

        FuelRanges ranges = walk.Ranges!;
        Assert.InRange(ranges.Start[1], 1000, 10_000);
        for (int range = 1; range < ranges.Start[1]; range++)
        {
            double mw = (ranges.ToMw[range - 1] + ranges.ToMw[range]) / 2;
            Assert.Equal(fleet.FuelCost(0, mw), fleet.Fuels.Cost(ranges.Fuel[range], mw), 1e-9);
        }
    }

    [Fact]
    public void CreateOneShot_ManyFuelsThatCross_AnswersInTheFirstSliceAndProvesLater()
    {
        Fleet fleet = Crossing(60);
        Planner planner = Planners.CreateOneShot(new DispatchProblem(fleet), new Incumbent(2), new SolverOptions());
        planner.Restart(warm: false);

        planner.Advance(250_000);
        Assert.Equal((true, false), (planner.Best.IsFeasible, planner.HasBound));

        for (int slice = 0; slice < 5000 && !planner.IsFinished; slice++)
        {
            planner.Advance(250_000);
        }

        Assert.True(planner.IsProven);
    }

    /// <summary>One unit's fuels all cover its range at nearly the same cost, each with its own ripple.</summary>
    private static Fleet Crossing(int fuelCount)
    {
        IEnumerable<string> fuels = Enumerable.Range(0, fuelCount).Select(fuel => FormattableString.Invariant(
            $$"""{ "fromMw": 10, "toMw": 100, "cost": { "c0": {{fuel / 900.0}}, "c1": {{10 - (fuel / 9e4)}}, "valveAmplitude": 4, "valveFrequency": {{0.9 + (fuel / 90.0)}} } }"""));
        return Cases.FromJson($$"""
            { "format": 1, "name": "crossing", "demandMw": 100, "units": [
              { "id": "A", "minMw": 10, "maxMw": 100, "fuels": [ {{string.Join(',', fuels)}} ] },
              { "id": "B", "minMw": 10, "maxMw": 100, "fuels": [ { "fromMw": 10, "toMw": 100, "cost": { "c1": 9, "c2": 0.01 } } ] } ] }
            """);
    }
}
