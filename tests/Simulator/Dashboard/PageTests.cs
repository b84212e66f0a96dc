using System.Text.RegularExpressions;
using Basepoint.Plant.Scenarios;
using Basepoint.Tests.Dashboard.Rig;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Basepoint.Tests.Dashboard;

[Collection(nameof(OneBrowser))]
public sealed class PageTests(Chromium chromium)
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    private static string Program => Outside.Program("chromium");

    [SkippableFact]
    public async Task Page_LiveSimulation_MovesTakesALoadShowsATripAndKeepsNamesAsText()
    {
        string program = Program;
        using var live = new LiveSimulation(Cases.FromJson(File.ReadAllText(Checkout.CasePath("gaing-6")).Replace("\"G2\"", $"\"{Markup}\"", StringComparison.Ordinal)));
        IPage page = await chromium.OpenAsync(program, live.Address);
        await Expect(page.Locator("#generation")).ToHaveTextAsync(new Regex(@"^\d+\.\d$"));
        await Expect(page.Locator("#generation")).Not.ToHaveTextAsync(await page.Locator("#generation").InnerTextAsync());
        await Expect(page.Locator("#units .zone")).ToHaveCountAsync(12);
        await Expect(page.Locator("#power-trend path").First).ToHaveAttributeAsync("d", new Regex("L"));

        await page.GetByLabel("Load, MW").FillAsync("905");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.Locator("#demand")).ToHaveTextAsync(new Regex(@"^90[45]\.\d$"));
        await page.Locator("#span").SelectOptionAsync("28800");
        await page.ReloadAsync();
        await Expect(page.Locator("#load")).ToHaveValueAsync("905");
        await Expect(page.Locator("#span")).ToHaveValueAsync("28800");

        await page.Locator("#lever-unit").SelectOptionAsync(Markup);
        await page.Locator("#trip").ClickAsync();
        await Expect(page.Locator("#alarms [data-level=alarm]", new() { HasText = $"{Markup} has tripped" })).ToBeVisibleAsync();
        await Expect(page.Locator("#units tbody tr", new() { HasText = Markup }).Locator(".state")).ToHaveTextAsync("off");
        await page.Locator("#restore").ClickAsync();
        await Expect(page.Locator("#cleared")).ToContainTextAsync($"{Markup} has tripped");

        await page.Locator("#units button").First.PressAsync("ArrowDown");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.GetByRole(AriaRole.Dialog, new() { Name = Markup })).ToContainTextAsync("90.0 to 110.0 MW, 140.0 to 160.0 MW");
        await Expect(page.Locator("img")).ToHaveCountAsync(0);
        Assert.Empty(chromium.Complaints);
    }

    [SkippableFact]
    public async Task Page_BrokerLostAndThenTheSimulationOver_SaysWhich()
    {
        string program = Program;
        using var live = new LiveSimulation(Cases.Load("sinha-40"));
        IPage page = await chromium.OpenAsync(program, live.Address, new() { ViewportSize = new() { Width = 768, Height = 1024 }, HasTouch = true, Locale = "de-DE" });
        await Expect(page.Locator("#units tbody tr")).ToHaveCountAsync(40);
        await Expect(page.Locator("#units tbody .number").First).ToHaveTextAsync(new Regex(@"^\d+\.\d$"));
        await Expect(page.Locator("#trip")).ToBeEnabledAsync();
        Assert.Equal(768, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));

        live.Simulation.Plant.Timeline.Add(new PlantEvent(EventKind.BrokerOutage));
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("Stale data No broker");
        await Expect(page.Locator("#demand")).ToHaveCSSAsync("text-decoration-line", "line-through");
        await Expect(page.Locator("#trip")).ToBeDisabledAsync();

        live.Simulation.Plant.Timeline.End(EventKind.BrokerOutage, unit: null);
        await Expect(page.Locator("#stale")).ToBeHiddenAsync();

        live.StopDashboard();
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("The simulation has ended");
        await Expect(page).ToHaveTitleAsync(new Regex("^NOT LIVE"));
    }

    [SkippableFact]
    public async Task Page_CommandsAllowed_SendsOnlyWhatIsConfirmedAndShowsTheAnswer()
    {
        string program = Program;
        using var plant = new RealPlant(options => options with { AllowsCommands = true });
        IPage page = await chromium.OpenAsync(program, plant.Dashboard.Address);
        foreach (bool confirms in new[] { false, true })
        {
            await page.Locator("#open-settings").ClickAsync();
            await page.Locator("[name=controlMode]").SelectOptionAsync("control");
            await page.Locator("[name=reserveMw]").PressAsync("Enter");
            await Expect(page.Locator("#confirm-text")).ToHaveTextAsync("On test: change the mode from advisory only to in control.");
            await (confirms ? page.GetByRole(AriaRole.Button, new() { Name = "Confirm" }).ClickAsync() : page.Keyboard.PressAsync("Enter"));
        }

        await Expect(page.Locator("#answer")).ToContainTextAsync("Acknowledged");
        await Expect(page.Locator("#mode")).ToHaveTextAsync("In control");
        Assert.Equal("""{"controlMode":"control"}""", Assert.Single(plant.Commands()).Json.GetProperty("set").GetRawText());

        await page.Locator("#units button").First.ClickAsync();
        await page.Locator("#override-mode").SelectOptionAsync("manual");
        await page.Locator("#override-mw").FillAsync("99999");
        await page.Keyboard.PressAsync("Enter");
        await page.GetByRole(AriaRole.Button, new() { Name = "Confirm" }).ClickAsync();
        await Expect(page.Locator("#answer")).ToContainTextAsync("Refused (count G1 as manual at 99999 MW): ");
        await Expect(page.Locator("#sent li").First).ToContainTextAsync(new Regex("^G1: set the override to manual, the manual output to 99999 MW.*Refused: .* from dashboard at 127.0.0.1$"));
        await Expect(page.Locator("#cost-note")).ToHaveTextAsync("At the setpoints");
        await Expect(page.Locator("#levers")).ToBeHiddenAsync();
        Assert.Empty(chromium.Complaints);
    }

    [SkippableFact]
    public async Task Page_ReadOnly_ListsEveryPlantAndShowsAdviceAndOffline()
    {
        string program = Program;
        using var plant = new RealPlant(options => options);
        IPage page = await chromium.OpenAsync(program, plant.Dashboard.Address + "?all");
        await Expect(page.Locator("#plants a")).ToContainTextAsync("1263 MW");
        plant.Site.Publish($"/basepoint/{Markup}/state", $$"""
            {"status":"unmet","reason":"{{Markup}}","cycleMs":600000,"units":[],"advice":[{"unit":"{{Markup}}","action":"stop","savingPerHour":41.5}]}
            """);
        plant.Controller.Stop();
        await Expect(page.Locator("#plants [data-level=stale]")).ToContainTextAsync(new Regex("^test.*Offline"));

        await page.Locator("#plants [data-level=alarm]").ClickAsync();
        await Expect(page.Locator("h1")).ToHaveTextAsync(Markup);
        await Expect(page.Locator("#status")).ToHaveTextAsync($"Unmet: {Markup}");
        await Expect(page.Locator("#advised")).ToHaveTextAsync(new Regex($"^Stop {Regex.Escape(Markup)}.*Advised now · saves 41.50 per h$"));
        await Expect(page.Locator("#access")).ToHaveTextAsync("Read-only");
        await Expect(page.Locator("#operate")).ToBeHiddenAsync();
        Assert.Empty(chromium.Complaints);

        plant.StopDashboard();
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("lost the dashboard's server");
    }
}
