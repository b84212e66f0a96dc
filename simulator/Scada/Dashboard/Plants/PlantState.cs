using System.Text.Json;

namespace Basepoint.Scada.Dashboard.Plants;

/// <summary>What the page shows of a <c>state</c> message. Other fields are passed over, so a newer controller can add some.</summary>
internal sealed record PlantState
{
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

    /// <summary>The meters less the losses, which is what demand is set against. Null unless every running unit has a figure.</summary>
    public double? GenerationMw => Units.All(unit => unit.OutputMw is not null) ? Units.Sum(unit => unit.OutputMw) - (LossMw ?? 0) : null;

    /// <summary>In control, against sharing by capacity; in advisory mode, what the advice would save. Leaving load unserved saves nothing.</summary>
    public double? SavingPerHour => Status == "unmet" ? null : ControlMode == "control" ? ProRataFuelCost - FuelCost : MeasuredFuelCost - TargetFuelCost;

    /// <returns>Null for anything that is not a state.</returns>
    public static PlantState? Read(ReadOnlySpan<byte> payload)
    {
        try
        {
            PlantState? state = JsonSerializer.Deserialize<PlantState>(payload, PageJson.Options);
            return state is null || HasNull(state.Units) || HasNull(state.Alarms) || HasNull(state.Advice ?? []) ? null : state;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static bool HasNull(object[] list) => Array.Exists(list, item => item is null);
}

internal sealed record UnitReading(
    string Id, string State, double? MeasuredMw = null, double? SetpointMw = null, double? TargetMw = null, double? IncrementalCost = null, string? Limit = null)
{
    /// <summary>A plant without meters has only its setpoints.</summary>
    internal double? OutputMw => State == "off" ? 0 : MeasuredMw ?? SetpointMw;
}

internal sealed record Alarm(string Code, string? Unit = null);

internal sealed record Advice(string Unit, string Action, double? SavingPerHour = null);
