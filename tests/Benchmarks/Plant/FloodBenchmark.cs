using System.CommandLine;
using System.Diagnostics;
using System.Text;
using Basepoint.Control.Reporting;
using Basepoint.Model;
using Basepoint.Plant.Hosting;
using Basepoint.Runtime;
using Basepoint.Tests.Plant.Rig;

namespace Basepoint.Benchmarks.Plant;

/// <summary>The shortest cycle on the largest bundled fleet, with meters at an ordinary rate and then in a flood, through a real Mosquitto.</summary>
internal sealed class FloodBenchmark : IBenchmark
{
    private const string Case = "park-140";
    private const int FloodPhases = 4;
    private const double OrdinaryPerS = 141;

    public Command Create()
    {
        var seconds = new Option<int>("--seconds") { Description = "The length of each phase.", DefaultValueFactory = _ => 15 };
        var rate = new Option<int>("--rate") { Description = "Messages a second in the flood.", DefaultValueFactory = _ => 10_000 };
        var mosquitto = new Option<string>("--mosquitto") { Description = "The broker's executable.", DefaultValueFactory = _ => "mosquitto" };
        var command = new Command("flood", $"A 50 ms cycle on {Case} under a flood of messages.") { seconds, rate, mosquitto };
        command.SetAction(given => Run(given.GetValue(mosquitto)!, given.GetValue(rate), given.GetValue(seconds)));
        return command;
    }

    private static void Run(string mosquitto, int floodPerS, int seconds)
    {
        Fleet fleet = Cases.Load(Case);
        using var broker = new Mosquitto(mosquitto);
        string path = PlantFolder.Write(broker, File.ReadAllText(Checkout.CasePath(Case)));
        using var link = new MqttLink(BrokerAccess.Plain("127.0.0.1", broker.Port));
        var host = new DesktopHost(Console.Error.WriteLine, cycleEnded: null);
        var controller = new Controller(PlantConfig.Read(File.ReadAllBytes(path), path), fleet, new SystemClock(), link, new FolderStore(broker.Folder), host);
        using var meters = new Meters(fleet, broker.Port) { PerS = floodPerS };

        Phase(controller, meters, seconds: 3);
        Report.Header("Phase", "Messages a second", "Cycles", "Dispatched", "Median, ms", "99%, ms", "Worst, ms", "Heap after, MB", "Process, MB");
        for (int phase = 0; phase <= FloodPhases; phase++)
        {
            meters.PerS = phase == 0 ? OrdinaryPerS : floodPerS;
            Report.Row([phase == 0 ? "Each meter once a second" : $"Flood, to {phase * seconds} s", .. Phase(controller, meters, seconds)]);
        }

        Report.Machine();
    }

    private static string[] Phase(Controller controller, Meters meters, int seconds)
    {
        List<double> cyclesMs = [];
        (int inputs, int dispatched) = (controller.InputCount, 0);
        for (var running = Stopwatch.StartNew(); running.Elapsed.TotalSeconds < seconds;)
        {
            (long cycle, long started) = (controller.CycleNumber, Stopwatch.GetTimestamp());
            int sleepMs = controller.Poll();
            if (controller.CycleNumber != cycle)
            {
                cyclesMs.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
                dispatched += controller.Outcome.HasDispatch ? 1 : 0;
                meters.Follow(controller.Outcome);
            }

            Thread.Sleep(sleepMs);
        }

        return
        [
            $"{(controller.InputCount - inputs) / seconds:N0}", $"{cyclesMs.Count}", $"{dispatched}",
            .. new[] { 0.5, 0.99, 1 }.Select(share => $"{Report.Percentile(cyclesMs, share):0.00}"),
            $"{GC.GetTotalMemory(forceFullCollection: true) / 1e6:0.00}", $"{Environment.WorkingSet / 1e6:0}",
        ];
    }

    /// <summary>Publishes every unit's output and a demand that swings by 1% in turn, from a thread of its own.</summary>
    private sealed class Meters : IDisposable
    {
        private readonly MqttLink link;
        private readonly Fleet fleet;
        private readonly double[] outputsMw;
        private readonly Thread thread;
        private volatile bool isEnding;

        public Meters(Fleet fleet, int port)
        {
            this.fleet = fleet;
            outputsMw = [.. fleet.InitialMw];
            link = new MqttLink(BrokerAccess.Plain("127.0.0.1", port));
            link.Open("meters", "", "", (_, _, _, _) => { });
            thread = new Thread(Publish);
            thread.Start();
        }

        public double PerS { get; set; }

        public void Follow(Outcome outcome)
        {
            for (int unit = 0; unit < outputsMw.Length; unit++)
            {
                outputsMw[unit] = outcome.IsSent(unit) ? outcome.SetpointMw[unit] : outputsMw[unit];
            }
        }

        public void Dispose()
        {
            isEnding = true;
            thread.Join();
            link.Dispose();
        }

        private void Publish()
        {
            string[] topics = [.. fleet.Ids.Select(id => $"{Site.Root}unit/{id}/telemetry"), Site.Root + "demand"];
            var running = Stopwatch.StartNew();
            (double owed, double lastS, int next) = (0, 0, 0);
            while (!isEnding)
            {
                double nowS = running.Elapsed.TotalSeconds;
                for (owed += (nowS - lastS) * PerS; owed >= 1; owed--, next = (next + 1) % topics.Length)
                {
                    double mw = next < outputsMw.Length ? outputsMw[next] : fleet.InitialMw.Sum() * (1 + (0.01 * Math.Sin(nowS / 30)));
                    byte[] payload = Encoding.UTF8.GetBytes($"{{\"mw\":{mw:0.######}}}");
                    link.TryPublish(topics[next], payload, payload.Length, atLeastOnce: false, retain: false);
                }

                lastS = nowS;
                Thread.Sleep(2);
            }
        }
    }
}
