using System.CommandLine;
using Basepoint.Cli.Frame;
using Basepoint.Cli.Input;
using Basepoint.Cli.Output;
using Basepoint.Formats;
using Basepoint.Plant.Hosting;
using Basepoint.Plant.Recording;
using Basepoint.Runtime;

namespace Basepoint.Cli.Commands;

internal sealed class ServeCommand : CliCommand
{
    private readonly Option<string?> config;
    private readonly Option<string?> record;

    public ServeCommand()
        : base("serve", "Run the controller against a broker, until stopped", "serve --config nf.config")
    {
        config = Add(Options.Text("--config", "FILE", "The plant's nf.config"));
        config.Required = true;
        record = Add(Options.Text("--record", "FILE", "Add a row for each cycle to this CSV file"));
    }

    public override int Run(Invocation run)
    {
        Controller last;
        do
        {
            last = Serve(run);
        }
        while (last.WantsRestart && !run.Stopping.IsCancellationRequested);

        if (run.Json)
        {
            run.WriteJson(json => json.WriteNumber("cycles", last.CycleNumber));
        }

        return ExitCode.Done;
    }

    /// <summary>Reads the files, and runs one controller until it has stopped.</summary>
    private Controller Serve(Invocation run)
    {
        CancellationToken stopping = run.Stopping;
        string path = run.Get(config)!;
        var plant = PlantConfig.Read(InputFile.Read(path, limitMegabytes: 1), path);
        CaseSource source = CaseSource.Open(plant.FleetPath.Replace('\\', '/'), Path.GetDirectoryName(path) ?? "");
        source.Notes.Append(CaseKeys.Admit(run.CommandName, CaseUse.Live, source.Label, source.Fleet)).OfType<string>().ToList().ForEach(run.Log);
        using CycleRecord? rows = run.Get(record) is { } file ? new CycleRecord(file, replace: false, run.Log, new Backlog()) : null;
        var clock = new SystemClock();
        var changes = new StatusLog(run.Log);
        void CycleEnded(Controller controller)
        {
            rows?.Write(clock.UnixTimeMs, controller.CycleNumber, controller.Fleet, controller.Outcome);
            changes.Note(controller.Fleet, controller.Outcome);
        }

        using var service = new ControllerService(plant, path, source.Fleet, clock, new DesktopHost(run.Log, CycleEnded, DesktopHost.ColdStartListenMs) { LoadsInBackground = true });
        run.Log($"Serving {plant.TopicRoot} with {service.Controller.Fleet.UnitCount} units. Ctrl-C stops.");
        service.Run(stopping);
        return service.Controller;
    }
}
