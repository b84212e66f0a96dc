using System.Text.Json;
using System.Text.Json.Serialization;
using Basepoint.Scada.Dashboard.History;

namespace Basepoint.Scada.Dashboard.Plants;

/// <summary>
/// A plant's past, in a fixed amount of memory: each span is a ring of buckets, which keep their peaks. A wrong time from the plant
/// therefore costs one bucket of each span, and no more.
/// </summary>
internal sealed class Trend
{
    public const int SamplesPerSpan = 300;
    public const int DayS = 24 * 3600;

    private const int RingLength = SamplesPerSpan + 1;

    public static readonly int[] SpansS = [600, 3600, 8 * 3600, DayS, 7 * DayS, 31 * DayS];

    private readonly TrendBucket?[][] rings = [.. SpansS.Select(_ => new TrendBucket?[RingLength])];
    private readonly string plant;
    private readonly Archive archive;
    private TrendBucket? latest;

    public Trend(string plant, Archive archive, PlantPast past)
    {
        (this.plant, this.archive) = (plant, archive);
        foreach ((TrendPlace where, TrendBucket bucket) in past.Buckets)
        {
            if (Array.IndexOf(SpansS, where.SpanS) is var span and >= 0 && where.Place is >= 0 and < RingLength)
            {
                rings[span][where.Place] = bucket;
            }
        }

        latest = rings[0].MaxBy(bucket => bucket?.LastMs);
    }

    /// <param name="atMs">The plant's time.</param>
    /// <param name="state">What it said then.</param>
    public void Add(long atMs, PlantState state)
    {
        double?[] values = [state.DemandMw, state.GenerationMw, state.FuelCost, state.SavingPerHour, state.MarginalCost];
        if (state.Flows is { } flows)
        {
            values = [.. values, flows.UnitsMw, flows.RenewablesMw, flows.BatteriesMw, flows.GridMw, flows.CurtailedMw, flows.SocShare];
        }

        latest = TrendBucket.Add(before: null, atMs, state.Objective, values);
        for (int span = 0; span < SpansS.Length; span++)
        {
            long slot = Slot(span, atMs);
            TrendBucket bucket = rings[span][Place(slot)] = TrendBucket.Add(At(span, slot), atMs, state.Objective, values);
            archive.Record(new TrendPlace(plant, SpansS[span], Place(slot)), bucket);
        }
    }

    /// <summary>The samples of the last so many seconds, oldest first and up to the latest state.</summary>
    /// <param name="spanS">How far back.</param>
    /// <param name="longestPauseMs">A longer silence breaks the line, if it is also longer than a bucket.</param>
    public TrendSample[] Over(int spanS, double longestPauseMs)
    {
        if (latest is not { LastMs: var endMs })
        {
            return [];
        }

        int span = Math.Min(SpansS.Count(keptS => keptS < spanS), SpansS.Length - 1);
        IEnumerable<TrendBucket> kept = Enumerable.Range(-SamplesPerSpan, RingLength).Select(back => At(span, Slot(span, endMs) + back)).OfType<TrendBucket>();
        List<TrendSample> samples = [];
        foreach (TrendBucket bucket in kept.Where(bucket => bucket.LastMs >= endMs - (spanS * 1000L) && bucket.FirstMs < latest.FirstMs).Append(latest))
        {
            TrendSample? before = samples.LastOrDefault();
            bool followsSilence = bucket.FirstMs - before?.Bucket.LastMs > Math.Max(longestPauseMs, WidthMs(span));
            samples.Add(new TrendSample((before?.Run ?? 0) + (followsSilence ? 1 : 0), bucket));
        }

        return [.. samples];
    }

    private static long WidthMs(int span) => SpansS[span] * 1000L / SamplesPerSpan;

    private static long Slot(int span, long atMs) => atMs / WidthMs(span);

    private static int Place(long slot) => (int)(((slot % RingLength) + RingLength) % RingLength);

    /// <summary>Null if the ring holds another time's bucket in that place.</summary>
    private TrendBucket? At(int span, long slot) => rings[span][Place(slot)] is { } bucket && Slot(span, bucket.LastMs) == slot ? bucket : null;
}

/// <summary>Samples of one run have no silence between them, and may be joined by a line.</summary>
[JsonConverter(typeof(TrendSampleWriter))]
internal sealed record TrendSample(int Run, TrendBucket Bucket);

/// <summary>Writes each mean under its series' name, and under <c>peaks</c> the lowest and highest where they differ.</summary>
internal sealed class TrendSampleWriter : JsonConverter<TrendSample>
{
    public override TrendSample Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => throw new NotSupportedException();

    public override void Write(Utf8JsonWriter writer, TrendSample value, JsonSerializerOptions options)
    {
        TrendBucket bucket = value.Bucket;
        Dictionary<string, float[]> peaks = [];
        writer.WriteStartObject();
        writer.WriteNumber("atMs", (bucket.FirstMs + bucket.LastMs) / 2);
        writer.WriteNumber("run", value.Run);
        writer.WriteString("objective", bucket.Objective);
        foreach ((int series, string name) in TrendBucket.Series.Index())
        {
            if (bucket.Of(series) is var (mean, low, high) && float.IsFinite(mean))
            {
                writer.WriteNumber(name, mean);
                if (low < high)
                {
                    peaks[name] = [low, high];
                }
            }
        }

        writer.WritePropertyName("peaks");
        JsonSerializer.Serialize(writer, peaks, options);
        writer.WriteEndObject();
    }
}
