namespace Basepoint.Tables.Units;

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
    MayStop,
    StartCost,
    MinRun,
    MinRest,
    Bus,
    FuelName,
    FuelPrice,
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
    EmissionC0,
    EmissionC1,
    EmissionC2,
    ExpAmplitude,
    ExpRate,
}
