namespace Basepoint.Model;

/// <summary>How the combined objective turns emission into cost.</summary>
internal enum PriceRule
{
    /// <summary>The ratio of the unit that completes the demand, as in Ruta.</summary>
    MaxMax,

    /// <summary>Between that unit's ratio and the one before it, as in Kadali.</summary>
    Interpolated,

    /// <summary>Each unit's own ratio, as in Annrose.</summary>
    PerUnit,

    /// <summary>The user's prices.</summary>
    Given,
}
