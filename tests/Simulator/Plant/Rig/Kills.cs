using System.Text.Json;

namespace Basepoint.Tests.Plant.Rig;

/// <summary>Kills a broker or a controller again and again, and counts the harm. The tests do it a few times, and the benchmark a hundred.</summary>
internal static class Kills
{
    private const int CyclesWatched = 4;

    /// <summary>After each restart the meters read somewhere new, far beyond a ramp from any earlier setpoint.</summary>
    /// <returns>The setpoints that came before the new readings, or did not start from them.</returns>
    public static int OfBroker(string mosquitto, int times)
    {
        using var broker = new Mosquitto(mosquitto);
        using ChildProcess serve = PlantFolder.Serve(PlantFolder.Write(broker, TwoUnits.Json(TwoUnits.Ramp(0.01, 0.05))));
        int old = 0;
        for (int kill = 0; kill <= times; kill++)
        {
            using var site = new Site(broker.Port);
            serve.Signal("CONT");
            old += OldSetpoints(site, readingMw: 110 + (10 * (kill % 5)));
            if (kill < times)
            {
                // A frozen broker lets setpoints pile up on the way to it.
                broker.Freeze();
                Thread.Sleep(60 * (kill % 4));
                broker.Kill();
                Thread.Sleep(120);

                // The controller is held until the site listens again, so that nothing it sends goes unheard.
                serve.Signal("STOP");
                broker.Restart();
            }
        }

        return old;
    }

    /// <summary>Each command raises a setting. The controller is killed as the file system reports a write to its store.</summary>
    /// <returns>The commands acknowledged, the restarts that lacked one, and the kills that left a write without its answer.</returns>
    public static (int Acknowledged, int Lost, int MidStore) OfController(string mosquitto, int times)
    {
        using var broker = new Mosquitto(mosquitto);
        string config = PlantFolder.Write(broker, TwoUnits.Json(), "store = kept");
        using var watcher = new FileSystemWatcher(Directory.CreateDirectory(Path.Combine(broker.Folder, "kept")).FullName) { EnableRaisingEvents = true };
        using var site = new Site(broker.Port);
        (int sent, int newest, int acknowledged, int lost, int midStore) = (1000, 0, 0, 0, 0);
        for (int kill = 0; kill <= times; kill++)
        {
            using ChildProcess serve = PlantFolder.Serve(config);
            lost += site.Until(heard => heard.Topic == "settings").Json.GetProperty("dwellS").GetDouble() < newest ? 1 : 0;
            for (int command = 0; command <= kill % 3; command++)
            {
                newest = site.Command(Raise(++sent)).GetProperty("ok").GetBoolean() ? sent : throw new InvalidOperationException("A command was refused.");
                acknowledged++;
            }

            if (kill < times)
            {
                bool answered = KillWhileStoring(serve, site, watcher, ++sent);
                (newest, acknowledged, midStore) = answered ? (sent, acknowledged + 1, midStore) : (newest, acknowledged, midStore + 1);
            }
        }

        return (acknowledged, lost, midStore);
    }

    private static string Raise(int number) => $$$"""{"id":"c{{{number}}}","set":{"dwellS":{{{number}}}}}""";

    private static bool KillWhileStoring(ChildProcess serve, Site site, FileSystemWatcher watcher, int number)
    {
        var written = new TaskCompletionSource();
        void Note(object sender, FileSystemEventArgs change) => written.TrySetResult();
        int from = site.History.Count;
        watcher.Changed += Note;
        site.Publish("command", Raise(number));
        if (!written.Task.Wait(ChildProcess.Patience))
        {
            throw new TimeoutException("The command was never stored. The log was:\n" + serve.Output);
        }

        serve.Kill();
        watcher.Changed -= Note;
        site.Until(heard => heard is { Topic: "connection", Text: "offline" });
        return site.History.Skip(from).Any(heard => heard.Topic == "ack");
    }

    private static int OldSetpoints(Site site, double readingMw)
    {
        for (int cycle = 0; cycle < CyclesWatched; cycle++)
        {
            site.NextState();
        }

        int early = site.History.Count(heard => heard.IsSetpoint);
        site.Publish("unit/A/telemetry", $"{readingMw}");
        site.Publish("unit/B/telemetry", $"{200 - readingMw}");
        site.Publish("demand", "200");
        JsonElement first = site.Until(heard => heard.Topic == "unit/A/setpoint").Json;
        return early + (Math.Abs(first.GetProperty("mw").GetDouble() - readingMw) > 0.010001 ? 1 : 0);
    }
}
