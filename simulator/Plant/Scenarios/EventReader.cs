using System.Globalization;
using System.Text.RegularExpressions;
using Basepoint.Formats;
using Basepoint.Model;

namespace Basepoint.Plant.Scenarios;

/// <summary>Reads the events of a scenario, and checks them against the fleet and the length of the run.</summary>
internal sealed partial class EventReader(Fleet fleet, double hours, double mostMw)
{
    private static readonly string[] Actions =
        ["load", "trip", "auto", "manual", "swing", "derate", "stuck", "noise", "dead-meter", "broker-outage", "cloud", "price", "grid-outage", "failed-start"];

    private readonly string[] ids = [.. Enumerable.Range(0, fleet.ResourceCount).Select(fleet.ResourceId)];

    public PlantEvent[] Read(Fields item)
    {
        string action = item.Text("do") ?? throw item.Error("\"do\" is missing; expected one of " + string.Join(", ", Actions));
        PlantEvent[] read = action == "price" ? Prices(Only(item, "importPrice", "exportPrice")) : [Read(item, action)];
        return [.. read.Select(one => one with { AtS = Moment(item), ForS = 60 * item.Number("forMinutes", 0.001, 60 * ScenarioFile.MostHours) })];
    }

    private static Fields Only(Fields item, params string[] keys)
    {
        item.AllowOnly(["at", "do", "forMinutes", .. keys]);
        return item;
    }

    private static PlantEvent Outage(Fields item) => item["forMinutes"] is null ? throw item.Missing("forMinutes") : new(EventKind.BrokerOutage);

    [GeneratedRegex(@"^\s*([0-9]{1,4}):([0-5][0-9])(?::([0-5][0-9]))?\s*$")]
    private static partial Regex TimeOfRun();

    private PlantEvent Load(Fields item) => (item.Number("byMw", -mostMw, mostMw), item.Number("toMw", 0, mostMw)) switch
    {
        ({ } byMw, null) => new(EventKind.LoadBy, Value: byMw),
        (null, { } toMw) => new(EventKind.LoadTo, Value: toMw),
        _ => throw item.Error("a load event needs either \"byMw\" or \"toMw\""),
    };

    private PlantEvent Read(Fields item, string action) => action switch
    {
        "load" => Load(Only(item, "byMw", "toMw")),
        "trip" => new(EventKind.Trip, Meter(Only(item, "unit")) ?? throw item.Missing("unit")),
        "auto" => new(EventKind.Auto, Unit(Only(item, "unit"))),
        "swing" => new(EventKind.Swing, Unit(Only(item, "unit"))),
        "stuck" => new(EventKind.Stuck, Unit(Only(item, "unit"))),
        "manual" => new(EventKind.Manual, Unit(Only(item, "unit", "mw")), Output(item, "mw")),
        "derate" => new(EventKind.Derate, Unit(Only(item, "unit", "maxMw")), Output(item, "maxMw") ?? throw item.Missing("maxMw")),
        "noise" => new(EventKind.Noise, Meter(Only(item, "unit", "share")), item.Number("share", 0, 1) ?? throw item.Missing("share")),
        "dead-meter" => new(EventKind.DeadMeter, Meter(Only(item, "unit"))),
        "broker-outage" => Outage(Only(item)),
        "cloud" => new(EventKind.Cloud, OfKind(Only(item, "unit", "share"), ResourceKind.Renewable), item.Number("share", 0, 1) ?? throw item.Missing("share")),
        "grid-outage" => new(EventKind.Trip, Grid(Only(item))),
        "failed-start" => new(EventKind.FailedStart, Unit(Only(item, "unit"))),
        _ => throw item.Unknown("action", action, Actions),
    };

    private PlantEvent[] Prices(Fields item)
    {
        int grid = Grid(item);
        PlantEvent Price(EventKind kind, string key) => new(kind, grid, item.Number(key, -FleetRules.MaxPrice, FleetRules.MaxPrice));
        PlantEvent[] given = [.. new[] { Price(EventKind.ImportPrice, "importPrice"), Price(EventKind.ExportPrice, "exportPrice") }.Where(price => price.Value is not null)];
        return given.Length > 0 ? given : throw item.Error("a price event needs \"importPrice\" or \"exportPrice\"");
    }

    private int Grid(Fields item) => fleet.Grid is null ? throw item.Error("the case has no grid") : fleet.GridIndex;

    private int Unit(Fields item) => OfKind(item, ResourceKind.Unit) ?? throw item.Missing("unit");

    private int? OfKind(Fields item, ResourceKind kind) => Meter(item) is { } index && fleet.KindOf(index) != kind
        ? throw item.Error($"{Spelling.Quote(ids[index])} is a {Resource.Noun(fleet.KindOf(index))}, and this event is for a {Resource.Noun(kind)}")
        : Meter(item);

    /// <returns>Any resource, or null for the demand meter.</returns>
    private int? Meter(Fields item)
    {
        string? id = item.Text("unit");
        return id is null ? null : Array.IndexOf(ids, id) is var index and >= 0 ? index : throw item.Unknown("unit", id, ids);
    }

    private double? Output(Fields item, string key) => item.Number(key, fleet.MinMw[Unit(item)], fleet.MaxMw[Unit(item)]);

    private double Moment(Fields item)
    {
        Match time = TimeOfRun().Match((item["at"] ?? throw item.Missing("at")).ToString());
        if (!time.Success)
        {
            throw item.Error("\"at\" must be hours and minutes since the start, such as \"06:30\" or \"06:30:15\"");
        }

        double atS = time.Groups.Values.Skip(1).Aggregate(0, (sum, part) => (60 * sum) + (part.Success ? int.Parse(part.Value, CultureInfo.InvariantCulture) : 0));
        return atS < hours * 3600 ? atS : throw item.Error($"\"at\" is not within the run, which lasts {NumberText.Rounded(hours)} hours; raise \"hours\"");
    }
}
