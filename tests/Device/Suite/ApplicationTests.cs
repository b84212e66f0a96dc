using System;
using Basepoint.Firmware;
using Basepoint.Formats;
using nanoFramework.TestFramework;

namespace Basepoint.DeviceTests;

/// <summary>The firmware's start-up and recovery, on a fake board.</summary>
[TestClass]
public static class ApplicationTests
{
    private const int PastARetryS = (Application.RestBeforeRetryMs / 1000) + 10;

    [TestMethod]
    public static void Boot_WithGoodFiles_PublishesItsHealthAndLeavesFlashAlone()
    {
        FakeBoard board = Board("");

        board.Run(board.Boot(), 15);

        Expect.Holds("\"freeHeapBytes\":60000", board.Session!.LastText);
        Expect.Holds("\"cycleTimeMs\":", board.Session.LastText);
        Expect.Holds("\"restartReason\":\"power-on or reset\"", board.Session.LastText);
        Assert.AreEqual(0, board.Writes);
    }

    [TestMethod]
    public static void Boot_WithAnUnknownSolver_Halts() => Expect.Holds("\"wolf\"", ExpectHalt(Board("solver = wolf"), "nf.config"));

    [TestMethod]
    public static void Boot_WithABrokenConfig_Halts() => Expect.Holds("line 3", ExpectHalt(Board("broker.host 10.0.0.1"), "nf.config"));

    [TestMethod]
    public static void Boot_WithoutItsFleet_Halts() => ExpectHalt(new FakeBoard("plant = p\nfleet = other.json", ""), "other.json is not in flash");

    [TestMethod]
    public static void Boot_WithABrokenFleet_Halts() => ExpectHalt(new FakeBoard(FakeBoard.Config, "{\"format\":1,"), "fleet.json: line 1");

    [TestMethod]
    public static void Boot_WithAFleetThatLeavesNoRoomToPublish_Halts()
    {
        FakeBoard board = Board("");
        board.FreeHeapBytes = 2048;

        ExpectHalt(board, "fleet.json is too large for this board");
    }

    [TestMethod]
    public static void Command_WithAFleetTooLargeForTheHeap_IsRefusedUnread()
    {
        FakeBoard board = Board("");
        Application application = board.Boot();
        board.Run(application, 15);
        byte[] command = Utf8.Encode("{\"id\":\"c1\",\"fleet\":" + Fleets.Linear(12) + "}");

        board.FreeHeapBytes = 12_000;
        board.Session!.Received!("basepoint/p/command", command, command.Length, false);
        board.Run(application, 2);

        Expect.Holds("\"ok\":false", board.Session.LastAck);
        Expect.Holds("12 KB is free", board.Session.LastAck);
    }

    [TestMethod]
    public static void Boot_WithAFleetThatCouldExhaustTheHeapWhileItIsBuilt_HaltsBeforeThat()
    {
        var board = new FakeBoard(FakeBoard.Config, Fleets.Linear(12)) { FreeHeapBytes = 41_000 };

        ExpectHalt(board, "fleet.json is too large for this board");

        Assert.IsFalse(board.Lines.Contains("building the controller"));
    }

    [TestMethod]
    public static void Command_LargerThanTheClientCanHold_IsRefusedByItsId()
    {
        FakeBoard board = Board("");
        Application application = board.Boot();
        board.Run(application, 15);
        var gate = new FakeGate(board.Session!.PacketLimit);
        gate.Arrive("basepoint/p/command", "{\"id\":\"c1\",\"fleet\":\"", board.Session.PacketLimit);
        byte[] start = gate.ReadPayload();

        board.Session.Received!("basepoint/p/command", start, start.Length, false);
        board.Run(application, 2);

        Assert.AreEqual("""{"id":"c1","ok":false,"reason":"the command is too large for the memory that is free"}""", board.Session.LastAck);
    }

    [TestMethod]
    public static void Command_WithAFleetThatFitsOnlyInPlaceOfTheOld_IsAccepted()
    {
        FakeBoard board = Board("");
        Application application = board.Boot();
        board.Run(application, 15);

        board.FreeHeapBytes = 18_000;
        board.Session!.Arrive("command", "{\"id\":\"c1\",\"fleet\":" + Fleets.Linear(3) + "}");
        board.Run(application, 5);

        Expect.Holds("\"ok\":true", board.Session.LastAck);
        int heldCycles = board.Session.HeldCycles;
        board.Run(application, 5);
        Assert.IsTrue(heldCycles > 0 && heldCycles == board.Session.HeldCycles && !board.Session.IsHeld);
    }

    [TestMethod]
    public static void Command_OnceAccepted_OutlastsAPowerCut()
    {
        FakeBoard board = Board("");
        Application application = board.Boot();
        board.Run(application, 15);
        byte[] command = Utf8.Encode("""{"id":"c1","set":{"controlMode":"control"}}""");
        board.Session!.Received!("basepoint/p/command", command, command.Length, false);
        application.Step();

        board.Run(board.Boot(), 15);

        Expect.Holds("\"controlMode\":\"control\"", board.Session.LastText);
    }

    [TestMethod]
    public static void StuckLoop_SeenByTheWatchdog_RestartsAndSaysWhyOnce()
    {
        FakeBoard board = Board("");
        Application application = board.Boot();
        for (int watch = 0; watch < Application.StuckAfterWatches; watch++)
        {
            Assert.AreEqual(0, board.Restarts);
            application.Watch();
        }

        Assert.AreEqual(1, board.Restarts);
        board.Run(board.Boot(), 15);
        Expect.Holds("\"restartReason\":\"stuck loop\"", board.Session!.LastText);
        board.Run(board.Boot(), 15);
        Expect.Holds("\"restartReason\":\"power-on or reset\"", board.Session.LastText);
    }

    [TestMethod]
    public static void Fault_ThatEveryRestartMeets_RestsAfterThree()
    {
        FakeBoard board = Board("");
        Application application = Fail(board);
        for (int restart = 0; restart < Application.MostRestartsInARow; restart++)
        {
            application = Fail(board);
        }

        board.Run(application, 3000);
        Assert.AreEqual(Application.MostRestartsInARow, board.Restarts);
        Assert.AreEqual("HALTED: error: broken clock", board.LastLine);

        board.Run(application, PastARetryS);
        Assert.AreEqual(Application.MostRestartsInARow + 1, board.Restarts);
    }

    [TestMethod]
    public static void Fault_ThatFlashCannotCount_DoesNotRestartAtOnce()
    {
        FakeBoard board = Board("");
        board.IsFlashFull = true;

        Fail(board);

        Assert.AreEqual(0, board.Restarts);
        Assert.AreEqual("HALTED: error: broken clock", board.LastLine);
    }

    [TestMethod]
    public static void Network_LostForLong_DropsTheQueueAndRestartsOnlyOnce()
    {
        FakeBoard board = Board("");
        Application application = board.Boot();
        board.Run(application, 15);

        board.IsOnline = false;
        board.Run(application, 1);
        Assert.IsFalse(board.Session!.IsConnected);

        board.Run(application, PastARetryS);
        board.Run(board.Boot(), PastARetryS);
        Assert.AreEqual(1, board.Restarts);
        Expect.Holds("No network", board.LastLine);
    }

    [TestMethod]
    public static void Network_BackAfterAMinute_GetsANewClient()
    {
        FakeBoard board = Board("");
        Application application = board.Boot();
        board.Run(application, 15);
        FakeSession lost = board.Session!;

        board.IsOnline = false;
        board.Run(application, 60);
        board.IsOnline = true;
        board.Run(application, 15);

        Assert.IsTrue(board.Session != lost && board.Restarts == 0);
        Expect.Holds("\"status\":\"waiting\"", board.Session!.LastText);
    }

    [TestMethod]
    public static void Tls_BeforeTheTimeIsKnown_Waits()
    {
        FakeBoard board = Board("broker.tls = true");
        Application application = board.Boot();

        board.Run(application, 60);
        Assert.IsNull(board.Session);
        Expect.Holds("ntp.host", board.LastLine);

        board.UnixTimeMs = 1_800_000_000_000;
        board.Run(application, 2);
        Assert.IsTrue(board.Session!.IsConnected);
    }

    private static FakeBoard Board(string settings) => new(FakeBoard.Config + settings, Fleets.Pair(""));

    private static Application Fail(FakeBoard board)
    {
        board.Trouble = null;
        Application application = board.Boot();
        board.Trouble = new InvalidOperationException("broken clock");
        board.Run(application, 15);
        return application;
    }

    private static string ExpectHalt(FakeBoard board, string cause)
    {
        board.Run(board.Boot(), PastARetryS);

        Expect.Holds("HALTED: " + cause, board.LastLine);
        Assert.IsTrue(board.Restarts == 0 && board.Writes == 0 && board.Session == null);
        return board.LastLine;
    }
}
