using System.Text;
using Basepoint.Model;
using Basepoint.Plant.Hosting;
using Basepoint.Runtime;

namespace Basepoint.Tests.Dashboard.Rig;

/// <summary>What `serve` runs, on a thread of its own: the real controller, clock, link and store.</summary>
internal sealed class ControllerThread : IDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly ControllerService service;
    private readonly Thread thread;

    /// <summary>Writes the plant's nf.config into the folder, and serves it.</summary>
    public ControllerThread(string folder, string plant, Fleet fleet, int brokerPort, string moreKeys)
    {
        byte[] config = Encoding.UTF8.GetBytes($"plant = {plant}\nfleet = gaing-6\nbroker.port = {brokerPort}\n{moreKeys}\n");
        ConfigPath = Path.Combine(folder, plant + ".config");
        File.WriteAllBytes(ConfigPath, config);
        service = new ControllerService(PlantConfig.Read(config, ConfigPath), ConfigPath, fleet, new SystemClock(), new DesktopHost(log: _ => { }, cycleEnded: null));
        thread = new Thread(() => service.Run(stop.Token)) { IsBackground = true };
        thread.Start();
    }

    public string ConfigPath { get; }

    /// <summary>Returns when the controller has said offline.</summary>
    public void Stop()
    {
        stop.Cancel();
        thread.Join();
    }

    public void Dispose()
    {
        Stop();
        service.Dispose();
        stop.Dispose();
    }
}
