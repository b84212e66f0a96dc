using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Basepoint.Tests.Cli;

namespace Basepoint.Tests.Modbus;

/// <summary>The executable against another implementation of Modbus.</summary>
public sealed class PeerTests
{
    [SkippableTheory]
    [InlineData("tcp")]
    [InlineData("rtu-tcp")]
    [InlineData("rtu")]
    public void Serve_WithoutABroker_DispatchesUntilKilledAndTheWatchdogSeesThat(string scheme)
    {
        using var plant = new PeerPlant(scheme);
        using var serve = ChildProcess.Basepoint("serve", "--config", plant.Config(plant.Keys("unit.A", 1) + plant.Keys("unit.B", 2) + plant.Keys("demand", 3) + "cycleMs = 200"));

        Assert.True(plant.Peer.Prints("A setpoint 166667") && plant.Peer.Prints("B setpoint 33333") && plant.Peer.Prints("B heartbeat 3."), serve.Output);
        serve.Kill();

        Assert.True(SpinWait.SpinUntil(() => Regex.Matches(plant.Peer.Output, "A (heartbeat|watchdog)") is [.., { Value: "A watchdog" }], ChildProcess.Patience));
        Assert.DoesNotContain("load ", plant.Peer.Output);
    }

    [SkippableTheory]
    [InlineData("tcp")]
    [InlineData("rtu")]
    public void Probe_WithAWrongAddressAndWordOrder_ShowsRegistersAndHintsAndWritesNothing(string scheme)
    {
        using var plant = new PeerPlant(scheme);
        plant.Folder.Write("from-one.json", PeerPlant.Map.Replace("\"address\": 0", "\"address\": 1", StringComparison.Ordinal));
        plant.Folder.Write("swapped.json", PeerPlant.Map.Replace("\"u32\"", "\"u32\", \"wordOrder\": \"low-first\"", StringComparison.Ordinal));

        var run = CliRun.InProcess("probe", "--config", plant.Config(plant.Keys("unit.A", 1) + plant.Keys("unit.B", 2, "from-one.json") + plant.Keys("demand", 3, "swapped.json")));

        Assert.Matches(@"kw +input 0 to 1, u32 +0002 49F0 +150000 kW", run.Out);
        Assert.Matches("illegal address; addresses count from 0.*It does answer for input 0 to 1", run.Out);
        Assert.Contains("with its two words swapped it would be 200000 kW, so check wordOrder", run.Out);
        Assert.Equal((1, false), (run.ExitCode, Regex.IsMatch(plant.Peer.Output, "setpoint|heartbeat")));
        Assert.Equal(0, CliRun.InProcess("probe", "--config", plant.Config(plant.Keys("demand", 3))).ExitCode);
    }

    [SkippableFact]
    public void Probe_WithAWrongUnitIdAndPort_SaysSoInJson()
    {
        using var plant = new PeerPlant("tcp");
        string keys = plant.Keys("unit.A", 9).Replace("20000", "300", StringComparison.Ordinal) + $"unit.B.modbus = tcp://127.0.0.1:{plant.RefusingPort}/1\nunit.B.map = sunspec";

        JsonArray devices = CliRun.InProcess("probe", "--config", plant.Config(keys), "--json").Json["devices"]!.AsArray();

        Assert.Contains("check the unit id", (string?)devices[0]!["fault"]);
        Assert.Contains("the connection was refused", (string?)devices[1]!["fault"]);
        CliRun.InProcess("probe", "--config", plant.Config(plant.Keys("demand", 3, "sunspek"))).ExpectBadInput("line 6", "did you mean \"sunspec\"");
    }
}
