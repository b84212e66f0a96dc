using System.Text.Json;
using Basepoint.Cli.Input;
using Basepoint.Solving;

namespace Basepoint.Cli.Output;

/// <summary>The default solver's answer, as the yardstick for others.</summary>
internal sealed class Optimum(SolveRequest request, DispatchResult result)
{
    private const double HoursPerDay = 24;

    public DispatchResult Result => result;

    /// <summary>Null if the demand or reserve cannot be met.</summary>
    public double? Value => result.Status == DispatchStatus.Unmet ? null : result.ObjectiveValue;

    public string Label => result.Status == DispatchStatus.Feasible ? "Best known" : "Optimum";

    public string Description => result.Status switch
    {
        DispatchStatus.Optimal => $"{Show.Number(result.ObjectiveValue, 8)}, proven",
        DispatchStatus.Feasible => $"{Show.Number(result.ObjectiveValue, 8)}, not proven{(result.HasBound ? "; no dispatch is below " + Show.Number(result.LowerBound, 8) : "")}",
        _ => $"none was found that meets the demand and reserve ({result.Reason})",
    };

    /// <summary>What a day's excess is counted in.</summary>
    public string DayUnit => request.Options.Objective switch
    {
        "loss" => "MWh",
        "fuel" or "combined" => result.Fleet.Currency ?? "cost",
        _ => result.Fleet.EmissionUnit is { } unit && unit.EndsWith("/h", StringComparison.Ordinal) ? unit[..^2] : "emission",
    };

    /// <summary>How far a value is above it, as a share; NaN where that has no meaning.</summary>
    public double ExcessShare(double value) => Value is { } least && least != 0 ? (value - least) / Math.Abs(least) : double.NaN;

    /// <summary>The same excess, over a day at this demand.</summary>
    public double ExcessPerDay(double value) => HoursPerDay * (value - (Value ?? double.NaN));

    public void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteString("objective", request.Options.Objective);
        json.WriteNumberOrNull("demandMw", request.DemandMw);
        json.WriteNumberOrNull("optimum", Value);
        json.WriteBoolean("optimumProven", result.Status == DispatchStatus.Optimal);
        json.WriteNumberOrNull("lowerBound", result.HasBound ? result.LowerBound : null);
        json.WriteKeyed("priceFactors", result.HasPriceFactors ? result.Fleet.Fuels.Pollutants : [], result.PriceFactor);
    }

    public void WriteExcess(Utf8JsonWriter json, double value)
    {
        json.WriteNumberOrNull("excessShare", ExcessShare(value));
        json.WriteNumberOrNull("excessPerDay", ExcessPerDay(value));
    }
}
