using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Solving;

namespace Basepoint.Tests.Solving.Exact;

/// <summary>The exact search as a board runs it, which cuts its steps short and leaves dense ripples uncut.</summary>
public class LeanPlannerTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(40)]
    public void Advance_GeneratedFleets_BoundsAndNearsTheDesktopsOptimum(int frequencyFactor)
    {
        int compared = 0, near = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            SmallFleet small = new SmallFleetGenerator(seed).Next(3, unitsMayStop: false);
            small = small with { Objective = "fuel", Units = [.. small.Units.Select(unit => WithDenserRipple(unit, frequencyFactor))] };
            DispatchResult optimum = Verdict.Solve(small, "exact", 2000);
            if (optimum.Status != DispatchStatus.Optimal)
            {
                continue;
            }

            Planner planner = Live(CaseReader.Read(small.ToJson()));
            planner.Restart(warm: false);
            for (int slice = 0; slice < 300 && !planner.IsFinished; slice++)
            {
                planner.Advance(5000);
                Assert.True(!planner.HasBound || planner.LowerBound <= optimum.ObjectiveValue + 1e-5, $"Seed {seed}: the bound is above the optimum");
            }

            Assert.Equal(small.Value(planner.Best.OutputsMw), planner.Best.Value, 1e-6);
            compared++;
            near += planner.Best.IsFeasible && planner.Best.Value - optimum.ObjectiveValue <= 1e-3 * Math.Abs(optimum.ObjectiveValue) ? 1 : 0;
        }

        Assert.InRange(compared, 200, 300);
        Assert.InRange(near, compared * 97 / 100, compared);
    }

    // Branching alone reaches about half of these demands, or fewer.
    [Theory]
    [InlineData("walters-3", 5000, 38)]
    [InlineData("dynamic-5", 5000, 26)]
    [InlineData("sundaram-6-valve", 5000, 34)]
    [InlineData("sinha-13", 16_900, 26)]
    public void Advance_FourteenBoardSlicesOnValvePoints_IsNearTheOptimumAtMostDemands(string name, int slice, int leastOfForty)
    {
        Fleet fleet = Cases.Load(name);
        Planner planner = Live(fleet);
        var solver = new DispatchSolver(fleet, new SolverOptions { Gap = 1e-5 });
        var optimum = new DispatchResult(fleet);
        int near = 0;
        for (int percent = 75; percent < 115; percent++)
        {
            solver.Solve(planner.Problem.DemandMw = fleet.DemandMw * percent / 100, optimum);
            planner.Restart(warm: true);
            for (int done = 0; done < 14; done++)
            {
                planner.Advance(slice);
            }

            near += planner.Best.Value <= 1.001 * optimum.ObjectiveValue ? 1 : 0;
        }

        Assert.InRange(near, leastOfForty, 40);
    }

    private static Planner Live(Fleet fleet) => Planners.CreateLive("exact", new DispatchProblem(fleet), new Incumbent(fleet.UnitCount), 0, 1);

    private static SmallUnit WithDenserRipple(SmallUnit unit, int factor) => unit with
    {
        Fuels = [.. unit.Fuels.Select(fuel => fuel with
        {
            Cost = fuel.Cost with { ValveFrequency = fuel.Cost.ValveFrequency * factor, ValveAmplitude = fuel.Cost.ValveAmplitude / factor },
        })],
    };
}
