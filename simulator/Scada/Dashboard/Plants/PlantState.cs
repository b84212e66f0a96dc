using System.Text.Json;

namespace Basepoint.Scada.Dashboard.Plants;

/// <summary>What the page shows of a <c>state</c> message. Other fields are passed over, so a newer controller can add some.</summary>
internal sealed record PlantState
{
    /// <summary>An older controller publishes no saving, not even a null.</summary>
    private readonly bool statesSaving;

    public required string Status { get; init; }

    public required UnitReading[] Units { get; init; }

    public long Cycle { get; init; }

    public double? CycleMs { get; init; }

    public DateTimeOffset? Time { get; init; }

    public string? ControlMode { get; init; }

    public string? Reason { get; init; }

    public double? DemandMw { get; init; }

    public double? OtherMw { get; init; }

    public double? ShortfallMw { get; init; }

    public double? ReserveAvailableMw { get; init; }

    public double? ReserveRequiredMw { get; init; }

    public double? LossMw { get; init; }

    public double? FuelCost { get; init; }

    public double? MeasuredFuelCost { get; init; }

    public double? TargetFuelCost { get; init; }

    public double? ProRataFuelCost { get; init; }

    public double? MarginalCost { get; init; }

    public double? Gap { get; init; }

    public string? FoundBy { get; init; }

    public Dictionary<string, double?>? Emissions { get; init; }

    public Alarm[] Alarms { get; init; } = [];

    public Advice[]? Advice { get; init; }

    public UnitReading[]? Batteries { get; init; }

    public UnitReading[]? Renewables { get; init; }

    public UnitReading? Grid { get; init; }

    /// <summary>In the order of the units.</summary>
    public double?[]? RunHours { get; init; }

    /// <summary>The meters less the losses, which is what demand is set against. Null unless all that runs has a figure.</summary>
    public double? GenerationMw => Resources.All(each => each.OutputMw is not null) ? Resources.Sum(each => each.OutputMw) - (LossMw ?? 0) : null;

    /// <summary>In control, against sharing by capacity; in advisory mode, what the targets would save. Leaving load unserved saves nothing.</summary>
    public double? SavingPerHour
    {
        get => Status == "unmet" ? null
            : ControlMode == "control" ? ProRataFuelCost - FuelCost + (Stopped?.SavingPerHour ?? 0)
            : statesSaving ? field : MeasuredFuelCost - TargetFuelCost;
        init => (field, statesSaving) = (value, true);
    }

    /// <summary>What the marginal figures and the advice's savings are of.</summary>
    public string? Objective { get; private init; }

    public StoppedSets? Stopped { get; private init; }

    public Flows? Flows { get; private init; }

    internal IEnumerable<UnitReading> Resources => [.. Units, .. Batteries ?? [], .. Renewables ?? [], .. Grid is null ? [] : (UnitReading[])[Grid]];

    /// <returns>Null for anything that is not a state.</returns>
    public static PlantState? Read(ReadOnlySpan<byte> payload)
    {
        try
        {
            PlantState? state = JsonSerializer.Deserialize<PlantState>(payload, PageJson.Options);
            return state is null || HasNull(state.Resources) || HasNull(state.Alarms) || HasNull(state.Advice ?? []) ? null : state;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>Adds what follows from the fleet and the settings. A trip that only the meter shows comes as two alarms, and is one.</summary>
    public PlantState With(FleetOutline? fleet, PlantSettings? settings) => this with
    {
        Alarms = [.. Alarms.Where(alarm => alarm.Code != "off" || !Alarms.Contains(alarm with { Code = "tripped" }))],
        Objective = settings?.Objective,
        Stopped = ControlMode == "control" ? StoppedSets.Of(this, fleet?.Fleet, settings) : null,
        Flows = Flows.Of(this, fleet),
    };

    private static bool HasNull(IEnumerable<object> list) => list.Any(item => item is null);
}

/// <summary>A unit, battery, renewable or grid connection. Each has only its own kind's extra figures.</summary>
internal sealed record UnitReading(
    string Id, string State, double? MeasuredMw = null, double? SetpointMw = null, double? TargetMw = null, double? IncrementalCost = null, string? Limit = null,
    double? SocShare = null, double? EnergyValue = null, double? AvailableMw = null, double? PeakMw = null, double? ImportPricePerMwh = null, double? ExportPricePerMwh = null)
{
    /// <summary>Null where the renewable does not say how much it could give.</summary>
    public double? CurtailedMw => AvailableMw - OutputMw is { } unusedMw ? Math.Max(0, unusedMw) : null;

    /// <summary>The meter counts even for a unit that is marked off, unless it is dead. A plant without meters has only its setpoints.</summary>
    public double? OutputMw => State != "off" ? MeasuredMw ?? SetpointMw : IsMeterDead ? 0 : MeasuredMw ?? 0;

    internal bool IsMeterDead { get; init; }
}

internal sealed record Alarm(string Code, string? Unit = null);

internal sealed record Advice(string Unit, string Action, double? SavingPerHour = null);
