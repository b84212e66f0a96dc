using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Solving.Swarms;

namespace Basepoint.Tests.Solving.Swarms;

/// <summary>Live moves are estimated first, and no estimate may reach a member or an answer.</summary>
public class NearbySpaceTests
{
    [Theory]
    [InlineData("gwo")]
    [InlineData("mfo-bat")]
    public void Members_OnGeneratedFleets_HoldOnlyExactValues(string name)
    {
        int nearbyFleets = 0;
        for (int seed = 1; seed <= 60; seed++)
        {
            var planted = new PlantedProblem(seed, 3 + (seed % 12), hasLosses: seed % 2 == 0, hasReserve: seed % 3 == 0);
            DispatchProblem problem = planted.Problem;
            for (int unit = 0; unit < problem.Role.Length; unit++)
            {
                problem.Role[unit] = problem.Role[unit] == UnitRole.MayStop ? UnitRole.Free : problem.Role[unit];
            }

            var planner = (SwarmPlanner)Planners.CreateLive(name, problem, new Incumbent(problem.Role.Length), 0, seed);
            planner.Restart(warm: false);
            planner.Advance(1_000_000);

            Pack pack = planner.Swarm.Pack;
            nearbyFleets += pack.Space is NearbySpace ? 1 : 0;
            foreach (int member in pack.Ranking.Where(member => pack.Violations[member] == 0))
            {
                double[] outputsMw = pack.Positions[(member * pack.Dimensions)..((member + 1) * pack.Dimensions)];
                Assert.Equal(problem.Value(outputsMw), pack.Values[member], 1e-6);
                Assert.Equal(0, planted.MismatchMw(outputsMw), 1e-6);
                Assert.InRange(problem.ReserveDeficitMw(outputsMw), 0, 1e-6);
                Assert.All(outputsMw, (mw, unit) => Assert.True(planted.Allows(unit, mw)));
            }
        }

        Assert.InRange(nearbyFleets, 50, 60);
    }

    [Theory]
    [InlineData("sinha-13")]
    [InlineData("chiang-10-multifuel")]
    [InlineData("gaing-6")]
    public void RoughCostOfMove_AnywhereOnAFuel_IsWithinAFractionOfTheRipple(string name)
    {
        Fuels fuels = Cases.Load(name).Fuels;
        var random = new Random(1);
        for (int trial = 0; trial < 1000; trial++)
        {
            int fuel = random.Next(fuels.FromMw.Length);
            fuels.C3[fuel] = 1e-6;
            double Anywhere() => fuels.FromMw[fuel] + (((1.5 * random.NextDouble()) - 0.5) * (fuels.ToMw[fuel] - fuels.FromMw[fuel]));
            (double fromMw, double toMw) = (Anywhere(), Anywhere());

            Assert.Equal(fuels.Cost(fuel, toMw) - fuels.Cost(fuel, fromMw), fuels.RoughCostOfMove(fuel, fromMw, toMw), (0.0025 * fuels.ValveAmplitude[fuel]) + 1e-9);
        }
    }
}
