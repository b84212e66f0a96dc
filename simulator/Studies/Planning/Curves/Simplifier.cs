namespace Basepoint.Studies.Planning.Curves;

/// <summary>Takes segments out of a curve by lowering it a little. It never raises it, so a bound stays a bound.</summary>
internal sealed class Simplifier
{
    /// <summary>How far each kept segment already lies below the original.</summary>
    private double[] errors = new double[64];

    public void Simplify(SegmentList list, double tolerance)
    {
        Span<Segment> items = list.Span;
        errors = errors.Length < items.Length ? new double[2 * items.Length] : errors;
        int count = 0;
        foreach (Segment segment in items)
        {
            (items[count], errors[count]) = (segment, 0);
            count++;
            while (count > 1 && items[count - 2].To == items[count - 1].From && (Bridge(items, count - 2, tolerance) || (count > 2 && Extend(items, count - 2, tolerance))))
            {
                count--;
            }
        }

        list.Keep(count);
    }

    /// <summary>Replaces two segments with their chord, where that passes under the corner or step between them.</summary>
    private bool Bridge(Span<Segment> items, int at, double tolerance)
    {
        ref Segment left = ref items[at], right = ref items[at + 1];
        var chord = Segment.Through(left.From, right.To, left.Value, right.End);
        double middle = chord.At(left.To), leftDrop = left.End - middle, rightDrop = right.Value - middle;
        double error = Math.Max(errors[at] + leftDrop, errors[at + 1] + rightDrop);
        if (leftDrop < -Curve.Noise(middle) || rightDrop < -Curve.Noise(middle) || error > tolerance)
        {
            return false;
        }

        (left, errors[at]) = (chord, error);
        return true;
    }

    /// <summary>Drops the middle of three convex segments, and extends the outer two until they meet.</summary>
    private bool Extend(Span<Segment> items, int at, double tolerance)
    {
        ref Segment left = ref items[at - 1], middle = ref items[at], right = ref items[at + 1];
        if (middle.Slope <= left.Slope || right.Slope <= middle.Slope || !left.Joins(middle) || !middle.Joins(right))
        {
            return false;
        }

        double reach = middle.Width * (right.Slope - middle.Slope) / (right.Slope - left.Slope);
        double error = errors[at] + (reach * (middle.Slope - left.Slope));
        if (error > tolerance)
        {
            return false;
        }

        left = left with { To = middle.From + reach };
        middle = new Segment(left.To, right.To, left.End, right.Slope);
        (errors[at - 1], errors[at]) = (Math.Max(errors[at - 1], error), Math.Max(errors[at + 1], error));
        return true;
    }
}
