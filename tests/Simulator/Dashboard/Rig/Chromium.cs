using Microsoft.Playwright;

namespace Basepoint.Tests.Dashboard.Rig;

/// <summary>The system's Chromium, headless and driven by Playwright. It starts with the first page.</summary>
public sealed class Chromium : IDisposable
{
    private IPlaywright? driver;
    private IBrowser? browser;

    /// <summary>Script errors, and whatever the browser itself complained of, such as a breach of the content policy.</summary>
    public List<string> Complaints { get; } = [];

    /// <summary>Opens the address, in place of any page before.</summary>
    public async Task<IPage> OpenAsync(string program, string address, BrowserNewPageOptions? options = null)
    {
        float patienceMs = (float)ChildProcess.Patience.TotalMilliseconds;
        Environment.SetEnvironmentVariable("PLAYWRIGHT_DRIVER_SEARCH_PATH", (string?)AppContext.GetData("Basepoint.PlaywrightFolder"));
        Assertions.SetDefaultExpectTimeout(patienceMs);
        driver ??= await Playwright.CreateAsync();
        browser ??= await driver.Chromium.LaunchAsync(new() { ExecutablePath = program });
        await Task.WhenAll(browser.Contexts.ToArray().Select(context => context.CloseAsync()));
        Complaints.Clear();
        IPage page = await browser.NewPageAsync(options);
        page.SetDefaultTimeout(patienceMs);
        page.PageError += (_, error) => Complaints.Add(error);
        page.Console += (_, message) => Complaints.AddRange(message.Type == "error" ? [message.Text] : []);
        await page.GotoAsync(address);
        return page;
    }

    public void Dispose()
    {
        browser?.CloseAsync().GetAwaiter().GetResult();
        driver?.Dispose();
    }
}
