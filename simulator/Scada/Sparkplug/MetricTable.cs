using Basepoint.Control.Reporting;
using Basepoint.Model;
using Basepoint.Protocol;

namespace Basepoint.Scada.Sparkplug;

/// <summary>Which metrics the node and its devices have, and where each one's value comes from. They keep the names of the JSON fields.</summary>
internal sealed class MetricTable(PlantMirror plant, WriteDesk desk)
{
    public const string BdSeq = "bdSeq";
    public const string Rebirth = "Node Control/Rebirth";
    public const string Demand = "Dispatch/demandMw";

    private const string Megawatts = "MW";

    private static readonly string[] PlantAlarms =
        [.. new[] { Alarm.StaleDemand, Alarm.Unmet, Alarm.BadInput, Alarm.CheckFailed, Alarm.Overrun, Alarm.Duplicate, Alarm.TooManyMessages }.Select(alarm => Alarm.Code(alarm))];

    public static Metric BdSeqMetric(byte bdSeq) => new(BdSeq, DataType.Int64, () => new Reading((double)bdSeq));

    /// <summary>The emissions come last, so that the aliases of the node's other metrics do not depend on the fleet.</summary>
    public IEnumerable<Metric> OfNode(Fleet fleet) =>
    [
        .. Dispatch(fleet),
        .. Controller(fleet),
        new("Alarms/count", DataType.Int32, () => OfState((double)plant.State.List("alarms").Count())),
        .. PlantAlarms.Select(code => new Metric("Alarms/" + code, DataType.Boolean, () => OfState(plant.HasAlarm(code)))),
        .. SettingKeys.Live().Select(key => Setting(key, key, byDefault: null)),
        new("Write/count", DataType.Int64, () => new Reading((double)desk.Answered)),
        new("Write/ok", DataType.Boolean, () => new Reading(desk.Refusal is null)),
        new("Write/reason", DataType.String, () => new Reading(desk.Refusal ?? "")),
        .. fleet.Fuels.Pollutants.Select(name =>
            new Metric("Emissions/" + name, DataType.Double, () => OfState((plant.State["emissions"] as Document)?[name])) { EngineeringUnit = fleet.EmissionUnit }),
    ];

    public IEnumerable<Metric> OfUnit(Fleet fleet, int unit)
    {
        string id = fleet.Ids[unit];
        Reading Read(object? value) => plant.Unit(id) == Document.Empty ? new Reading(null, Quality.Bad) : OfState(value);
        Metric Number(string field, string? unitName) => new(field, DataType.Double, () => Read(plant.Unit(id)[field])) { EngineeringUnit = unitName };
        Metric Text(string field) => new(field, DataType.String, () => Read(plant.Unit(id)[field] ?? ""));
        return
        [
            Text("state"),
            new("measuredMw", DataType.Double, () => Measurement(plant.Unit(id)["measuredMw"], plant.Unit(id)["state"] is "stale")) { EngineeringUnit = Megawatts },
            Number("setpointMw", Megawatts),
            Number("targetMw", Megawatts),
            Number("incrementalCost", Money(fleet, "MWh")),
            Text("limit"),
            new("alarm", DataType.Boolean, () => Read(plant.IsAlarmed(id))),
            new("minMw", DataType.Double, () => new Reading(fleet.MinMw[unit])) { EngineeringUnit = Megawatts },
            new("maxMw", DataType.Double, () => new Reading(fleet.MaxMw[unit])) { EngineeringUnit = Megawatts },
            new("Advice/action", DataType.String, () => Read(plant.Advice(id)["action"] ?? "")),
            new("Advice/savingPerHour", DataType.Double, () => Read(plant.Advice(id)["savingPerHour"])) { EngineeringUnit = Money(fleet, "h") },
            Setting("mode", SettingKeys.UnitKey(id, "mode"), byDefault: ""),
            Setting("mw", SettingKeys.UnitKey(id, "mw"), byDefault: null),
            Setting("marginMw", SettingKeys.UnitKey(id, "marginMw"), byDefault: 0.0),
            Setting("costFactor", SettingKeys.UnitKey(id, "costFactor"), byDefault: 1.0),
        ];
    }

    private static string? Money(Fleet fleet, string per) => fleet.Currency is { } currency ? $"{currency}/{per}" : null;

    private IEnumerable<Metric> Dispatch(Fleet fleet)
    {
        IEnumerable<Metric> Fields(DataType type, string? unitName, params string[] fields) =>
            fields.Select(field => StateField("Dispatch/", field, type) with { EngineeringUnit = unitName });
        return
        [
            new(Demand, DataType.Double, () => Measurement(plant.State["demandMw"], plant.HasAlarm(Alarm.Code(Alarm.StaleDemand))))
            {
                EngineeringUnit = Megawatts,
                IsWritable = desk.AcceptsWrites,
            },
            .. Fields(DataType.String, null, "status", "reason", "foundBy", "planCause"),
            .. Fields(DataType.Double, Megawatts, "otherMw", "shortfallMw", "reserveAvailableMw", "lossMw"),
            .. Fields(DataType.Double, Money(fleet, "h"), "fuelCost", "measuredFuelCost", "targetFuelCost", "proRataFuelCost"),
            .. Fields(DataType.Double, Money(fleet, "MWh"), "marginalCost"),
            .. Fields(DataType.Double, null, "gap"),
        ];
    }

    private IEnumerable<Metric> Controller(Fleet fleet) =>
    [
        new("Controller/online", DataType.Boolean, () => new Reading(plant.IsOnline)),
        new("Controller/fleet", DataType.String, () => new Reading(fleet.Name)),
        .. ((string[])["bootId", "cycle", "cycleTimeMs", "badInputs", "freeHeapBytes"]).Select(field => StateField("Controller/", field, DataType.Int64)),
        StateField("Controller/", "restartReason", DataType.String),
    ];

    private Metric StateField(string folder, string field, DataType type) =>
        new(folder + field, type, () => OfState(plant.State[field] ?? (type == DataType.String ? "" : null)));

    private Metric Setting(string name, string key, object? byDefault)
    {
        DataType type = SettingKeys.TakesText(key) ? DataType.String : name is "cycleMs" or "seed" or "population" ? DataType.Int32 : DataType.Double;
        return new Metric("Settings/" + name, type, () => Known(plant.Settings[key] ?? byDefault, plant.SettingsQuality))
        {
            EngineeringUnit = name.EndsWith("mw", StringComparison.OrdinalIgnoreCase) ? Megawatts : null,
            Setting = key,
            IsWritable = desk.AcceptsWrites,
        };
    }

    private Reading OfState(object? value) => Known(value, plant.StateQuality);

    /// <summary>A meter can be missing or stale while the controller is well.</summary>
    private Reading Measurement(object? value, bool isStale) => Known(value, value is null ? Quality.Bad : isStale ? Quality.Stale : plant.StateQuality);

    private static Reading Known(object? value, Quality quality) => new(quality == Quality.Bad ? null : value, quality);
}
