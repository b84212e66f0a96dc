using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using Basepoint.Plant.Running;
using Basepoint.Plant.Scenarios;
using Basepoint.Scada.Dashboard;
using Basepoint.Tests.Cli;

namespace Basepoint.Tests.Dashboard;

public sealed class DashboardCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly EmbeddedBroker broker = EmbeddedBroker.Start(0, orAnyFree: false);
    private readonly TcpListener occupant = new(IPAddress.Loopback, 0);
    private readonly string config;

    public DashboardCommandTests()
    {
        occupant.Start();
        config = folder.Write("nf.config", $"plant = test\nfleet = absent.json\nbroker.port = {broker.Port}\n");
    }

    private string TakenPort => $"{((IPEndPoint)occupant.LocalEndpoint).Port}";

    [Fact]
    public void Simulate_PagePortTaken_PrintsAnotherAddressAndEndsByItself()
    {
        CliRun run = CliRun.InProcess("simulate", "--port", "0", "--http-port", TakenPort, "--hours", "0.05");

        Assert.Equal(0, run.ExitCode);
        Assert.Matches($@"It takes another port\.\s+Dashboard: http://127\.0\.0\.1:(?!{TakenPort}/)\d+/", run.Error);
    }

    [Fact]
    public void Dashboard_PortTaken_FailsAndNamesIt()
    {
        CliRun run = CliRun.InProcess("dashboard", "--config", config, "--http-port", TakenPort);

        Assert.Equal(1, run.ExitCode);
        Assert.Contains($"cannot listen on 127.0.0.1:{TakenPort}", run.Error, StringComparison.Ordinal);
    }

    [SkippableFact]
    public async Task Dashboard_AsAProcess_ServesItsPageUntilTerminated()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no SIGTERM");
        string token = folder.Write("token", "\uFEFF0123456789abcdef\r\n");
        using var dashboard = ChildProcess.Basepoint("dashboard", "--config", config, "--http-port", "0", "--allow-commands", "--token-file", token);
        Assert.True(dashboard.Prints("Ctrl-C") && dashboard.Prints("Connected"), dashboard.Output);
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false });

        Assert.Contains("<title>Basepoint", await client.GetStringAsync(Regex.Match(dashboard.Output, @"http://\S+").Value), StringComparison.Ordinal);
        dashboard.Signal("TERM");
        Assert.Equal(0, dashboard.WaitForExitCode());
        Assert.True(File.Exists(config + ".history.db"));
    }

    [Theory]
    [InlineData("--bind", "127.0.0.1:80")]
    [InlineData("--bind", "0")]
    [InlineData("--history", ".")]
    [InlineData("--host-name", "http://scada")]
    [InlineData("--token-file", "token")]
    public void Dashboard_BadOption_IsNamed(string option, string value) =>
        CliRun.InProcess("dashboard", "--config", config, "--http-port", TakenPort, option, value).ExpectBadInput(option);

    [Fact]
    public void Dashboard_ShortToken_IsRefused() =>
        CliRun.InProcess("dashboard", "--config", config, "--http-port", TakenPort, "--allow-commands", "--token-file", folder.Write("token", "secret")).ExpectBadInput("token", "16");

    [Fact]
    public void Levers_HoldReleaseAndNonsense_MoveTheLoadOnlyAsAsked()
    {
        var plant = new SimulatedPlant(Cases.Load("gaing-6"), new Scenario { HourlyLoadMw = [1000] }, seed: 1);
        var levers = new SimulationLevers(plant);
        (bool?, double) Pull(LeverPull pull)
        {
            bool? ok = levers.Pull(pull).Ok;
            plant.Advance(1);
            return (ok, Math.Round(plant.LoadMw));
        }

        Assert.Equal((true, 900), Pull(new LeverPull(Lever.HoldLoad, Mw: 900)));
        Assert.All(new double?[] { null, -1, 1e9, double.NaN }, mw => Assert.Equal((false, 900), Pull(new LeverPull(Lever.HoldLoad, Mw: mw))));
        Assert.Equal((false, 900), Pull(new LeverPull(Lever.Trip, "G7")));
        Assert.Equal((true, 1000), Pull(new LeverPull(Lever.ReleaseLoad)));
    }

    [Fact]
    public void Levers_OnAHybridPlant_ReachTheGridAndTheWholeCapacity()
    {
        var plant = new SimulatedPlant(Cases.FromJson(File.ReadAllText(Checkout.PlanPath("factory.json"))), new Scenario { HourlyLoadMw = [1] }, seed: 1);
        var levers = new SimulationLevers(plant);

        Assert.Equal((true, true), (levers.Pull(new LeverPull(Lever.HoldLoad, Mw: 4)).Ok, levers.Pull(new LeverPull(Lever.Trip, "Grid")).Ok));
        plant.Advance(1);
        Assert.True(plant.Station.Grid!.IsLost);
    }

    public void Dispose()
    {
        occupant.Dispose();
        broker.Dispose();
        folder.Dispose();
    }
}
