using Basepoint.Plant.Hosting;
using Basepoint.Tests.Cli;
using Basepoint.Tests.Plant;
using Basepoint.Tests.Plant.Rig;

namespace Basepoint.Tests.Scada.Sparkplug;

/// <summary>The executable's `sparkplug` beside its `serve` on a real Mosquitto, as a host that shares no code with it sees them.</summary>
public sealed class BridgeTests
{
    private const string Ncmd = "spBv1.0/Basepoint/NCMD/test";
    private const string Dcmd = "spBv1.0/Basepoint/DCMD/test/";

    [SkippableFact]
    public void Sparkplug_FromBirthToDeath_FollowsTheSpecification()
    {
        IndependentHost.Node();
        using var plant = new ServedPlant(TwoUnits.Json(more: "\"currency\": \"EUR\","), "staleAfterS = 0\nfollowAfterS = 3600");
        using var host = new IndependentHost(plant.Broker.Port, plant.Site);
        plant.SettleAt(("A", 166.667), ("B", 33.333));
        using var bridge = ChildProcess.Basepoint("sparkplug", "--config", plant.ConfigPath);

        Decoded unitB = ExpectBirths(host);
        ExpectSeqToWrap(plant, host);
        ExpectRebirth(host);
        ExpectWrites(plant, host, unitB);
        ExpectNewFleet(plant, host);
        ExpectStaleMeter(plant, host);
        ExpectControllerToGoAndReturn(plant, host);

        bridge.Signal("TERM");
        host.Until("NDEATH");
        Assert.Equal(0, bridge.WaitForExitCode());
        host.ExpectConformance();
    }

    [SkippableFact]
    public void Sparkplug_EachSessionThatEnds_DiesWithItsOwnBdSeq()
    {
        IndependentHost.Node();
        using var plant = new ServedPlant(TwoUnits.Json(), "broker.clientId = shared");
        using var host = new IndependentHost(plant.Broker.Port, plant.Site);
        void Scada(bool online, int timestamp) => plant.Site.Publish("/spBv1.0/STATE/scada", $"{{\"online\":{(online ? "true" : "false")},\"timestamp\":{timestamp}}}", retain: true);
        plant.Site.NextState();
        Scada(online: true, 1);
        using var bridge = ChildProcess.Basepoint("sparkplug", "--config", plant.ConfigPath, "--group", "Île 1", "--node", "n", "--primary-host", "scada", "--no-aliases");
        Decoded first = host.Until("NBIRTH");
        Assert.Equal(("spBv1.0/Île 1/NBIRTH/n", "0"), (first.Topic, first.Text("bdSeq")));
        Assert.True(host.Until("NDATA")["Controller/cycle"].IsNamed);

        // The broker drops a client whose id another takes, and sends its will.
        using var twin = new MqttLink(BrokerAccess.Plain("127.0.0.1", plant.Broker.Port));
        twin.Open("shared-sparkplug", "", "", (_, _, _, _) => { });
        host.Until("NDEATH");
        Assert.Equal("1", host.Until("NBIRTH").Text("bdSeq"));

        Scada(online: false, 2);
        host.Until("NDEATH");
        Scada(online: true, 3);
        Assert.Equal("2", host.Until("NBIRTH").Text("bdSeq"));

        bridge.Kill();
        host.Until("NDEATH");
        host.ExpectConformance();
    }

    [SkippableFact]
    public void Sparkplug_StartedBeforeItsBroker_CountsOnlyTheConnectThatWasSent()
    {
        using var broker = new Mosquitto(Outside.Program("mosquitto"));
        broker.Kill();
        using var bridge = ChildProcess.Basepoint("sparkplug", "--json", "--config", PlantFolder.Write(broker, TwoUnits.Json()));
        Assert.True(bridge.Prints("nothing listens there"), bridge.Output);

        broker.Restart();
        Assert.True(bridge.Prints("Connected to"), bridge.Output);
        bridge.Signal("TERM");

        Assert.Equal(0, bridge.WaitForExitCode());
        Assert.Contains("\"connects\": 1,", bridge.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--group", "a/b", "holds /, + or #")]
    [InlineData("--node", "#", "holds /, + or #")]
    [InlineData("--primary-host", "", "is empty")]
    public void Sparkplug_IdUnfitForATopic_IsBadInput(string option, string id, string cause) =>
        CliRun.InProcess("sparkplug", "--config", Path.Combine(Checkout.Root, "nf.config"), option, id).ExpectBadInput(option, cause);

    private static Decoded ExpectBirths(IndependentHost host)
    {
        Decoded node = host.Until(_ => true);
        Assert.Equal(("spBv1.0/Basepoint/NBIRTH/test", "0", "200", "control"), (node.Topic, node.Text("bdSeq"), node.Text("Dispatch/demandMw"), node.Text("Settings/controlMode")));
        Assert.Equal(("Double", "MW", false), (node["Dispatch/demandMw"].Type, node["Dispatch/demandMw"].EngUnit, node["Dispatch/demandMw"].ReadOnly));
        Assert.Equal(("EUR/h", true), (node["Dispatch/fuelCost"].EngUnit, node["Dispatch/fuelCost"].ReadOnly));
        Assert.Equal(166.667, host.Until("DBIRTH", "A")["setpointMw"].Value.GetDouble(), 1e-3);
        return host.Until("DBIRTH", "B");
    }

    private static void ExpectSeqToWrap(ServedPlant plant, IndependentHost host)
    {
        // An ack lies behind the states that came while the bridge started, so each step below waits for a real cycle.
        plant.Site.Command("{\"id\":0,\"set\":{}}");

        // The node and both units change in each cycle, so this makes over 256 messages.
        for (plant.DemandMw = 200; plant.DemandMw < 222; plant.DemandMw += 0.25)
        {
            plant.Cycle();
        }

        host.Until(message => message.Seq == 255);
        Assert.Equal(0, host.Until(_ => true).Seq);
        Assert.EndsWith("DATA", host.History[^1].Type, StringComparison.Ordinal);
        Assert.Contains(host.History, message => message is { Type: "DDATA", Device: "A" } && message.Text("setpointMw") is not null);
        Assert.DoesNotContain(host.History, message => message.Type == "DDATA" && message.Text("maxMw") is not null);
    }

    private static void ExpectRebirth(IndependentHost host)
    {
        host.Write(Ncmd, new { name = "Node Control/Rebirth", type = "Boolean", value = true });
        Decoded again = host.Until("NBIRTH");
        Assert.Equal(("0", 192), (again.Text("bdSeq"), again["Controller/online"].Quality));
        Assert.Equal(("A", "B"), (host.Until(_ => true).Device, host.Until(_ => true).Device));
    }

    private static void ExpectWrites(ServedPlant plant, IndependentHost host, Decoded unitB)
    {
        host.Write(Ncmd, new { name = "Dispatch/demandMw", type = "Double", value = 230 });
        host.Until(message => message.Text("Dispatch/demandMw") == "230");
        host.Until(message => message.Device == "A" && message.Text("targetMw")?.StartsWith("186.666", StringComparison.Ordinal) == true);

        host.Write(Ncmd, new { name = "Settings/seed", type = "Int32", value = -5 });
        host.Until(message => message.Text("Settings/seed") == "-5");

        host.Write(Dcmd + "B", new { alias = unitB["Settings/mode"].Alias, type = "String", value = "manual" }, new { name = "Settings/mw", type = "Float", value = 40.1 });
        host.Until(message => message.Device == "B" && message.Text("Settings/mw") == "40.1");
        plant.CycleUntil(() => plant.UnitState("B") == "manual");

        host.Write(Ncmd, new { name = "Settings/cycleMs", type = "Int32", value = 1 });
        Assert.Contains("cycleMs must be", host.Until(message => message.Text("Write/ok") == "False").Text("Write/reason"), StringComparison.Ordinal);
    }

    private static void ExpectNewFleet(ServedPlant plant, IndependentHost host)
    {
        plant.Site.Command($"{{\"id\":1,\"fleet\":{TwoUnits.Json().Replace("\"B\"", "\"<b>é\"", StringComparison.Ordinal)}}}");
        plant.OutputsMw.Remove("B");
        plant.OutputsMw["<b>é"] = 30;
        host.Until("DDEATH", "B");
        Assert.Equal("NBIRTH", host.Until(_ => true).Type);
        host.Until("DBIRTH", "<b>é");
    }

    private static void ExpectStaleMeter(ServedPlant plant, IndependentHost host)
    {
        plant.CycleUntil(() => plant.Text("status") == "ok");
        plant.Site.Command("{\"id\":2,\"set\":{\"staleAfterS\":0.2}}");
        Decoded stale = host.Until(message => message.Device == "A" && message.Text("state") == "stale");
        Assert.Equal((500, 192), (stale["measuredMw"].Quality, stale["state"].Quality));
    }

    private static void ExpectControllerToGoAndReturn(ServedPlant plant, IndependentHost host)
    {
        plant.Serve.Kill();
        host.Until("DDEATH", "A");
        host.Until("DDEATH", "<b>é");
        Decoded offline = host.Until("NDATA");
        Assert.Equal(("False", 500), (offline.Text("Controller/online"), offline["Dispatch/status"].Quality));

        using ChildProcess again = PlantFolder.Serve(plant.ConfigPath);
        Assert.Equal("True", host.Until("NBIRTH").Text("Controller/online"));
        host.Until("DBIRTH", "A");
    }
}
