using System.CommandLine;
using Basepoint.Cli.Frame;
using Basepoint.Model;
using Basepoint.Plant.Modbus.Simulated;
using Basepoint.Plant.Running;

namespace Basepoint.Cli.Input;

/// <summary>The options that put a simulated plant behind Modbus.</summary>
internal sealed class ModbusOptions(CliCommand command)
{
    private readonly Option<bool> modbus = command.Add(Options.Flag("--modbus", "Put the plant behind Modbus TCP on this machine, for the controller and your own tools"));
    private readonly Option<int?> port = command.Add(Options.Whole("--modbus-port", "N", $"Its port, 0 for any (default: {ModbusServer.UsualPort} if that is free, or any with --port 0)", 0, ushort.MaxValue));

    /// <returns>Null without --modbus.</returns>
    public ModbusGateway? Open(Invocation run, Fleet fleet, SimulationOptions options)
    {
        if (!run.Get(modbus))
        {
            run.NoteIgnored("it is for --modbus", port.Name);
            return null;
        }

        var gateway = new ModbusGateway(fleet, run.Get(port) ?? (options.BrokerPort == 0 ? 0 : null));
        run.Error.WriteLine($"Modbus TCP: 127.0.0.1:{gateway.Port}, with the resources as unit ids 1 to {fleet.ResourceCount} and the load meter as {ModbusGateway.LoadMeterId}");
        return gateway;
    }
}
