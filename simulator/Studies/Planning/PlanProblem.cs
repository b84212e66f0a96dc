using Basepoint.Model;

namespace Basepoint.Studies.Planning;

/// <summary>A plant and what each interval holds for it. Every series is as long as <paramref name="LoadMw"/>, and all numbers are finite.</summary>
/// <param name="Fleet">The plant.</param>
/// <param name="IntervalMinutes">The length of every interval.</param>
/// <param name="LoadMw">Without losses; at least one interval.</param>
internal sealed record PlanProblem(Fleet Fleet, double IntervalMinutes, double[] LoadMw)
{
    /// <summary>A series for each renewable. Power above its <c>maxMw</c> does not count.</summary>
    public double[][] AvailableMw { get; init; } = [];

    /// <summary>Null for the case's price throughout.</summary>
    public double[]? ImportPricePerMwh { get; init; }

    /// <summary>Null for the case's price throughout.</summary>
    public double[]? ExportPricePerMwh { get; init; }

    /// <summary>For each unit, its available maximum, or null if it is never derated. Null if no unit is.</summary>
    public double[]?[]? UnitMaxMw { get; init; }

    /// <summary>For each unit, what multiplies its fuel cost, or null for 1. Null if no unit has one. Never negative.</summary>
    public double[]?[]? CostFactor { get; init; }

    /// <summary>Each interval's billing period, counted from 0 without gaps. Only period 0 has a paid peak. Null for one period.</summary>
    public int[]? PeakPeriod { get; init; }

    /// <summary>The fixed part of the reserve.</summary>
    public double ReserveMw { get; init; } = Fleet.ReserveMw;

    public int Count => LoadMw.Length;

    public double Hours => IntervalMinutes / 60;
}
