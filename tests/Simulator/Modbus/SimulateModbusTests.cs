using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Basepoint.Tests.Cli;

namespace Basepoint.Tests.Modbus;

public sealed class SimulateModbusTests
{
    [Fact]
    public void Day_OverModbus_CostsWhatItDoesOverMqtt()
    {
        string[] arguments = ["simulate", "island-hybrid", "--cycle-ms", "120000", "--port", "0", "--json"];

        JsonObject mqtt = CliRun.InProcess(arguments).Json, modbus = CliRun.InProcess([.. arguments, "--modbus"]).Json;

        Assert.InRange((double)modbus["totalCost"]! / (double)mqtt["totalCost"]!, 0.999, 1.001);
        Assert.Equal((0, true), ((int)modbus["violations"]!, (int)modbus["starts"]! > 0 && (int)modbus["stops"]! > 0));
    }

    [SkippableFact]
    public void Plant_BehindModbus_IsReadByMbpollAndByProbe()
    {
        string mbpoll = Outside.Program("mbpoll");
        using var folder = new ScratchFolder();
        using var simulate = ChildProcess.Basepoint("simulate", "walters-3", "--demand", "850", "--modbus", "--port", "0", "--speed", "10");
        Assert.True(simulate.Prints("In command"), simulate.Output);
        string port = Regex.Match(simulate.Output, @"Modbus TCP: 127\.0\.0\.1:(\d+)").Groups[1].Value;
        string config = folder.Write("nf.config", $"plant = p\nfleet = walters-3\ndemand.modbus = tcp://127.0.0.1:{port}/247?timeoutMs=20000\ndemand.map = simulated-meter");

        using var read = new ChildProcess(mbpoll, "-0", "-1", "-o", "10", "-p", port, "-a", "247", "-t", "3:int", "-B", "-r", "0", "127.0.0.1");
        using var refused = new ChildProcess(mbpoll, "-0", "-1", "-o", "10", "-p", port, "-a", "1", "-t", "3", "-r", "99", "127.0.0.1");

        Assert.Equal(0, read.WaitForExitCode());
        Assert.InRange(int.Parse(Regex.Match(read.Output, @"\[0\]:\s+(\d+)").Groups[1].Value, null), 840e6, 860e6);
        Assert.True(refused.Prints("Illegal data address"), refused.Output);
        Assert.InRange((double)CliRun.InProcess("probe", "--config", config, "--json").Json["devices"]![0]!["points"]![0]!["value"]!, 840e3, 860e3);
    }
}
