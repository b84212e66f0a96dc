using System.Diagnostics;
using Basepoint.Model;
using Basepoint.Plant.Hosting;
using Basepoint.Plant.Rules;
using Basepoint.Runtime;

namespace Basepoint.Plant.Running;

/// <summary>
/// A broker, a plant and a controller that talk only through it. They take turns, and the clock moves only between turns,
/// so a seed repeats whatever else the machine is doing.
/// </summary>
internal sealed class Simulation : IDisposable
{
    /// <summary>How often a slowed run looks for commands while it waits.</summary>
    private const int IdlePollMs = 100;

    private readonly SimulationOptions options;
    private readonly SimulatedClock clock;
    private readonly EmbeddedBroker broker;
    private readonly SteppedLink plantLink;
    private readonly SteppedLink controllerLink;
    private readonly PlantGateway gateway;

    /// <param name="fleet">The plant's units.</param>
    /// <param name="options">How to run.</param>
    /// <param name="log">Takes the controller's log lines.</param>
    public Simulation(Fleet fleet, SimulationOptions options, Action<string> log)
    {
        this.options = options;
        clock = new SimulatedClock(options.Scenario.Start);
        PlantConfig config = options.ControllerConfig(fleet);
        Plant = new SimulatedPlant(fleet, options.Scenario, options.Seed);
        broker = EmbeddedBroker.Start(options.BrokerPort ?? EmbeddedBroker.UsualPort, orAnyFree: options.BrokerPort is null);
        config.Broker.Port = broker.Port;
        plantLink = new SteppedLink(broker.Port, "plant");
        controllerLink = new SteppedLink(broker.Port, "controller");
        gateway = new PlantGateway(Plant, plantLink, options);
        try
        {
            Controller = new Controller(config, fleet, clock, controllerLink, new MemoryStore(), new DesktopHost(log, controller => Decided?.Invoke(controller)) { Modbus = options.Modbus });
        }
        catch
        {
            Dispose();
            throw;
        }

        if (options.FollowsAdvice || !Plant.HasTwin)
        {
            Plant.CompareWith((fleet.HasOnlyUnits ? Rule.FixedOrder : Rule.LoadFollowing) with { ReserveMw = Controller.Settings.ReserveMw });
        }
    }

    /// <summary>Raised after each cycle that the controller decided.</summary>
    public event Action<Controller>? Decided;

    /// <summary>Only its timeline may be touched from another thread.</summary>
    public SimulatedPlant Plant { get; }

    /// <summary>For showing and recording what it decides. The plant never looks at it.</summary>
    public Controller Controller { get; }

    public IClock Clock => clock;

    public int BrokerPort => broker.Port;

    public bool FollowsAdvice => options.FollowsAdvice;

    public int Cycles { get; private set; }

    /// <summary>True from the cycle that reaches the scenario's end.</summary>
    public bool IsLastCycle { get; private set; }

    public double DurationS => options.Scenario.Hours * 3600;

    /// <summary>Runs to the scenario's end, or until it is told to stop.</summary>
    /// <param name="stepped">Is called after each cycle, on the caller's thread.</param>
    /// <param name="stop">Ends the run early, with the totals so far.</param>
    public void Run(Action? stepped, CancellationToken stop)
    {
        var running = Stopwatch.StartNew();
        long endMs = (long)Math.Round(DurationS * 1000);
        double lastCycleS = 0;
        TendBroker();
        ControllersTurn();
        while (clock.MonotonicMs < endMs && !stop.IsCancellationRequested)
        {
            PlantsTurn();
            ControllersTurn();
            double cycleS = (Controller.NextCycleAtMs - clock.MonotonicMs) / 1000.0;

            // A command may have changed the cycle's length between the setpoint and now.
            gateway.PassOrders(Math.Max(cycleS, lastCycleS));
            lastCycleS = cycleS;
            long nextMs = Math.Min(Controller.NextCycleAtMs, endMs);
            IsLastCycle = nextMs == endMs;
            Cycles++;
            stepped?.Invoke();
            KeepPace(running, nextMs, stop);
            Plant.Advance((nextMs - clock.MonotonicMs) / 1000.0);
            clock.MonotonicMs = nextMs;
        }

        StopController();
    }

    /// <inheritdoc cref="EmbeddedBroker.Admit"/>
    public T Admit<T>(Func<T> startViewer) => broker.Admit(startViewer);

    public void Dispose()
    {
        plantLink.Dispose();
        controllerLink.Dispose();
        broker.Dispose();
    }

    private void PlantsTurn()
    {
        TendBroker();
        if (!broker.IsAway)
        {
            gateway.PublishMeters();
            plantLink.DeliverTo(controllerLink);
        }
        else
        {
            gateway.PublishWithoutBroker();
        }
    }

    private void ControllersTurn()
    {
        Controller.Poll();
        controllerLink.DeliverTo(plantLink);
    }

    private void TendBroker()
    {
        if (!Plant.IsBrokerAway)
        {
            broker.ComeBack();
        }
        else if (!broker.IsAway)
        {
            // The last state must have come back first, or whether it did would be left to chance.
            controllerLink.DeliverTo(controllerLink);
            broker.GoAway();
            plantLink.WaitUntilClosed();
            controllerLink.WaitUntilClosed();
        }
    }

    private void KeepPace(Stopwatch running, long nextMs, CancellationToken stop)
    {
        double dueMs = nextMs / options.Speed ?? 0;
        while (dueMs - running.ElapsedMilliseconds is var leftMs and >= 1 && !stop.WaitHandle.WaitOne((int)Math.Min(leftMs, IdlePollMs)))
        {
            if (leftMs > IdlePollMs)
            {
                ControllersTurn();
            }
        }
    }

    private void StopController()
    {
        Controller.Stop();
        while (!Controller.IsStopped)
        {
            controllerLink.DeliverTo(controllerLink);
            clock.MonotonicMs += Math.Max(1, Controller.Poll());
        }
    }
}
