using Basepoint.Firmware;
using nanoFramework.TestFramework;

namespace Basepoint.DeviceTests;

/// <summary>Meters that publish faster than the client parses, which on the interpreter is about 50 messages a second.</summary>
[TestClass]
public static class FloodTests
{
    private const string Alarm = "too-many-messages";

    [TestMethod]
    public static void Meters_AtAHundredMessagesASecond_CostNeitherTheLinkNorASetpoint()
    {
        var plant = new SlowPlant("");
        plant.Run(10, everyMs: 250);
        Assert.IsFalse(plant.Session.LastState.Contains(Alarm));
        int setpoints = plant.Session.Setpoints;

        plant.Run(40, everyMs: 30);

        Assert.IsTrue(plant.Session.IsConnected);
        Assert.AreEqual(setpoints + 40, plant.Session.Setpoints);
        Expect.Holds(Alarm, plant.Session.LastState);
        Expect.Holds("\"status\":\"ok\"", plant.Session.LastState);
    }

    [TestMethod]
    public static void Flood_OnceOver_EndsTheAlarmAndHearsAStrayUnitAgain()
    {
        var plant = new SlowPlant("");
        plant.Run(10, everyMs: 30);

        plant.Run(20, everyMs: 1000);
        plant.Session.Arrive("unit/X/telemetry", "1");
        plant.Run(2, everyMs: 1000);

        Assert.IsFalse(plant.Session.LastState.Contains(Alarm));
        Expect.Holds("\"badInputs\":1", plant.Session.LastState);
    }

    [TestMethod]
    public static void Meter_ThatReportsOnlyChanges_IsHeardAtAnyMomentOfAFlood()
    {
        var plant = new SlowPlant("") { IsBSilent = true };
        plant.Run(15, everyMs: 20);

        // Each comes at another moment of the cycle.
        for (int mw = 41; mw < 45; mw++)
        {
            plant.Session.Arrive("unit/B/telemetry", mw.ToString());
            plant.RunMs(2500, everyMs: 20);

            Expect.Holds("\"measuredMw\":" + mw.ToString() + ",", plant.Session.LastState);
            Expect.Holds(Alarm, plant.Session.LastState);
        }
    }

    [TestMethod]
    public static void Readings_ThatWaitedInABacklog_AreNotFresh()
    {
        var plant = new SlowPlant("staleAfterS = 4\nholdDemandS = 600");
        plant.Run(6, everyMs: 1000);
        for (int message = 0; message < 500; message++)
        {
            plant.Session.Arrive("demand", "200");
        }

        // The client goes on delivering those, up to the moment of each cycle.
        plant.Run(7, everyMs: 1000);

        Assert.IsTrue(plant.Session.IsConnected);
        Expect.Holds("stale-demand", plant.Session.LastState);
        plant.Run(12, everyMs: 1000);
        Assert.IsFalse(plant.Session.LastState.Contains("stale"));
    }

    [TestMethod]
    public static void Backlog_TooLongToRead_IsDroppedUnderItsOwnCause()
    {
        var plant = new SlowPlant("");
        for (int message = 0; message < 1500; message++)
        {
            plant.Session.Arrive("demand", "200");
        }

        plant.Run(30, everyMs: 1000);

        Expect.Holds("Lost the broker at 127.0.0.1:1883: the meters have sent more than can be read", plant.Board.Lines);
    }

    /// <summary>Two units and a demand, in steps of a tenth of a second.</summary>
    private sealed class SlowPlant
    {
        private const int StepMs = 100;
        private const int ParsedInAStep = 5;

        private readonly Application application;
        private long dueMs;

        public SlowPlant(string settings)
        {
            Board = new FakeBoard(FakeBoard.Config + "controlMode = control\n" + settings, Fleets.Pair(""));
            application = Board.Boot();
            Board.Run(application, 10);
            Session = Board.Session!;
            Session.IsSlow = true;
            dueMs = Board.MonotonicMs;
        }

        public FakeBoard Board { get; }

        /// <summary>The first connection.</summary>
        public FakeSession Session { get; }

        public bool IsBSilent { get; set; }

        public void Run(int seconds, int everyMs) => RunMs(1000 * seconds, everyMs);

        public void RunMs(int lengthMs, int everyMs)
        {
            for (long endMs = Board.MonotonicMs + lengthMs; Board.MonotonicMs < endMs; Board.MonotonicMs += StepMs)
            {
                for (; dueMs <= Board.MonotonicMs; dueMs += everyMs)
                {
                    Session.Arrive("demand", "200");
                    Session.Arrive("unit/A/telemetry", "166.7");
                    Session.Arrive(IsBSilent ? "unit/A/telemetry" : "unit/B/telemetry", IsBSilent ? "166.7" : "33.3");
                }

                Session.Parse(ParsedInAStep);
                application.Step();
            }
        }
    }
}
