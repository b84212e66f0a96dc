using Basepoint.Budget.Bench;
using Basepoint.Control.Reporting;
using Basepoint.Model;
using nanoFramework.TestFramework;

namespace Basepoint.DeviceTests;

/// <summary>A run of whole cycles on a fleet with zones, ramps and losses.</summary>
[TestClass]
public static class CycleTests
{
    private const double CycleHours = 1.0 / 60;

    /// <summary>Both ends of a move are published to six decimals.</summary>
    private const double RoundingMw = 2e-6;

    [TestMethod]
    public static void Auto_OverARunOfCycles_KeepsBalanceAndRampsAndSettles() => Run("auto", 1e-4);

    [TestMethod]
    public static void Gwo_OverARunOfCycles_KeepsBalanceAndRampsAndSettles() => Run("gwo", 1e-3);

    [TestMethod]
    public static void MfoBat_OverARunOfCycles_KeepsBalanceAndRampsAndSettles() => Run("mfo-bat", 1e-3);

    private static void Run(string solver, double nearShare)
    {
        Fleet fleet = Fleets.Read(Fleets.Gaing6);
        var plant = new BenchPlant(fleet, "cycleMs = 60000\nsolver = " + solver) { MeterDecimals = 6 };
        fleet.InitialMw.CopyTo(plant.MeterMw, 0);
        plant.Start(1247);
        double[] beforeMw = new double[fleet.UnitCount];
        for (int cycle = 1; cycle <= 80; cycle++)
        {
            double demandMw = cycle < 16 ? 1247 + cycle : 1263;
            plant.MeterMw.CopyTo(beforeMw, 0);
            plant.Cycle(demandMw);
            ExpectSafe(fleet, plant, beforeMw, demandMw);
        }

        Expect.Near(Fleets.Gaing6Optimum, plant.Outcome.FuelCost, nearShare * Fleets.Gaing6Optimum);
    }

    private static void ExpectSafe(Fleet fleet, BenchPlant plant, double[] beforeMw, double demandMw)
    {
        double suppliedMw = -fleet.LossMw(plant.MeterMw);
        for (int unit = 0; unit < fleet.UnitCount; unit++)
        {
            double moveMw = plant.MeterMw[unit] - beforeMw[unit];
            Assert.IsTrue(moveMw <= (fleet.RampUpMwPerH[unit] * CycleHours) + RoundingMw && -moveMw <= (fleet.RampDownMwPerH[unit] * CycleHours) + RoundingMw, "ramp");
            suppliedMw += plant.MeterMw[unit];
        }

        Assert.AreEqual(CycleStatus.Ok, plant.Outcome.Status);
        Expect.Near(demandMw, suppliedMw, 1e-4);
    }
}
