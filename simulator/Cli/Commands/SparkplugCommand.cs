using System.CommandLine;
using Basepoint.Cli.Frame;
using Basepoint.Cli.Input;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Plant.Hosting;
using Basepoint.Runtime;
using Basepoint.Scada.Sparkplug;

namespace Basepoint.Cli.Commands;

internal sealed class SparkplugCommand : CliCommand
{
    private const string DefaultGroup = "Basepoint";

    private readonly Option<string?> config;
    private readonly Option<string?> group;
    private readonly Option<string?> node;
    private readonly Option<string?> primaryHost;
    private readonly Option<bool> readOnly;
    private readonly Option<bool> noAliases;

    public SparkplugCommand()
        : base("sparkplug", "Show a plant to a SCADA as a Sparkplug B edge node, until stopped", "sparkplug --config nf.config --group Harbour")
    {
        config = Add(Options.Text("--config", "FILE", "An nf.config that names the plant and the broker"));
        config.Required = true;
        group = Add(Options.Text("--group", "ID", $"The Sparkplug group (default {DefaultGroup})"));
        node = Add(Options.Text("--node", "ID", "The edge node's id (default: the plant's name)"));
        primaryHost = Add(Options.Text("--primary-host", "ID", "Publish only while this host application is online"));
        readOnly = Add(Options.Flag("--read-only", "Refuse every write but a rebirth"));
        noAliases = Add(Options.Flag("--no-aliases", "Send names in data, for a host that does not keep the births' aliases"));
    }

    public override int Run(Invocation run)
    {
        CancellationToken stopping = run.Stopping;
        string path = run.Get(config)!;
        var plant = PlantConfig.Read(InputFile.Read(path, limitMegabytes: 1), path);
        var options = new BridgeOptions(plant, ReadId(run, group) ?? DefaultGroup, ReadId(run, node) ?? plant.Plant)
        {
            PrimaryHost = ReadId(run, primaryHost),
            IsReadOnly = run.Get(readOnly),
            UsesAliases = !run.Get(noAliases),
        };
        var bridge = new Bridge(options, new BrokerAccess(plant.Broker, path), new SystemClock(), run.Log);

        run.Log($"Mirroring {plant.TopicRoot} as the edge node {options.Group}/{options.Node}. Ctrl-C stops.");
        bridge.Run(stopping);
        if (run.Json)
        {
            run.WriteJson(json =>
            {
                json.WriteNumber("connects", bridge.Connects);
                json.WriteNumber("messages", bridge.Messages);
            });
        }

        return ExitCode.Done;
    }

    private static string? ReadId(Invocation run, Option<string?> option) =>
        run.Get(option) is { } id && FleetRules.NameFault(id) is { } fault ? throw new BadInputException($"{option.Name} {Spelling.Quote(id)} {fault}") : run.Get(option);
}
