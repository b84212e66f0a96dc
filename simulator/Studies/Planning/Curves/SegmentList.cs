namespace Basepoint.Studies.Planning.Curves;

/// <summary>A curve that is being written from left to right. It joins segments on one line, and drops what is only rounding.</summary>
internal sealed class SegmentList
{
    private Segment[] items = new Segment[64];

    public int Count { get; private set; }

    public Span<Segment> Span => items.AsSpan(0, Count);

    /// <summary>Forgets all but the first segments.</summary>
    public void Keep(int count) => Count = count;

    public Curve ToCurve(double lift = 0) => Count == 0 ? default : new Curve(Span.ToArray(), lift);

    public void Add(in Segment segment) => Add(segment.From, segment.To, segment.Value, segment.Slope);

    /// <summary>Adds what a segment has within a range.</summary>
    public void AddPart(in Segment segment, double from, double to, double lift = 0)
    {
        from = double.MaxNative(from, segment.From);
        Add(from, double.MinNative(to, segment.To), segment.At(from) + lift, segment.Slope);
    }

    public void Add(double from, double to, double value, double slope)
    {
        if (to - from < Curve.Sliver)
        {
            return;
        }

        if (Count > 0 && from - items[Count - 1].To < Curve.Touch / 2)
        {
            ref Segment last = ref items[Count - 1];
            if (to <= last.To)
            {
                return;
            }

            value += slope * (last.To - from);
            from = last.To;
            if (slope == last.Slope && Math.Abs(value - last.End) <= Curve.Noise(value))
            {
                last = last with { To = to };
                return;
            }
        }

        if (Count == items.Length)
        {
            Array.Resize(ref items, 2 * Count);
        }

        items[Count++] = new Segment(from, to, value, slope);
    }
}
