using Basepoint.Solving;

namespace Basepoint.Tests.Solving;

public class RepairTests
{
    [Theory]
    [InlineData("", "", 200, 150, 40, 160, 40)] // The cheaper unit takes a rise,
    [InlineData("", "", 200, 160, 50, 160, 40)] // and the dearer one a fall.
    [InlineData("", "", 290, 20, 10, 200, 90)]
    [InlineData("", "", 200, 900, -5, 190, 10)]
    [InlineData("\"zonesMw\": [[140, 160]],", "", 200, 143, 60, 140, 60)]
    [InlineData("\"zonesMw\": [[140, 160]],", "", 200, 140, 50, 140, 60)]
    [InlineData("\"zonesMw\": [[140, 160]],", "", 245, 140, 100, 160, 85)]
    [InlineData("\"zonesMw\": [[140, 160]],", "", 165, 160, 10, 140, 25)]
    public void Apply_SmallPlant_MovesTheCheapestWay(string a, string b, double demandMw, double aMw, double bMw, double expectedAMw, double expectedBMw)
    {
        double[] outputsMw = [aMw, bMw];
        var repair = new Repair(new DispatchProblem(SmallPlant.With(a, b)) { DemandMw = demandMw });
        repair.Apply(outputsMw);
        Assert.Equal([expectedAMw, expectedBMw], outputsMw);
        Assert.Equal(0, repair.ShortfallMw);
    }

    [Theory]
    [InlineData(145, 140, 5)]
    [InlineData(156, 160, -4)]
    public void Apply_DemandOnlyInsideAZone_GivesTheNearerEdge(double wantedMw, double expectedMw, double shortfallMw)
    {
        var problem = new DispatchProblem(SmallPlant.With("\"zonesMw\": [[140, 160]],")) { DemandMw = wantedMw + 50 };
        problem.Hold(1, 50);
        var repair = new Repair(problem);
        foreach (double startMw in new[] { 20.0, 200 })
        {
            double[] outputsMw = [startMw, 0];
            repair.Apply(outputsMw);
            Assert.Equal([expectedMw, 50], outputsMw);
            Assert.Equal(shortfallMw, repair.ShortfallMw);
        }
    }

    [Fact]
    public void Apply_ReserveLacking_ShiftsNoMoreLoadThanItMust()
    {
        var repair = new Repair(new DispatchProblem(SmallPlant.With(b: "\"maxReserveMw\": 10,")) { ReserveMw = 60 });
        double[] outputsMw = [170, 30];
        repair.Apply(outputsMw);
        Assert.Equal([150, 50], outputsMw);
        Assert.Equal(0, repair.ReserveDeficitMw);
    }

    [Fact]
    public void Apply_ReserveNeedsAStoppedUnit_StartsIt()
    {
        var problem = new DispatchProblem(SmallPlant.With()) { DemandMw = 190, ReserveMw = 50 };
        problem.AllowStop(1);
        double[] outputsMw = [190, 0];
        new Repair(problem).Apply(outputsMw);
        Assert.Equal([180, 10], outputsMw);
    }

    [Theory]
    [InlineData(821, 347.2, 80)] // The widest jump is not the one that helps.
    [InlineData(834, 330, 110)] // One unit must cross a zone upward, and another downward.
    public void Apply_TightReserveAmongZones_FindsTheSidesThatMeetIt(double demandMw, double firstMw, double secondMw)
    {
        var repair = new Repair(new DispatchProblem(Cases.Load("gaing-6-reserve")) { DemandMw = demandMw });
        repair.Apply([firstMw, secondMw, 180, 60, 110, 50]);
        Assert.Equal((0, 0), (repair.ShortfallMw, repair.ReserveDeficitMw));
    }

    [Theory]
    [InlineData(false, false, 0.995)]
    [InlineData(true, false, 0.995)]
    [InlineData(false, true, 0.99)]
    [InlineData(true, true, 0.99)]
    public void Apply_GeneratedProblems_IsAllowedTruthfulAndNearlyAlwaysFeasible(bool hasLosses, bool hasReserve, double leastFeasibleShare)
    {
        const int Problems = 4000;
        int feasible = 0;
        for (int seed = 0; seed < Problems; seed++)
        {
            var planted = new PlantedProblem(seed, 1 + (seed % 12), hasLosses, hasReserve);
            planted.Problem.Objective.IsLoss = hasLosses && seed % 5 == 0;
            var repair = new Repair(planted.Problem);
            double[] outputsMw = planted.WildOutputsMw();
            repair.Apply(outputsMw);
            AssertAllowedAndTruthful(planted, repair, outputsMw);
            if (repair.ShortfallMw == 0 && repair.ReserveDeficitMw == 0)
            {
                feasible++;
                double[] againMw = [.. outputsMw];
                repair.Apply(againMw);
                Assert.Equal(outputsMw, againMw);
            }
        }

        Assert.InRange(feasible, leastFeasibleShare * Problems, Problems);
    }

    [Fact]
    public void Apply_DemandBeyondReach_PutsEveryUnitAtItsEnd()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var planted = new PlantedProblem(seed, 1 + (seed % 12), hasLosses: seed % 2 == 0, hasReserve: seed % 3 == 0);
            planted.Problem.DemandMw = 1e5;
            var repair = new Repair(planted.Problem);
            double[] outputsMw = planted.WildOutputsMw();
            repair.Apply(outputsMw);
            Assert.Equal(planted.Problem.HighMw, outputsMw);
            AssertAllowedAndTruthful(planted, repair, outputsMw);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1000)]
    public void Apply_TwoThousandUnitsAllAtOneEnd_TakesWorkInProportionAndAllocatesNothing(double startMw)
    {
        var planted = new PlantedProblem(1, 2000, hasLosses: false, hasReserve: true);
        var repair = new Repair(planted.Problem);
        double[] outputsMw = new double[2000];
        Allocation.AssertNone(() =>
        {
            Array.Fill(outputsMw, startMw);
            repair.Apply(outputsMw);
        });
        AssertAllowedAndTruthful(planted, repair, outputsMw);
        Assert.Equal((0, 0), (repair.ShortfallMw, repair.ReserveDeficitMw));
        Assert.InRange(repair.Instructions, 2000 * 200, 2000 * 8000);
    }

    private static void AssertAllowedAndTruthful(PlantedProblem planted, Repair repair, double[] outputsMw)
    {
        DispatchProblem problem = planted.Problem;
        double value = outputsMw.Select((mw, unit) => problem.UnitValue(unit, mw)).Sum() + (problem.Objective.IsLoss ? problem.Fleet.LossMw(outputsMw) : 0);
        Assert.DoesNotContain(Enumerable.Range(0, outputsMw.Length), unit => !planted.Allows(unit, outputsMw[unit]));
        Assert.Equal(planted.MismatchMw(outputsMw), repair.ShortfallMw, 1e-10 + (1e-11 * outputsMw.Length));
        Assert.Equal(problem.ReserveDeficitMw(outputsMw), repair.ReserveDeficitMw, DispatchProblem.ToleranceMw);
        Assert.Equal(value, repair.Value, 1e-9 + (1e-12 * Math.Abs(value)));
    }
}
