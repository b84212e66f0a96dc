namespace Basepoint.Studies.Planning.Curves;

/// <summary>The operations that make a curve from curves. It owns their scratch space, so use it from one thread.</summary>
internal sealed class CurveAlgebra
{
    /// <summary>Two values this near are level.</summary>
    private const double Level = 1e-10;

    private readonly SegmentList result = new();
    private readonly SegmentList pair = new();
    private readonly SegmentList tail = new();
    private readonly Simplifier simplifier = new();

    public Curve Clip(Curve curve, double from, double to)
    {
        if (curve.IsEmpty || (curve.From >= from && curve.To <= to))
        {
            return curve;
        }

        result.Keep(0);
        foreach (ref readonly Segment segment in curve.Segments)
        {
            result.AddPart(segment, from, to);
        }

        return result.ToCurve(curve.Lift);
    }

    /// <summary>The lower of two curves, everywhere.</summary>
    public Curve Lower(Curve first, Curve second) => Lower(first, second, first.Above(second));

    /// <summary>The same, if it is known by how little and how much the first lies above the second.</summary>
    public Curve Lower(Curve first, Curve second, (double Least, double Most) above)
    {
        if (above.Most <= Level || above.Least >= -Level)
        {
            return above.Most <= Level ? first : second;
        }

        result.Keep(0);
        return WriteLower(first.Segments, second.Segments, second.Lift - first.Lift, result) ? result.ToCurve(first.Lift) : first;
    }

    /// <summary>For each total in a range, the cheapest way to share it between two curves: their infimal convolution.</summary>
    /// <param name="first">Best the one with more segments.</param>
    /// <param name="second">The other.</param>
    /// <param name="from">The least total that is wanted.</param>
    /// <param name="to">The greatest.</param>
    /// <param name="tolerance">How far the result may lie below the truth. It never lies above.</param>
    public Curve Combine(Curve first, Curve second, double from = double.NegativeInfinity, double to = double.PositiveInfinity, double tolerance = 0)
    {
        ReadOnlySpan<Segment> a = first.Segments, b = second.Segments;
        result.Keep(0);
        for (var own = new ConvexRun(a, 0); !own.Segments.IsEmpty; own = new ConvexRun(a, own.End))
        {
            for (var its = new ConvexRun(b, 0); !its.Segments.IsEmpty; its = new ConvexRun(b, its.End))
            {
                if (own.Segments[0].From + its.Segments[0].From < to && own.Segments[^1].To + its.Segments[^1].To > from)
                {
                    own.Share(its, from, to, result.Count == 0 ? result : pair);
                    TakeLowerOfPair();
                }
            }
        }

        return Written(first.Lift + second.Lift, tolerance);
    }

    /// <summary>The sum of two curves, where both have a value. It may lie below the truth by the tolerance.</summary>
    public Curve Add(Curve first, Curve second, double tolerance = 0)
    {
        ReadOnlySpan<Segment> own = first.Segments, its = second.Segments;
        result.Keep(0);
        for (int i = 0, j = 0; i < own.Length && j < its.Length;)
        {
            ref readonly Segment a = ref own[i], b = ref its[j];
            double from = double.MaxNative(a.From, b.From);
            result.Add(from, double.MinNative(a.To, b.To), a.At(from) + b.At(from), a.Slope + b.Slope);
            _ = a.To < b.To ? i++ : j++;
        }

        return Written(first.Lift + second.Lift, tolerance);
    }

    /// <summary>Lowers a curve further and further, until it has no more than so many segments or that no longer helps.</summary>
    public Curve Coarsen(Curve curve, int mostSegments, double tolerance)
    {
        if (curve.Segments.Length <= mostSegments || curve.IsConvex)
        {
            return curve;
        }

        result.Keep(0);
        foreach (ref readonly Segment segment in curve.Segments)
        {
            result.Add(segment);
        }

        for (int round = 1; round < 16 && result.Count > mostSegments; round++)
        {
            simplifier.Simplify(result, Math.ScaleB(tolerance, round));
        }

        // No tolerance closes a gap, and sums of single points can have any number of them.
        return result.Count > 4 * mostSegments ? curve.Hull() : result.ToCurve(curve.Lift);
    }

    /// <summary>The part of a curve where it and another together stay under a cutoff.</summary>
    public Curve Under(Curve curve, Curve other, double cutoff) => Select(curve, other, 1, cutoff - curve.Lift - other.Lift, keepsAlone: false);

    /// <summary>The part of a curve where a rival is dearer, or has no value.</summary>
    public Curve Unbeaten(Curve curve, Curve rival) =>
        Select(curve, rival, -1, rival.Lift - curve.Lift - Curve.Noise(curve.Lift + curve.Segments[0].Value), keepsAlone: true);

    /// <returns>False if the second curve is nowhere the lower.</returns>
    private static bool WriteLower(ReadOnlySpan<Segment> first, ReadOnlySpan<Segment> second, double lift, SegmentList into)
    {
        (int i, int j, double x, bool counts) = (0, 0, double.NegativeInfinity, false);
        while (i < first.Length && j < second.Length)
        {
            ref readonly Segment a = ref first[i], b = ref second[j];
            double aFrom = double.MaxNative(a.From, x), bFrom = double.MaxNative(b.From, x);
            if (aFrom < bFrom)
            {
                x = a.To < bFrom ? a.To : bFrom;
                into.Add(aFrom, x, a.At(aFrom), a.Slope);
            }
            else if (bFrom < aFrom)
            {
                x = b.To < aFrom ? b.To : aFrom;
                into.Add(bFrom, x, b.At(bFrom) + lift, b.Slope);
                counts = true;
            }
            else
            {
                x = double.MinNative(a.To, b.To);
                counts |= WriteLowerLine(new Segment(aFrom, x, a.At(aFrom), a.Slope), b.At(aFrom) + lift, b.Slope, into);
            }

            i += a.To <= x ? 1 : 0;
            j += b.To <= x ? 1 : 0;
        }

        for (; i < first.Length; i++)
        {
            into.AddPart(first[i], x, double.PositiveInfinity);
        }

        for (counts |= j < second.Length; j < second.Length; j++)
        {
            into.AddPart(second[j], x, double.PositiveInfinity, lift);
        }

        return counts;
    }

    private static bool WriteLowerLine(in Segment own, double value, double slope, SegmentList into)
    {
        double noise = Curve.Noise(value);
        double before = own.Value - value, after = before + ((own.Slope - slope) * own.Width);
        if (before <= noise && after <= noise)
        {
            into.Add(own);
            return false;
        }

        if (before >= -noise && after >= -noise)
        {
            into.Add(own.From, own.To, value, slope);
            return true;
        }

        double crossing = own.From + (own.Width * before / (before - after));
        into.Add(own.From, crossing, before < 0 ? own.Value : value, before < 0 ? own.Slope : slope);
        into.Add(crossing, own.To, own.At(crossing), before < 0 ? slope : own.Slope);
        return true;
    }

    private Curve Written(double lift, double tolerance)
    {
        if (tolerance > 0)
        {
            simplifier.Simplify(result, tolerance);
        }

        return result.ToCurve(lift);
    }

    /// <summary>Pairs come from left to right, so only the end of the result is written again.</summary>
    private void TakeLowerOfPair()
    {
        if (pair.Count == 0)
        {
            return;
        }

        Span<Segment> known = result.Span;
        int kept = known.Length;
        for (double from = pair.Span[0].From; kept > 0 && known[kept - 1].To > from;)
        {
            kept--;
        }

        tail.Keep(0);
        if (kept == known.Length || WriteLower(known[kept..], pair.Span, 0, tail))
        {
            result.Keep(kept);
            foreach (ref readonly Segment segment in kept == known.Length ? pair.Span : tail.Span)
            {
                result.Add(segment);
            }
        }

        pair.Keep(0);
    }

    /// <summary>Keeps a curve where it, plus or minus the other, is at most the limit; and where the other has no value, if asked.</summary>
    private Curve Select(Curve curve, Curve other, double sign, double limit, bool keepsAlone)
    {
        ReadOnlySpan<Segment> its = other.Segments;
        result.Keep(0);
        int first = 0;
        foreach (ref readonly Segment a in curve.Segments)
        {
            double x = a.From;
            while (first < its.Length && its[first].To <= x)
            {
                first++;
            }

            for (int j = first; j < its.Length && its[j].From < a.To; j++)
            {
                ref readonly Segment b = ref its[j];
                double from = b.From > x ? b.From : x, to = a.To < b.To ? a.To : b.To;
                if (keepsAlone)
                {
                    result.AddPart(a, x, from);
                }

                double before = a.At(from) + (sign * b.At(from)) - limit, after = a.At(to) + (sign * b.At(to)) - limit;
                if (before <= 0 || after <= 0)
                {
                    double crossing = before > 0 || after > 0 ? from + ((to - from) * before / (before - after)) : 0;
                    result.AddPart(a, before > 0 ? crossing : from, after > 0 ? crossing : to);
                }

                x = to;
            }

            if (keepsAlone)
            {
                result.AddPart(a, x, a.To);
            }
        }

        return result.Span.SequenceEqual(curve.Segments) ? curve : result.ToCurve(curve.Lift);
    }
}
