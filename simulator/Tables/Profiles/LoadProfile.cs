namespace Basepoint.Tables.Profiles;

/// <summary>The demands of consecutive intervals, and the series beside them that a case asked for.</summary>
/// <param name="DemandsMw">Without losses.</param>
/// <param name="IntervalMinutes">The length of each.</param>
/// <param name="Times">Each interval's time as the file wrote it; null if it has none.</param>
/// <param name="Notes">What had to be assumed, for the user to see.</param>
internal sealed record LoadProfile(double[] DemandsMw, double IntervalMinutes, string[]? Times, IReadOnlyList<string> Notes)
{
    /// <summary>When each interval starts, on the file's own clock; null if it has no dates.</summary>
    public DateTime[]? Starts { get; init; }

    /// <summary>A value for each interval. NaN stands for an empty cell, which means the case's value.</summary>
    public IReadOnlyDictionary<SeriesKey, double[]> Series { get; init; } = new Dictionary<SeriesKey, double[]>();

    /// <summary>Per MWh; null without its column.</summary>
    public double[]? ImportPrice => Series.GetValueOrDefault(SeriesKey.ImportPrice);

    public double[]? ExportPrice => Series.GetValueOrDefault(SeriesKey.ExportPrice);

    /// <summary>Never NaN or negative, but it may be above the renewable's maxMw.</summary>
    public double[] AvailableMw(string renewable) => Series[new SeriesKey(SeriesKind.Available, renewable)];

    public double[]? MaxMw(string unit) => Series.GetValueOrDefault(new SeriesKey(SeriesKind.MaxMw, unit));

    public double[]? CostFactor(string unit) => Series.GetValueOrDefault(new SeriesKey(SeriesKind.CostFactor, unit));
}
