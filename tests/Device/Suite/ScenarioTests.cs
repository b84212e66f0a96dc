using Basepoint.Control.Inputs;
using nanoFramework.TestFramework;

namespace Basepoint.DeviceTests;

/// <summary>What a live plant does to a controller, through its messages.</summary>
[TestClass]
public static class ScenarioTests
{
    /// <summary>Enough cycles for a plan on a board's slices.</summary>
    private const int Settle = 5;

    /// <summary>With these, A moves 1 MW a cycle.</summary>
    private const string Ramp = "\"rampUpMwPerH\":360,\"rampDownMwPerH\":360,";
    private const string TenSeconds = "cycleMs = 10000";

    [TestMethod]
    public static void Demand_OutOfReach_IsUnmetWithItsReason()
    {
        PairPlant plant = Plant("", "", 100, 100);

        plant.Run(320, Settle).ExpectMw(200, 100);
        Expect.Near(20, plant.Outcome.ShortfallMw, 1e-6);
        Assert.AreEqual("capacity", plant.Outcome.Reason);

        plant.Run(25, Settle).ExpectMw(20, 10);
        Expect.Near(-5, plant.Outcome.ShortfallMw, 1e-6);
        Assert.AreEqual("minimum", plant.Outcome.Reason);
    }

    [TestMethod]
    public static void Ramp_PerCycle_FollowsTheCycleTime()
    {
        Plant(Ramp, TenSeconds, 100, 100).Run(200).ExpectMw(101, 99);
        Plant(Ramp, "cycleMs = 5000", 100, 100).Run(200).ExpectMw(100.5, 99.5);
    }

    [TestMethod]
    public static void Restart_WithTheMeterAwayFromTheFile_StartsFromTheMeter()
    {
        PairPlant plant = Plant(Ramp + "\"initialMw\":100,", TenSeconds, 150, 50);

        plant.Bench.SendDemand(200);
        plant.Bench.Decide();
        Assert.IsNull(plant.SentToA);

        plant.Run(200).ExpectMw(151, 49);
    }

    [TestMethod]
    public static void Unit_BelowItsMinimum_StartsAtFullRamp()
    {
        PairPlant plant = Plant(Ramp, TenSeconds, 5, 95);

        plant.Run(100).ExpectMw(6, 94);
        Assert.AreEqual(UnitState.Starting, plant.Outcome.State[0]);
    }

    [TestMethod]
    public static void ManualUnit_At60_IsFixedOutput()
    {
        PairPlant plant = Plant("", "", 100, 60);
        plant.FieldsOfB = ",\"mode\":\"manual\"";

        plant.Run(200, Settle).ExpectMw(140, 60);
        Assert.IsNull(plant.SentToB);
        Expect.Near(2538, plant.Outcome.FuelCost, 1e-3);
    }

    [TestMethod]
    public static void SwingUnit_At60_GetsATargetButNoSetpoint()
    {
        PairPlant plant = Plant("", "", 140, 60);
        plant.FieldsOfB = ",\"mode\":\"swing\"";

        plant.Run(200, Settle).ExpectMw(166.667, 60);
        Assert.IsNull(plant.SentToB);
        Expect.Near(33.333, plant.Outcome.TargetMw[1], 1e-3);
    }

    [TestMethod]
    public static void Meter_DroppingToZero_IsATrip()
    {
        PairPlant plant = Plant("", "", 100, 50).Run(150, Settle);

        plant.Bench.MeterMw[1] = 0;

        plant.Run(150).ExpectMw(150, 0);
        Assert.AreEqual(UnitState.Off, plant.Outcome.State[1]);
        Assert.IsTrue(plant.Outcome.UnitAlarms[1] != 0);
    }

    [TestMethod]
    public static void Zone_AroundTheOptimum_IsLeftByTheCheaperSide()
    {
        PairPlant plant = Plant("\"zonesMw\":[[140,160]],", "", 100, 70);

        plant.Run(170, Settle).ExpectMw(140, 30);
        Expect.Near(2124, plant.Outcome.FuelCost, 1e-3);
    }

    [TestMethod]
    public static void Zone_WiderThanOneCyclesRamp_IsCrossedWithoutTurning()
    {
        PairPlant plant = Plant(Ramp + "\"zonesMw\":[[140,160]],", TenSeconds, 140, 60);
        for (int cycle = 0; cycle < Settle && plant.Bench.MeterMw[0] == 140; cycle++)
        {
            plant.Run(200);
        }

        for (int outputMw = 141; outputMw <= 160; outputMw++)
        {
            plant.ExpectMw(outputMw, 200 - outputMw);
            plant.Run(200);
        }

        plant.Run(200, 10).ExpectMw(166.667, 33.333);
    }

    [TestMethod]
    public static void Unit_Derated_StopsAtItsLiveLimit()
    {
        PairPlant plant = Plant("", "", 140, 60);
        plant.FieldsOfA = ",\"maxMw\":150";

        plant.Run(200, Settle).ExpectMw(150, 50);
        Expect.Near(2525, plant.Outcome.FuelCost, 1e-3);
    }

    [TestMethod]
    public static void Unit_ThatIgnoresItsSetpoints_IsNotFollowing()
    {
        PairPlant plant = Plant("", TenSeconds, 100, 100);
        for (int cycle = 0; cycle < 10; cycle++)
        {
            plant.Run(200).Bench.MeterMw[0] = 100;
        }

        plant.ExpectMw(100, 100);
        Assert.AreEqual(UnitState.NotFollowing, plant.Outcome.State[0]);
        Assert.IsTrue(plant.Outcome.UnitAlarms[0] != 0);
    }

    [TestMethod]
    public static void Meter_FallingSilent_IsStaleAtItsLastReading()
    {
        PairPlant plant = Plant("", TenSeconds, 160, 40).Run(200);

        plant.FieldsOfB = null;
        plant.Run(200, Settle);

        Assert.AreEqual(UnitState.Stale, plant.Outcome.State[1]);
        Expect.Near(160, plant.Bench.MeterMw[0], 1e-3);
    }

    [TestMethod]
    public static void EqualLinearUnits_InEitherOrder_DoNotMove()
    {
        new PairPlant(Fleets.Linear(2), "", 70, 30).Run(100, 100).ExpectMw(70, 30);
        new PairPlant(Fleets.Linear(2), "", 30, 70).Run(100, 100).ExpectMw(30, 70);
    }

    [TestMethod]
    public static void Fleet_ThatNamesAUnitTwice_IsRefusedAndTheOldRunsOn()
    {
        const string Unit = """{"id":"A","minMw":0,"maxMw":9,"fuels":[{"fromMw":0,"toMw":9,"cost":{}}]}""";
        PairPlant plant = Plant("", "", 100, 100).Run(200);

        plant.Bench.Send("command", """{"id":"c1","fleet":{"format":1,"name":"twice","units":[""" + Unit + "," + Unit + "]}}");

        plant.Run(200, Settle).ExpectMw(166.667, 33.333);
        Expect.Holds("\"ok\":false", plant.Ack);
    }

    [TestMethod]
    public static void Broker_AwayFor600Cycles_GetsSetpointsFromFreshInputs()
    {
        PairPlant plant = Plant(Ramp, TenSeconds, 100, 100).Run(200);

        plant.Bench.Link.IsBrokerAway = true;
        plant.Run(200, 600);
        plant.Bench.Link.IsBrokerAway = false;
        plant.Bench.MeterMw[0] = 150;
        plant.Bench.MeterMw[1] = 50;
        for (int cycle = 0; cycle < 10 && plant.SentToA == null; cycle++)
        {
            plant.Run(200);
        }

        Expect.Holds("{\"mw\":151,", plant.SentToA);
    }

    [TestMethod]
    public static void ZoneEdge_ThatAFloatWouldPutInside_IsPublishedExactly()
    {
        PairPlant plant = Plant("\"zonesMw\":[[160.1,170.2]],", "", 171, 29).Run(200, Settle);

        Expect.Holds("{\"mw\":170.2,", plant.SentToA);
    }

    [TestMethod]
    public static void Gateway_PublishingKilowattsOnItsOwnTopic_GivesTheSameDispatch()
    {
        const string Small = """
            {"format":1,"name":"small","units":[{"id":"A","minMw":0.02,"maxMw":0.2,"fuels":[{"fromMw":0.02,"toMw":0.2,"cost":{"c1":10,"c2":10}}]},
            {"id":"B","minMw":0.01,"maxMw":0.1,"fuels":[{"fromMw":0.01,"toMw":0.1,"cost":{"c1":12,"c2":20}}]}]}
            """;
        var plant = new PairPlant(Small, "powerUnit = kW\nunit.B.topic = gateway/b", 0.1667, 0.0333) { FieldsOfB = null };
        for (int cycle = 0; cycle < Settle; cycle++)
        {
            plant.Bench.Link.Deliver("gateway/b", "33.3");
            plant.Run(0.2);
        }

        Expect.Holds("\"kw\":166.667", plant.SentToA);
        Expect.Holds("\"kw\":33.333", plant.SentToB);
    }

    private static PairPlant Plant(string moreOfA, string settings, double meterAMw, double meterBMw) => new(Fleets.Pair(moreOfA), settings, meterAMw, meterBMw);
}
