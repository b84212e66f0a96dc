using System.CommandLine;
using Basepoint.Cli.Frame;
using Basepoint.Cli.Input;
using Basepoint.Cli.Output;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Plant.Modbus;
using Basepoint.Tables.NewPlants;

namespace Basepoint.Cli.Commands;

internal sealed class InitCommand : CliCommand
{
    private readonly Argument<string> folder;
    private readonly CaseArgument source;
    private readonly Option<string?> plant;
    private readonly Option<string?> host;
    private readonly Option<int?> port;
    private readonly Option<bool> control;
    private readonly Option<bool> noMeters;
    private readonly Option<bool> force;

    public InitCommand()
        : base("init", "Write a plant that runs: nf.config, its fleet, and the list for nanoff", "init north units.xlsx --control --no-meters")
    {
        folder = Add(new Argument<string>("FOLDER") { Description = "Where to write; it is made if need be" });
        plant = Add(Options.Text("--plant", "NAME", "The plant's name in topics (default: the folder's)"));
        host = Add(Options.Text("--broker", "HOST", "The broker's name or address (default: 127.0.0.1)"));
        port = Add(Options.Whole("--port", "N", "The broker's port (default: 1883)", 1, ushort.MaxValue));
        control = Add(Options.Flag("--control", "Send setpoints to the units, instead of only showing them in the state"));
        noMeters = Add(Options.Flag("--no-meters", "Run without the units' telemetry, for a first try"));
        force = Add(Options.Flag("--force", "Replace files that exist, keeping each as NAME.bak"));
        source = new CaseArgument(this, CaseUse.Live, "walters-3");
    }

    public override int Run(Invocation run)
    {
        string path = run.Get(folder) is { Length: > 0 } given ? given : throw new BadInputException("init needs FOLDER; write . for this one");
        Fleet fleet = source.Open(run).Fleet;
        var made = new NewPlant(run.Get(plant) ?? NewPlant.NameFor(path), fleet)
        {
            BrokerHost = run.Get(host) ?? NewPlant.LocalHost,
            BrokerPort = run.Get(port),
            Controls = run.Get(control),
            HasMeters = !run.Get(noMeters),
            Maps = [.. BundledMaps.OfEquipment.Select(name => ($"{BundledMaps.Folder}/{name}.json", BundledMaps.Read(name)!))],
        };
        string[] files = PlantFolder.Write(path, made.Files(), run.Get(force), note => run.Error.WriteLine("basepoint: " + Show.Text(note)));
        if (run.Json)
        {
            run.WriteJson(json =>
            {
                json.WriteString("plant", made.Name);
                json.WriteNumber("units", fleet.UnitCount);
                json.WriteStrings("files", files);
            });
        }
        else
        {
            Array.ForEach(NextSteps(made, files), line => run.Out.WriteLine(Show.Text(line)));
        }

        return ExitCode.Done;
    }

    private static string[] NextSteps(NewPlant made, string[] files)
    {
        Fleet fleet = made.Fleet;
        string broker = (made.BrokerHost == NewPlant.LocalHost ? "" : $" -h {Quote(made.BrokerHost)}") + (made.BrokerPort is { } number ? $" -p {number}" : "");
        string Send(string topic, double mw) => $"  mosquitto_pub{broker} -t {Quote(made.TopicRoot + topic)} -m {NumberText.Rounded(mw)}";
        (double firstMw, double loadMw) = fleet.UnitCount > 0 ? ((fleet.MinMw[0] + fleet.MaxMw[0]) / 2, (fleet.MinMw.Sum() + fleet.MaxMw.Sum()) / 2) : (0, fleet.ResourceAt(fleet.ResourceCount - 1).HighestMw / 2);
        string[] charges = [.. fleet.Batteries.Take(1).Select(battery => $"  mosquitto_pub{broker} -t {Quote($"{made.TopicRoot}unit/{battery.Id}/telemetry")} -m '{{\"mw\":0,\"socPercent\":50}}'")];
        string[] meters = [$"and each {(fleet.HasOnlyUnits ? "unit" : "resource")}'s output, at least every 30 s:", .. fleet.UnitCount == 0 && charges.Length > 0 ? [] : new[] { Send($"unit/{fleet.ResourceId(0)}/telemetry", firstMw) }, .. charges];
        return
        [
            $"Wrote {string.Join(", ", files[..^made.Maps.Length])} and the Modbus maps: {Show.Plant(fleet)}.",
            "",
            "Run the controller:",
            $"  basepoint serve --config {Quote(files[0])}",
            "Send it the load in MW:",
            Send("demand", fleet.HasDemand ? fleet.DemandMw : loadMw),
            .. made.HasMeters ? meters : [],
            made.Controls ? "Watch the setpoints:" : "Watch its advice (controlMode = control in nf.config sends it to the units):",
            $"  mosquitto_sub{broker} -v -t {Quote(made.TopicRoot + (made.Controls ? "unit/+/setpoint" : "state"))}",
        ];
    }

    /// <summary>A user's text must stay one word when the line is pasted into a shell.</summary>
    private static string Quote(string word) => word.All(letter => char.IsLetterOrDigit(letter) || "/._-+:".Contains(letter) || letter == Path.DirectorySeparatorChar) ? word : $"'{word.Replace("'", @"'\''")}'";
}
