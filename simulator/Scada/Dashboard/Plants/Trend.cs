namespace Basepoint.Scada.Dashboard.Plants;

/// <summary>A plant's recent past, in a fixed amount of memory: each span keeps the same number of samples.</summary>
internal sealed class Trend
{
    public const int SamplesPerSpan = 300;

    private static readonly int[] SpansS = [600, 3600, 8 * 3600, 24 * 3600];

    private readonly Queue<TrendSample>[] samples = [.. SpansS.Select(_ => new Queue<TrendSample>())];
    private readonly long[] lastSlot = new long[SpansS.Length];
    private TrendSample? latest;

    /// <param name="atMs">The plant's time.</param>
    /// <param name="state">What it said then.</param>
    /// <param name="longestPauseMs">A longer silence breaks the line.</param>
    public void Add(long atMs, PlantState state, double longestPauseMs)
    {
        if (atMs < latest?.AtMs - longestPauseMs)
        {
            // Its clock was set back, so what is kept would lie in the future.
            Array.ForEach(samples, span => span.Clear());
        }

        int run = latest is null ? 0 : latest.Run + (atMs - latest.AtMs > longestPauseMs ? 1 : 0);
        latest = new TrendSample(atMs, run, state.DemandMw, state.GenerationMw, state.FuelCost, state.SavingPerHour, state.MarginalCost);
        for (int span = 0; span < SpansS.Length; span++)
        {
            long slot = atMs / (SpansS[span] * 1000L / SamplesPerSpan);
            if (slot > lastSlot[span] || samples[span].Count == 0)
            {
                lastSlot[span] = slot;
                samples[span].Enqueue(latest);
            }

            if (samples[span].Count > SamplesPerSpan)
            {
                samples[span].Dequeue();
            }
        }
    }

    /// <summary>The samples of the last so many seconds, oldest first and up to the latest state.</summary>
    public TrendSample[] Over(int spanS)
    {
        int span = Math.Min(SpansS.Count(keptS => keptS < spanS), SpansS.Length - 1);
        return latest is null ? [] : [.. samples[span].Where(sample => sample.AtMs >= latest.AtMs - (spanS * 1000L) && sample.AtMs < latest.AtMs), latest];
    }
}

/// <summary>Samples of one run have no silence between them, and may be joined by a line.</summary>
internal sealed record TrendSample(long AtMs, int Run, double? DemandMw, double? GenerationMw, double? FuelCost, double? SavingPerHour, double? MarginalCost);
