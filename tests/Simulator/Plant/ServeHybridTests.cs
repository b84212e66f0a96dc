using System.Globalization;
using Basepoint.Tests.Plant.Rig;
using Basepoint.Tests.Scada.SetUp;
using static Basepoint.Tests.Plant.SmallHybrid;

namespace Basepoint.Tests.Plant;

/// <summary>The worked cycles of a hybrid plant, through the executable and a real Mosquitto.</summary>
public sealed class ServeHybridTests
{
    private const string NoLastingReserve = "\"reserveMinutes\":0,";

    private (double LoadMw, double SunMw, double? SocShare) world;

    [SkippableFact]
    public void Serve_SetBatteryAndSolar_GiveTheWorkedResults()
    {
        using ServedPlant plant = Serve(Case(NoLastingReserve + Battery() + Solar(), Set()), "G");

        world = (0.3, 0.6, 0.5);
        Settle(plant, ("G", 0.1), ("Battery", -0.3), ("Solar", 0.5));

        world = (0.8, 0, 0.5);
        Settle(plant, ("G", 0.5), ("Battery", 0.3));

        foreach (double socShare in (double[])[0.1, 0.05])
        {
            world = (0.7, 0, socShare);
            Settle(plant, ("G", 0.5), ("Battery", 0));
            Assert.Equal(("unmet", 0.2), (plant.Text("status"), Math.Round(plant.Number("shortfallMw"), 3)));
        }

        world = (0.3, 0.6, 0.9);
        Settle(plant, ("G", 0.1), ("Battery", 0), ("Solar", 0.2));

        world = (0.3, 0.6, null);
        Assert.True(plant.Site.Command("""{"id":"c1","set":{"staleAfterS":0.5}}""").GetProperty("ok").GetBoolean());
        Settle(plant, ("G", 0.1), ("Battery", null), ("Solar", 0.2));
        Assert.Equal(0.4, plant.Number("reserveAvailableMw"), 1e-3);
        ExpectDescribed(plant, "state", "setpoint", "run", "plan", "settings");
    }

    [SkippableFact]
    public void Serve_GridWithATariff_ChargesDischargesAndCurtailsByThePrice()
    {
        using ServedPlant plant = Serve(Case(NoLastingReserve + Battery("\"chargeEfficiency\":0.95,\"dischargeEfficiency\":0.95,") + Solar() + Grid()), "Grid");
        void Tariff(double firstPrice, double laterPrice) => plant.Site.Publish("forecast", retain: true, payload: string.Create(
            CultureInfo.InvariantCulture,
            $$"""{"start":"{{DateTime.UtcNow:s}}Z","intervalMinutes":60,"importPrice":[{{firstPrice}},{{string.Join(',', Enumerable.Repeat(laterPrice, 23))}}]}"""));

        world = (0.3, 0, 0.5);
        Tariff(20, 200);
        Settle(plant, ("Battery", -0.3));

        Tariff(200, 20);
        Settle(plant, ("Battery", 0.3), ("Grid", null));

        world = (0.3, 0.6, 0.5);
        Tariff(-50, 100);
        Settle(plant, ("Battery", -0.3), ("Solar", 0));
        Assert.Equal("given", plant.Site.History.Last(heard => heard.Topic == "plan").Json.GetProperty("forecast").GetString());
        ExpectDescribed(plant, "state", "plan", "forecast");
    }

    private static void ExpectDescribed(ServedPlant plant, params string[] topics) => Assert.All(topics, topic =>
    {
        string[] payloads = [.. plant.Site.History.Where(heard => heard.Topic.Split('/')[^1] == topic).Select(heard => heard.Text)];
        Assert.NotEmpty(payloads);
        Assert.All(payloads, payload => Assert.True(SchemaTests.Passes(topic, payload), payload));
    });

    private static ServedPlant Serve(string fleetJson, string firmId)
    {
        var plant = new ServedPlant(fleetJson, "startStop = command\n");
        plant.OutputsMw.Clear();
        (plant.OutputsMw[firmId], plant.OutputsMw["Battery"], plant.OutputsMw["Solar"]) = (0.3, 0, 0);
        return plant;
    }

    /// <summary>Null stands for a resource that is sent nothing.</summary>
    private void Settle(ServedPlant plant, params (string Id, double? Mw)[] expected) => Until(plant, sent => expected.All(
        resource => sent.TryGetValue(resource.Id, out double mw) ? Math.Abs(mw - resource.Mw ?? 1) < 1e-3 : resource.Mw is null));

    /// <summary>Runs until the setpoints have fitted for a few cycles in a row, so that none of them was decided on older meters.</summary>
    private void Until(ServedPlant plant, Func<Dictionary<string, double>, bool> fit)
    {
        const int InARow = 5;
        int from = plant.Sent.Count;
        Report(plant);
        plant.CycleUntil(() =>
        {
            Report(plant);
            return plant.Sent.Count >= from + InARow && plant.Sent.TakeLast(InARow).All(fit);
        });
    }

    private void Report(ServedPlant plant)
    {
        Dictionary<string, double> sent = plant.Sent.LastOrDefault() ?? [];
        (double batteryMw, double solarMw) = (sent.GetValueOrDefault("Battery"), Math.Min(world.SunMw, sent.GetValueOrDefault("Solar")));
        plant.DemandMw = world.LoadMw;
        plant.Says["Battery"] = world.SocShare is null ? "" : FormattableString.Invariant($$"""{"mw":{{batteryMw}},"socShare":{{world.SocShare}}}""");
        plant.Says["Solar"] = FormattableString.Invariant($$"""{"mw":{{solarMw}},"availableMw":{{world.SunMw}}}""");
        plant.Says["Grid"] = FormattableString.Invariant($$"""{"mw":{{world.LoadMw - batteryMw - solarMw}}}""");
    }
}
