using Basepoint.Model;
using Basepoint.Plant.Physics;

namespace Basepoint.Plant.Scenarios;

/// <summary>How the simulated plant behaves and what happens to it. The defaults are an ordinary day.</summary>
internal sealed record Scenario
{
    private const double CrewsStartDelayS = 120;

    public double Hours { get; init; } = 24;

    /// <summary>The load at each full hour from midnight; null for a day within the fleet's reach.</summary>
    public IReadOnlyList<double>? HourlyLoadMw { get; init; }

    /// <summary>A recorded load, weather and prices. <see cref="HourlyLoadMw"/> beats its load.</summary>
    public Replay? Replay { get; init; }

    public DateTime Start => Replay?.Start ?? Replay.UsualStart;

    public bool IsBacktest { get; init; }

    /// <summary>What solar panels outside the fleet supply at noon.</summary>
    public double SolarPeakMw { get; init; }

    /// <summary>The time constant with which a unit follows its setpoint.</summary>
    public double LagS { get; init; } = 5;

    /// <summary>The time from the order to start a unit until it is on line; null for the unit's own.</summary>
    public double? StartDelayS { get; init; }

    /// <summary>The standard deviation of a unit's meter, as a share of the unit's size.</summary>
    public double MeterNoiseShare { get; init; } = 0.001;

    /// <summary>The standard deviation of the demand meter, as a share of the fleet's size.</summary>
    public double DemandNoiseShare { get; init; } = 0.0001;

    /// <summary>Keys of nf.config for the controller.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Settings { get; init; } = [];

    public IReadOnlyList<PlantEvent> Events { get; init; } = [];

    /// <summary>True if the plant holds its own frequency, begins as its case says, and has its sets started and stopped by the controller.</summary>
    public bool IsAutomatic(Fleet fleet) => IsBacktest || fleet.IsHybrid;

    /// <summary>A crew takes longer than a sequencer, unless the case says how long.</summary>
    public double StartDelaySOf(Fleet fleet, int unit) =>
        StartDelayS ?? (fleet.Details(unit).StartDelayS is var ownS && (IsAutomatic(fleet) || ownS != UnitDetails.DefaultStartDelayS) ? ownS : CrewsStartDelayS);

    /// <summary>What it would cost to replace a MWh: the grid's mean price or a set at full load, whichever is less.</summary>
    public double ReplacementPricePerMwh(Fleet fleet)
    {
        IEnumerable<double> sets = new Station(fleet, lagS: 0).Units.Index().Where(unit => unit.Item.RatedMw > 0).Select(unit =>
        {
            unit.Item.OutputMw = unit.Item.RatedMw;
            return ((unit.Item.CostPerHour() * (Replay?.CostFactor?[unit.Index]?.Average() ?? 1)) + unit.Item.RunCostPerHour) / unit.Item.RatedMw;
        });
        double[] grid = fleet.Grid is { MaxImportMw: > 0 } tie ? [Replay?.ImportPricePerMwh?.Average() ?? tie.ImportPricePerMwh] : [];
        return sets.Concat(grid).DefaultIfEmpty().Min();
    }
}
