using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Studies.Fronts;

namespace Basepoint.Tests.Fronts;

public class FrontSolverTests
{
    // The optima of sundaram-6-valve, as SCIP proves them.
    private const double LeastCost = 613.3380028;
    private const double LeastEmission = 0.19417949466;

    public static TheoryData<string> Methods => [.. FrontSolver.Names];

    [Theory]
    [InlineData("exact", 1e-6)]
    [InlineData("hybrid", 8e-4)]
    [InlineData("nsga2", 3e-3)]
    [InlineData("mopso", 3e-3)]
    public void Solve_SundaramsCase_SpreadsTwentyPointsBetweenBothOptima(string method, double tolerance)
    {
        Fleet fleet = Cases.Load("sundaram-6-valve");
        Front front = Solve(fleet, new SolverOptions { Solver = method });

        EmittingFleets.AssertSound(fleet, front);
        Assert.Equal(20, front.Points.Count);
        Assert.InRange((front.Points[0].FuelCost / LeastCost) - 1, -1e-8, tolerance);
        Assert.InRange((front.Points[^1].Emission / LeastEmission) - 1, -1e-8, tolerance);
        Assert.All(front.Points.Zip(front.Points.Skip(1)), pair => Assert.InRange(pair.Second.FuelCost - pair.First.FuelCost, 0, 9));
        Assert.Equal(method == "exact" ? DispatchStatus.Optimal : DispatchStatus.Feasible, front.Status);
    }

    [Fact]
    public void Exact_RoughFleets_NoDispatchOnAFineGridBeatsAPointOrLiesInABreak()
    {
        List<Front> fronts = [];
        for (int seed = 0; seed < 15; seed++)
        {
            Fleet fleet = EmittingFleets.Rough(seed, withLosses: false);
            Front front = Solve(fleet, new SolverOptions { Solver = "exact" });
            List<FrontPoint> grid = Domination.Best(EmittingFleets.Grid(fleet));
            fronts.Add(front);

            EmittingFleets.AssertSound(fleet, front);
            Assert.Equal(DispatchStatus.Optimal, front.Status);
            Assert.True(front.Points[0].FuelCost <= grid[0].FuelCost * (1 + 1e-7) && front.Points[^1].Emission <= grid[^1].Emission * (1 + 1e-7));
            Assert.All(front.Points, point => Assert.DoesNotContain(grid, other => other.FuelCost < point.FuelCost * (1 - 2e-7) && other.Emission < point.Emission * (1 - 2e-7)));
            Assert.All(front.Stretches, jump => Assert.DoesNotContain(grid, other =>
                other.FuelCost < double.Lerp(jump.From.FuelCost, jump.To.FuelCost, 0.97) && other.Emission < double.Lerp(jump.To.Emission, jump.From.Emission, 0.97)));
        }

        Assert.Contains(fronts, front => front.Stretches.Count > 0);
        Assert.Contains(fronts.SelectMany(front => front.Points), point => point.Proof!.IsNonConvex);
    }

    [Fact]
    public void Exact_UnitsThatTieInOneObjective_EndsAreBestInTheOther()
    {
        Front front = Solve(EmittingFleets.Linear(100, (10, 3), (10, 2), (10, 4), (30, 0), (20, 0), (40, 0)), new SolverOptions { Solver = "exact" });

        Assert.Equal(20, front.Points.Count);
        Assert.Equal([1000, 200, 2000, 0], new[] { front.Points[0], front.Points[^1] }.SelectMany(end => new[] { Math.Round(end.FuelCost, 2), Math.Round(end.Emission, 2) }));
        Assert.DoesNotContain(front.Points, point => point.Proof!.IsNonConvex);
    }

    [Fact]
    public void Exact_StoppedEarly_SaysWhatIsLeftOut()
    {
        Fleet fleet = Cases.Load("sundaram-6-valve");
        Front front = Solve(fleet, new SolverOptions { Solver = "exact", MaxEvaluations = 1 });

        EmittingFleets.AssertSound(fleet, front);
        Assert.Equal(DispatchStatus.Feasible, front.Status);
        Assert.Contains(front.Stretches, stretch => !stretch.IsBreak);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Solve_ZonesRampsFuelsLossesAndReserve_KeepsThemAll(string method)
    {
        for (int seed = 0; seed < 6; seed++)
        {
            Fleet fleet = EmittingFleets.Rough(seed, withLosses: true);
            var options = new SolverOptions { Solver = method, Objective = "emission", Population = 30, Iterations = 20 };
            EmittingFleets.AssertSound(fleet, FrontSolver.Solve(fleet, fleet.DemandMw, 120, options, 10), reserveMw: 120);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Solve_NoTradeOff_GivesOnePoint(string method)
    {
        Assert.Equal(3000, Assert.Single(Solve(EmittingFleets.Linear(200, (10, 3), (20, 0)), new SolverOptions { Solver = method, Iterations = 5 }).Points).FuelCost, 1e-5);
        Assert.Equal(1400, Assert.Single(Solve(EmittingFleets.Linear(120, (10, 1), (20, 2)), new SolverOptions { Solver = method, Iterations = 5 }).Points).FuelCost, 1e-5);
    }

    [Theory]
    [InlineData("nsga2")]
    [InlineData("mopso")]
    [InlineData("hybrid")]
    public void Solve_SeedAndCap_RepeatARunExactly(string method)
    {
        Front Run(int seed) => Solve(Cases.Load("ruta-10"), new SolverOptions { Solver = method, Seed = seed, MaxEvaluations = 1234 });

        Assert.Equal(1234, Run(5).Evaluations);
        Assert.Equal(Run(5).Points.Select(point => point.FuelCost), Run(5).Points.Select(point => point.FuelCost));
        Assert.NotEqual(Run(5).Points[0].FuelCost, Run(6).Points[0].FuelCost);
    }

    private static Front Solve(Fleet fleet, SolverOptions options)
    {
        (options.Objective, options.TimeLimitSeconds) = ("emission", 600);
        return FrontSolver.Solve(fleet, fleet.DemandMw, fleet.ReserveMw, options, 20);
    }
}
