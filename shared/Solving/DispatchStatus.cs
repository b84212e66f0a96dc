namespace Basepoint.Solving;

/// <summary>How good a dispatch is known to be.</summary>
public enum DispatchStatus
{
    /// <summary>It misses the demand, the reserve, or limits that a unit cannot ramp into, and is the nearest dispatch found.</summary>
    Unmet = 0,

    /// <summary>It keeps every constraint, but a better one may exist.</summary>
    Feasible = 1,

    /// <summary>It keeps every constraint, and is proven to be within the gap of the optimum.</summary>
    Optimal = 2,
}
