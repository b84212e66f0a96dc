namespace Basepoint.Plant.Scenarios;

/// <summary>How the simulated plant behaves and what happens to it. The defaults are an ordinary day.</summary>
internal sealed record Scenario
{
    public double Hours { get; init; } = 24;

    /// <summary>The load at each full hour from midnight; null for a day within the fleet's reach.</summary>
    public IReadOnlyList<double>? HourlyLoadMw { get; init; }

    /// <summary>What solar panels outside the fleet supply at noon.</summary>
    public double SolarPeakMw { get; init; }

    /// <summary>The time constant with which a unit follows its setpoint.</summary>
    public double LagS { get; init; } = 5;

    /// <summary>The time from the order to start a unit until it is on line.</summary>
    public double StartDelayS { get; init; } = 120;

    /// <summary>The standard deviation of a unit's meter, as a share of the unit's size.</summary>
    public double MeterNoiseShare { get; init; } = 0.001;

    /// <summary>The standard deviation of the demand meter, as a share of the fleet's size.</summary>
    public double DemandNoiseShare { get; init; } = 0.0001;

    /// <summary>Keys of nf.config for the controller.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Settings { get; init; } = [];

    public IReadOnlyList<PlantEvent> Events { get; init; } = [];
}
