namespace Basepoint.Tables.Units.Headings;

/// <summary>What a column of a table of units can hold.</summary>
internal enum Field
{
    Id,
    Min,
    Max,
    Rated,
    Initial,
    Ramp,
    RampUp,
    RampDown,
    Zones,
    ZoneFrom,
    ZoneTo,
    MaxReserve,
    InService,
    OutOfService,
    Count,
    MayStop,
    MustRun,
    StartCost,
    StartFuel,
    ColdStartCost,
    ColdStartFuel,

    /// <summary>The rest after which a start is cold.</summary>
    ColdAfter,

    /// <summary>The same, but counted from the end of the least rest, as unit commitment's test systems do.</summary>
    Cooling,

    /// <summary>How long the unit has run or, if negative, rested.</summary>
    InitialStatus,
    StartDelay,
    RunHours,
    RunCost,
    VariableUpkeep,
    MinRun,
    MinRest,
    Bus,
    FuelName,
    FuelPrice,
    FuelUnit,
    From,
    To,
    C0,
    C1,
    C2,
    C3,
    ValveAmplitude,
    ValveFrequency,
    ValveOrigin,

    /// <summary>One of a to f, until the other columns and the user have said which term it is.</summary>
    Letter,

    /// <summary>A point of a datasheet's fuel table, such as "L/h at 25%".</summary>
    FuelPoint,

    /// <summary>An output, as a share of the largest, and the heat rate of the step up to it.</summary>
    CurveShare,
    CurveHeat,

    /// <summary>Fuel for each MWh, at any output.</summary>
    HeatRate,
    Efficiency,
    EmissionC0,
    EmissionC1,
    EmissionC2,
    ExpAmplitude,
    ExpRate,
}
