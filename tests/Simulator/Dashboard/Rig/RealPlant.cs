using System.Text;
using Basepoint.Plant.Hosting;
using Basepoint.Plant.Running;
using Basepoint.Scada.Dashboard;
using Basepoint.Tests.Cli;
using Basepoint.Tests.Plant.Rig;

namespace Basepoint.Tests.Dashboard.Rig;

/// <summary>A broker, a controller named "test" on the wall clock, and a dashboard that knows them only through MQTT.</summary>
internal sealed class RealPlant : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly EmbeddedBroker broker = EmbeddedBroker.Start(0, orAnyFree: false);

    public RealPlant(Func<DashboardOptions, DashboardOptions> configure)
    {
        Site = new Site(broker.Port);
        Dashboard = new DashboardServer(configure(new DashboardOptions(BrokerAccess.Plain(EmbeddedBroker.Host, broker.Port), "basepoint", "test")), log: _ => { });
        Controller = new ControllerThread(folder.Root, "test", Cases.Load("gaing-6"), broker.Port, "cycleMs = 100\ntelemetry = none\nstaleAfterS = 0");
        Site.NextState();
        Site.Publish("demand", "1263");
    }

    public Site Site { get; }

    public ControllerThread Controller { get; }

    public DashboardServer Dashboard { get; }

    /// <summary>The commands that have reached the broker so far.</summary>
    public Heard[] Commands()
    {
        Site.Publish("mark", "now");
        Site.Until(heard => heard.Topic == "mark");
        return [.. Site.History.Where(heard => heard.Topic == "command")];
    }

    public async Task<(int Status, string Text)> PostAsync(string path, string json, string type = "application/json", params (string Name, string Value)[] headers)
    {
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false });
        using var request = new HttpRequestMessage(HttpMethod.Post, Dashboard.Address + path) { Content = new StringContent(json, Encoding.UTF8, type) };
        Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
        using HttpResponseMessage response = await client.SendAsync(request);
        return ((int)response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    public void Dispose()
    {
        Dashboard.Dispose();
        Controller.Dispose();
        Site.Dispose();
        broker.Dispose();
        folder.Dispose();
    }
}
