namespace Basepoint.Plant.Scenarios;

/// <summary>What can happen to the simulated plant. Each says what <see cref="PlantEvent.Value"/> means for it.</summary>
internal enum EventKind
{
    /// <summary>Adds so many MW to the load.</summary>
    LoadBy,

    /// <summary>Replaces the load curve, and earlier steps, by so many MW.</summary>
    LoadTo,

    /// <summary>The resource goes off at once. For the grid, the plant is islanded.</summary>
    Trip,

    /// <summary>The unit goes to auto; from off, it starts at no load.</summary>
    Auto,

    /// <summary>The unit goes to manual at so many MW, or where it is.</summary>
    Manual,

    /// <summary>The unit takes whatever the others leave.</summary>
    Swing,

    /// <summary>The unit's maximum falls to so many MW.</summary>
    Derate,

    /// <summary>The unit stays where it is, and still says auto.</summary>
    Stuck,

    /// <summary>The noise of the unit's meter, or without a unit the demand meter's, becomes this share.</summary>
    Noise,

    /// <summary>The unit's meter, or without a unit the demand meter, falls silent.</summary>
    DeadMeter,

    /// <summary>The broker drops its clients and takes no new ones.</summary>
    BrokerOutage,

    /// <summary>The renewable, or without one every renewable, loses this share of its available power.</summary>
    Cloud,

    /// <summary>A MWh from the grid costs so much.</summary>
    ImportPrice,

    /// <summary>A MWh to the grid earns so much.</summary>
    ExportPrice,

    /// <summary>A start of the unit fails, and leaves it in fault.</summary>
    FailedStart,
}

/// <summary>A condition of the plant, from a moment on. Where two disagree, the one that began later wins.</summary>
/// <param name="Kind">What happens.</param>
/// <param name="Unit">The resource's place in the case's order, where one is meant.</param>
/// <param name="Value">The figure that the kind needs.</param>
/// <param name="AtS">Seconds since the first midnight. One that lies in the past means now.</param>
/// <param name="ForS">How long it lasts; null for the rest of the run.</param>
internal sealed record PlantEvent(EventKind Kind, int? Unit = null, double? Value = null, double AtS = 0, double? ForS = null);
