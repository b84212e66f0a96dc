using System.CommandLine;
using System.Text.RegularExpressions;
using Basepoint.Tests.Dashboard.Rig;
using Microsoft.Playwright;

namespace Basepoint.Benchmarks.Dashboard;

/// <summary>Many plants on one Mosquitto, with the dashboard's overview open in a browser.</summary>
internal sealed class PlantsBenchmark : IBenchmark
{
    private const int WarmUpS = 10;

    private readonly Option<int> plants = new("--plants") { DefaultValueFactory = _ => 200 };
    private readonly Option<int> seconds = new("--seconds") { DefaultValueFactory = _ => 60 };
    private readonly Option<string> mosquitto = new("--mosquitto") { Description = "The broker's executable.", DefaultValueFactory = _ => "mosquitto" };
    private readonly Option<string> chromium = new("--chromium") { Description = "The browser's full path.", DefaultValueFactory = _ => "/usr/bin/chromium" };
    private readonly Option<string?> screenshot = new("--screenshot") { Description = "Save the overview to this PNG file." };

    public Command Create()
    {
        var command = new Command("plants", "Run many plants on one Mosquitto at a 1 s cycle, with the dashboard open.") { plants, seconds, mosquitto, chromium, screenshot };
        command.SetAction((given, _) => RunAsync(given));
        return command;
    }

    private static void Print(Gateway[] gateways, int seconds)
    {
        Report.Header("Delay", "Samples", "Median, ms", "99th percentile, ms");
        Row("Demand to the last setpoint", gateway => gateway.DelaysMs);
        Row("The controller's cycle", gateway => gateway.CycleTimesMs);
        Row("Peer: the same demand through the broker alone", gateway => gateway.EchoesMs);
        Console.WriteLine();
        Report.Header("Plants", "Seconds", "Cycles", "Lost");
        Report.Row($"{gateways.Length}", $"{seconds}", $"{gateways.Sum(gateway => gateway.Cycles)}", $"{gateways.Sum(gateway => gateway.LostCycles)}");
        Report.Machine();

        void Row(string name, Func<Gateway, List<double>> samplesOf)
        {
            double[] samples = [.. gateways.SelectMany(samplesOf)];
            Report.Row(name, $"{samples.Length}", $"{Report.Percentile(samples, 0.5):0.0}", $"{Report.Percentile(samples, 0.99):0.0}");
        }
    }

    private async Task<int> RunAsync(ParseResult given)
    {
        using var broker = new Mosquitto(given.GetValue(mosquitto)!);
        string[] names = [.. Enumerable.Range(1, given.GetValue(plants)).Select(number => $"plant-{number}")];
        Gateway[] gateways = [.. names.Select((name, index) => new Gateway(broker.Port, name, Cases.Load("gaing-6"), seed: index))];
        List<ControllerThread> controllers = [];
        try
        {
            foreach (string name in names)
            {
                // Real plants do not share a heartbeat.
                controllers.Add(new ControllerThread(broker.Folder, name, Cases.Load("gaing-6"), broker.Port, $"controlMode = control\ncycleMs = {Gateway.CycleMs}"));
                await Task.Delay(Gateway.CycleMs / names.Length);
            }

            return await MeasureAsync(given, controllers[0].ConfigPath, gateways);
        }
        finally
        {
            Parallel.ForEach(controllers, controller => controller.Dispose());
            Array.ForEach(gateways, gateway => gateway.Dispose());
        }
    }

    private async Task<int> MeasureAsync(ParseResult given, string configPath, Gateway[] gateways)
    {
        using var dashboard = ChildProcess.Basepoint("dashboard", "--config", configPath, "--http-port", "0");
        using var browser = new Chromium();
        string address = dashboard.Prints("Ctrl-C") ? Regex.Match(dashboard.Output, @"http://\S+").Value : throw new InvalidOperationException(dashboard.Output);
        IPage page = await browser.OpenAsync(given.GetValue(chromium)!, address + "?all", new() { ViewportSize = new() { Width = 1920, Height = 1080 } });
        Task AllLive() => Assertions.Expect(page.Locator("#overview-totals")).ToContainTextAsync($"· {gateways.Length} live");

        await AllLive();
        await Task.Delay(TimeSpan.FromSeconds(WarmUpS));
        Array.ForEach(gateways, gateway => gateway.StartCounting());
        await Task.Delay(TimeSpan.FromSeconds(given.GetValue(seconds)));
        Array.ForEach(gateways, gateway => gateway.StopCounting());
        await AllLive();
        if (given.GetValue(screenshot) is { } file)
        {
            await page.ScreenshotAsync(new() { Path = file });
        }

        Print(gateways, given.GetValue(seconds));
        return gateways.Any(gateway => gateway.LostCycles > 0) ? 1 : 0;
    }
}
