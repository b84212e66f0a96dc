using Basepoint.Firmware;
using Basepoint.Formats;
using nanoFramework.TestFramework;

namespace Basepoint.DeviceTests;

/// <summary>The setup and restart commands, on a board whose access point and broker ask for a password.</summary>
[TestClass]
public static class SetupTests
{
    private const string Remote = FakeBoard.Config + "broker.tls = true\nremoteSetup = true\n";
    private const string Wifi = "wifi.ssid = plant\nwifi.password = right";
    private const string Broker = "broker.user = u\nbroker.password = right";

    [TestMethod]
    public static void NewWifiPassword_ThatWorks_IsAnsweredAndOutlastsAPowerCut() => ExpectKept(Wifi, "wifi.password");

    [TestMethod]
    public static void NewBrokerPassword_ThatWorks_IsAnsweredAndOutlastsAPowerCut() => ExpectKept(Broker, "broker.password");

    [TestMethod]
    public static void NewWifiPassword_ThatFails_GivesWayToTheOld() => ExpectUndone(Wifi, "wifi.password");

    [TestMethod]
    public static void NewBrokerPassword_ThatFails_GivesWayToTheOld() => Expect.Holds("refused broker.user or broker.password", ExpectUndone(Broker, "broker.password"));

    [TestMethod]
    public static void PowerCut_DuringATrial_BringsBackTheOldKeys()
    {
        FakeBoard board = Board(Wifi);
        Application application = Running(board);
        Setup(board, "wifi.password");
        board.Run(application, 30);

        Running(board);

        Assert.IsTrue(board.Session!.IsConnected && board.Writes == 0);
    }

    [TestMethod]
    public static void StoredKeys_OnceTheFileChangesThem_AreDroppedForGood()
    {
        FakeBoard board = ExpectKept(Wifi, "wifi.password");

        foreach (string password in new[] { "third-secret", "right" })
        {
            board.WriteFile("nf.config", Utf8.Encode(Remote + "wifi.ssid = plant\nwifi.password = " + (board.Password = password)));
            FakeSession before = board.Session!;
            Running(board);

            Assert.IsTrue(board.Session != before && board.Session!.IsConnected, password);
        }
    }

    [TestMethod]
    public static void Restart_SentAgainAndAgain_IsAnsweredFirstAndRestartsOnceForEachId()
    {
        FakeBoard board = Board("");
        Application application = Running(board);
        for (int id = 1; id <= Application.MostRestartsInARow + 2; id++)
        {
            for (int repeat = 0; repeat < 2; repeat++)
            {
                board.Session!.Arrive("command", "{\"id\":" + id.ToString() + ",\"restart\":true}");
                board.Run(application, 5);

                Assert.AreEqual("{\"id\":" + id.ToString() + ",\"ok\":true}", board.Session.LastAck);
                Assert.AreEqual(id, board.Restarts);
                application = repeat == 0 ? Running(board) : application;
            }
        }

        Expect.Holds("\"restartReason\":\"command\"", board.Session!.LastState);
    }

    private static FakeBoard Board(string keys) => new(Remote + keys, Fleets.Pair("")) { UnixTimeMs = 1_800_000_000_000 };

    private static Application Running(FakeBoard board)
    {
        Application application = board.Boot();
        board.Run(application, 12);
        board.Lines = "";
        return application;
    }

    private static void Setup(FakeBoard board, string key) => board.Session!.Arrive("command", "{\"id\":\"c1\",\"setup\":{\"" + key + "\":\"new-secret\"}}");

    private static FakeBoard ExpectKept(string keys, string key)
    {
        FakeBoard board = Board(keys);
        Application application = Running(board);
        Setup(board, key);
        board.Run(application, 5);
        board.Password = "new-secret";
        board.Run(application, 20);

        Assert.AreEqual("{\"id\":\"c1\",\"ok\":true}", board.Session!.LastAck);
        Assert.IsFalse(board.Lines.Contains("secret"));
        FakeSession before = board.Session;
        Running(board);
        Assert.IsTrue(board.Session != before && board.Session.IsConnected);
        return board;
    }

    /// <returns>The answer.</returns>
    private static string ExpectUndone(string keys, string key)
    {
        FakeBoard board = Board(keys);
        Application application = Running(board);
        Setup(board, key);

        board.Run(application, 130);

        Expect.Holds("\"ok\":false,\"reason\":\"the broker was not reached with the new keys", board.Session!.LastAck);
        Assert.IsTrue(board.Session.IsConnected && board.Writes == 0 && !(board.Lines + board.Session.LastAck).Contains("secret"));
        return board.Session.LastAck;
    }
}
