using System.Globalization;
using System.Text.RegularExpressions;
using Basepoint.Plant.Running;
using Basepoint.Plant.Scenarios;
using Basepoint.Tests.Dashboard.Rig;
using Basepoint.Tests.Plant;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Basepoint.Tests.Dashboard;

/// <summary>What the page says of a real controller, through overrides, trips and restarts.</summary>
[Collection(nameof(OneBrowser))]
public sealed class TruthTests(Chromium chromium)
{
    private static string Program => Outside.Program("chromium");

    [SkippableFact]
    public async Task Advice_FollowedBetweenTwoFrames_StaysWithItsOutcomeAndTheSavingCountsTheSet()
    {
        string program = Program;
        string sets = TwoUnits.Json().Replace("\"minMw\": 10,", "\"minMw\": 10, \"mayStop\": true, \"initialMw\": 10,", StringComparison.Ordinal);
        using var live = new LiveSimulation(Cases.FromJson(sets), new SimulationOptions { Speed = 600, FollowsAdvice = true, Scenario = new Scenario { HourlyLoadMw = [100], Hours = 1000 } });
        IPage page = await chromium.OpenAsync(program, live.Address);
        await Expect(page.Locator("#saving-note")).ToHaveTextAsync("With 1 set stopped");

        // The dashboard may have missed the first stop, so the set is made to start and stop once more.
        live.Simulation.Plant.Timeline.Add(new PlantEvent(EventKind.LoadTo, Value: 250));
        await Expect(page.Locator("#advice li").First).ToHaveTextAsync(new Regex(@"^Start B\d\d:\d\d:\d\dFollowed · needed"));
        live.Simulation.Plant.Timeline.End(EventKind.LoadTo, unit: null);
        await Expect(page.Locator("#advice li").First).ToHaveTextAsync(new Regex(@"^Stop B\d\d:\d\d:\d\dFollowed · saves \d"));

        // At 100 MW, A alone costs 1200, and 1283.3 when it shares with B.
        await Expect(page.Locator("#saving")).ToHaveTextAsync(new Regex(@"^8[2-4]\.\d$"));
    }

    [SkippableFact]
    public async Task Override_ARunningUnitAsOff_KeepsItsMeterAndRaisesTheAlarm()
    {
        (RealPlant plant, IPage page) = await OpenAsync();
        using (plant)
        {
            plant.Site.Command("""{"id":1,"unit":"B","set":{"mode":"off"}}""");

            await Expect(page.Locator("#alarms")).ToContainTextAsync("B is counted as off, but is producing");
            await Expect(page.Locator("#generation")).ToHaveTextAsync("150.00");
            await Expect(page.Locator("#status")).ToHaveTextAsync("Meters disagree");
        }
    }

    [SkippableFact]
    public async Task Override_AfterAReload_ShowsInTheRowAndTheDetailsWithWhatBeatsIt()
    {
        (RealPlant plant, IPage page) = await OpenAsync();
        using (plant)
        {
            plant.Site.Command("""{"id":1,"set":{"unit.B.mode":"swing","reserveKw":500}}""");
            await page.ReloadAsync();
            await Expect(page.Locator("#sent")).ToContainTextAsync("Set the override of B to swing, the reserve to 0.5 MW");
            await Expect(Row(page, "B").Locator(".state small")).ToHaveTextAsync("override");

            Report(plant, "B", """{"mw":50,"mode":"manual"}""");
            await Expect(Row(page, "B").Locator(".state small")).ToHaveTextAsync("override beaten");
            await Row(page, "B").ClickAsync();
            await Expect(page.Locator("#unit-facts")).ToContainTextAsync("count as swing. Not in force: the unit's own telemetry says manual");
        }
    }

    [SkippableFact]
    public async Task Trip_ThroughARestartOfTheDashboard_KeepsItsAlarmAndItsTimeAndIsRedAmongAllPlants()
    {
        (RealPlant plant, IPage page) = await OpenAsync();
        using (plant)
        {
            Report(plant, "A", "150");
            Report(plant, "B", "0");
            await Expect(page.Locator("#alarms li")).ToHaveTextAsync([new Regex(@"^■ B has tripped\d")]);
            string line = (await page.Locator("#alarms li").TextContentAsync())!;

            plant.RestartDashboard();
            await page.ReloadAsync();
            await Expect(page.Locator("#alarms li")).ToHaveTextAsync([line]);
            Assert.Single((await plant.GetAsync("events.csv?plant=test")).Split('\n'), row => row.Contains(",alarm,tripped,B,", StringComparison.Ordinal));

            await page.GetByText("All plants").ClickAsync();
            await Expect(page.Locator("#plants [data-level=alarm]")).ToHaveTextAsync(new Regex("^test.*MW1 alarm$"));
        }
    }

    [SkippableFact]
    public async Task ParkedSet_ThroughARestartOfTheController_IsNoTrip()
    {
        (RealPlant plant, IPage page) = await OpenAsync();
        using (plant)
        {
            Report(plant, "A", "150");
            Report(plant, "B", """{"mw":0,"mode":"manual"}""");
            await Expect(Row(page, "B").Locator(".state")).ToHaveTextAsync("manual");
            plant.Controller.Stop();
            plant.Site.Publish("unit/B/telemetry", "", retain: true);
            plant.RestartController();
            await Expect(page.Locator("#units-heading")).ToHaveTextAsync("two: 1 of 2 units running, 1 not heard");

            Report(plant, "B", """{"mode":"off"}""");
            await Expect(Row(page, "B").Locator(".state")).ToHaveTextAsync("off");
            await Expect(page.Locator("#alarms")).ToHaveTextAsync("No alarms");
            await Expect(page.Locator(".notices")).Not.ToContainTextAsync("tripped");
        }
    }

    [SkippableFact]
    public async Task Shortfall_ThenABlip_AreBothKeptWithTheirReason()
    {
        (RealPlant plant, IPage page) = await OpenAsync("meterToleranceShare = 1");
        using (plant)
        {
            foreach ((string demand, string status) in new[] { ("400", "unmet"), ("150", "ok"), ("400", "unmet"), ("150", "ok") })
            {
                plant.Site.Publish("demand", demand);
                plant.Site.Until(heard => heard.Topic == "state" && heard.Text.Contains($"\"status\":\"{status}\",\"reason\":", StringComparison.Ordinal) && heard.Text.Contains($"\"demandMw\":{demand},", StringComparison.Ordinal));
            }

            await Expect(page.Locator("#cleared li", new() { HasText = "not met: too little capacity is running" })).ToHaveCountAsync(2);
        }
    }

    [SkippableFact]
    public async Task StoppedPlant_AfterARestartOfTheDashboard_HasNoFalseAgeAndOnceClearedStaysGone()
    {
        (RealPlant plant, IPage page) = await OpenAsync();
        using (plant)
        {
            plant.Controller.Stop();
            await Expect(page.Locator("#stale")).ToContainTextAsync(new Regex("Offline.*Last live"));
            plant.RestartDashboard();
            await Expect(page.Locator("#stale")).ToHaveTextAsync("Offline The controller has stopped or lost the broker.");

            plant.Site.Publish("state", "", retain: true);
            await Expect(page.Locator("#plant")).ToBeHiddenAsync();
            plant.RestartDashboard();
            plant.Site.Publish("/basepoint/other/state", """{"status":"ok","units":[]}""", retain: true);
            await page.GetByText("All plants").ClickAsync();
            await Expect(page.Locator("#plants b")).ToHaveTextAsync(["other"]);
        }
    }

    [SkippableFact]
    public async Task RunningPlant_WhoseRetainedStateIsCleared_KeepsItsFleetAndSettings()
    {
        (RealPlant plant, IPage page) = await OpenAsync("reserveMw = 20");
        using (plant)
        {
            plant.Site.Publish("state", "", retain: true);
            plant.Site.Publish("demand", "151");
            await Expect(page.Locator("#demand")).ToHaveTextAsync(new Regex("^151"));
            await page.ReloadAsync();

            await Expect(page.Locator("#units-heading")).ToHaveTextAsync("two: 2 of 2 units running");
            await Expect(page.Locator("#reserve-note")).ToHaveTextAsync("20.00 MW required");
        }
    }

    [SkippableFact]
    public async Task Objective_SetToEmission_ChangesTheMarginalFiguresUnitAndBeginsItsTrendAgain()
    {
        (RealPlant plant, IPage page) = await OpenAsync();
        using (plant)
        {
            async Task<double> TopOfAxis() => double.Parse((await page.Locator("#cost-trend text[text-anchor=end]").Last.TextContentAsync())!, CultureInfo.InvariantCulture);
            await page.Locator("#second-trend").SelectOptionAsync("marginalCost");
            await Expect(page.Locator("#marginal-unit")).ToHaveTextAsync("EUR/MWh");
            Assert.InRange(await TopOfAxis(), 12, 15);

            plant.Site.Command("""{"id":1,"set":{"objective":"emission"}}""");
            await Expect(page.Locator("#marginal")).ToHaveTextAsync("2.000");
            await Expect(page.Locator("#marginal-unit")).ToHaveTextAsync("kg/MWh");
            await Expect(page.Locator("#second-caption")).ToHaveTextAsync("Marginal emission, kg/MWh");
            Assert.InRange(await TopOfAxis(), 2, 3);
        }
    }

    private static ILocator Row(IPage page, string id) => page.Locator("#units tbody tr", new() { Has = page.GetByRole(AriaRole.Button, new() { Name = id, Exact = true }) });

    private static void Report(RealPlant plant, string id, string telemetry) => plant.Site.Publish($"unit/{id}/telemetry", telemetry, retain: true);

    /// <summary>Two metered units in advisory mode, at 100 and 50 MW. The readings are retained, so that a new controller has them too.</summary>
    private async Task<(RealPlant Plant, IPage Page)> OpenAsync(string keys = "")
    {
        string program = Program;
        string fleet = TwoUnits.Json(more: "\"currency\": \"EUR\", \"emissionUnit\": \"kg/h\",").Replace("\"cost\"", "\"emissions\": {\"NOx\": {\"c1\": 2}}, \"cost\"", StringComparison.Ordinal);
        var plant = new RealPlant(options => options, Cases.FromJson(fleet), "followAfterS = 0.5\n" + keys);
        IPage page = await chromium.OpenAsync(program, plant.Dashboard.Address);
        await Expect(page.Locator("#units-heading")).ToHaveTextAsync("two: no unit has been heard");
        Report(plant, "A", "100");
        Report(plant, "B", "50");
        plant.Site.Publish("demand", "150", retain: true);
        await Expect(page.Locator("#status")).ToHaveTextAsync("Demand met");
        return (plant, page);
    }
}
