using System.Text;
using Basepoint.Model;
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
    private readonly DashboardOptions options;
    private readonly Func<ControllerThread> serve;
    private DashboardServer? dashboard;
    private ControllerThread? controller;

    /// <summary>Without further keys the plant has no meters, and is given a demand.</summary>
    public RealPlant(Func<DashboardOptions, DashboardOptions> configure, Fleet? fleet = null, string? keys = null, bool hasController = true)
    {
        Site = new Site(broker.Port);
        options = configure(new DashboardOptions(BrokerAccess.Plain(EmbeddedBroker.Host, broker.Port), "basepoint", "test") { HistoryPath = Path.Combine(folder.Root, "history.db") });
        serve = () => new ControllerThread(folder.Root, "test", fleet ?? Cases.Load("gaing-6"), broker.Port, $"cycleMs = 100\nstaleAfterS = 0\n{keys ?? "telemetry = none"}");
        RestartDashboard();
        if (hasController)
        {
            RestartController();
            Site.NextState();
        }

        if (hasController && keys is null)
        {
            Site.Publish("demand", "1263");
        }
    }

    public Site Site { get; }

    public ControllerThread Controller => controller!;

    public DashboardServer Dashboard => dashboard!;

    /// <summary>On the same port, so that an open page finds it again.</summary>
    public void RestartDashboard()
    {
        int port = dashboard is null ? 0 : new Uri(dashboard.Address).Port;
        StopDashboard();
        dashboard = broker.Admit(() => new DashboardServer(options with { Port = port }, log: _ => { }));
    }

    public void StopDashboard()
    {
        dashboard?.Dispose();
        dashboard = null;
    }

    public void RestartController()
    {
        controller?.Dispose();
        controller = serve();
    }

    public async Task<string> GetAsync(string path)
    {
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false });
        return await client.GetStringAsync(Dashboard.Address + path);
    }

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
        StopDashboard();
        controller?.Dispose();
        Site.Dispose();
        broker.Dispose();
        folder.Dispose();
    }
}
