using Basepoint.Runtime;
using Basepoint.Scada.Sparkplug;
using Basepoint.Tests.Plant.Rig;

namespace Basepoint.Tests.Scada.SetUp;

/// <summary>The Mosquitto configuration, access list and certificate script that the documentation hands out.</summary>
public sealed class SecureBrokerTests
{
    private const string North = "basepoint/north/";

    [SkippableFact]
    public void Connect_WrongPasswordOrUntrustedCertificate_FailsAndSaysWhich()
    {
        using var broker = new DocumentedBroker();
        using var stranger = new Authority(broker.Mosquitto.Folder, "stranger");

        foreach ((string command, string user) in new[] { ("serve", "controller"), ("sparkplug", "bridge") })
        {
            using var wrong = ChildProcess.Basepoint(command, "--config", broker.Config(user, password: "wr0ng"));
            using var untrusted = ChildProcess.Basepoint(command, "--config", broker.Config(user, ca: "stranger.crt"));
            using var anonymous = ChildProcess.Basepoint(command, "--config", broker.Config(user: "", password: ""));
            Assert.True(wrong.Prints("the broker refused the user name or password; check broker.user and broker.password"), wrong.Output);
            Assert.True(untrusted.Prints("the broker's certificate is not trusted; set broker.ca"), untrusted.Output);
            Assert.True(anonymous.Prints("the broker does not admit anonymous clients"), anonymous.Output);
            Assert.DoesNotContain("wr0ng", wrong.Output, StringComparison.Ordinal);
        }
    }

    [SkippableFact]
    public void Accounts_OnALivePlant_DoTheirOwnJobAndNoOther()
    {
        using var broker = new DocumentedBroker();
        (Account meters, Account viewer, Account operators, Account scada) = (broker.LogIn("meters"), broker.LogIn("viewer"), broker.LogIn("operator"), broker.LogIn("scada"));
        using ChildProcess serve = PlantFolder.Serve(broker.Config("controller"));
        using var bridge = ChildProcess.Basepoint("sparkplug", "--config", broker.Config("bridge"));
        viewer.Await(North + "state");
        meters.Publish(North + "command", """{"id":"forbidden","set":{"reserveMw":1}}""");
        meters.Publish(North + "unit/A/telemetry", "100");
        meters.Publish(North + "unit/B/telemetry", "100");
        meters.Publish(North + "demand", "200");
        viewer.Await(North + "state", "\"status\":\"ok\"");

        string[] closedToViewers = ["command", "demand", "unit/A/telemetry", "unit/A/setpoint", "state", "fleet", "connection"];
        Array.ForEach(closedToViewers, topic => viewer.Publish(North + topic, """{"id":"forbidden","set":{"reserveMw":1}}"""));
        viewer.Flush(North + "fleet");
        operators.Publish(North + "command", """{"id":"allowed","set":{"controlMode":"control"}}""");
        operators.Await(North + "ack", "\"allowed\",\"ok\":true");
        meters.Await(North + "unit/A/setpoint");
        Assert.DoesNotContain(operators.Heard, heard => heard.Text.Contains("forbidden", StringComparison.Ordinal));
        Assert.All(meters.Heard, heard => Assert.EndsWith("/setpoint", heard.Topic, StringComparison.Ordinal));

        ExpectBridgeToWork(scada, viewer);
        ExpectSecondControllerToStandBy(broker, viewer);
        serve.Kill();
        scada.Await("spBv1.0/Basepoint/DDEATH/north/A");
        bridge.Kill();
        scada.Await("spBv1.0/Basepoint/NDEATH/north");

        operators.Publish(North + "command", new byte[1024 * 1024]);
        Assert.True(SpinWait.SpinUntil(() => operators.Link.State == LinkState.Closed, ChildProcess.Patience));
        Assert.True(SpinWait.SpinUntil(() => broker.Mosquitto.Log.Contains("oversize", StringComparison.Ordinal), ChildProcess.Patience), broker.Mosquitto.Log);
    }

    private static void ExpectBridgeToWork(Account scada, Account viewer)
    {
        static (Metric, Reading) Number(string name, double value) => (new Metric(name, DataType.Double, () => default), new Reading(value));
        scada.Await("spBv1.0/Basepoint/DBIRTH/north/B");
        scada.Publish("spBv1.0/Basepoint/NCMD/north", PayloadWriter.Encode(0, seq: null, [Number("Dispatch/demandMw", 210)], isBirth: false));
        scada.Publish("spBv1.0/Basepoint/DCMD/north/B", PayloadWriter.Encode(0, seq: null, [Number("Settings/costFactor", 2)], isBirth: false));
        viewer.Await(North + "state", "\"demandMw\":210");
        viewer.Await(North + "settings", "\"unit.B.costFactor\":2");
        scada.Await("spBv1.0/Basepoint/NDATA/north");
        scada.Await("spBv1.0/Basepoint/DDATA/north/B");
    }

    /// <summary>That takes reading state and writing standby; the alarm takes reading standby.</summary>
    private static void ExpectSecondControllerToStandBy(DocumentedBroker broker, Account viewer)
    {
        using ChildProcess second = PlantFolder.Serve(broker.Config("controller"));
        viewer.Await(North + "standby");
        viewer.Await(North + "state", "\"duplicate\"");
    }
}
