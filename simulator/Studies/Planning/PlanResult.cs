using Basepoint.Solving;

namespace Basepoint.Studies.Planning;

/// <summary>A plan, with its costs as totals over the profile.</summary>
internal sealed record PlanResult
{
    public required PlanProblem Problem { get; init; }

    /// <summary>Optimal only when proven. Unmet if any interval misses its load or its reserve.</summary>
    public required DispatchStatus Status { get; init; }

    /// <summary>For each interval: units, batteries, renewables, then the grid. A stopped unit is exactly 0, and one that runs at no load 1e-9.</summary>
    public required double[][] OutputsMw { get; init; }

    /// <summary>For each interval, each battery's charge at its end.</summary>
    public required double[][] SocShare { get; init; }

    /// <summary>For each interval, the load and loss that are not served. It is negative where output that cannot be turned down exceeds them.</summary>
    public required double[] UnservedMw { get; init; }

    /// <summary>For each interval, the reserve that is lacking.</summary>
    public required double[] ReserveShortMw { get; init; }

    /// <summary>Under the fuel objective, the sum of the six costs.</summary>
    public required double ObjectiveValue { get; init; }

    /// <summary>No plan that meets the profile is better; null if this one is unmet.</summary>
    public double? LowerBound { get; init; }

    /// <summary>True if it is proven that no plan meets the profile; false if one is found, or merely none was.</summary>
    public bool IsUnmetProven { get; init; }

    public double FuelCost { get; init; }

    public double StartCost { get; init; }

    public double RunCost { get; init; }

    public double WearCost { get; init; }

    public double RenewableCost { get; init; }

    /// <summary>Imports less exports, plus <see cref="PeakCost"/>.</summary>
    public double GridCost { get; init; }

    public double PeakCost { get; init; }

    public int Starts { get; init; }

    public double CurtailedMwh { get; init; }

    /// <summary>Whole sentences for the user, such as that a final charge is out of reach.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public double UnservedMwh => UnservedMw.Sum(mw => Math.Max(0, mw)) * Problem.Hours;

    public double? Gap => LowerBound is { } bound ? (ObjectiveValue - bound) / Math.Max(double.Epsilon, Math.Max(Math.Abs(ObjectiveValue), Math.Abs(bound))) : null;
}

/// <summary>How far a search has come.</summary>
/// <param name="Spent">The share of the time limit that is used up.</param>
/// <param name="ObjectiveValue">Of the best plan so far that meets the profile; null if there is none yet.</param>
/// <param name="LowerBound">Null if there is none yet.</param>
internal readonly record struct PlanProgress(double Spent, double? ObjectiveValue, double? LowerBound);
