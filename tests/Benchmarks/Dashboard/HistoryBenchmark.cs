using System.CommandLine;
using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;
using Basepoint.Scada.Dashboard.History;
using Basepoint.Scada.Dashboard.Plants;
using Basepoint.Tests.Dashboard.Rig;
using Microsoft.Data.Sqlite;
using Microsoft.Playwright;

namespace Basepoint.Benchmarks.Dashboard;

/// <summary>How long the page takes to open on a month of history, beside the same page on none.</summary>
internal sealed class HistoryBenchmark : IBenchmark
{
    private const int MonthS = 31 * Trend.DayS;
    private const int Openings = 9;

    private readonly Option<int> plants = new("--plants") { DefaultValueFactory = _ => 200 };
    private readonly Option<string> mosquitto = new("--mosquitto") { Description = "The broker's executable.", DefaultValueFactory = _ => "mosquitto" };
    private readonly Option<string> chromium = new("--chromium") { Description = "The browser's full path.", DefaultValueFactory = _ => "/usr/bin/chromium" };

    public Command Create()
    {
        var command = new Command("history", "Open the dashboard's page on a month of history.") { plants, mosquitto, chromium };
        command.SetAction((given, _) => RunAsync(given));
        return command;
    }

    /// <summary>Two states for every bucket of every span, and for the first plant a full log of alarms.</summary>
    private static void FillMonth(string path, int plantCount)
    {
        using var archive = new Archive(path, TimeProvider.System, Console.Error.WriteLine);
        var board = new PlantBoard(TimeProvider.System, archive);
        DateTimeOffset now = DateTimeOffset.UtcNow;
        IEnumerable<double> Evenly(int spanS, int count) => Enumerable.Range(1, count).Select(step => (double)spanS * step / count);
        double[] agesS = [.. Trend.SpansS.SelectMany(spanS => Evenly(spanS, 2 * Trend.SamplesPerSpan))];
        for (int plant = 1; plant <= plantCount; plant++)
        {
            foreach ((int index, double ageS) in agesS.Concat(Evenly(MonthS, plant == 1 ? 2 * HistoryFile.MostEntries : 0)).OrderDescending().Index())
            {
                double mw = 1000 + (200 * Math.Sin(2 * Math.PI * ageS / Trend.DayS));
                string alarms = index % (plant == 1 ? 2 : 100) == 0 ? """{"code":"unmet"}""" : "";
                board.Hear($"plant-{plant}", "state", Encoding.UTF8.GetBytes(FormattableString.Invariant($$"""
                    {"status":"ok","time":"{{now.AddSeconds(-ageS):O}}","demandMw":{{mw}},"fuelCost":{{12 * mw}},"marginalCost":13,"savingPerHour":9,
                     "units":[{"id":"G1","state":"auto","measuredMw":{{mw}}}],"alarms":[{{alarms}}]}
                    """)), retained: false);
            }
        }
    }

    /// <summary>Hearing each plant's month would take minutes.</summary>
    private static void CopySecondPlant(string path, int plantCount)
    {
        using var connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ToString());
        connection.Open();
        using SqliteCommand command = connection.CreateCommand();
        string Copy(string table, int plant) => $"UPDATE {table}_copy SET plant = 'plant-{plant}'; INSERT INTO {table} SELECT * FROM {table}_copy;";
        string CopyAll(string table) => $"CREATE TEMP TABLE {table}_copy AS SELECT * FROM {table} WHERE plant = 'plant-2';" + string.Concat(Enumerable.Range(1, plantCount).Skip(2).Select(plant => Copy(table, plant)));
        command.CommandText = $"BEGIN; {CopyAll("trends")} {CopyAll("events")} COMMIT";
        command.ExecuteNonQuery();
    }

    private async Task<int> RunAsync(ParseResult given)
    {
        using var broker = new Mosquitto(given.GetValue(mosquitto)!);
        using var controller = new ControllerThread(broker.Folder, "plant-1", Cases.Load("gaing-6"), broker.Port, "cycleMs = 1000");
        using var gateway = new Gateway(broker.Port, "plant-1", Cases.Load("gaing-6"), seed: 1);
        using var browser = new Chromium();
        Report.Header("History", "File, MB", "Server starts, s", "Page opens first, ms", "Median, ms", "Samples drawn");
        foreach (int count in new[] { 0, 1, given.GetValue(plants) }.Distinct())
        {
            string path = Path.Combine(broker.Folder, $"{count}.db");
            FillMonth(path, Math.Min(count, 2));
            CopySecondPlant(path, count);
            var watch = Stopwatch.StartNew();
            using var dashboard = ChildProcess.Basepoint("dashboard", "--config", controller.ConfigPath, "--http-port", "0", "--history", path);
            string address = dashboard.Prints("Ctrl-C") ? Regex.Match(dashboard.Output, @"http://\S+").Value : throw new InvalidOperationException(dashboard.Output);
            double startS = watch.Elapsed.TotalSeconds;
            IPage page = await browser.OpenAsync(given.GetValue(chromium)!, address + "icon.svg");
            await page.EvaluateAsync($"localStorage.setItem('span', '{MonthS}')");

            // The page is timed, and not the wait for the plant's next cycle.
            await Task.Delay(TimeSpan.FromSeconds(5));
            double[] openingsMs = new double[Openings];
            for (int opening = 0; opening < Openings; opening++)
            {
                await page.GotoAsync(address, new() { WaitUntil = WaitUntilState.Commit });
                openingsMs[opening] = await (await page.WaitForFunctionAsync("() => document.querySelector('#power-trend path') && performance.now()")).JsonValueAsync<double>();
            }

            int samples = (await page.Locator("#power-trend .dashed").GetAttributeAsync("d"))!.Count(letter => letter is 'M' or 'L');
            Report.Row(
                count == 0 ? "Peer: none" : $"A month, {count} plants", $"{new FileInfo(path).Length / 1e6:0.0}", $"{startS:0.0}", $"{openingsMs[0]:0}", $"{Report.Percentile(openingsMs, 0.5):0}", $"{samples}");
        }

        Report.Machine();
        return 0;
    }
}
