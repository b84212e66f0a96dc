using System.Text;
using Basepoint.Protocol;
using Basepoint.Runtime;

namespace Basepoint.Tests.Runtime;

public class PlantConfigTests
{
    [Fact]
    public void Read_EveryFileKey_IsKept()
    {
        PlantConfig config = Read("""
            plant = Süd 2
            fleet = ../fleets/a b.json
            broker.host = fe80::1
            broker.port = 8884
            broker.tls = True
            broker.ca = ca.crt
            broker.user = me
            broker.password = "a #b=c"
            broker.cert = me.crt
            broker.key = me.key
            broker.clientId = panel
            topicPrefix = acme/power/
            demand.topic = site/load
            unit.G1.2.topic = site/g
            powerUnit = kw
            network = ethernet
            wifi.ssid = hall #2
            wifi.password = #1
            ntp.host = 10.0.0.1
            store = /var/lib/basepoint
            """);

        BrokerConfig broker = config.Broker;
        Assert.Equal(("acme/power/Süd 2/", "../fleets/a b.json", true, "/var/lib/basepoint"), (config.TopicRoot, config.FleetPath, config.UsesKw, config.StorePath));
        Assert.Equal(("fe80::1", 8884, true, "me", "\"a #b=c\"", "panel"), (broker.Host, broker.Port, broker.UsesTls, broker.User, broker.Password, broker.ClientId));
        Assert.Equal(("ca.crt", "me.crt", "me.key"), (broker.CaPath, broker.CertPath, broker.KeyPath));
        Assert.Equal((true, "hall #2", "#1", "10.0.0.1"), (config.UsesEthernet, config.WifiSsid, config.WifiPassword, config.NtpHost));
        Assert.Equal(("site/load", "site/g"), (config.Meters.Find("demand.topic")!.Value, config.Meters.Find("unit.G1.2.topic")!.Value));
    }

    [Theory]
    [InlineData("", 1883)]
    [InlineData("broker.tls = true", 8883)]
    [InlineData("broker.port = 1883\nbroker.tls = true", 1883)]
    [InlineData("broker.port =\nbroker.user =", 1883)]
    public void Read_Port_DefaultsByTls(string lines, int port) => Assert.Equal(port, Read(Site.Head + lines).Broker.Port);

    [Fact]
    public void Start_NoSettings_PublishesTheDocumentedDefaults()
    {
        var site = new Site();

        site.Run("");

        Assert.Equal(
            """{"controlMode":"advisory","telemetry":"required","demandFrom":"topic","cycleMs":2000,"validForS":6,"solver":"auto","objective":"fuel","emissionPrice":"max-max","seed":1,"population":null,"""
            + """ "reserveMw":0,"staleAfterS":30,"holdDemandS":30,"followToleranceShare":0.03,"followAfterS":30,"minSavingShare":0.0001,"dwellS":300,"lookAheadMinutes":60,"deadbandMw":0,"meterToleranceShare":0.05,""".TrimStart()
            + """ "startStop":"advise","reserveLoadShare":0,"coverLargestUnit":false,"importPricePerMwh":0,"exportPricePerMwh":0,"paidPeakMw":0}""".TrimStart(),
            site.Settings.GetRawText());
        Assert.Equal(SettingKeys.Live().Order(), site.Settings.EnumerateObject().Select(field => field.Name).Order());
    }

    [Theory]
    [InlineData("controlMode", "control")]
    [InlineData("telemetry", "none")]
    [InlineData("demandFrom", "generation")]
    [InlineData("cycleMs", "50")]
    [InlineData("validForS", "2.5")]
    [InlineData("solver", "mfo-bat")]
    [InlineData("objective", "emission:NOx")]
    [InlineData("emissionPrice", "NOx=43.15")]
    [InlineData("seed", "77")]
    [InlineData("population", "9")]
    [InlineData("reserveMw", "12.5")]
    [InlineData("staleAfterS", "0.25")]
    [InlineData("holdDemandS", "0")]
    [InlineData("followToleranceShare", "0.1")]
    [InlineData("followAfterS", "8")]
    [InlineData("minSavingShare", "0.02")]
    [InlineData("dwellS", "0")]
    [InlineData("lookAheadMinutes", "5")]
    [InlineData("deadbandMw", "0.5")]
    [InlineData("unit.B.1.mode", "swing")]
    [InlineData("unit.B.1.mw", "41")]
    [InlineData("unit.B.1.marginMw", "3")]
    [InlineData("unit.B.1.costFactor", "1.5")]
    public void Start_OneSetting_ChangesThatKeyAlone(string key, string value)
    {
        static IEnumerable<(string, string)> Published(string config)
        {
            var site = new Site();
            site.Run(config, Site.Fleet(idOfB: "B.1").Replace("\"cost\"", "\"emissions\":{\"NOx\":{\"c1\":1}},\"cost\"", StringComparison.Ordinal));
            return site.Settings.EnumerateObject().Select(field => (field.Name, field.Value.ToString()));
        }

        Assert.Equal([(key, value)], Published($"validForS = 6\n{key} = {value}"[(key == "validForS" ? 14 : 0)..]).Except(Published("")));
    }

    [Theory]
    [InlineData("cyclems = 100", "line 3: unknown key \"cyclems\"; did you mean \"cycleMs\"?")]
    [InlineData("\n\nbroker.hots = x", "line 5: unknown key \"broker.hots\"; did you mean \"broker.host\"?")]
    [InlineData("unit.A.costfacter = 2", "line 3: unknown key \"unit.A.costfacter\"; did you mean \"unit.A.costFactor\"?")]
    [InlineData("units.A.mode = off", "line 3: unknown key \"units.A.mode\"; did you mean \"unit.A.mode\"?")]
    [InlineData("unit.a.mode = off", "line 3: the fleet has no unit \"a\"; did you mean \"A\"?")]
    [InlineData("unit.Z.topic = x", "line 3: the fleet has no unit \"Z\"")]
    [InlineData("plant = again", "line 3: \"plant\" is already set on line 1")]
    [InlineData("reserveMw = 1\nreserveKw = 1000", "line 4: reserveMw is already set")]
    [InlineData("cycleMs = 49", "line 3: cycleMs must be a whole number from 50 to 3600000, not \"49\"")]
    [InlineData("cycleMs =", "line 3: cycleMs must be a whole number")]
    [InlineData("cycleMs = 500 # fast", "# starts a comment only at the start of a line")]
    [InlineData("broker.host = x # local", "line 3: # starts a comment only at the start of a line")]
    [InlineData("staleAfterS = 0,5", "write decimals with a point")]
    [InlineData("staleAfterS = NaN", "line 3: staleAfterS must be a number")]
    [InlineData("solver = pso", "line 3: solver must be auto, exact, gwo or mfo-bat, not \"pso\"")]
    [InlineData("seed = 2\nobjective = emission", "line 4: objective 'emission' needs a case with emissions")]
    [InlineData("emissionPrice = cheap\nobjective = fuel", "line 3: ")]
    [InlineData("broker.port = 70000", "line 3: broker.port must be a whole number from 1 to 65535")]
    [InlineData("broker.host = example:1883", "line 3: broker.host must be a bare name or address")]
    [InlineData("broker.host = \"example\"", "line 3: write the value of broker.host without quotes")]
    [InlineData("broker.tls = maybe", "line 3: broker.tls must be true or false")]
    [InlineData("broker.ca = ca.crt", "line 3: broker.ca needs broker.tls = true")]
    [InlineData("powerUnit = W", "line 3: powerUnit must be MW or kW")]
    [InlineData("topicPrefix = a/#", "line 3: topicPrefix must name one topic")]
    [InlineData("topicPrefix = /", "line 3: topicPrefix must name one topic")]
    [InlineData("demand.topic = site/+/load", "line 3: demand.topic must name one topic")]
    [InlineData("unit.A.topic = m\nunit.B.topic = m", "line 4: unit.B.topic names the same topic as unit.A.topic")]
    [InlineData("unit.A.topic = basepoint/north/unit/A/setpoint", "line 3: unit.A.topic names a topic that the plant uses for something else")]
    public void Start_BadLine_NamesTheFileTheLineAndTheCause(string lines, string expected)
    {
        string message = Assert.Throws<ConfigException>(() => new Site().Start(lines)).Message;

        Assert.StartsWith("nf.config: line ", message);
        Assert.Contains(expected, message);
    }

    [Theory]
    [InlineData("", "nf.config: the key plant is missing")]
    [InlineData("plant = p", "nf.config: the key fleet is missing")]
    [InlineData("plant = a/b\nfleet = f", "nf.config: line 1: plant holds /, + or #")]
    public void Read_WithoutAPlantOrFleet_SaysSo(string text, string expected) => Assert.StartsWith(expected, Assert.Throws<ConfigException>(() => Read(text)).Message);

    [Theory]
    [InlineData("broker.password = hunter2")]
    [InlineData("broker.pasword = hunter2")]
    [InlineData("broker.password hunter2")]
    [InlineData("broker.password: hunter2==")]
    [InlineData("wifi.password\thunter2=x")]
    [InlineData("wifi.password =\nhunter2==")]
    [InlineData("wifi.password = hunter2\nwifi.password = hunter2")]
    [InlineData("broker.host = mqtt://me:hunter2@example")]
    [InlineData("broker.port = 1883 broker.password = hunter2")]
    [InlineData("cycleMs = 100 broker.password = hunter2")]
    [InlineData("objective = fuel wifi.password = hunter2")]
    public void Start_MistakeAroundAPassword_NeverShowsIt(string lines) =>
        Assert.DoesNotContain("hunter2", Assert.Throws<ConfigException>(() => new Site().Start(lines)).Message);

    [Fact]
    public void Sample_AsItStandsAndWithEveryExampleSwitchedOn_Starts()
    {
        string sample = File.ReadAllText(Path.Combine(Checkout.Root, "nf.config"));
        string fleet = File.ReadAllText(Checkout.CasePath(Read(sample).FleetPath));
        string[] examples = [.. sample.Split('\n').Select(line => line.Contains(" = ", StringComparison.Ordinal) ? line.TrimStart('#') : line)];

        Assert.All([sample, string.Join('\n', examples)], text => Assert.Equal(6, new Node(new Site(), text, fleet, new FakeStore(), 1).Controller.Fleet.UnitCount));
    }

    [Fact]
    public void Manual_NamesEveryKey()
    {
        string manual = File.ReadAllText(Path.Combine(Checkout.Root, "docs", "reference", "configuration.md"));
        string[] keys = [.. SettingKeys.Live(), .. SettingKeys.FileOnly(), .. SettingKeys.OfUnit().Concat(SettingKeys.OfMeter()).Select(field => "unit.<id>." + field)];

        Assert.All(keys, key => Assert.Contains($"`{key}`", manual));
    }

    private static PlantConfig Read(string text) => PlantConfig.Read(Encoding.UTF8.GetBytes(text), "nf.config");
}
