using System.Text.Json;
using Basepoint.Network.Model;
using Basepoint.Plant.Scenarios;

namespace Basepoint.Network.Settings;

/// <summary>Reads a setting, format 1, against the network that it is for. docs/reference/network.md has the keys.</summary>
internal sealed class SettingFile
{
    private const string ResourcePrefix = "settings/";
    private const double MostPower = 1e9;

    private readonly Fields root;
    private readonly string label;
    private readonly PowerNetwork network;

    private SettingFile(byte[] file, string label, PowerNetwork network)
    {
        root = Fields.Parse(file, label);
        this.label = label;
        this.network = network;
    }

    public static string[] BundledNames { get; } =
        [.. typeof(SettingFile).Assembly.GetManifestResourceNames().Select(name => name[ResourcePrefix.Length..]).Order(StringComparer.Ordinal)];

    /// <returns>Null if there is none of that name.</returns>
    public static byte[]? Bundled(string name)
    {
        using Stream? resource = typeof(SettingFile).Assembly.GetManifestResourceStream(ResourcePrefix + name);
        using var copy = new MemoryStream();
        resource?.CopyTo(copy);
        return resource is null ? null : copy.ToArray();
    }

    /// <exception cref="InvalidDataException">The file is malformed, or is for another network.</exception>
    public static Setting Read(byte[] file, string label, PowerNetwork network) => new SettingFile(file, label, network).Build();

    private static Interval? Range(Fields fields, string key, double least, double most)
    {
        double[] ends = [.. fields.List(key).Select(end => fields.Number(end, key, least, most))];
        return fields[key] is null ? null : ends is [double min, double max] && min <= max ? new Interval(min, max) : throw fields.Error($"\"{key}\" must be [least, most]");
    }

    private static int Whole(Fields fields, JsonElement value, string key, int most) =>
        fields.Number(value, key, 1, most) is var number && double.IsInteger(number) ? (int)number : throw fields.Error($"\"{key}\" takes whole numbers");

    private Setting Build()
    {
        if (root.Number("format", 0, int.MaxValue) != 1)
        {
            throw root.Error("\"format\" must be 1, the only format of setting that this version reads");
        }

        root.AllowOnly("format", "source", "units", "generatorVoltagePu", "loadVoltagePu", "generators", "ratingsMva", "taps", "capacitors");
        return new Setting(network with { Buses = Buses(), Generators = Generators(), Branches = Branches() })
        {
            Taps = Controls("taps", "branches", "ratio", new Interval(0.1, 10), FindBranch),
            Capacitors = Controls("capacitors", "buses", "mvar", new Interval(-MostPower, MostPower), FindBus),
            Units = root.Text("units"),
        };
    }

    private IEnumerable<Fields> Entries(string key) => root.List(key).Select((entry, index) => new Fields(entry, $"{label}: {key}, entry {index + 1}"));

    private Bus[] Buses()
    {
        (Interval? generating, Interval? other) = (Range(root, "generatorVoltagePu", 0, 2), Range(root, "loadVoltagePu", 0, 2));
        HashSet<int> generatorBuses = [.. network.Running().Select(index => network.Generators[index].Bus)];
        return [.. network.Buses.Select((bus, index) => bus with { LimitsPu = (generatorBuses.Contains(index) ? generating : other) ?? bus.LimitsPu })];
    }

    private Generator[] Generators()
    {
        Generator[] generators = [.. network.Generators];
        HashSet<int> seen = [];
        foreach (Fields entry in Entries("generators"))
        {
            entry.AllowOnly("generator", "mw", "mvar");
            int index = Whole(entry, entry["generator"] ?? throw entry.Missing("generator"), "generator", generators.Length) - 1;
            Generator old = seen.Add(index) ? generators[index] : throw entry.Error($"generator {index + 1} is given twice");
            generators[index] = old with { LimitsMw = Range(entry, "mw", -MostPower, MostPower) ?? old.LimitsMw, LimitsMvar = Range(entry, "mvar", -MostPower, MostPower) ?? old.LimitsMvar };
        }

        return generators;
    }

    private Branch[] Branches()
    {
        double[] ratings = [.. root.List("ratingsMva").Select(rating => root.Number(rating, "ratingsMva", 0, MostPower))];
        return root["ratingsMva"] is null ? network.Branches
            : ratings.Length == network.Branches.Length ? [.. network.Branches.Zip(ratings, (branch, rating) => branch with { RatingMva = rating == 0 ? double.PositiveInfinity : rating })]
            : throw root.Error($"\"ratingsMva\" has {ratings.Length} ratings, and {network.Label} has {network.Branches.Length} branches");
    }

    private List<(int Index, Interval Range)> Controls(string key, string placesKey, string rangeKey, Interval allowed, Func<Fields, JsonElement, int> find)
    {
        List<(int Index, Interval Range)> controls = [];
        HashSet<int> seen = [];
        foreach (Fields entry in Entries(key))
        {
            entry.AllowOnly(placesKey, rangeKey);
            Interval range = Range(entry, rangeKey, allowed.Min, allowed.Max) ?? throw entry.Missing(rangeKey);
            foreach (JsonElement place in entry[placesKey] is null ? throw entry.Missing(placesKey) : entry.List(placesKey))
            {
                int index = find(entry, place);
                controls.Add(seen.Add(index) ? (index, range) : throw entry.Error($"{place} is given twice among the {placesKey}"));
            }
        }

        return controls;
    }

    private int FindBranch(Fields entry, JsonElement row) =>
        Whole(entry, row, "branches", int.MaxValue) - 1 is var index && network.Branches.ElementAtOrDefault(index) is { IsClosed: true }
            ? index
            : throw entry.Error($"{network.Label} has no branch in service in row {index + 1}");

    private int FindBus(Fields entry, JsonElement value)
    {
        int number = Whole(entry, value, "buses", int.MaxValue);
        return Array.FindIndex(network.Buses, bus => bus.Number == number && bus.IsLive) is >= 0 and var index ? index : throw entry.Error($"{network.Label} has no bus {number} in service");
    }
}
