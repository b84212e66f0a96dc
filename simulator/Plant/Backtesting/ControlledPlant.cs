using System.Globalization;
using System.Text;
using Basepoint.Model;
using Basepoint.Plant.Hosting;
using Basepoint.Plant.Running;
using Basepoint.Runtime;

namespace Basepoint.Plant.Backtesting;

/// <summary>The real controller on a simulated plant, with the messages that a broker would carry handed straight over.</summary>
internal sealed class ControlledPlant
{
    /// <summary>A controller listens for another for three cycles before it commands.</summary>
    private const int ListeningCycles = 3;

    private readonly SimulatedClock clock;
    private readonly DirectLink plantLink = new();
    private readonly PlantGateway gateway;

    /// <summary>Returns with the controller about to command its first cycle, at the scenario's start.</summary>
    /// <exception cref="ConfigException">A setting does not suit the fleet.</exception>
    public ControlledPlant(Fleet fleet, SimulationOptions options, IStore store, Action<string> log)
    {
        Plant = new SimulatedPlant(fleet, options.Scenario, options.Seed);
        gateway = new PlantGateway(Plant, plantLink, options);
        PlantConfig config = options.ControllerConfig(fleet);
        long listeningMs = ListeningCycles * long.Parse(config.Settings.Find("cycleMs")!.Value!, CultureInfo.InvariantCulture);
        clock = new SimulatedClock(options.Scenario.Start.AddMilliseconds(-listeningMs));
        Controller = new Controller(config, fleet, clock, plantLink.OtherEnd, store, new DesktopHost(log, cycleEnded: null) { PlansAsABoard = options.PlansAsABoard });
        for (; clock.MonotonicMs < listeningMs; clock.MonotonicMs += listeningMs / ListeningCycles)
        {
            Controller.Poll();
        }
    }

    public SimulatedPlant Plant { get; }

    public Controller Controller { get; }

    /// <summary>It is obeyed before the next cycle.</summary>
    public void Command(string json)
    {
        byte[] payload = Encoding.UTF8.GetBytes(json);
        plantLink.TryPublish(SimulationOptions.TopicRoot + "command", payload, payload.Length, atLeastOnce: true, retain: false);
    }

    /// <summary>One cycle, and then so much time.</summary>
    public void Step(double seconds)
    {
        gateway.PublishMeters();
        Controller.Poll();
        gateway.PassOrders(Controller.Settings.CycleMs / 1000.0);
        Plant.Advance(seconds);
        clock.MonotonicMs += (long)Math.Round(1000 * seconds);
    }
}
