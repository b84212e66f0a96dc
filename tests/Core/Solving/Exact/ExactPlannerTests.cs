using Basepoint.Model;
using Basepoint.Solving;

namespace Basepoint.Tests.Solving.Exact;

public class ExactPlannerTests
{
    // The optima are SCIP's, and for sinha-40 the best published.
    [Theory]
    [InlineData("walters-3", "fuel", 8234.071729956)]
    [InlineData("gaing-6", "fuel", 15449.899524865)]
    [InlineData("gaing-6-reserve", "fuel", 15453.481104256)]
    [InlineData("gaing-15", "fuel", 32704.450050512)]
    [InlineData("sinha-13", "fuel", 17963.829200505)]
    [InlineData("sinha-40", "fuel", 121412.535518844)]
    [InlineData("sinha-40-losses", "fuel", 136442.478966060)]
    [InlineData("chiang-10-multifuel", "fuel", 623.826560668)]
    [InlineData("park-140", "fuel", 1658002.725354400)]
    [InlineData("sundaram-6-valve", "fuel", 613.338002848)]
    [InlineData("sundaram-6", "emission", 0.194179494661)]
    [InlineData("ruta-10", "loss", 78.506633777)]
    [InlineData("ruta-6-three-gas", "combined", 80924.999968936)]
    public void Solve_PublishedSystem_ProvesItsOptimum(string name, string objective, double optimum)
    {
        DispatchResult result = Solve(Cases.Load(name), new SolverOptions { Objective = objective });

        Assert.Equal(DispatchStatus.Optimal, result.Status);
        Assert.Equal(optimum, result.ObjectiveValue, 1e-7 * optimum);
        Assert.InRange(result.LowerBound, optimum * (1 - 1.01e-7), optimum);
    }

    [Theory]
    [InlineData("sinha-13", 17963.829200505)]
    [InlineData("sinha-40-losses", 136442.478966060)]
    public void Advance_OneStepAtATime_KeepsARisingBoundBelowTheOptimum(string name, double optimum)
    {
        Planner planner = Live("auto", Cases.Load(name));
        planner.Restart(warm: false);
        double bound = 0;
        int slices = 0;
        for (; !planner.IsFinished; slices++)
        {
            planner.Advance(1);
            if (planner.HasBound)
            {
                Assert.InRange(planner.LowerBound, bound, optimum);
                bound = planner.LowerBound;
            }
        }

        Assert.True(slices > 20);
        Assert.True(planner.IsProven);
        Assert.Equal(optimum, planner.Best.Value, 1e-7 * optimum);
    }

    [Theory]
    [InlineData("gaing-6-reserve")]
    [InlineData("gaing-15")]
    [InlineData("dynamic-5")]
    [InlineData("ieee30-units-multifuel")]
    public void Restart_WarmAfterThePlantChanged_AgreesWithAColdStartAndAllocatesNothing(string name)
    {
        // The runtime itself now and then allocates on a test's thread. A planner that did would do so in every run.
        Assert.Contains(0, Enumerable.Range(0, 3).Select(_ => BytesOfWarmRestarts(Cases.Load(name))));
    }

    private static long BytesOfWarmRestarts(Fleet fleet)
    {
        long bytes = 0;
        Planner warm = Live("auto", fleet);
        Planner cold = Live("exact", fleet);
        int proven = 0;
        for (int round = 0; round < 150; round++)
        {
            Disturb(warm.Problem, round);
            Disturb(cold.Problem, round);
            Finish(cold, isWarm: false);
            long before = GC.GetAllocatedBytesForCurrentThread();
            Finish(warm, isWarm: true);
            bytes += GC.GetAllocatedBytesForCurrentThread() - before;

            Assert.Equal(cold.IsProven, warm.IsProven);
            Assert.Equal(Math.Abs(cold.Best.ShortfallMw), Math.Abs(warm.Best.ShortfallMw), 1e-5);
            if (cold.IsProven)
            {
                Assert.Equal(cold.Best.Value, warm.Best.Value, 2e-7 * cold.Best.Value);
                proven++;
            }
        }

        Assert.InRange(proven, 30, 149);
        return bytes;
    }

    [Theory]
    [InlineData(1400)]
    [InlineData(2000)]
    public void Solve_ThousandsOfValveUnits_ReachesTheGapInAFewRelaxations(int unitCount)
    {
        DispatchResult result = Solve(LargeFleets.From("sinha-40", unitCount, 0.05, 1), new SolverOptions { Gap = 1e-4, MaxEvaluations = 50 });

        Assert.Equal(DispatchStatus.Optimal, result.Status);
    }

    [Fact]
    public void Solve_StoppedShortOnAHardFleet_IsFeasibleWithItsGap()
    {
        DispatchResult result = Solve(LargeFleets.From("sinha-13", 52, 0.001, 0), new SolverOptions { MaxEvaluations = 2000 });

        Assert.Equal(DispatchStatus.Feasible, result.Status);
        Assert.InRange(result.Gap, 1e-6, 2e-3);
        Assert.Equal(7200, result.OutputsMw.Sum(), 1e-6);
    }

    private static DispatchResult Solve(Fleet fleet, SolverOptions options)
    {
        var result = new DispatchResult(fleet);
        options.TimeLimitSeconds = 600;
        new DispatchSolver(fleet, options).Solve(fleet.DemandMw, result);
        return result;
    }

    private static Planner Live(string solver, Fleet fleet) => Planners.CreateLive(solver, new DispatchProblem(fleet), new Incumbent(fleet.UnitCount), 0, 1);

    private static void Finish(Planner planner, bool isWarm)
    {
        planner.Restart(isWarm);
        for (int slice = 0; slice < 2000 && !planner.IsFinished; slice++)
        {
            planner.Advance(50_000);
        }
    }

    /// <summary>Moves the demand, and stops, holds or narrows some units.</summary>
    private static void Disturb(DispatchProblem problem, int seed)
    {
        var random = new Random(seed);
        Fleet fleet = problem.Fleet;
        problem.DemandMw = fleet.DemandMw * (0.5 + (0.6 * random.NextDouble()));
        for (int unit = 0; unit < fleet.UnitCount; unit++)
        {
            double somewhereMw = fleet.MinMw[unit] + (random.NextDouble() * (fleet.MaxMw[unit] - fleet.MinMw[unit]));
            problem.Free(unit, fleet.MinMw[unit], fleet.MaxMw[unit]);
            switch (random.Next(12))
            {
                case 0:
                    problem.TurnOff(unit);
                    break;
                case 1:
                    problem.Hold(unit, somewhereMw);
                    break;
                case 2:
                    problem.Free(unit, somewhereMw, fleet.MaxMw[unit]);
                    break;
            }
        }
    }
}
