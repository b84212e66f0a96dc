namespace Basepoint.Studies.Planning.Curves;

/// <summary>A piecewise-linear cost. It may have steps, where the lower side counts, and gaps, where it is infinite. The default is infinite everywhere.</summary>
/// <param name="segments">Ascending, and never written to again.</param>
/// <param name="lift">Added to every segment, so that adding a constant copies nothing.</param>
internal readonly struct Curve(Segment[]? segments, double lift = 0)
{
    /// <summary>Limits are widened by this much, so that a single feasible point has a width and rounding cannot lose it.</summary>
    public const double Pad = 1e-8;

    /// <summary>A gap narrower than this is rounding.</summary>
    public const double Touch = 1e-9;

    /// <summary>A segment narrower than this is rounding.</summary>
    public const double Sliver = 2e-11;

    private readonly Segment[]? segments = segments;

    public double Lift { get; } = lift;

    /// <summary>Without <see cref="Lift"/>.</summary>
    public ReadOnlySpan<Segment> Segments => segments;

    public bool IsEmpty => segments is null || segments.Length == 0;

    public double From => segments![0].From;

    public double To => segments![^1].To;

    public bool IsConvex
    {
        get
        {
            for (int at = 1; at < Segments.Length; at++)
            {
                if (!segments![at - 1].BendsUpTo(segments[at]))
                {
                    return false;
                }
            }

            return true;
        }
    }

    public double Least
    {
        get
        {
            double least = double.PositiveInfinity;
            foreach (ref readonly Segment segment in Segments)
            {
                least = Math.Min(least, segment.Slope < 0 ? segment.End : segment.Value);
            }

            return least + Lift;
        }
    }

    /// <summary>What rounding may have done to a value of this size.</summary>
    public static double Noise(double value) => 1e-12 * (1 + Math.Abs(value));

    /// <summary>A straight line through the origin. A point is given a width.</summary>
    public static Curve Line(double from, double to, double slope) => new([new Segment(from, Math.Max(to, from + Touch), slope * from, slope)]);

    /// <summary>Two lines that meet at a value of 0, cut to a range.</summary>
    public static Curve Kink(double from, double at, double to, double leftSlope, double rightSlope) =>
        at <= from + Touch ? Line(from, to, rightSlope).Plus(-rightSlope * at)
        : at >= to - Touch ? Line(from, to, leftSlope).Plus(-leftSlope * at)
        : new([new Segment(from, at, leftSlope * (from - at), leftSlope), new Segment(at, to, 0, rightSlope)]);

    public Curve Plus(double constant) => new(segments, Lift + constant);

    public bool IsSameAs(Curve other) => ReferenceEquals(segments, other.segments) && Lift == other.Lift;

    public double At(double x)
    {
        double least = double.PositiveInfinity;
        foreach (ref readonly Segment segment in Segments)
        {
            if (x >= segment.From - Touch && x <= segment.To + Touch)
            {
                least = Math.Min(least, segment.At(Math.Clamp(x, segment.From, segment.To)));
            }
        }

        return least + Lift;
    }

    /// <summary>Adds a price for each unit of the argument.</summary>
    public Curve Tilted(double slope)
    {
        if (slope == 0)
        {
            return this;
        }

        Segment[] tilted = Segments.ToArray();
        foreach (ref Segment segment in tilted.AsSpan())
        {
            segment = segment with { Value = segment.Value + (slope * segment.From), Slope = segment.Slope + slope };
        }

        return new Curve(tilted, Lift);
    }

    public Curve Scaled(double factor) =>
        IsEmpty ? default : new(Array.ConvertAll(segments!, segment => segment with { Value = factor * segment.Value, Slope = factor * segment.Slope }), factor * Lift);

    /// <summary>Moves the ends of all segments by a rising function of the argument, and keeps their values.</summary>
    public Curve Mapped(Func<double, double> move) => IsEmpty ? default : new(
        [.. segments!.Select(segment => Segment.Through(move(segment.From), move(segment.To), segment.Value, segment.End)).Where(segment => segment.Width > 0)], Lift);

    /// <summary>The curve of the negated argument.</summary>
    public Curve Mirrored()
    {
        var mirrored = new Segment[Segments.Length];
        for (int at = 0; at < mirrored.Length; at++)
        {
            Segment segment = segments![at];
            mirrored[mirrored.Length - 1 - at] = new Segment(-segment.To, -segment.From, segment.End, -segment.Slope);
        }

        return new Curve(mirrored, Lift);
    }

    /// <summary>The highest convex curve that is nowhere above this one.</summary>
    public Curve Hull()
    {
        List<Segment> hull = [];
        (double x, double value) = (From, segments![0].Value);
        foreach (Segment segment in Segments)
        {
            Reach(segment.From, segment.Value);
            Reach(segment.To, segment.End);
        }

        return new Curve([.. hull], Lift);

        void Reach(double to, double end)
        {
            if (to == x && end >= value)
            {
                return;
            }

            for (; hull.Count > 0 && end < hull[^1].At(to); hull.RemoveAt(hull.Count - 1))
            {
                (x, value) = (hull[^1].From, hull[^1].Value);
            }

            hull.AddRange(to > x ? [Segment.Through(x, to, value, end)] : []);
            (x, value) = (to, end);
        }
    }

    /// <summary>Reaches <see cref="Pad"/> further at both ends.</summary>
    public Curve Padded()
    {
        Segment[] padded = Segments.ToArray();
        padded[0] = padded[0] with { From = From - Pad, Value = padded[0].At(From - Pad) };
        padded[^1] = padded[^1] with { To = To + Pad };
        return new Curve(padded, Lift);
    }

    /// <summary>The least and the most by which it lies above another curve, wherever either has a value.</summary>
    public (double Least, double Most) Above(Curve other)
    {
        ReadOnlySpan<Segment> own = Segments, its = other.Segments;

        // Without a battery all curves have one shape, and with one many still do.
        if (own == its)
        {
            return (Lift - other.Lift, Lift - other.Lift);
        }

        (int i, int j, double x, double least, double most) = (0, 0, double.NegativeInfinity, double.PositiveInfinity, double.NegativeInfinity);
        while (i < own.Length && j < its.Length)
        {
            ref readonly Segment a = ref own[i], b = ref its[j];
            double aFrom = double.MaxNative(a.From, x), bFrom = double.MaxNative(b.From, x);
            if (aFrom == bFrom)
            {
                x = double.MinNative(a.To, b.To);
                double before = a.At(aFrom) - b.At(aFrom), after = a.At(x) - b.At(x);
                (least, most) = (double.MinNative(least, double.MinNative(before, after)), double.MaxNative(most, double.MaxNative(before, after)));
            }
            else
            {
                (x, least, most) = aFrom < bFrom ? (double.MinNative(a.To, bFrom), double.NegativeInfinity, most) : (double.MinNative(b.To, aFrom), least, double.PositiveInfinity);
            }

            (i, j) = (i + (a.To <= x ? 1 : 0), j + (b.To <= x ? 1 : 0));
        }

        return (i < own.Length ? double.NegativeInfinity : least + Lift - other.Lift, j < its.Length ? double.PositiveInfinity : most + Lift - other.Lift);
    }

    /// <summary>The least of this curve plus the other, at one argument.</summary>
    public (double Value, double At) LeastPlus(Curve other)
    {
        ReadOnlySpan<Segment> own = Segments, its = other.Segments;
        (double least, double where) = (double.PositiveInfinity, 0);
        for (int i = 0, j = 0; i < own.Length && j < its.Length;)
        {
            ref readonly Segment a = ref own[i], b = ref its[j];
            double from = double.MaxNative(a.From, b.From), to = double.MinNative(a.To, b.To);
            if (from <= to)
            {
                double x = a.Slope + b.Slope < 0 ? to : from;
                double value = a.At(x) + b.At(x);
                (least, where) = value < least ? (value, x) : (least, where);
            }

            _ = a.To < b.To ? i++ : j++;
        }

        return (least + Lift + other.Lift, where);
    }

    /// <summary>The cheapest way to share a total with another curve, and this one's part of it. A tie gives this one the less.</summary>
    public (double Value, double Part) ShareWith(Curve other, double total)
    {
        ReadOnlySpan<Segment> own = Segments, its = other.Segments;
        (double least, double part) = (double.PositiveInfinity, 0);
        int first = its.Length - 1;
        foreach (ref readonly Segment a in own)
        {
            while (first >= 0 && total - its[first].From < a.From - Touch)
            {
                first--;
            }

            for (int j = first; j >= 0 && total - its[j].To <= a.To + Touch; j--)
            {
                ref readonly Segment b = ref its[j];
                double x = a.Slope < b.Slope ? total - b.From : total - b.To;
                x = x < a.From ? a.From : x > a.To ? a.To : x;
                double value = a.At(x) + b.At(total - x);
                (least, part) = value + Noise(value) < least ? (value, x) : (least, part);
            }
        }

        return (least + Lift + other.Lift, part);
    }
}
