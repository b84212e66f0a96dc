using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Profiles;

/// <summary>What the user has said about a profile. Null leaves it to the file.</summary>
internal sealed record ProfileOptions
{
    public double? IntervalMinutes { get; init; }

    /// <summary>The interval of a file that has no times: the case's.</summary>
    public double UsualMinutes { get; init; } = 60;

    public bool? IsDayFirst { get; init; }

    /// <summary>The load's header, or its number from 1.</summary>
    public string? Column { get; init; }

    /// <summary>W, kW, MW or GW, or an energy. It is the load's, and that of other powers that name none.</summary>
    public string? Unit { get; init; }

    public string? Sheet { get; init; }

    public DecimalMark? Decimal { get; init; }

    /// <summary>True to bridge missing rows and values, which are otherwise refused.</summary>
    public bool Fills { get; init; }

    /// <summary>The length of even intervals to make from the rows, whatever their steps.</summary>
    public double? ResampleMinutes { get; init; }

    /// <summary>Null reads the load alone.</summary>
    public SeriesRequest? Series { get; init; }
}
