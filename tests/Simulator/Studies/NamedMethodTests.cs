using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Solving.Swarms;
using Basepoint.Studies.Checking;
using Basepoint.Studies.Comparison;
using Basepoint.Studies.Methods;
using Basepoint.Studies.Plots;

namespace Basepoint.Tests.Studies;

public class NamedMethodTests
{
    public static TheoryData<string> Names => [.. NamedMethod.All.Select(method => method.Name)];

    [Theory]
    [InlineData("mfo", 0.0019)]
    [InlineData("bat", 0.01)]
    [InlineData("mfgwo", 0.001)]
    [InlineData("mfo-sqp", 0.001)]
    public void Solve_FortyValvePointUnits_EndsNearTheOptimum(string name, double share)
    {
        Fleet fleet = Cases.Load("sinha-40");
        SolverTrials trials = new Contest(fleet, new SolverOptions { Population = 40 }, fleet.DemandMw, 0).Run([name], 5)[0];
        Assert.InRange(trials.Mean, 121412.53, 121412.54 * (1 + share));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Solve_ZonesLossesAndReserve_IsFeasibleRepeatsAndKeepsItsCap(string name)
    {
        Fleet fleet = Cases.Load("gaing-6-reserve");
        foreach (bool usesPenalty in new[] { false, true })
        {
            DispatchSolver solver = StudySolvers.Create(fleet, new SolverOptions { Solver = name, MaxEvaluations = 1501 }, usesPenalty);
            (DispatchResult first, DispatchResult second) = (Solve(solver), Solve(solver));
            var judgement = new Judgement(solver.Planner.Problem, first.OutputsMw, 1e-6);
            Assert.Empty(judgement.Violations(PowerUnit.Megawatts));
            Assert.Equal(judgement.ObjectiveValue, first.ObjectiveValue, 1e-6);
            Assert.Equal((DispatchStatus.Feasible, false), (first.Status, first.HasBound));
            Assert.Equal(first.OutputsMw, second.OutputsMw);
            Assert.InRange(first.Evaluations, name == "mfo-sqp" ? 1352 : 1501, 1501);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Solve_TimeLimit_EndsAnEndlessPenaltySearchWithARepairedAnswer(string name) => Assert.Equal(
        DispatchStatus.Feasible,
        Solve(StudySolvers.Create(Cases.Load("sinha-13"), new SolverOptions { Solver = name, Iterations = int.MaxValue, TimeLimitSeconds = 0.01 }, usesPenalty: true)).Status);

    [Theory]
    [InlineData("gwo")]
    [InlineData("mfo-bat")]
    public void Solve_MethodOfTheCore_GivesTheLibrarysAnswer(string name)
    {
        Fleet fleet = Cases.Load("gaing-6");
        var options = new SolverOptions { Solver = name, Population = 3 };
        Assert.Equal(Solve(new DispatchSolver(fleet, options)).OutputsMw, Solve(StudySolvers.Create(fleet, options)).OutputsMw);
    }

    /// <summary>Three random moths do no search, so only SQP can reach these.</summary>
    [Theory]
    [InlineData("kadali-6", "fuel")]
    [InlineData("kadali-6", "loss")]
    [InlineData("sundaram-6", "emission")]
    [InlineData("ruta-6-three-gas", "combined")]
    public void Solve_MfoSqpWithoutFlight_ReachesASmoothOptimum(string name, string objective)
    {
        Fleet fleet = Cases.Load(name);
        var options = new SolverOptions { Solver = "mfo-sqp", Objective = objective, Population = 3, Iterations = 1 };
        double optimum = StudySolvers.FindOptimum(fleet, options, fleet.DemandMw, 0).Result.ObjectiveValue;
        DispatchResult result = Solve(StudySolvers.Create(fleet, options));
        Assert.Equal("sqp", result.FoundBy);
        Assert.Equal(optimum, result.ObjectiveValue, 2e-7 * optimum);
    }

    [Fact]
    public void Evaluate_Penalty_FinesTheMismatchAndLeavesIt()
    {
        var problem = new DispatchProblem(Cases.Load("walters-3"));
        var repairing = new DispatchSpace(problem, new Incumbent(3), new Repair(problem));
        var space = new PenaltySpace(repairing);
        double[] position = [300, 999, 140];
        space.Evaluate(position);
        Assert.Equal([300, 400, 140], position);
        Assert.Equal(position.Select((mw, unit) => problem.Fleet.FuelCost(unit, mw)).Sum() + (1000 * 10), space.Value, 1e-6);
        Assert.False(repairing.Best.Exists);
    }

    private static DispatchResult Solve(DispatchSolver solver)
    {
        var result = new DispatchResult(solver.Planner.Problem.Fleet);
        solver.Solve(result.Fleet.DemandMw, result);
        return result;
    }
}
