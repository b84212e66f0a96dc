using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Solving.Swarms;

namespace Basepoint.Tests.Solving.Swarms;

public class SwarmPlannerTests
{
    /// <summary>About what a board spends on the planner in one cycle.</summary>
    private const int Slice = 25_000;

    private const double Gaing6Optimum = 15449.8995;
    private const double Sinha40Optimum = 121412.5355;

    public static TheoryData<string> Methods => ["gwo", "mfo-bat"];

    [Theory]
    [InlineData("gwo", 16_000, 0.0002)]
    [InlineData("mfo-bat", 31_960, 0.0005)]
    public void OneShot_Sinha40_EndsNearTheOptimum(string name, long evaluations, double share)
    {
        Planner[] runs = [.. Enumerable.Range(1, 5).Select(seed => Run("sinha-40", new() { Solver = name, Seed = seed, Iterations = 400 }, int.MaxValue / 2))];
        Assert.All(runs, run => Assert.Equal((true, false, name, evaluations), (run.Best.IsFeasible, run.HasBound, run.Best.FoundBy, run.Evaluations)));
        Assert.InRange(runs.Average(run => run.Best.Value), Sinha40Optimum, Sinha40Optimum * (1 + share));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void OneShot_AnswerDependsOnTheSeedButNotOnTheSlices(string name)
    {
        double[] Answer(int seed, int slice) => Run("gaing-15", new() { Solver = name, Seed = seed, Iterations = 10 }, slice).Best.OutputsMw;
        Assert.Equal(Answer(1, 1), Answer(1, 10_000_000));
        Assert.NotEqual(Answer(1, 1), Answer(2, 1));
    }

    [Theory]
    [InlineData("gwo", 1)]
    [InlineData("gwo", 41)]
    [InlineData("mfo-bat", 1001)]
    public void OneShot_CapOnEvaluations_IsKeptExactly(string name, long cap) =>
        Assert.Equal(cap, Run("gaing-6", new() { Solver = name, MaxEvaluations = cap }, Slice).Evaluations);

    [Theory]
    [MemberData(nameof(Methods))]
    public void Live_StepInDemand_IsReplannedWithinTenSlices(string name)
    {
        for (int seed = 0; seed < 20; seed++)
        {
            Planner planner = Live(name, Cases.Load("gaing-6"), seed);
            Ask(planner, 1263 * (seed % 2 == 0 ? 0.95 : 1.05), slices: 40);
            Ask(planner, 1263, slices: 10);
            Assert.Equal((true, false), (planner.Best.IsFeasible, planner.IsFinished));
            Assert.InRange(planner.Best.Value, Gaing6Optimum, Gaing6Optimum * 1.001);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Live_RestartedEverySlice_StillConvergesAndAllocatesNothing(string name)
    {
        Planner planner = Live(name, Cases.Load("gaing-6"), seed: 1);
        Ask(planner, 900, slices: 300);
        Allocation.AssertNone(() =>
        {
            for (int demandMw = 900; demandMw <= 1263; demandMw++)
            {
                Ask(planner, demandMw, slices: 1);
            }
        });
        Assert.InRange(planner.Best.Value, Gaing6Optimum, Gaing6Optimum * 1.0002);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Live_UnitLeavesAndReturns_FollowsThePlant(string name)
    {
        Planner planner = Live(name, SmallPlant.With(), seed: 1);
        Ask(planner, 200, slices: 10);
        planner.Problem.TurnOff(1);
        Ask(planner, 200, slices: 1);
        Assert.Equal([200, 0], planner.Best.OutputsMw);
        planner.Problem.Free(1, 10, 100);
        Ask(planner, 200, slices: 30);
        Assert.Equal(166.667, planner.Best.OutputsMw[0], 0.1);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Live_GeneratedProblems_BecomeFeasible(string name)
    {
        for (int seed = 0; seed < 500; seed++)
        {
            DispatchProblem problem = new PlantedProblem(seed, 1 + (seed % 12), hasLosses: seed % 5 < 2, hasReserve: true).Problem;
            Planner planner = Planners.CreateLive(name, problem, new Incumbent(problem.Fleet.UnitCount), 0, seed);
            planner.Restart(warm: false);
            for (int slice = 0; slice < 1000 && !planner.Best.IsFeasible; slice++)
            {
                planner.Advance(Slice);
            }

            Assert.True(planner.Best.IsFeasible, $"seed {seed}");
        }
    }

    [Fact]
    public void Advance_AnotherStageImprovedTheAnswer_ThePackFollowsIt()
    {
        Planner found = Run("sinha-40", new() { Solver = "gwo", Iterations = 50 }, Slice);
        var best = new Incumbent(40);
        SwarmPlanner swarms = Planners.CreateBothSwarms(found.Problem, best, new Repair(found.Problem), 0, seed: 1);
        swarms.Restart(warm: false);
        best.Offer(found.Best.OutputsMw, found.Best.Value, 0, 0, "another");
        swarms.Advance(1);
        Pack pack = swarms.Swarm.Pack;
        Assert.Equal(found.Best.OutputsMw, pack.Positions.AsSpan(40 * pack.Ranking[0], 40).ToArray());
        Assert.Equal("another", best.FoundBy);
    }

    private static Planner Live(string name, Fleet fleet, int seed) =>
        Planners.CreateLive(name, new DispatchProblem(fleet), new Incumbent(fleet.UnitCount), 0, seed);

    private static void Ask(Planner planner, double demandMw, int slices)
    {
        planner.Problem.DemandMw = demandMw;
        planner.Restart(warm: true);
        for (int slice = 0; slice < slices; slice++)
        {
            planner.Advance(Slice);
        }
    }

    private static Planner Run(string name, SolverOptions options, int slice)
    {
        Fleet fleet = Cases.Load(name);
        Planner planner = Planners.CreateOneShot(new DispatchProblem(fleet), new Incumbent(fleet.UnitCount), options);
        planner.Restart(warm: false);
        while (!planner.IsFinished)
        {
            planner.Advance(slice);
        }

        return planner;
    }
}
