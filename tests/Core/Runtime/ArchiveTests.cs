using System.Text;
using Basepoint.Formats;
using Basepoint.Runtime;

namespace Basepoint.Tests.Runtime;

public class ArchiveTests
{
    private static readonly string[] History =
    [
        """{"id":"c1","set":{"dwellS":7}}""",
        $$"""{"id":"c2","fleet":{{Site.Fleet(idOfB: "C")}}}""",
        """{"id":"c3","unit":"C","set":{"mode":"manual","mw":40}}""",
        $$"""{"id":"c4","fleet":{{Site.Fleet(idOfB: "D")}}}""",
        $$"""{"id":"c5","fleet":{{Site.Fleet(idOfB: "E")}}}""",
    ];

    private readonly Site site = new();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Write_PowerIsCutAtEveryByte_TheRestartHasAllThatWasAcknowledgedAndNothingElse(bool keepsOldTail)
    {
        var store = new FakeStore();
        foreach (string command in History)
        {
            FakeStore whole = store.Copy();
            Assert.True(IsAcknowledged(whole, command));
            string before = InForce(store);
            Assert.NotEqual(before, InForce(whole));
            for (long cut = 0; cut < whole.BytesWritten; cut++)
            {
                FakeStore torn = store.Copy();
                (torn.BytesLeft, torn.KeepsOldTail) = (cut, keepsOldTail);
                Assert.False(IsAcknowledged(torn, command));

                // Written in place, the last few bytes may happen to be there already.
                string after = InForce(torn);
                Assert.True(after == before || (keepsOldTail && torn.Records.All(record => whole.Records[record.Key].SequenceEqual(record.Value))), $"cut at byte {cut} of {command}");
            }

            store = whole;
        }
    }

    [Fact]
    public void Ack_WhenItIsSent_TheCommandIsAlreadyStored()
    {
        Node node = site.Run();
        string stored = "";
        node.Link.Publishing = topic => stored = topic == Site.Root + "ack" ? InForce(node.Store) : stored;

        site.Accept(History[0]);

        Assert.Contains("\"dwellS\":7,", stored);
    }

    [Fact]
    public void Command_StoreFails_IsRefusedAndMayBeSentAgain()
    {
        const string Command = """{"id":"c1","set":{"controlMode":"advisory"}}""";
        Node node = site.Run();
        node.Store.BytesLeft = 30;

        Assert.Equal("the store cannot be written: The power is gone.", site.Refuse(Command));
        site.Cycle().ExpectSetpoints(166.667, 33.333);

        node.Store.BytesLeft = long.MaxValue;
        site.Accept(Command);
        site.Cycle().ExpectSetpoints(null, null);
    }

    [Fact]
    public void Cycles_WithoutACommand_NeverWrite()
    {
        Node node = Restart(Stored("", History[..3]), "");

        site.Cycle(50);

        Assert.Equal(0, node.Store.BytesWritten);
    }

    [Theory]
    [InlineData("dwellS = 10\nholdDemandS = 20", 1, 2, 3)]
    [InlineData("# tidied\nholdDemandS=20.0\ndwellS = 1e1", 1, 2, 3)]
    [InlineData("dwellS = 11\nholdDemandS = 20", 11, 2, 3)]
    [InlineData("dwellS = 10", 1, 30, 3)]
    [InlineData("dwellS = 10\nholdDemandS = 20\nfollowAfterS = 5", 1, 2, 5)]
    public void Restart_FileHasChanged_BeatsTheStoreForThoseKeysOnly(string config, double dwellS, double holdDemandS, double followAfterS)
    {
        FakeStore store = Stored("dwellS = 10\nholdDemandS = 20", """{"id":"c1","set":{"dwellS":1,"holdDemandS":2,"followAfterS":3}}""");

        var settings = Restart(store, config).Controller.Settings;

        Assert.Equal((dwellS, holdDemandS, followAfterS), (settings.DwellS, settings.HoldDemandS, settings.FollowAfterS));
    }

    [Fact]
    public void Restart_FileIsChangedAndChangedBack_TheStoredValueStaysGone()
    {
        Node changed = Restart(Stored("dwellS = 10", History[0]), "dwellS = 11");
        site.Kill(changed);

        Assert.Equal(10, Restart(changed.Store, "dwellS = 10").Controller.Settings.DwellS);
    }

    [Theory]
    [InlineData("   ", "C")]
    [InlineData("\"rampUpMwPerH\":5,", "B")]
    public void Restart_FleetFileWasEdited_BeatsTheStoredFleetUnlessOnlyItsLayoutChanged(string edit, string secondUnit)
    {
        Node node = site.Run("", Site.Fleet(edit), Stored("", History[..3]));

        Assert.Equal(secondUnit, node.Controller.Fleet.UnitId(1));
        Assert.Equal(secondUnit == "C", site.Settings.TryGetProperty("unit.C.mode", out _));
        Assert.Equal(7, node.Controller.Settings.DwellS);
    }

    [Fact]
    public void Restart_FileNamesAUnitThatACommandRemoved_StartsAndSaysSo()
    {
        const string Config = "unit.B.costFactor = 2\nunit.B.topic = meters/b";

        Node node = Restart(Stored(Config, History[1]), Config);

        Assert.Equal(2, node.Lines.Count(line => line.Contains("has no effect", StringComparison.Ordinal)));
    }

    [Fact]
    public void Restart_StoredValueClashesWithTheNewFile_IsDroppedWithANote()
    {
        Node node = Restart(Stored("", """{"id":"c1","set":{"telemetry":"none","dwellS":1}}"""), "demandFrom = generation");

        Assert.True(node.Controller.Settings.NeedsTelemetry);
        Assert.Equal(1, node.Controller.Settings.DwellS);
        Assert.StartsWith("The stored telemetry no longer suits", node.Lines[0]);
    }

    [Fact]
    public void Start_RecordOfALaterFormat_IsAnErrorAndIsLeftAlone()
    {
        var store = new FakeStore();
        var records = new Records(store, "north");
        JsonWriter later = Records.Begin(0);
        later.Raw("{\"format\":2,\"anything\":[]}");
        records.Write(records.Name("settings", 0), later);

        Assert.Contains("it has format 2, and this version reads format 1", Assert.Throws<ConfigException>(() => site.Start(store: store)).Message);
        Assert.Equal(later.Length, store.BytesWritten);
    }

    [Fact]
    public void Start_StoredFleetIsDamaged_DoesNotFallBackOnAnotherFleet()
    {
        FakeStore store = Stored("", History[1]);
        store.Records.Single(record => record.Key.StartsWith("fleet", StringComparison.Ordinal)).Value[90] ^= 1;

        Assert.Contains("the fleet in force is missing or damaged", Assert.Throws<ConfigException>(() => site.Start(store: store)).Message);
    }

    [Fact]
    public void Start_AnotherPlantSharesTheStore_TakesNothingFromIt()
    {
        var node = new Node(site, "plant = south\nfleet = fleet.json", Site.Fleet(), Stored("", History[0]), 1);

        Assert.Equal(300, node.Controller.Settings.DwellS);
    }

    [Fact]
    public void Start_RecordAsVersion1WritesIt_IsRead()
    {
        var store = new FakeStore();
        store.Records["settings-9d2d6304.a"] = Encoding.UTF8.GetBytes("""
            11c8dcdb885b7657
            {"format":1,"sequence":1,"fleet":null,"replaces":null,"commands":"08a27f07b54a6859de14e23039def4b4","settings":[
            {"key":"dwellS","value":"7","inFile":null}]}

            """.ReplaceLineEndings("\n"));

        Assert.Equal(7, Restart(store, "").Controller.Settings.DwellS);
        Assert.Contains("another payload", site.Refuse("""{"id":"c1","set":{}}"""));
    }

    private static FakeStore Stored(string config, params string[] commands)
    {
        var earlier = new Site();
        Node node = earlier.Run(config);
        Array.ForEach(commands, earlier.Accept);
        return node.Store.Copy();
    }

    private static bool IsAcknowledged(FakeStore store, string command) => Quiet(store).Command(command).GetProperty("ok").GetBoolean();

    private static string InForce(FakeStore store)
    {
        Site restarted = Quiet(store.Copy());
        return restarted.Broker.Retained[Site.Root + "fleet"].Text + restarted.Settings.GetRawText();
    }

    private static Site Quiet(FakeStore store)
    {
        var quiet = new Site { DemandMw = null };
        quiet.OutputMw.Clear();
        quiet.Run("", store: store);
        return quiet;
    }

    private Node Restart(FakeStore store, string config) => site.Run(config, store: store);
}
