using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Profiles;

/// <summary>The demands of consecutive intervals.</summary>
/// <param name="DemandsMw">Without losses.</param>
/// <param name="IntervalMinutes">The length of each.</param>
/// <param name="Times">Each interval's time as the file wrote it; null if it has none.</param>
/// <param name="Notes">What had to be assumed, for the user to see.</param>
internal sealed record LoadProfile(double[] DemandsMw, double IntervalMinutes, string[]? Times, IReadOnlyList<string> Notes);

/// <summary>What the user has said about a profile. Null leaves it to the file.</summary>
internal sealed record ProfileOptions
{
    public double? IntervalMinutes { get; init; }

    /// <summary>The interval of a file that has no times: the case's.</summary>
    public double UsualMinutes { get; init; } = 60;

    public bool? IsDayFirst { get; init; }

    /// <summary>The load's header, or its number from 1.</summary>
    public string? Column { get; init; }

    /// <summary>W, kW, MW or GW.</summary>
    public string? Unit { get; init; }

    public string? Sheet { get; init; }

    public DecimalMark? Decimal { get; init; }
}
