using Basepoint.Numerics;

namespace Basepoint.Model;

/// <summary>What a case may say of a unit's upkeep, fuel and starts. Only a unit that says any of it has an object of its own.</summary>
internal sealed class UnitDetails
{
    public const double DefaultStartDelayS = 60;

    /// <summary>Maintenance, for each hour that it runs.</summary>
    public double RunCostPerHour;

    /// <summary>The price at which its curves were costed, so that a cost gives the fuel itself; 0 if unknown.</summary>
    public double FuelPrice;

    /// <summary>The part of each fuel's c1 that buys no fuel, such as upkeep.</summary>
    public double NonFuelCostPerMwh;

    /// <summary>What <see cref="FuelPrice"/> buys, such as L or m3.</summary>
    public string? FuelUnit;

    /// <summary>How long it has run or rested at first.</summary>
    public double InitialStateMinutes = Real.Huge;

    /// <summary>Replaces the start cost after a rest longer than <see cref="ColdAfterMinutes"/>.</summary>
    public double ColdStartCost;
    public double ColdAfterMinutes = Real.Huge;

    /// <summary>From a start until it takes load.</summary>
    public double StartDelayS = DefaultStartDelayS;

    /// <summary>Its hour meter.</summary>
    public double RunHours;
}
