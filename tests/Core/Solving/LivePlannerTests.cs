using Basepoint.Model;
using Basepoint.Solving;

namespace Basepoint.Tests.Solving;

/// <summary>What may change between the restarts of a live planner.</summary>
public class LivePlannerTests
{
    [Theory]
    [InlineData("auto")]
    [InlineData("exact")]
    [InlineData("gwo")]
    [InlineData("mfo-bat")]
    public void Restart_WithAPriceOfEitherSign_MovesTheLoadAndAllocatesNothing(string solver)
    {
        Planner planner = Live(solver, SmallPlant.With());
        double[] prices = planner.Problem.Objective.AllowPrices();

        // Equal slopes: 10 + 0.02·A = 12 + price + 0.04·(200 − A).
        foreach ((double price, double outputMw) in new (double, double)[] { (-3, 250 / 3.0), (0.8, 20), (-50, 100) })
        {
            prices[1] = price;
            Allocation.AssertNone(() => Replan(planner));

            double[] outputsMw = planner.Best.OutputsMw;
            Assert.Equal(outputMw, outputsMw[1], 0.05);
            Assert.Equal(planner.Problem.Fleet.FuelCost(0, outputsMw[0]) + planner.Problem.Fleet.FuelCost(1, outputsMw[1]) + (price * outputsMw[1]), planner.Best.Value, 1e-6);
        }
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("exact")]
    public void PrepareForReserve_BeforeItRisesFromZero_LeavesNothingToAllocate(string solver)
    {
        long BytesOfReplan(bool prepares)
        {
            Planner planner = Live(solver, Cases.Load("gaing-6"));
            Replan(planner);
            if (prepares)
            {
                planner.PrepareForReserve();
            }

            planner.Problem.ReserveMw = 100;
            long before = GC.GetAllocatedBytesForCurrentThread();
            Replan(planner);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.NotEqual(0, BytesOfReplan(prepares: false));

        // The runtime itself now and then allocates on a test's thread.
        Assert.Contains(0, Enumerable.Range(0, 3).Select(_ => BytesOfReplan(prepares: true)));
    }

    private static Planner Live(string solver, Fleet fleet) => Planners.CreateLive(solver, new DispatchProblem(fleet), new Incumbent(fleet.UnitCount), 0, 1);

    private static void Replan(Planner planner)
    {
        planner.Restart(warm: true);
        for (int slice = 0; slice < 100 && !planner.IsFinished; slice++)
        {
            planner.Advance(50_000);
        }
    }
}
