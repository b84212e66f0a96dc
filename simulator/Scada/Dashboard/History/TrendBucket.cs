namespace Basepoint.Scada.Dashboard.History;

/// <summary>The mean, lowest and highest of each trended figure over a stretch of time. It never changes, so threads can share it.</summary>
/// <param name="FirstMs">The plant's time at the first state in it.</param>
/// <param name="LastMs">And at the last.</param>
/// <param name="Objective">What the marginal cost is of.</param>
/// <param name="Numbers">Four for each series: count, mean, lowest and highest.</param>
internal sealed record TrendBucket(long FirstMs, long LastMs, string? Objective, float[] Numbers)
{
    private const int PerSeries = 4;
    private const int MarginalCost = 4;

    /// <summary>The history file depends on this order: add only at the end. A thermal plant keeps the first five.</summary>
    public static string[] Series { get; } =
        ["demandMw", "generationMw", "fuelCost", "savingPerHour", "marginalCost", "unitsMw", "renewablesMw", "batteriesMw", "gridMw", "curtailedMw", "socShare"];

    /// <param name="before">Null to begin a bucket.</param>
    /// <param name="atMs">The plant's time.</param>
    /// <param name="objective">The objective in force.</param>
    /// <param name="values">In the order of <see cref="Series"/>.</param>
    public static TrendBucket Add(TrendBucket? before, long atMs, string? objective, double?[] values)
    {
        float[] numbers = new float[Math.Max(PerSeries * values.Length, before?.Numbers.Length ?? 0)];
        before?.Numbers.CopyTo(numbers, 0);
        if (before?.Objective != objective)
        {
            // Money and emission have no mean.
            numbers[PerSeries * MarginalCost] = 0;
        }

        for (int series = 0; series < values.Length; series++)
        {
            if ((float?)values[series] is { } value && float.IsFinite(value))
            {
                Count(numbers.AsSpan(PerSeries * series, PerSeries), value);
            }
        }

        return new TrendBucket(Math.Min(before?.FirstMs ?? atMs, atMs), atMs, objective, numbers);
    }

    /// <returns>Null if no state gave that figure.</returns>
    public (float Mean, float Low, float High)? Of(int series) =>
        Numbers.Length >= PerSeries * (series + 1) && Numbers.AsSpan(PerSeries * series, PerSeries) is [> 0, var mean, var low, var high] ? (mean, low, high) : null;

    private static void Count(Span<float> figure, float value)
    {
        float count = ++figure[0];
        (figure[1], figure[2], figure[3]) = count == 1 ? (value, value, value) : (figure[1] + ((value - figure[1]) / count), Math.Min(figure[2], value), Math.Max(figure[3], value));
    }
}

/// <summary>Where a bucket is kept: each span is a ring, so a plant's trends never grow.</summary>
internal readonly record struct TrendPlace(string Plant, int SpanS, int Place);

/// <summary>What an earlier run left of one plant.</summary>
internal sealed class PlantPast
{
    public List<(TrendPlace Where, TrendBucket Bucket)> Buckets { get; } = [];

    public List<LogEntry> Entries { get; } = [];
}
