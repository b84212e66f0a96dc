namespace Basepoint.Horizon.Forecasts;

/// <summary>One series of a forecast message. It never changes.</summary>
internal sealed class GivenSeries(long startMs, long stepMs, float[] values, bool repeats)
{
    /// <summary>Stands for a null, and for a time that the series does not cover.</summary>
    public const float None = 1e30f;

    public readonly long StartMs = startMs;
    public readonly long StepMs = stepMs;
    public readonly float[] Values = values;

    /// <summary>True for a tariff, which starts again where it ends.</summary>
    public readonly bool Repeats = repeats;

    public long EndMs => StartMs + (StepMs * Values.Length);

    public float At(long timeMs)
    {
        long lengthMs = StepMs * Values.Length;
        long intoMs = Repeats ? (((timeMs - StartMs) % lengthMs) + lengthMs) % lengthMs : timeMs - StartMs;
        return intoMs < 0 || intoMs >= lengthMs ? None : Values[(int)(intoMs / StepMs)];
    }

    public bool IsSameAs(GivenSeries? other)
    {
        bool isSame = other != null && other.StartMs == StartMs && other.StepMs == StepMs && other.Values.Length == Values.Length;
        for (int at = 0; isSame && at < Values.Length; at++)
        {
            isSame = other!.Values[at] == Values[at];
        }

        return isSame;
    }
}
