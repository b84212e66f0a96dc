using Basepoint.Model;
using Basepoint.Solving;

namespace Basepoint.Tests.Solving;

public class DispatchSolverTests
{
    private const string Ramped = "\"initialMw\": 100, \"rampUpMwPerH\": 10, \"rampDownMwPerH\": 10,";

    public static TheoryData<string> Solvers => ["auto", "exact", "gwo", "mfo-bat"];

    [Theory]
    [InlineData("", 320, 0, 20, "capacity")]
    [InlineData("", 25, 0, -5, "minimum")]
    [InlineData(Ramped, 250, 0, 40, "ramp")]
    [InlineData(Ramped, 60, 0, -40, "ramp")]
    [InlineData(Ramped, 320, 0, 110, "capacity")]
    [InlineData("\"initialMw\": 0, \"rampUpMwPerH\": 5,", 150, 0, 45, "ramp")]
    [InlineData("\"zonesMw\": [[30, 190]],", 140, 0, 10, "zone")]
    [InlineData("", 250, 60, 0, "reserve")]
    public void Solve_CannotBeMet_GivesTheShortfallAndItsReason(string a, double demandMw, double reserveMw, double shortfallMw, string reason)
    {
        Fleet fleet = SmallPlant.With(a);
        foreach (string solver in Solvers)
        {
            var result = new DispatchResult(fleet);
            new DispatchSolver(fleet, new SolverOptions { Solver = solver, MaxEvaluations = 500 }).Solve(demandMw, reserveMw, result);
            Assert.Equal((DispatchStatus.Unmet, reason, false), (result.Status, result.Reason, result.HasBound));
            Assert.Equal(shortfallMw, result.ShortfallMw, 1e-9);
        }
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Solve_Again_RepeatsItselfAndAllocatesNothing(string name)
    {
        Fleet fleet = Cases.Load("ruta-10");
        var solver = new DispatchSolver(fleet, new SolverOptions { Solver = name, Objective = "combined", MaxEvaluations = 400 });
        DispatchResult first = new(fleet), second = new(fleet);
        solver.Solve(2000, first);
        solver.Solve(1500, second);
        Allocation.AssertNone(() => solver.Solve(2000, second));
        Assert.Equal(first.OutputsMw, second.OutputsMw);
        Assert.Equal(first.Evaluations, second.Evaluations);
    }

    [Fact]
    public void Solve_Combined_ReportsTotalsThatAddUp()
    {
        Fleet fleet = Cases.Load("ruta-6-three-gas");
        var result = new DispatchResult(fleet);
        new DispatchSolver(fleet, new SolverOptions { Solver = "gwo", Objective = "combined", Iterations = 50 }).Solve(1800, result);
        double pricedEmission = Enumerable.Range(0, result.PollutantCount).Sum(pollutant => result.PriceFactor(pollutant) * result.Emission(pollutant));
        Assert.Equal((DispatchStatus.Feasible, "gwo", null, 2000), (result.Status, result.FoundBy, result.Reason, result.Evaluations));
        Assert.Equal(result.ObjectiveValue, result.FuelCost + pricedEmission, 1e-6);
        Assert.Equal(1800 + result.LossMw, Enumerable.Range(0, fleet.UnitCount).Sum(result.OutputMw), 1e-9);
    }

    [Fact]
    public void Solve_TimeLimit_EndsALongSearchWithAnAnswer()
    {
        Fleet fleet = Cases.Load("sinha-40");
        var result = new DispatchResult(fleet);
        new DispatchSolver(fleet, new SolverOptions { Solver = "gwo", Iterations = 100_000, TimeLimitSeconds = 0.01 }).Solve(10500, result);
        Assert.Equal(DispatchStatus.Feasible, result.Status);
        Assert.InRange(result.Evaluations, 1, 3_999_999);
    }

    [Fact]
    public void BadArguments_AreRefusedByName()
    {
        Fleet fleet = SmallPlant.With();
        var solver = new DispatchSolver(fleet, new SolverOptions());
        AssertRefused("solver 'pso' is unknown", () => _ = new DispatchSolver(fleet, new SolverOptions { Solver = "pso" }));
        AssertRefused("population", () => _ = new DispatchSolver(fleet, new SolverOptions { Population = 2 }));
        AssertRefused("gap", () => _ = new DispatchSolver(fleet, new SolverOptions { Gap = double.NaN }));
        AssertRefused("needs a case with emissions", () => _ = new DispatchSolver(fleet, new SolverOptions { Objective = "combined" }));
        AssertRefused("demand", () => solver.Solve(double.NegativeInfinity, new DispatchResult(fleet)));
        AssertRefused("reserve", () => solver.Solve(200, -1, new DispatchResult(fleet)));
        AssertRefused("another fleet", () => solver.Solve(200, new DispatchResult(SmallPlant.With())));
    }

    private static void AssertRefused(string expected, Action call) =>
        Assert.Contains(expected, Assert.Throws<ArgumentException>(call).Message, StringComparison.Ordinal);
}
