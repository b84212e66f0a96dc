using System.Text;
using System.Text.Json;

namespace Basepoint.Tests.Runtime;

/// <summary>Demand and telemetry as sites send them, and the messages that answer.</summary>
public class MeterTests
{
    private readonly Site site = new();

    [Fact]
    public void Cycle_InControl_PublishesTheDocumentedSetpointAndState()
    {
        site.Run();

        Assert.Equal("""{"mw":166.666667,"targetMw":166.666667,"cycle":1,"validForS":6}""", site.Setpoints.First().Text);
        Assert.Equal(
            "bootId cycle time controlMode status reason demandMw otherMw shortfallMw reserveAvailableMw lossMw fuelCost emissions measuredFuelCost targetFuelCost proRataFuelCost savingPerHour "
            + "marginalCost boundPrice gap foundBy planCause units alarms advice badInputs cycleMs cycleTimeMs freeHeapBytes restartReason version",
            string.Join(' ', site.State.EnumerateObject().Select(field => field.Name)));
        Assert.Equal(
            [200, 0, 100, 0, 2516.67, 2525, 2516.67, 2550, 13.33, 61_440],
            new[] { "demandMw", "shortfallMw", "reserveAvailableMw", "lossMw", "fuelCost", "measuredFuelCost", "targetFuelCost", "proRataFuelCost", "marginalCost", "freeHeapBytes" }
                .Select(name => Math.Round(site.State.GetProperty(name).GetDouble(), 2)));
        Assert.Equal(
            """{"id":"B","state":"auto","measuredMw":50,"setpointMw":33.333333,"targetMw":33.333333,"incrementalCost":13.333333,"limit":null}""",
            site.Unit("B").GetRawText());
        Assert.Equal("power \"on\"", site.State.GetProperty("restartReason").GetString());
    }

    [Fact]
    public void State_UnitNeverHeardFrom_HasNullsAndNamesItInAnAlarm()
    {
        site.OutputMw.Remove("B");

        site.Run(fleet: Site.Fleet(idOfB: "Süd \\\"2\\\" \\\\"));

        site.ExpectSetpoints(null, null);
        Assert.Equal(JsonValueKind.Null, site.State.GetProperty("fuelCost").ValueKind);
        Assert.Equal(JsonValueKind.Null, site.Unit("Süd \"2\" \\").GetProperty("measuredMw").ValueKind);
        Assert.Contains(site.State.GetProperty("alarms").EnumerateArray(), alarm => alarm.GetProperty("unit").GetString() == "Süd \"2\" \\");
    }

    [Fact]
    public void State_UnitMarkedOffWhoseMeterDies_StopsRepeatingItsReading()
    {
        site.Run(Site.Control + "unit.B.mode = off");
        Assert.Equal(50, site.Unit("B").GetProperty("measuredMw").GetDouble());

        site.OutputMw.Remove("B");
        site.Cycle(20);

        Assert.Equal(JsonValueKind.Null, site.Unit("B").GetProperty("measuredMw").ValueKind);
    }

    [Fact]
    public void State_FleetWithEmissions_KeysThemByPollutant()
    {
        site.DemandMw = 900;
        site.OutputMw.Clear();
        var fleet = Cases.Load("ruta-6-three-gas");
        Array.ForEach(fleet.Ids, id => site.OutputMw[id] = fleet.MinMw[Array.IndexOf(fleet.Ids, id)]);

        Node node = site.Run(fleet: File.ReadAllText(Checkout.CasePath("ruta-6-three-gas")));

        Assert.Equal(
            fleet.Fuels.Pollutants.Zip(node.Controller.Outcome.Emissions.Select(emission => Math.Round(emission, 3))),
            site.State.GetProperty("emissions").EnumerateObject().Select(field => (field.Name, Math.Round(field.Value.GetDouble(), 3))));
    }

    [Fact]
    public void Gateway_PublishesKwOnItsOwnTopics_GetsTheSameDispatchInKw()
    {
        site.DemandMw = null;
        site.OutputMw.Clear();
        site.Run(Site.Control + "powerUnit = kW\ndemand.topic = site/load\nunit.B.topic = modbus/7/P total", Site.Fleet(scale: 0.001));

        site.SendTo("site/load", "200"u8.ToArray());
        site.SendTo("modbus/7/P total", "33.3"u8.ToArray());
        site.Send("unit/A/telemetry", """{"mw":0.1667}""");
        site.Cycle();

        Assert.Equal(0.0333, site.Unit("B").GetProperty("measuredMw").GetDouble());
        Assert.Equal([(0.166667, 166.667), (0.033333, 33.333)], site.Setpoints.Select(message => (message.Json.GetProperty("mw").GetDouble(), message.Json.GetProperty("kw").GetDouble())));
    }

    [Theory]
    [InlineData("170")]
    [InlineData(" 1.7e2\r\n")]
    [InlineData("\uFEFF170\0")]
    [InlineData("""{"kw":170000}""")]
    [InlineData("""{"mw":170,"kw":170000,"otherMw":null}""")]
    [InlineData("""{"ts":"12:00","q":{"mw":[1,2]},"mode":7,"m\u0077":170}""")]
    [InlineData("""{"mw":230,"otherMw":60}""")]
    [InlineData("""{"mw":150,"otherKw":-20000}""")]
    public void Demand_InAnySpelling_IsServed(string payload)
    {
        site.Run();
        site.DemandMw = null;

        site.Send("demand", payload);

        site.Cycle().ExpectSetpoints(146.667, 23.333);
        Assert.Empty(site.Alarms);
    }

    [Theory]
    [InlineData("""{"mw":50,"maxMw":30}""", 170, 30d)]
    [InlineData("""{"kw":50000,"minKw":40000,"mode":"auto"}""", 160, 40d)]
    [InlineData("""{"mw":50,"rampDownMwPerH":1800,"rampUpKwPerH":1}""", 151, 49d)]
    [InlineData("""{"mw":60,"mode":"manual"}""", 140, null)]
    [InlineData("""{"mw":60,"mode":"swing"}""", 166.667, null)]
    [InlineData("""{"mode":"off"}""", 200, null)]
    public void Telemetry_OptionalFields_ReachTheDispatch(string payload, double aMw, double? bMw)
    {
        site.OutputMw.Remove("B");
        site.Run();

        site.Send("unit/B/telemetry", payload);

        site.Cycle().ExpectSetpoints(aMw, bMw);
    }

    [Theory]
    [InlineData("demand", "")]
    [InlineData("demand", "NaN")]
    [InlineData("demand", "1e999")]
    [InlineData("demand", "170,5")]
    [InlineData("demand", "170 MW")]
    [InlineData("demand", "601")]
    [InlineData("demand", "[170]")]
    [InlineData("demand", """{"mw":"170 MW"}""")]
    [InlineData("demand", """{"mw":null}""")]
    [InlineData("demand", """{"MW":170}""")]
    [InlineData("demand", """{"mw":170""")]
    [InlineData("demand", """{"mw":170}}""")]
    [InlineData("demand", """{"mw":170,"kw":170}""")]
    [InlineData("demand", """{"mw":170,"otherMw":1e9}""")]
    [InlineData("unit/B/telemetry", "201")]
    [InlineData("unit/B/telemetry", """{"mode":"manual"}""")]
    [InlineData("unit/B/telemetry", """{"mw":60,"mode":"hand"}""")]
    [InlineData("unit/B/telemetry", """{"mw":60,"mode":"manual","minMw":70,"maxMw":50}""")]
    [InlineData("unit/B/telemetry", """{"mw":60,"rampUpMwPerH":-1}""")]
    [InlineData("unit/Z/telemetry", "60")]
    public void Input_Bad_IsRefusedCountedAlarmedAndChangesNothing(string leaf, string payload)
    {
        Node node = site.Run();
        site.Cycle();
        site.DemandMw = null;
        site.OutputMw.Clear();

        site.Send(leaf, payload);

        site.Cycle().ExpectSetpoints(166.667, 33.333);
        Assert.Equal(33.333333, site.Unit("B").GetProperty("measuredMw").GetDouble());
        Assert.Equal(1, site.State.GetProperty("badInputs").GetInt32());
        Assert.Equal(["bad-input"], site.Alarms);
        Assert.StartsWith($"Refused a message on \"{Site.Root}{leaf}\": ", node.Lines[^1]);
    }

    [Fact]
    public void Telemetry_OfAUnitThatTheFleetLacks_IsAlarmedOnce()
    {
        site.Run();
        site.OutputMw["Z"] = 60;
        Assert.Equal(["bad-input"], site.Cycle().Alarms);
        Assert.Empty(site.Cycle(15).Alarms);

        site.OutputMw["Y"] = 60;
        Assert.Equal(["bad-input"], site.Cycle(2).Alarms);
        Assert.Equal(2, site.State.GetProperty("badInputs").GetInt32());
    }

    [Theory]
    [InlineData(1024, 170)]
    [InlineData(1025, 200)]
    public void Demand_AtTheSizeLimit_CountsUpTo1Kb(int bytes, double demandMw)
    {
        site.Run();
        site.DemandMw = null;

        site.Send("demand", "170".PadRight(bytes));

        Assert.Equal(demandMw, site.Cycle().State.GetProperty("demandMw").GetDouble());
    }

    [Theory]
    [InlineData("staleAfterS = 30", "waiting")]
    [InlineData("staleAfterS = 0", "ok")]
    public void Inputs_Retained_CountOnlyIfNothingGoesStale(string config, string status)
    {
        RetainInputs();

        site.Run(config);

        Assert.Equal(status, site.State.GetProperty("status").GetString());
        Assert.Equal(0, site.State.GetProperty("badInputs").GetInt32());
    }

    [Fact]
    public void Inputs_RetainedAndACommandEndsStaleness_AreFetchedButReplaceNothingNewer()
    {
        RetainInputs();
        site.Run();
        site.Send("demand", "170");

        site.Accept("""{"id":"c1","set":{"staleAfterS":0}}""");

        site.Cycle().ExpectSetpoints(146.667, 23.333);
    }

    [Theory]
    [InlineData("99.9999996", "100")]
    [InlineData("-0.0000004", "0")]
    public void State_PowerPastSixDecimals_IsRounded(string measured, string published)
    {
        site.OutputMw.Remove("B");
        site.Run();

        site.SendTo(Site.Root + "unit/B/telemetry", Encoding.UTF8.GetBytes(measured));

        Assert.Equal(published, site.Cycle().Unit("B").GetProperty("measuredMw").GetRawText());
    }

    private void RetainInputs()
    {
        site.DemandMw = null;
        site.OutputMw.Clear();
        site.Send("demand", "200", retain: true);
        site.Send("unit/A/telemetry", "150", retain: true);
        site.Send("unit/B/telemetry", "50", retain: true);
    }
}
