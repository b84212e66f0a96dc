using System.Text.RegularExpressions;
using Basepoint.Plant.Hosting;
using Basepoint.Runtime;
using Basepoint.Scada.Dashboard;
using Basepoint.Tests.Dashboard.Rig;
using Basepoint.Tests.Plant.Rig;
using Basepoint.Tests.Scada.SetUp;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Basepoint.Tests.Dashboard;

/// <summary>The page for small and hybrid sites, on a phone, and behind a secure broker.</summary>
[Collection(nameof(OneBrowser))]
public sealed class SitePageTests(Chromium chromium)
{
    /// <summary>The text of whatever is cut off, or lies beyond the screen.</summary>
    private const string Unreadable = """
        () => [...document.querySelectorAll("tbody :is(td, button), #plants b, .figures :is(p, small)")]
          .filter(each => each.textContent && each.clientWidth && (each.scrollWidth > each.clientWidth || each.getBoundingClientRect().right > document.documentElement.clientWidth))
          .map(each => each.textContent).concat(document.documentElement.scrollWidth > document.documentElement.clientWidth ? ["the page"] : [])
        """;

    private static string Program => Outside.Program("chromium");

    [SkippableFact]
    public async Task SmallSetsWithLongNames_OnAnyScreen_CanAllBeRead()
    {
        string program = Program;
        string[] ids = [.. Enumerable.Range(1, 12).Select(number => number % 2 == 0 ? $"North-powerhouse-diesel-generator-{number}" : $"北部発電所ディーゼル発電機第{number}号機")];
        IEnumerable<string> sets = ids.Select(id => $$$"""{"id":"{{{id}}}","minMw":0.0125,"maxMw":0.05,"fuels":[{"fromMw":0.0125,"toMw":0.05,"cost":{"c1":300}}]}""");
        using var plant = new RealPlant(options => options, Cases.FromJson($$"""{"format":1,"name":"sets","units":[{{string.Join(',', sets)}}]}"""), "telemetry = none");
        plant.Site.Publish("demand", "0.4");
        IPage page = await chromium.OpenAsync(program, plant.Dashboard.Address);
        await Expect(page.Locator("#demand")).ToHaveTextAsync("0.4000");
        foreach (int width in new[] { 1440, 320 })
        {
            await page.SetViewportSizeAsync(width, 800);
            await Expect(page.Locator("#units.folded")).ToHaveCountAsync(width == 320 ? 1 : 0);
            await Expect(page.Locator("tbody .low:visible")).ToHaveTextAsync(ids.Select(_ => "0.0125"));
            Assert.Empty(await page.EvaluateAsync<string[]>(Unreadable));
        }

        await page.Locator("#not-auto").CheckAsync();
        await Expect(page.Locator("#units")).ToHaveTextAsync("Every unit is in auto.");

        Array.ForEach([.. ids, "Île-d'Yeu"], name => plant.Site.Publish($"/basepoint/{name}/state", """{"status":"ok","units":[]}"""));
        await page.GetByText("All plants").ClickAsync();
        await Expect(page.Locator("#plants a")).ToHaveCountAsync(14);
        Assert.Empty(await page.EvaluateAsync<string[]>(Unreadable));
        await page.Locator("#find").FillAsync("ile");
        await Expect(page.Locator("#plants b:visible")).ToHaveTextAsync(["Île-d'Yeu"]);
        await page.Locator("#find").FillAsync("nowhere");
        await Expect(page.GetByText("No plant matches.")).ToBeVisibleAsync();
    }

    [SkippableFact]
    public async Task HybridPlantInKw_ShowsItsFlowsResourcesAndPlanAndTakesKwInItsForms()
    {
        string program = Program;
        using var plant = new RealPlant(options => options with { IsHomeInKw = true, AllowsCommands = true }, hasController: false);
        plant.Site.Publish("fleet", File.ReadAllText(Checkout.PlanPath("factory.json")), retain: true);
        plant.Site.Publish("settings", """{"reserveMw":0.07,"startStop":"advise","paidPeakMw":1.2}""", retain: true);
        plant.Site.Publish("plan", MadeUp.Plan, retain: true);
        plant.Site.Publish("state", MadeUp.HybridState("10:00"), retain: true);
        IPage page = await chromium.OpenAsync(program, plant.Dashboard.Address);
        await Expect(page.Locator("#generation")).ToHaveTextAsync("1200.0");
        Array.ForEach(["11:00", "12:00"], time => plant.Site.Publish("state", MadeUp.HybridState(time)));
        await Expect(page.Locator("#clock")).ToContainTextAsync("12:00");

        await Expect(page.Locator("#sources li")).ToHaveTextAsync(["Sets 500.0 kW", "Solar 1600.0 kW"]);
        await Expect(page.Locator("#sinks li")).ToHaveTextAsync(["Load 1200.0 kW", "Grid 500.0 kW", "Battery 400.0 kW"]);
        await Expect(page.Locator("#resources li")).ToHaveTextAsync(
        [
            "Battery62% chargedCharging 400.0 kW1240 of 2000 kWhWorth 0.0915 EUR/kWh",
            "SolarGiving 1600.0 kW1900.0 kW available300.0 kW curtailed",
            "GridExporting 500.0 kWBuys at 0.1800 EUR/kWhSells at 0.0400 EUR/kWhPeak 1250.0 kWPaid for 1200.0 kW",
        ]);
        await Expect(page.Locator("tbody .hours").First).ToHaveTextAsync("1234.5");
        await Expect(page.Locator("#day-power .band:not(.planned)")).ToHaveCountAsync(4);
        await Expect(page.Locator("#day-power .band.planned")).ToHaveCountAsync(6);
        await Expect(page.Locator("#day-charge .planned")).ToHaveAttributeAsync("d", new Regex("^M[^L]+(L[^L]+){3}$"));

        await page.Locator("#open-settings").ClickAsync();
        await Expect(page.GetByLabel("Reserve, kW")).ToHaveValueAsync("70");
        await page.GetByLabel("Reserve, kW").FillAsync("350");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.Locator("#confirm-text")).ToHaveTextAsync("On test: change the reserve from 70 kW to 350 kW.");
        await page.GetByRole(AriaRole.Button, new() { Name = "Confirm" }).ClickAsync();
        Assert.Equal("""{"reserveMw":0.35}""", plant.Site.Until(heard => heard.Topic == "command").Json.GetProperty("set").GetRawText());
        Assert.Empty(chromium.Complaints);
    }

    [SkippableFact]
    public async Task SecureBroker_TheViewersAccountOnlyLooks_AndTheOperatorsCommandIsLoggedForBoth()
    {
        string program = Program;
        using var broker = new DocumentedBroker();
        using ChildProcess serve = PlantFolder.Serve(broker.Config("controller"));
        using DashboardServer viewer = Watch(broker.Config("viewer"), TimeSpan.FromSeconds(0.5)), operators = Watch(broker.Config("operator"), ChildProcess.Patience);
        foreach ((DashboardServer dashboard, string reserve, string answer) in new[] { (viewer, "11", "No answer"), (operators, "22", "Acknowledged") })
        {
            IPage page = await chromium.OpenAsync(program, dashboard.Address);
            await page.Locator("#open-settings").ClickAsync();
            await page.Locator("[name=reserveMw]").FillAsync(reserve);
            await page.Keyboard.PressAsync("Enter");
            await page.GetByRole(AriaRole.Button, new() { Name = "Confirm" }).ClickAsync();
            await Expect(page.Locator("#answer")).ToContainTextAsync(answer);
        }

        IPage last = await chromium.OpenAsync(program, viewer.Address);
        await Expect(last.Locator("#sent li")).ToHaveTextAsync([new Regex("reserve to 22 MW.*Accepted"), new Regex("reserve to 11 MW.*No answer")]);
        await Expect(last.Locator("#reserve-note")).ToHaveTextAsync("22.00 MW required");
    }

    private static DashboardServer Watch(string config, TimeSpan patience) => new(
        new DashboardOptions(new BrokerAccess(PlantConfig.Read(File.ReadAllBytes(config), config).Broker, config), "basepoint", "north") { AllowsCommands = true, AckPatience = patience },
        log: _ => { });
}
