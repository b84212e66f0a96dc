using System.Text.Json;
using Basepoint.Tests.Plant.Rig;
using Basepoint.Tests.Scada.SetUp;

namespace Basepoint.Tests.Plant;

/// <summary>The hand-worked cycles of hybrid plants, through `serve` and a real Mosquitto.</summary>
public sealed class HybridServeTests
{
    private const string Keys = "startStop = command\nfollowAfterS = 3600\n";

    [SkippableFact]
    public void Island_WorkedCycles_GiveTheirSetpoints()
    {
        using ServedPlant plant = Serve(SiteCases.Island, "staleAfterS = 1");
        plant.OutputsMw["G"] = 0.1;

        Settle(plant, 0.3, 0.6, 0.5, ("G", 0.1), ("Battery", -0.3), ("Solar", 0.5));
        Settle(plant, 0.3, 0.6, 0.9, ("G", 0.1), ("Battery", 0), ("Solar", 0.2));
        Settle(plant, 0.8, 0, 0.5, ("G", 0.5), ("Battery", 0.3));
        foreach (double soc in new[] { 0.1, 0.05 })
        {
            Settle(plant, 0.7, 0, soc, ("G", 0.5), ("Battery", 0));
            plant.CycleUntil(() => plant.Text("status") == "unmet" && plant.Number("shortfallMw") == 0.2);
        }

        Settle(plant, 0.3, 0.6, null, ("G", 0.1), ("Solar", 0.2));
        Assert.False(plant.Sent[^1].ContainsKey("Battery"));
        ExpectDescribed(plant, "state", "setpoint", "run", "plan", "settings");
    }

    [SkippableFact]
    public void Grid_WorkedCycles_FollowThePrices()
    {
        using ServedPlant plant = Serve(SiteCases.OnGrid, "");
        plant.Site.NextState();
        void Announce(int first, int rest) => plant.Site.Publish("forecast", SiteCases.Prices(DateTimeOffset.UtcNow, first, rest), retain: true);

        Announce(20, 200);
        Settle(plant, 0.3, 0, 0.5, ("Battery", -0.3));
        Announce(200, 20);
        Settle(plant, 0.3, 0, 0.5, ("Battery", 0.3));
        Announce(-50, 100);
        Settle(plant, 0.3, 0.6, 0.5, ("Battery", -0.3), ("Solar", 0));

        Assert.Equal("given", plant.Site.History.Last(heard => heard.Topic == "plan").Json.GetProperty("forecast").GetString());
        ExpectDescribed(plant, "state", "plan", "forecast");
    }

    private static ServedPlant Serve(string fleet, string moreKeys)
    {
        var plant = new ServedPlant(fleet, Keys + moreKeys);
        plant.OutputsMw.Clear();
        plant.OutputsMw["Battery"] = plant.OutputsMw["Solar"] = 0;
        return plant;
    }

    /// <summary>A charge of null is a silent battery.</summary>
    private static void Settle(ServedPlant plant, double loadMw, double sunMw, double? socShare, params (string Id, double Mw)[] expected)
    {
        plant.DemandMw = loadMw;
        plant.Says["Solar"] = JsonSerializer.Serialize(new { mw = 0, availableMw = sunMw });
        plant.Says["Battery"] = socShare is null ? "" : JsonSerializer.Serialize(new { mw = 0, socShare });
        int from = plant.Sent.Count;
        plant.CycleUntil(() => plant.Sent.Count > from && plant.Sent[^1].ContainsKey("Battery") == socShare.HasValue
            && expected.All(each => plant.Sent[^1].TryGetValue(each.Id, out double mw) && Math.Abs(mw - each.Mw) < 1e-4));
    }

    private static void ExpectDescribed(ServedPlant plant, params string[] topics) => Assert.All(topics, topic =>
    {
        string[] payloads = [.. plant.Site.History.Where(heard => heard.Topic.Split('/')[^1] == topic).Select(heard => heard.Text)];
        Assert.NotEmpty(payloads);
        Assert.All(payloads, payload => Assert.True(SchemaTests.Passes(topic, payload), payload));
    });
}
