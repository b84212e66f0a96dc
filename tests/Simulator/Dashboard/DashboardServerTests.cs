using System.Net.WebSockets;
using System.Text.Json;
using Basepoint.Tests.Dashboard.Rig;

namespace Basepoint.Tests.Dashboard;

public sealed class DashboardServerTests
{
    private const string Command = """{"plant":"test","set":{"reserveMw":20}}""";

    [Fact]
    public async Task Server_ByDefault_IsOnLoopbackReadOnlyAndUnderAContentPolicy()
    {
        using var plant = new RealPlant(options => options);
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false });
        using HttpResponseMessage page = await client.GetAsync(plant.Dashboard.Address);

        Assert.StartsWith("http://127.0.0.1:", plant.Dashboard.Address, StringComparison.Ordinal);
        Assert.StartsWith("default-src 'none'; script-src 'self';", page.Headers.GetValues("Content-Security-Policy").Single(), StringComparison.Ordinal);
        Assert.Equal(403, (await plant.PostAsync("command", Command)).Status);
        Assert.Equal(404, (await plant.PostAsync("simulation", """{"action":"trip","unit":"G1"}""")).Status);
        Assert.Empty(plant.Commands());
    }

    [Fact]
    public async Task Command_OnlyAWellFormedOneFromWhoMay_ReachesTheBroker()
    {
        using var plant = new RealPlant(options => options with { AllowsCommands = true, Token = "0123456789abcdef" });
        using ClientWebSocket viewer = await ViewAsync(plant);
        await LiveAsync(viewer);
        (string, string) proxied = ("X-Forwarded-For", "192.0.2.9");

        Assert.Equal(403, (await plant.PostAsync("command", Command, headers: ("Origin", "http://other.example"))).Status);
        Assert.Equal(403, (await plant.PostAsync("command", Command, headers: ("Host", "other.example"))).Status);
        Assert.Equal(403, (await plant.PostAsync("command", Command, headers: proxied)).Status);
        Assert.Equal(415, (await plant.PostAsync("command", Command, "text/plain")).Status);
        Assert.Equal(400, (await plant.PostAsync("command", """{"plant":"test","unti":"G1","set":{}}""")).Status);
        Assert.Equal(400, (await plant.PostAsync("command", """{"plant":"test"}""")).Status);
        Assert.Equal(413, (await plant.PostAsync("command", Command + new string(' ', 20_000))).Status);
        Assert.Contains("not live", (await plant.PostAsync("command", """{"plant":"#","set":{}}""")).Text, StringComparison.Ordinal);
        Assert.Empty(plant.Commands());

        (_, string answer) = await plant.PostAsync("command", Command, headers: [proxied, ("Authorization", "Bearer 0123456789abcdef")]);
        Assert.StartsWith("""{"ok":true""", answer, StringComparison.Ordinal);
        Assert.Equal("dashboard at 127.0.0.1", Assert.Single(plant.Commands()).Json.GetProperty("by").GetString());

        string[] log = (await plant.GetAsync("events.csv?plant=test")).Split("\r\n");
        Assert.Equal(8, log.Count(line => line.Contains(",attempt,", StringComparison.Ordinal) && line.Contains(",dashboard at 127.0.0.1,", StringComparison.Ordinal)));
        Assert.Single(log, line => line.Contains(",refused,the token is missing or wrong,", StringComparison.Ordinal));
        Assert.Matches(",test,command,set,,accepted,,dashboard at 127.0.0.1,dashboard-.*reserveMw.*20", Assert.Single(log, line => line.Contains(",command,", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task Command_NeverAcknowledged_IsNeitherDoneNorRefused()
    {
        using var plant = new RealPlant(options => options with { AllowsCommands = true, HomePlant = "deaf", AckPatience = TimeSpan.FromMilliseconds(50) });
        using ClientWebSocket viewer = await ViewAsync(plant);
        await LiveAsync(viewer, () => plant.Site.Publish("/basepoint/deaf/state", """{"status":"ok","cycleMs":600000,"units":[]}"""));

        (_, string answer) = await plant.PostAsync("command", """{"plant":"deaf","set":{}}""");

        Assert.StartsWith("""{"reason":"the command may still have been applied""", answer, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Frames_AViewerThatPauses_GetsThePresentAndNoBacklog()
    {
        using var plant = new RealPlant(options => options);
        using ClientWebSocket viewer = await ViewAsync(plant);
        long seen = (await LiveAsync(viewer)).GetProperty("state").GetProperty("cycle").GetInt64();
        while (plant.Site.NextState().GetProperty("cycle").GetInt64() < seen + 12)
        {
            // The viewer is busy.
        }

        using ClientWebSocket other = await ViewAsync(plant);
        long present = (await LiveAsync(other)).GetProperty("state").GetProperty("cycle").GetInt64();
        Assert.InRange((await NextAsync(viewer)).GetProperty("state").GetProperty("cycle").GetInt64(), present, long.MaxValue);
        await Assert.ThrowsAsync<WebSocketException>(() => ViewAsync(plant, "http://other.example"));
    }

    private static async Task<ClientWebSocket> ViewAsync(RealPlant plant, string? origin = null)
    {
        var socket = new ClientWebSocket { Options = { Proxy = null } };
        socket.Options.SetRequestHeader("Origin", origin ?? plant.Dashboard.Address.TrimEnd('/'));
        await socket.ConnectAsync(new Uri("ws" + plant.Dashboard.Address["http".Length..] + "frames"), CancellationToken.None);
        return socket;
    }

    private static async Task<JsonElement> LiveAsync(ClientWebSocket socket, Action? beforeEach = null)
    {
        for (int frame = 0; frame < 300; frame++)
        {
            beforeEach?.Invoke();
            if (await NextAsync(socket) is var plant && plant.GetProperty("freshness").GetString() == "live")
            {
                return plant;
            }
        }

        throw new TimeoutException("The plant never came live.");
    }

    private static async Task<JsonElement> NextAsync(ClientWebSocket socket)
    {
        using var patience = new CancellationTokenSource(ChildProcess.Patience);
        await socket.SendAsync("600"u8.ToArray(), WebSocketMessageType.Text, endOfMessage: true, patience.Token);
        using var frame = WebSocketStream.CreateReadableMessageStream(socket);
        return (await JsonSerializer.DeserializeAsync<JsonElement>(frame, cancellationToken: patience.Token)).GetProperty("plant");
    }
}
