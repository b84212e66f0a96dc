using Basepoint.Model;
using Basepoint.Runtime;

namespace Basepoint.Plant.Hosting;

/// <summary>The controller on the desktop's clock, link and store.</summary>
internal sealed class ControllerService : IDisposable
{
    private readonly AutoResetEvent wake = new(initialState: false);
    private readonly MqttLink link;

    public ControllerService(PlantConfig config, string configPath, Fleet fleet, IClock clock, Host host)
    {
        // Plants whose files share a folder must not share what they have stored.
        string folder = config.StorePath ?? Path.GetFileName(configPath) + ".store";
        link = new MqttLink(new BrokerAccess(config.Broker, configPath));
        link.StateChanged += () => wake.Set();
        Controller = new Controller(config, fleet, clock, link, new FolderStore(ConfigFolder.Resolve(configPath, folder)), host);
    }

    public Controller Controller { get; }

    /// <summary>Runs until it is told to stop or commanded to restart, and has said offline.</summary>
    public void Run(CancellationToken stop)
    {
        using CancellationTokenRegistration _ = stop.Register(() => wake.Set());
        while (!stop.IsCancellationRequested && !Controller.WantsRestart)
        {
            wake.WaitOne(Controller.Poll());
        }

        Controller.Stop();
        while (!Controller.IsStopped)
        {
            wake.WaitOne(Controller.Poll());
        }
    }

    public void Dispose()
    {
        link.Dispose();
        wake.Dispose();
    }
}
