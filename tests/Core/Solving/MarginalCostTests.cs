using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Tests.Solving.Exact;

namespace Basepoint.Tests.Solving;

public class MarginalCostTests
{
    [Theory]
    [InlineData(""" "minMw": 60, "maxMw": 200, "mayStop": true """, 20, 70, 30, 70, 20)]
    [InlineData(""" "minMw": 20, "maxMw": 200, "zonesMw": [[100, 160]] """, 10, 40, 130, 40, 10)]
    public void Solve_CheapUnitStoppedOrAtAZone_GivesTheDearUnitsSlope(string cheapUnit, int cheap, int dear, double demandMw, double marginal, double boundPrice)
    {
        Fleet fleet = Cases.FromJson($$"""
            { "format": 1, "name": "two", "units": [
              { "id": "Cheap", {{cheapUnit}}, "fuels": [ { "fromMw": 20, "toMw": 200, "cost": { "c1": {{cheap}} } } ] },
              { "id": "Dear", "minMw": 10, "maxMw": 80, "fuels": [ { "fromMw": 10, "toMw": 80, "cost": { "c1": {{dear}} } } ] } ] }
            """);

        DispatchResult result = Solve(fleet, new SolverOptions(), demandMw, 0, problem => Stops(problem, null));

        Assert.Equal(marginal, result.MarginalCost, 1e-9);
        Assert.Equal(boundPrice, result.BoundPrice, 1e-6);
    }

    [Fact]
    public void Solve_ValvePoints_GivesTheSlopeOfTheUnitBetweenThem() =>
        Assert.Equal(18.31, Solve(Cases.Load("walters-3"), new SolverOptions(), 850, 0, _ => { }).MarginalCost, 0.005);

    [Theory]
    [InlineData(300, 0)]
    [InlineData(250, 50)]
    public void Solve_NoRoomLeft_HasNone(double demandMw, double reserveMw)
    {
        DispatchResult result = Solve(SmallPlant.With(), new SolverOptions(), demandMw, reserveMw, _ => { });

        Assert.Equal((DispatchStatus.Optimal, false, 0), (result.Status, result.HasMarginalCost, result.MarginalCost));
    }

    [Fact]
    public void At_WithLossesAndABindingReserve_AllocatesNothing()
    {
        Fleet fleet = Cases.Load("gaing-6-reserve");
        double[] outputsMw = Solve(fleet, new SolverOptions(), fleet.DemandMw, fleet.ReserveMw, _ => { }).OutputsMw;
        var marginal = new MarginalCost(new DispatchProblem(fleet));

        Allocation.AssertNone(() => marginal.At(outputsMw));
    }

    [Theory]
    [InlineData(2, 1000)]
    [InlineData(3, 600)]
    [InlineData(5, 300)]
    public void Solve_GeneratedFleets_AgreesWithAFiniteDifference(int unitCount, int fleets)
    {
        const double StepMw = 1e-3;
        int compared = 0, apartFromTheBound = 0;
        List<string> faults = [];
        for (int seed = 0; seed < fleets; seed++)
        {
            // Off the generator's round figures, where two optima tie or the optimum jumps.
            SmallFleet small = new SmallFleetGenerator(seed).Next(unitCount, unitsMayStop: seed % 3 == 0);
            (double demandMw, double reserveMw) = (small.DemandMw - 0.37, small.ReserveMw);
            Fleet fleet = CaseReader.Read(small.ToJson());
            var options = new SolverOptions { Objective = small.Objective, EmissionPrice = "NOx=7.5", Gap = 1e-11, MaxEvaluations = 20_000, TimeLimitSeconds = 600 };
            DispatchResult result = Solve(fleet, options, demandMw, reserveMw, problem => Stops(problem, null));
            if (result.Status != DispatchStatus.Optimal)
            {
                continue;
            }

            DispatchResult more = Solve(fleet, options, demandMw + StepMw, reserveMw, problem => Stops(problem, result.OutputsMw));
            double difference = (more.ObjectiveValue - result.ObjectiveValue) / StepMw;
            double tolerance = (0.005 * Math.Abs(difference)) + (small.Objective == "loss" ? 2e-4 : 0.01);
            compared++;
            apartFromTheBound += Math.Abs(result.BoundPrice - difference) > tolerance ? 1 : 0;
            if (more.Status == DispatchStatus.Unmet ? result.HasMarginalCost : !result.HasMarginalCost || Math.Abs(result.MarginalCost - difference) > tolerance)
            {
                faults.Add($"Seed {seed}, {small.Objective}: {result.MarginalCost} for {difference} at {string.Join(' ', result.OutputsMw)} to {string.Join(' ', more.OutputsMw)}");
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.InRange(compared, fleets / 2, fleets);
        Assert.InRange(apartFromTheBound, compared / 10, compared);
    }

    /// <summary>Lets units stop where the case allows it, or else stops just those that a dispatch has stopped.</summary>
    private static void Stops(DispatchProblem problem, double[]? outputsMw)
    {
        foreach (int unit in Enumerable.Range(0, problem.Fleet.UnitCount).Where(unit => problem.Fleet.MayStop[unit]))
        {
            if (outputsMw is null)
            {
                problem.AllowStop(unit);
            }
            else if (outputsMw[unit] == 0)
            {
                problem.TurnOff(unit);
            }
        }
    }

    private static DispatchResult Solve(Fleet fleet, SolverOptions options, double demandMw, double reserveMw, Action<DispatchProblem> prepare)
    {
        var solver = new DispatchSolver(fleet, options);
        var result = new DispatchResult(fleet);
        prepare(solver.Planner.Problem);
        solver.Solve(demandMw, reserveMw, result);
        return result;
    }
}
