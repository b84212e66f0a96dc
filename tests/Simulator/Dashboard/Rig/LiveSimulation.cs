using Basepoint.Model;
using Basepoint.Plant.Running;
using Basepoint.Scada.Dashboard;

namespace Basepoint.Tests.Dashboard.Rig;

/// <summary>A simulation, at five cycles a second unless told otherwise, with its dashboard.</summary>
internal sealed class LiveSimulation : IDisposable
{
    private const double Speed = 50;

    private readonly CancellationTokenSource stop = new();
    private readonly Thread thread;
    private DashboardServer? dashboard;

    public LiveSimulation(Fleet fleet, SimulationOptions? options = null)
    {
        options = (options ?? new SimulationOptions { Speed = Speed }) with { BrokerPort = 0, Settings = [KeyValuePair.Create("cycleMs", "10000")] };
        Simulation = new Simulation(fleet, options, log: _ => { });
        dashboard = Simulation.Admit(() => new DashboardServer(DashboardOptions.For(Simulation, options.Speed), log: _ => { }));
        Address = dashboard.Address;
        thread = new Thread(() => Simulation.Run(stepped: null, stop.Token)) { IsBackground = true };
        thread.Start();
    }

    public Simulation Simulation { get; }

    public string Address { get; }

    public void StopDashboard()
    {
        dashboard?.Dispose();
        dashboard = null;
    }

    public void Dispose()
    {
        StopDashboard();
        stop.Cancel();
        thread.Join();
        Simulation.Dispose();
        stop.Dispose();
    }
}
