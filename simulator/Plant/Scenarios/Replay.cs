namespace Basepoint.Plant.Scenarios;

/// <summary>A recorded stretch of a site's life, with a value of each series for each row. After the last row it starts again.</summary>
/// <param name="IntervalMinutes">The length of a row.</param>
/// <param name="LoadMw">Without losses.</param>
internal sealed record Replay(double IntervalMinutes, double[] LoadMw)
{
    /// <summary>Every run without dates starts at the same midnight, so that records of the same seed are the same.</summary>
    public static readonly DateTime UsualStart = new(2026, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    /// <summary>The file's own clock stands in for UTC.</summary>
    public DateTime Start { get; init; } = UsualStart;

    /// <summary>True to hold each row's load and weather; false to join the rows' midpoints. Prices and outages always hold.</summary>
    public bool IsStepped { get; init; }

    /// <summary>For each renewable.</summary>
    public double[][] AvailableMw { get; init; } = [];

    /// <summary>Null for the case's price.</summary>
    public double[]? ImportPricePerMwh { get; init; }

    public double[]? ExportPricePerMwh { get; init; }

    /// <summary>For each unit, or null where it is never derated.</summary>
    public double[]?[]? UnitMaxMw { get; init; }

    public double[]?[]? CostFactor { get; init; }

    /// <summary>Each row's billing period; null for one period.</summary>
    public int[]? PeakPeriod { get; init; }

    public int Count => LoadMw.Length;

    public double IntervalS => 60 * IntervalMinutes;

    public double Hours => Count * IntervalMinutes / 60;

    public int Row(double seconds) => (int)((long)((seconds / IntervalS) + 1e-9) % Count);

    public double At(double[] series, double seconds)
    {
        int row = Row(seconds);
        double pastMidpoint = (seconds / IntervalS) - Math.Floor((seconds / IntervalS) + 1e-9) - 0.5;
        return IsStepped ? series[row] : double.Lerp(series[row], series[Math.Clamp(row + Math.Sign(pastMidpoint), 0, Count - 1)], Math.Abs(pastMidpoint));
    }

    /// <summary>These rows alone, as a run of their own.</summary>
    public Replay Part(Range rows) => this with
    {
        Start = Start.AddMinutes(rows.Start.GetOffset(Count) * IntervalMinutes),
        LoadMw = LoadMw[rows],
        AvailableMw = [.. AvailableMw.Select(series => series[rows])],
        ImportPricePerMwh = ImportPricePerMwh?[rows],
        ExportPricePerMwh = ExportPricePerMwh?[rows],
        UnitMaxMw = UnitMaxMw?.Select(series => series?[rows]).ToArray(),
        CostFactor = CostFactor?.Select(series => series?[rows]).ToArray(),
        PeakPeriod = PeakPeriod?[rows].Select(period => period - PeakPeriod[rows.Start]).ToArray(),
    };
}
