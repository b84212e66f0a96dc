using Basepoint.Budget.Bench;
using Basepoint.Model;
using Basepoint.Solving;
using nanoFramework.TestFramework;

namespace Basepoint.DeviceTests;

[TestClass]
public static class SolverTests
{
    [TestMethod]
    public static void Auto_WithZonesAndLosses_ProvesTheOptimum() => ExpectProof(Fleets.Gaing6, "auto", Fleets.Gaing6Optimum);

    [TestMethod]
    public static void Exact_WithValvePoints_ProvesTheOptimum() => ExpectProof(Fleets.Sinha13, "exact", Fleets.Sinha13Optimum);

    [TestMethod]
    public static void Gwo_AsALivePlanner_ComesNearTheOptimum() => ExpectNearOptimum("gwo");

    [TestMethod]
    public static void MfoBat_AsALivePlanner_ComesNearTheOptimum() => ExpectNearOptimum("mfo-bat");

    // A linear cost has no curvature to divide by, and the device throws on a division by zero.
    [TestMethod]
    public static void EverySolver_WithLinearCosts_MeetsTheDemand()
    {
        Fleet fleet = Fleets.Read(Fleets.Linear(3));
        foreach (string solver in new[] { "auto", "exact", "gwo", "mfo-bat" })
        {
            foreach (double demandMw in new[] { 0, 130.5, 300 })
            {
                Planner planner = BenchPlanner.FirstAnswer(fleet, demandMw, solver);
                BenchPlanner.Finish(planner, 1);
                Expect.Near(10 * demandMw, planner.Best.Value, 1e-5);
            }
        }
    }

    [TestMethod]
    public static void Solve_BeyondTheFleetsCapacity_GivesTheNearestDispatch()
    {
        Fleet fleet = Fleets.Read(Fleets.Pair(""));
        var result = new DispatchResult(fleet);

        new DispatchSolver(fleet, new SolverOptions()).Solve(320, result);

        Assert.IsTrue(result.Status == DispatchStatus.Unmet);
        Assert.AreEqual("capacity", result.Reason);
        Expect.Near(20, result.ShortfallMw, 1e-9);
    }

    private static void ExpectProof(string text, string solver, double optimum)
    {
        Planner planner = Plan(text, solver, 2000);

        Assert.IsTrue(planner.IsProven);
        Expect.Near(optimum, planner.Best.Value, 2e-7 * optimum);
        Assert.IsTrue(planner.LowerBound <= optimum + 1e-5);
    }

    private static void ExpectNearOptimum(string solver) => Expect.Near(Fleets.Gaing6Optimum, Plan(Fleets.Gaing6, solver, 20).Best.Value, 0.001 * Fleets.Gaing6Optimum);

    private static Planner Plan(string text, string solver, int slices)
    {
        Fleet fleet = Fleets.Read(text);
        Planner planner = BenchPlanner.FirstAnswer(fleet, fleet.DemandMw, solver);
        BenchPlanner.Finish(planner, slices);

        double[] outputsMw = planner.Best.OutputsMw;
        double suppliedMw = -fleet.LossMw(outputsMw);
        foreach (double outputMw in outputsMw)
        {
            suppliedMw += outputMw;
        }

        Expect.Near(fleet.DemandMw, suppliedMw, 1e-6);
        return planner;
    }
}
