using Basepoint.Model;
using Basepoint.Plant.Running;
using Basepoint.Scada.Dashboard;

namespace Basepoint.Tests.Dashboard.Rig;

/// <summary>A simulation at five cycles a second, with its dashboard.</summary>
internal sealed class LiveSimulation : IDisposable
{
    private const double Speed = 50;

    private readonly CancellationTokenSource stop = new();
    private readonly Thread thread;
    private DashboardServer? dashboard;

    public LiveSimulation(Fleet fleet)
    {
        Simulation = new Simulation(fleet, new SimulationOptions { BrokerPort = 0, Speed = Speed, Settings = [KeyValuePair.Create("cycleMs", "10000")] }, log: _ => { });
        dashboard = new DashboardServer(DashboardOptions.For(Simulation, Speed), log: _ => { });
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
