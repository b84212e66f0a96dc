namespace Basepoint.Scada.Dashboard.Plants;

/// <summary>The latest word from every plant on the broker. The link writes it and viewers read it, each at its own pace.</summary>
/// <param name="clock">Times the plants' silences.</param>
/// <param name="speed">How many of the plants' seconds pass in a real one.</param>
internal sealed class PlantBoard(TimeProvider clock, double speed = 1)
{
    public const int MostPlants = 2000;

    private readonly SortedDictionary<string, WatchedPlant> plants = new(StringComparer.Ordinal);
    private readonly Lock gate = new();
    private volatile string? brokerFault = "connecting";

    /// <summary>The last level of the topics that it takes.</summary>
    public static string[] Topics { get; } = ["connection", "fleet", "settings", "state"];

    /// <summary>Null while the broker is connected.</summary>
    public string? BrokerFault => brokerFault;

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
        if (payload.IsEmpty)
        {
            Forget(name, topic);
            return;
        }

        switch (topic)
        {
            case "state":
                Change(name, PlantState.Read(payload), (plant, state) => plant.Hear(state, retained));
                break;
            case "fleet":
                Change(name, FleetOutline.Read(payload), (plant, fleet) => plant.Fleet = fleet);
                break;
            case "settings":
                Change(name, PlantSettings.Read(payload), (plant, settings) => plant.Settings = settings);
                break;
            case "connection":
                Change(name, payload.SequenceEqual("online"u8), (plant, isOnline) => plant.HearConnection(isOnline));
                break;
        }
    }

    public Freshness FreshnessOf(string name)
    {
        lock (gate)
        {
            return Judge(plants.GetValueOrDefault(name));
        }
    }

    /// <summary>One plant in full, with a trend over so many seconds.</summary>
    public PlantDetail Detail(string name, int spanS)
    {
        lock (gate)
        {
            WatchedPlant? plant = plants.GetValueOrDefault(name);
            return new PlantDetail(name, Judge(plant), plant?.AgeS, plant?.State, plant?.Fleet, plant?.Settings, plant?.Alarms.Spells(), plant?.Trend.Over(spanS));
        }
    }

    public PlantSummary[] Overview()
    {
        lock (gate)
        {
            return [.. plants.Select(entry => Summarise(entry.Key, entry.Value))];
        }
    }

    private PlantSummary Summarise(string name, WatchedPlant plant) => new(
        name, Judge(plant), plant.AgeS, plant.State?.Status, plant.State?.ControlMode, plant.State?.DemandMw, plant.State?.GenerationMw, plant.State?.Alarms.Length ?? 0);

    private Freshness Judge(WatchedPlant? plant) => brokerFault is not null ? Freshness.NoBroker : plant?.Freshness ?? Freshness.Unheard;

    /// <summary>Clearing its retained state is how a plant is taken off a broker.</summary>
    private void Forget(string name, string topic)
    {
        lock (gate)
        {
            if (topic == "state")
            {
                plants.Remove(name);
            }
        }
    }

    private void Change<T>(string name, T value, Action<WatchedPlant, T> change)
    {
        lock (gate)
        {
            if (!plants.TryGetValue(name, out WatchedPlant? plant) && plants.Count < MostPlants)
            {
                plants[name] = plant = new WatchedPlant(clock, speed);
            }

            if (plant is not null)
            {
                change(plant, value);
            }
        }
    }
}

internal sealed record PlantDetail(
    string Name, Freshness Freshness, double? AgeS, PlantState? State, FleetOutline? Fleet, PlantSettings? Settings, AlarmSpell[]? Alarms, TrendSample[]? Trend);

internal sealed record PlantSummary(
    string Name, Freshness Freshness, double? AgeS, string? Status, string? ControlMode, double? DemandMw, double? GenerationMw, int AlarmCount);
