using System.Reflection;
using System.Text.Json;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Protocol;

namespace Basepoint.Plant.Scenarios;

/// <summary>A scenario in JSON. It is read in two steps, because it may name the case whose units its events refer to.</summary>
internal sealed class ScenarioFile
{
    /// <summary>A leap year.</summary>
    public const double MostHours = 8784;

    private const int Format = 1;
    private const string BundledFolder = "scenarios/";

    private readonly Fields root;
    private readonly string name;

    /// <exception cref="InvalidDataException">The file is not a scenario of a known format.</exception>
    public ScenarioFile(byte[] file, string name)
    {
        this.name = name;
        root = Fields.Parse(file, name);
        if ((root["format"] ?? throw root.Error($"\"format\" is missing; a scenario begins with \"format\": {Format}")) is not { ValueKind: JsonValueKind.Number } format || format.GetDouble() != Format)
        {
            throw root.Error($"this version reads only \"format\": {Format}, as a number");
        }

        root.AllowOnly("format", "description", "case", "hours", "loadMw", "solarPeakMw", "lagS", "startDelayS", "meterNoiseShare", "demandNoiseShare", "settings", "events");
        if (root["case"] is { ValueKind: JsonValueKind.Object } own)
        {
            OwnCase = JsonSerializer.SerializeToUtf8Bytes(own);
        }
        else
        {
            Case = root.Text("case");
        }
    }

    public static string[] BundledNames { get; } =
        [.. Bundle.GetManifestResourceNames().Where(resource => resource.StartsWith(BundledFolder, StringComparison.Ordinal)).Select(resource => resource[BundledFolder.Length..]).Order()];

    /// <summary>The case that the scenario was written for: a bundled one, or a path relative to the file.</summary>
    public string? Case { get; }

    /// <summary>The case file that the scenario holds in place of a name; otherwise null.</summary>
    public byte[]? OwnCase { get; }

    private static Assembly Bundle => typeof(ScenarioFile).Assembly;

    /// <returns>Null if no bundled scenario has that name.</returns>
    public static ScenarioFile? Bundled(string name)
    {
        using Stream? resource = Bundle.GetManifestResourceStream(BundledFolder + name);
        if (resource is null)
        {
            return null;
        }

        byte[] file = new byte[resource.Length];
        resource.ReadExactly(file);
        return new ScenarioFile(file, name);
    }

    /// <returns>Null unless the scenario holds its own case.</returns>
    /// <exception cref="InvalidDataException">That case is not valid.</exception>
    public Fleet? OwnFleet()
    {
        try
        {
            return OwnCase is null ? null : CaseReader.Read(OwnCase);
        }
        catch (CaseFormatException fault)
        {
            throw root.Error($"in \"case\": {fault.Message}");
        }
    }

    /// <exception cref="InvalidDataException">The scenario is faulty, or does not suit this fleet.</exception>
    public Scenario For(Fleet fleet) => For(fleet, new Scenario());

    /// <summary>The same, with other values for what the file leaves out.</summary>
    public Scenario For(Fleet fleet, Scenario usual)
    {
        double mostMw = 10 * (fleet.MaxMw.Sum(Math.Abs) + Enumerable.Range(fleet.UnitCount, fleet.ResourceCount - fleet.UnitCount).Sum(index => fleet.ResourceAt(index).HighestMw));
        double hours = root.Number("hours", 0.001, MostHours) ?? usual.Hours;
        var events = new EventReader(fleet, hours, mostMw);
        return usual with
        {
            Hours = hours,
            HourlyLoadMw = HourlyLoadMw(mostMw),
            SolarPeakMw = root.Number("solarPeakMw", 0, mostMw) ?? usual.SolarPeakMw,
            LagS = root.Number("lagS", 0, 3600) ?? usual.LagS,
            StartDelayS = root.Number("startDelayS", 0, 86_400) ?? usual.StartDelayS,
            MeterNoiseShare = root.Number("meterNoiseShare", 0, 1) ?? usual.MeterNoiseShare,
            DemandNoiseShare = root.Number("demandNoiseShare", 0, 1) ?? usual.DemandNoiseShare,
            Settings = Settings(),
            Events = [.. root.List("events").SelectMany((item, index) => events.Read(new Fields(item, $"{name}: event {index + 1}")))],
        };
    }

    private double[]? HourlyLoadMw(double mostMw) => root["loadMw"] switch
    {
        null => null,
        { ValueKind: JsonValueKind.Array } list when list.GetArrayLength() > 0 => [.. list.EnumerateArray().Select(hour => root.Number(hour, "loadMw", 0, mostMw))],
        { } steady => [root.Number(steady, "loadMw", 0, mostMw)],
    };

    private KeyValuePair<string, string>[] Settings()
    {
        if (root["settings"] is not { } element)
        {
            return [];
        }

        var settings = new Fields(element, $"{name}: settings");
        return [.. settings.Keys.Where(key => settings[key] is not null).Select(key => KeyValuePair.Create(key, Setting(settings, key)))];
    }

    private static string Setting(Fields settings, string key)
    {
        if (key is "plant" or "fleet" or "topicPrefix" or "store" || key.StartsWith("broker.", StringComparison.Ordinal) || (key.Contains('.', StringComparison.Ordinal) && SettingKeys.OfMeter().Contains(key.Split('.')[^1])))
        {
            throw settings.Error($"the simulation sets {Spelling.Quote(key)} itself");
        }

        JsonElement value = settings[key]!.Value;
        string text = value.ValueKind == JsonValueKind.String ? value.GetString()! : value.GetRawText();
        return value.ValueKind is JsonValueKind.String or JsonValueKind.Number && !(key + text).Any(char.IsControl) && key.Length > 0 && char.IsLetter(key[0])
            ? text
            : throw settings.Error($"{Spelling.Quote(key)} must be a key of nf.config, with a number or one line of text");
    }
}
