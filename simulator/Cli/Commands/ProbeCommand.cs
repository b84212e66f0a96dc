using System.CommandLine;
using Basepoint.Cli.Frame;
using Basepoint.Cli.Input;
using Basepoint.Cli.Output;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Plant.Modbus;
using Basepoint.Runtime;

namespace Basepoint.Cli.Commands;

internal sealed class ProbeCommand : CliCommand
{
    private readonly Option<string?> config;

    public ProbeCommand()
        : base("probe", "Read each Modbus device once, and show its registers; it never writes", "probe --config nf.config")
    {
        config = Add(Options.Text("--config", "FILE", "The plant's nf.config"));
        config.Required = true;
    }

    public override int Run(Invocation run)
    {
        string path = run.Get(config)!;
        var plant = PlantConfig.Read(InputFile.Read(path, limitMegabytes: 1), path);
        Fleet fleet = CaseSource.Open(plant.FleetPath.Replace('\\', '/'), Path.GetDirectoryName(path) ?? "").Fleet;
        for (Assignment? key = plant.Meters.First; key is not null; key = key.Next)
        {
            if (MeterKeys.Misfit(fleet, key.Key) is { } misfit)
            {
                throw ConfigException.At(path, key.Line, misfit);
            }
        }

        ProbedDevice[] devices = Probe.Run(plant, fleet, new DesktopModbus(path));
        if (devices.Length == 0)
        {
            throw new BadInputException($"{path}: it names no Modbus device; add unit.<id>.modbus and unit.<id>.map");
        }

        var report = new ProbeReport(devices);
        run.Report(report.WriteJson, report.Print);
        return devices.All(device => device.IsSound) ? ExitCode.Done : ExitCode.Failed;
    }
}
