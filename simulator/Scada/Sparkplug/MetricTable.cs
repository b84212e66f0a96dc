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

    /// <summary>Every alarm that the controller knows. Those of a unit have the bits from <see cref="Alarm.Stale"/> up.</summary>
    private static readonly int[] Alarms = [.. typeof(Alarm).GetFields().Select(field => field.GetRawConstantValue()).OfType<int>().Where(int.IsPow2).Distinct().Order()];

    private static readonly string[] PlantAlarms = [.. Alarms.Where(alarm => alarm < Alarm.Stale).Select(Alarm.Code)];
    private static readonly string[] UnitAlarms = [.. Alarms.Where(alarm => alarm >= Alarm.Stale).Append(Alarm.NoSwing).Select(Alarm.Code)];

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

    /// <summary>Of a unit, battery, renewable or grid connection, by its place in the fleet.</summary>
    public IEnumerable<Metric> OfDevice(Fleet fleet, int index)
    {
        (string id, ResourceKind kind) = (fleet.ResourceId(index), fleet.KindOf(index));
        (double minMw, double maxMw) = kind == ResourceKind.Unit ? (fleet.MinMw[index], fleet.MaxMw[index]) : (fleet.ResourceAt(index).LowestMw, fleet.ResourceAt(index).HighestMw);
        Reading Read(object? value) => plant.Unit(id) == Document.Empty ? new Reading(null, Quality.Bad) : OfState(value);
        Metric Number(string field, string? unitName) => new(field, DataType.Double, () => Read(plant.Unit(id)[field])) { EngineeringUnit = unitName };
        Metric Text(string field) => new(field, DataType.String, () => Read(plant.Unit(id)[field] ?? ""));
        Metric[] ofKind = kind switch
        {
            ResourceKind.Battery =>
            [
                new("socShare", DataType.Double, () => Measurement(plant.Unit(id)["socShare"], plant.Unit(id)["state"] is "stale")),
                Number("energyValue", Money(fleet, "MWh")),
            ],
            ResourceKind.Renewable => [Number("availableMw", Megawatts)],
            ResourceKind.Grid => [Number("peakMw", Megawatts), Number("importPricePerMwh", Money(fleet, "MWh")), Number("exportPricePerMwh", Money(fleet, "MWh"))],
            _ =>
            [
                new("Advice/action", DataType.String, () => Read(plant.Advice(id)["action"] ?? "")),
                new("Advice/savingPerHour", DataType.Double, () => Read(plant.Advice(id)["savingPerHour"])) { EngineeringUnit = Money(fleet, "h") },
                new("runHours", DataType.Double, () => Read((plant.State["runHours"] as object?[])?.ElementAtOrDefault(index))) { EngineeringUnit = "h" },
            ],
        };
        return
        [
            Text("state"),
            new("measuredMw", DataType.Double, () => Measurement(plant.Unit(id)["measuredMw"], plant.Unit(id)["state"] is "stale")) { EngineeringUnit = Megawatts },
            Number("setpointMw", Megawatts),
            Number("targetMw", Megawatts),
            Number("incrementalCost", Money(fleet, "MWh")),
            Text("limit"),
            new("alarm", DataType.Boolean, () => Read(plant.IsAlarmed(id))),
            new("minMw", DataType.Double, () => new Reading(minMw)) { EngineeringUnit = Megawatts },
            new("maxMw", DataType.Double, () => new Reading(maxMw)) { EngineeringUnit = Megawatts },
            new("kind", DataType.String, () => new Reading(kind.ToString().ToLowerInvariant())),
            .. ofKind,
            .. UnitAlarms.Select(code => new Metric("Alarms/" + code, DataType.Boolean, () => Read(plant.HasAlarm(code, id)))),
            Setting("mode", SettingKeys.UnitKey(id, "mode"), byDefault: ""),
            Setting("mw", SettingKeys.UnitKey(id, "mw"), byDefault: null),
            Setting("marginMw", SettingKeys.UnitKey(id, "marginMw"), byDefault: 0.0),
            Setting("costFactor", SettingKeys.UnitKey(id, "costFactor"), byDefault: 1.0),
            Setting("outOfService", SettingKeys.UnitKey(id, "outOfService"), byDefault: false),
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
            .. Fields(DataType.Double, Megawatts, "otherMw", "shortfallMw", "reserveAvailableMw", "reserveRequiredMw", "lossMw"),
            .. Fields(DataType.Double, Money(fleet, "h"), "fuelCost", "measuredFuelCost", "targetFuelCost", "proRataFuelCost", "savingPerHour"),
            .. Fields(DataType.Double, Money(fleet, "MWh"), "marginalCost", "boundPrice"),
            .. Fields(DataType.Double, null, "gap"),
        ];
    }

    private IEnumerable<Metric> Controller(Fleet fleet) =>
    [
        new("Controller/online", DataType.Boolean, () => new Reading(plant.IsOnline)),
        new("Controller/fleet", DataType.String, () => new Reading(fleet.Name)),
        .. ((string[])["bootId", "cycle", "cycleTimeMs", "badInputs", "freeHeapBytes"]).Select(field => StateField("Controller/", field, DataType.Int64)),
        StateField("Controller/", "restartReason", DataType.String),
        StateField("Controller/", "version", DataType.String),
    ];

    private Metric StateField(string folder, string field, DataType type) =>
        new(folder + field, type, () => OfState(plant.State[field] ?? (type == DataType.String ? "" : null)));

    private Metric Setting(string name, string key, object? byDefault)
    {
        DataType type = SettingKeys.IsFlag(key) ? DataType.Boolean
            : SettingKeys.TakesText(key) ? DataType.String
            : name is "cycleMs" or "seed" or "population" ? DataType.Int32 : DataType.Double;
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
