namespace Basepoint.Studies.Planning.Curves;

/// <summary>A longest stretch of a curve that is convex.</summary>
internal readonly ref struct ConvexRun
{
    /// <summary>True where the curve goes on no higher, and bends down. No cheapest share rests at such an end while the other curve moves.</summary>
    private readonly bool slipsLeft, slipsRight;

    /// <param name="all">The curve.</param>
    /// <param name="start">The run's first segment. Past the curve's last, the run is empty.</param>
    public ConvexRun(ReadOnlySpan<Segment> all, int start)
    {
        End = Math.Min(start + 1, all.Length);
        while (End < all.Length && all[End - 1].BendsUpTo(all[End]))
        {
            End++;
        }

        Segments = all[start..End];
        slipsLeft = start > 0 && start < End && all[start - 1].To == all[start].From && (all[start - 1].Joins(all[start]) || all[start - 1].End < all[start].Value);
        slipsRight = End < all.Length && all[End - 1].To == all[End].From && (all[End - 1].Joins(all[End]) || all[End].Value < all[End - 1].End);
    }

    public ReadOnlySpan<Segment> Segments { get; }

    /// <summary>The curve's first segment past it.</summary>
    public int End { get; }

    /// <summary>Writes the cost of each total in a range, if two runs share it in merit order.</summary>
    public void Share(in ConvexRun other, double from, double to, SegmentList into)
    {
        ReadOnlySpan<Segment> a = Segments, b = other.Segments;
        double aAt = a[0].From, bAt = b[0].From, aValue = a[0].Value, bValue = b[0].Value;
        for (int i = 0, j = 0; (i < a.Length || j < b.Length) && aAt + bAt < to;)
        {
            double start = aAt + bAt, value = aValue + bValue, slope;
            bool slips;
            if (j == b.Length || (i < a.Length && a[i].Slope <= b[j].Slope))
            {
                (slope, aAt) = (a[i].Slope, a[i].To);
                aValue = ++i < a.Length ? a[i].Value : a[i - 1].End;
                slips = other.Slips(j, slope);
            }
            else
            {
                (slope, bAt) = (b[j].Slope, b[j].To);
                bValue = ++j < b.Length ? b[j].Value : b[j - 1].End;
                slips = Slips(i, slope);
            }

            if (!slips)
            {
                into.AddPart(new Segment(start, aAt + bAt, value, slope), from, to);
            }
        }
    }

    private bool Slips(int taken, double slope) => taken == 0 ? slipsLeft && slope < Segments[0].Slope : taken == Segments.Length && slipsRight && slope > Segments[^1].Slope;
}
