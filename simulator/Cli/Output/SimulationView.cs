using System.Diagnostics;
using Basepoint.Cli.Frame;
using Basepoint.Plant.Running;
using Spectre.Console;

namespace Basepoint.Cli.Output;

/// <summary>A simulation's progress: a live table in a terminal, and otherwise plain lines on standard error.</summary>
internal sealed class SimulationView(Invocation run)
{
    private const int LogLinesShown = 4;
    private const int FrameMs = 125;
    private const int PlainLineEveryMs = 10_000;

    private readonly TextWriter log = run.BackgroundError;
    private readonly Queue<string> recent = [];
    private SimulatedPlant? plant;

    private bool IsLive => run.IsTerminal && !run.Json && run.Terminal.Profile.Capabilities.Ansi;

    /// <summary>Hours and minutes since the start.</summary>
    public static string Time(double seconds) => $"{(int)(seconds / 3600):00}:{(int)(seconds / 60) % 60:00}";

    public void Log(string line)
    {
        line = Show.Text($"{Time(plant?.NowS ?? 0)}  {line}");
        if (!IsLive)
        {
            log.WriteLine(line);
            return;
        }

        recent.Enqueue(line);
        if (recent.Count > LogLinesShown)
        {
            recent.Dequeue();
        }
    }

    /// <summary>Runs the simulation to its end, and shows it meanwhile.</summary>
    public void Watch(Simulation simulation, CancellationToken stop)
    {
        plant = simulation.Plant;
        var changes = new StatusLog(Log);
        simulation.Decided += controller => changes.Note(controller.Fleet, controller.Outcome);
        Introduce(simulation);
        log.Flush();
        if (IsLive)
        {
            run.Terminal.Live(Text.Empty).Start(display => WatchLive(simulation, display, stop));
        }
        else
        {
            WatchPlain(simulation, stop);
        }

        log.Flush();
    }

    private void Introduce(Simulation simulation)
    {
        Runtime.Controller controller = simulation.Controller;
        log.WriteLine(Show.Text(
            $"{controller.Fleet.Name}: {controller.Fleet.ResourceCount} {(controller.Fleet.HasOnlyUnits ? "units" : "resources")} for {simulation.DurationS / 3600:0.###} h, solver {controller.Settings.Solver}, "
            + $"{controller.Settings.CycleMs / 1000.0} s cycle. To see the setpoints:"));
        log.WriteLine($"mosquitto_sub -h {EmbeddedBroker.Host} -p {simulation.BrokerPort} -v -t \"{PlantGateway.SetpointFilter}\"");
    }

    private void WatchLive(Simulation simulation, LiveDisplayContext display, CancellationToken stop)
    {
        var sinceFrame = Stopwatch.StartNew();
        void Draw()
        {
            display.UpdateTarget(new PlantPicture(simulation, run.Terminal.Profile).Draw(recent));
            sinceFrame.Restart();
        }

        simulation.Run(Stepped, stop);

        void Stepped()
        {
            if (simulation.Cycles == 1 || sinceFrame.ElapsedMilliseconds >= FrameMs || simulation.IsLastCycle)
            {
                Draw();
            }
        }
    }

    /// <summary>A line for each simulated hour, and in a slowed run one every few real seconds.</summary>
    private void WatchPlain(Simulation simulation, CancellationToken stop)
    {
        var sinceLine = Stopwatch.StartNew();
        int lastHour = -1;
        simulation.Run(Stepped, stop);

        void Stepped()
        {
            int hour = (int)(simulation.Plant.NowS / 3600);
            if (hour != lastHour || sinceLine.ElapsedMilliseconds >= PlainLineEveryMs)
            {
                lastHour = hour;
                sinceLine.Restart();
                Log(PlantPicture.Totals(simulation));
            }
        }
    }
}
