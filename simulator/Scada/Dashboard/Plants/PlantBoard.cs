using Basepoint.Scada.Dashboard.History;

namespace Basepoint.Scada.Dashboard.Plants;

/// <summary>The latest word from every plant on the broker. The link writes it and viewers read it, each at its own pace.</summary>
/// <param name="clock">Times the plants' silences.</param>
/// <param name="archive">Has their past, and is given what happens.</param>
/// <param name="speed">How many of the plants' seconds pass in a real one.</param>
internal sealed class PlantBoard(TimeProvider clock, Archive archive, double speed = 1)
{
    public const int MostPlants = 2000;

    private readonly SortedDictionary<string, WatchedPlant> plants = new(StringComparer.Ordinal);
    private readonly Lock gate = new();
    private volatile string? brokerFault = "connecting";

    /// <summary>Null while the broker is connected.</summary>
    public string? BrokerFault => brokerFault;

    public string? HistoryFault => archive.Fault;

    /// <summary>A plant whose configuration says kW, though its fleet may not.</summary>
    public string? PlantInKw { get; init; }

    public void NoteBroker(string? fault)
    {
        lock (gate)
        {
            brokerFault = fault;
            foreach (WatchedPlant plant in plants.Values.Where(_ => fault is not null))
            {
                plant.Doubt();
            }
        }
    }

    public void Hear(string name, string topic, ReadOnlySpan<byte> payload, bool retained)
    {
        switch (topic)
        {
            case "state" when payload.IsEmpty:
                Change(name, true, (plant, _) => plant.HearStateCleared());
                break;
            case "state":
                Change(name, PlantState.Read(payload), (plant, state) => plant.Hear(state, retained));
                break;
            case "fleet":
                Change(name, FleetOutline.Read(payload), (plant, fleet) => plant.Hear(fleet, settings: null));
                break;
            case "settings":
                Change(name, PlantSettings.Read(payload), (plant, settings) => plant.Hear(fleet: null, settings));
                break;
            case "plan":
                Change(name, DayPlan.Read(payload), (plant, plan) => plant.Plan = plan);
                break;
            case "connection" when !payload.IsEmpty:
                Change(name, payload.SequenceEqual("online"u8), (plant, isOnline) => plant.HearConnection(isOnline));
                break;
            case "command" when !retained && CommandEntry.Read(payload, atMs: 0) is { } command:
                Log(name, command);
                break;
            case "ack" when !retained && CommandEntry.ReadAnswer(payload, atMs: 0) is { } answer:
                Change(name, answer, (plant, entry) => plant.Journal.NoteAnswer(entry with { SinceMs = plant.NowMs, ClearedMs = plant.NowMs }));
                break;
        }
    }

    /// <summary>Logs a command or an attempt at one, at the plant's present time.</summary>
    public void Log(string name, LogEntry command) => Change(name, command, (plant, entry) => plant.Journal.NoteCommand(entry with { SinceMs = plant.NowMs }));

    public bool IsListed(string name)
    {
        lock (gate)
        {
            return Listed(name) is not null;
        }
    }

    public Freshness FreshnessOf(string name)
    {
        lock (gate)
        {
            return Judge(Listed(name));
        }
    }

    /// <summary>One plant in full, with a trend over so many seconds.</summary>
    public PlantDetail Detail(string name, int spanS)
    {
        lock (gate)
        {
            WatchedPlant? plant = Listed(name);
            return new PlantDetail(name, Judge(plant), plant?.AgeS, plant?.State, plant?.Fleet, plant?.Settings, plant?.Journal.Of(EntryKind.Alarm), plant?.TrendOver(spanS))
            {
                IsInKw = IsInKw(name, plant),
                Advice = plant?.Journal.Of(EntryKind.Advice),
                Commands = plant?.Journal.Of(EntryKind.Command, EntryKind.Attempt),
                Plan = plant?.Plan,
                Day = plant?.State?.Flows is null ? null : plant.TrendOver(Trend.DayS),
            };
        }
    }

    public PlantSummary[] Overview()
    {
        lock (gate)
        {
            return [.. plants.Where(entry => entry.Value.IsListed).Select(entry => Summarise(entry.Key, entry.Value))];
        }
    }

    private WatchedPlant? Listed(string name) => plants.GetValueOrDefault(name) is { IsListed: true } plant ? plant : null;

    private bool IsInKw(string name, WatchedPlant? plant) => name == PlantInKw || plant?.Fleet?.Fleet.ReportsInKw == true;

    private PlantSummary Summarise(string name, WatchedPlant plant) => new(
        name, Judge(plant), plant.AgeS, plant.State?.Status, plant.State?.ControlMode, plant.State?.DemandMw, plant.State?.GenerationMw, plant.State?.Alarms.Length ?? 0,
        [.. plant.State?.Alarms.Select(alarm => alarm.Code).Distinct() ?? []], IsInKw(name, plant));

    private Freshness Judge(WatchedPlant? plant) => brokerFault is not null ? Freshness.NoBroker : plant?.Freshness ?? Freshness.Unheard;

    private void Change<T>(string name, T value, Action<WatchedPlant, T> change)
    {
        lock (gate)
        {
            if (!plants.TryGetValue(name, out WatchedPlant? plant) && MakeRoom())
            {
                plants[name] = plant = new WatchedPlant(name, clock, speed, archive);
            }

            if (plant is not null)
            {
                change(plant, value);
            }
        }
    }

    /// <summary>A plant that was taken off the broker gives up its place.</summary>
    private bool MakeRoom() =>
        plants.Count < MostPlants || (plants.FirstOrDefault(entry => entry.Value is { IsListed: false, State: not null }).Key is { } gone && plants.Remove(gone));
}

internal sealed record PlantDetail(
    string Name, Freshness Freshness, double? AgeS, PlantState? State, FleetOutline? Fleet, PlantSettings? Settings, LogEntry[]? Alarms, TrendSample[]? Trend)
{
    public bool IsInKw { get; init; }

    public LogEntry[]? Advice { get; init; }

    public LogEntry[]? Commands { get; init; }

    public DayPlan? Plan { get; init; }

    /// <summary>A hybrid plant's last 24 hours, to draw beside its plan.</summary>
    public TrendSample[]? Day { get; init; }
}

internal sealed record PlantSummary(
    string Name, Freshness Freshness, double? AgeS, string? Status, string? ControlMode, double? DemandMw, double? GenerationMw, int AlarmCount, string[] AlarmCodes, bool IsInKw);
