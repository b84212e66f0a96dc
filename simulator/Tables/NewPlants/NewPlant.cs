using System.Text;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Runtime;

namespace Basepoint.Tables.NewPlants;

/// <summary>The files of a plant that runs on the desktop and on a board.</summary>
internal sealed record NewPlant(string Name, Fleet Fleet)
{
    public const string LocalHost = "127.0.0.1";

    public string BrokerHost { get; init; } = LocalHost;

    public int? BrokerPort { get; init; }

    public bool Controls { get; init; }

    public bool HasMeters { get; init; } = true;

    /// <summary>The Modbus maps that go with it, each by its path.</summary>
    public (string Name, byte[] Content)[] Maps { get; init; } = [];

    public string TopicRoot => $"basepoint/{Name}/";

    /// <summary>The folder's name, less what a topic cannot hold.</summary>
    public static string NameFor(string folder)
    {
        string name = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));
        name = string.Concat(name.Select(letter => char.IsLetterOrDigit(letter) || letter is '_' or '.' ? letter : '-')).Trim('-');
        return FleetRules.NameFault(name) is null ? name : "plant";
    }

    /// <summary>Each file's name and content, nf.config first.</summary>
    /// <exception cref="InvalidDataException">The name or the broker would not be accepted.</exception>
    public (string Name, byte[] Content)[] Files()
    {
        string? fault = FleetRules.NameFault(Name) is { } cause ? $"--plant {Spelling.Quote(Name)} {cause}"
            : Uri.CheckHostName(BrokerHost) == UriHostNameType.Unknown ? $"--broker {Spelling.Quote(BrokerHost)} is not a name or address; leave out any scheme, and give a port with --port"
            : null;
        byte[] config = fault is null ? Encoding.UTF8.GetBytes(Config()) : throw new InvalidDataException(fault);

        // What the controller would refuse is better refused before it is written.
        _ = PlantConfig.Read(config, "nf.config");
        return [("nf.config", config), ("fleet.json", CaseWriter.Write(Fleet, indented: true)), ("deploy.json", Encoding.UTF8.GetBytes(Deployment())), .. Maps];
    }

    /// <summary>The board keeps all its files in one folder.</summary>
    private string Deployment()
    {
        string[] paths = ["nf.config", "fleet.json", .. Maps.Select(map => map.Name)];
        IEnumerable<string> entries = paths.Select(path => $$"""    { "SourceFilePath": "{{path}}", "DestinationFilePath": "I:\\{{Path.GetFileName(path)}}" }""");
        return $"{{\n  \"serialport\": \"COM5\",\n  \"files\": [\n{string.Join(",\n", entries)}\n  ]\n}}\n";
    }

    private string Config() => $"""
        # On the desktop:  basepoint serve --config nf.config
        # On a board:      set broker.host and the Wi-Fi below, and the serial port in deploy.json; then, in this folder,
        #                  nanoff --filedeployment deploy.json
        # A # starts a comment only at the start of a line.

        plant = {Name}
        fleet = fleet.json

        broker.host = {BrokerHost}
        {(BrokerPort is { } port ? $"broker.port = {port}" : "# broker.port = 1883")}
        # broker.tls = true
        # broker.ca = ca.crt
        # broker.user = basepoint
        # broker.password = change-me

        # advisory shows the setpoints in the state only; control also sends them to the units.
        controlMode = {(Controls ? "control" : "advisory")}

        # required waits for each unit's meter; none trusts the units to follow, and is for a first try.
        telemetry = {(HasMeters ? "required" : "none")}

        cycleMs = 2000
        solver = auto
        objective = fuel

        # Meters that a gateway already publishes.
        # powerUnit = kW
        # demand.topic = site/load/power
        # unit.{Fleet.ResourceId(0)}.topic = site/generator-1/power

        # Equipment on Modbus; basepoint probe --config nf.config checks it.
        # demand.modbus = tcp://meter.example:502/1
        # demand.map = eastron-sdm630

        # On the board.
        # wifi.ssid = plant-network
        # wifi.password = change-me

        """;
}
