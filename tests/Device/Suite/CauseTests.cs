using System;
using Basepoint.Firmware;
using nanoFramework.TestFramework;

namespace Basepoint.DeviceTests;

/// <summary>What the board's log says while it starts, and when it cannot reach its broker.</summary>
[TestClass]
public static class CauseTests
{
    [TestMethod]
    public static void Boot_BeforeEachLongStep_SaysWhatItDoes()
    {
        FakeBoard board = Board("");

        board.Run(board.Boot(), 2);

        Expect.Holds("Reading nf.config, 29 bytes.\nReading fleet.json, ", board.Lines);
        Expect.Holds("building the controller.\nLoaded 2 units; 59 KB of heap is free.\nJoining the network.\nJoined the network.\nConnected", board.Lines);
    }

    [TestMethod]
    public static void WrongPassword_ThoughTheClientThrows_IsNamedOnce()
    {
        FakeBoard board = Board("broker.user = u\nbroker.password = wrong");

        board.Run(board.Boot(), 60);

        Expect.Holds("Joined the network.\nCannot connect to 127.0.0.1:1883: the broker refused broker.user or broker.password\n$", board.Lines + "$");
    }

    [TestMethod]
    public static void FailureOfTheLibraries_KnownByItsNumber_IsNamed()
    {
        ExpectCause(new LinkFault(LinkStage.Socket, 10061), "the port is closed");
        ExpectCause(new LinkFault(LinkStage.Socket, 0), "the port is closed");
        ExpectCause(new LinkFault(LinkStage.Socket, 10065), "the host does not answer");
        ExpectCause(new LinkFault(LinkStage.LookUp, 11001), "the name has no address");
        ExpectCause(new LinkFault(LinkStage.Tls, 8), "certificate is refused: it is not signed by broker.ca");
        ExpectCause(new LinkFault(LinkStage.Tls, 4), "certificate is refused: it does not name broker.host");
        ExpectCause(new LinkFault(LinkStage.Tls, 1), "certificate is refused: it has expired");
        ExpectCause(new LinkFault(LinkStage.Tls, -0x7780), "check broker.cert");
        ExpectCause(new LinkFault(LinkStage.Tls, -0x7F00), "out of memory for TLS");
        ExpectCause(new InvalidOperationException("Exception connecting to the broker", NoMemory()), "1883: out of memory");
    }

    [TestMethod]
    public static void TlsPort_WithASilentBroker_GetsNoHandshakeUntilItAnswers()
    {
        FakeBoard board = Board("broker.tls = true");
        board.UnixTimeMs = 1_800_000_000_000;
        board.IsBrokerSilent = true;
        Application application = board.Boot();

        board.Run(application, 20);
        Assert.IsNull(board.Session!.Received);
        Expect.Holds("the broker behind it is silent", board.LastLine);

        board.IsBrokerSilent = false;
        board.Run(application, 20);
        Assert.IsTrue(board.Session.IsConnected);
    }

    [TestMethod]
    public static void Connection_ClosedWithTheHeapFull_IsNamedAndRestartsIfItRecurs()
    {
        FakeBoard board = Board("");
        Application application = board.Boot();
        board.Run(application, 15);
        board.FreeHeapBytes = 900;

        for (int shortage = 0; shortage < Application.MostShortages; shortage++)
        {
            Assert.AreEqual(0, board.Restarts);
            board.Session!.Dispose();
            board.Run(application, 5);
        }

        Expect.Holds("Lost the broker at 127.0.0.1:1883: out of memory", board.Lines);
        Assert.AreEqual("Restarting: out of memory", board.LastLine);
    }

    [TestMethod]
    public static void Queue_BehindABlockedSocket_IsLimitedByTheHeap()
    {
        var board = new FakeBoard("", "") { FreeHeapBytes = 30_000 };
        var link = new BackgroundLink(board);
        link.Open("id", "will", "offline", (_, _, _, _) => { });
        board.RunBackground();
        board.Session!.IsBlocked = true;

        int taken = 0;
        while (taken < 100 && link.TryPublish("t", new byte[60], 60, false, false))
        {
            taken++;
        }

        Assert.AreEqual(30, taken);
        Expect.Holds("queue is full", link.Failure);
    }

    [TestMethod]
    public static void WifiPassword_RefusedAThousandTimes_IsNamedOnceAndWritesNothing()
    {
        FakeBoard board = Board("wifi.ssid = plant\nwifi.password = wrong");

        board.Run(board.Boot(), 1000);

        Assert.IsTrue(board.Joins == 1000 && board.Writes == 0 && board.Session == null);
        Expect.Holds("Joining the network.\nNo network: Wi-Fi plant refused wifi.password. Trying again.\n$", board.Lines + "$");
    }

    private static FakeBoard Board(string settings) => new(FakeBoard.Config + settings, Fleets.Pair(""));

#pragma warning disable CA2201 // It stands for the runtime's own.
    private static OutOfMemoryException NoMemory() => new();
#pragma warning restore CA2201

    private static void ExpectCause(Exception trouble, string cause)
    {
        FakeBoard board = Board("");
        Application application = board.Boot();
        application.Step();
        board.Session!.Trouble = trouble;

        board.Run(application, 2);

        Expect.Holds(cause, board.LastLine);
    }
}
