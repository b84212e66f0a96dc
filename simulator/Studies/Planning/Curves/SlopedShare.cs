namespace Basepoint.Studies.Planning.Curves;

/// <summary>Shares a total between a curve and a straight offer, where the more is taken of the offer, the less the curve must give.</summary>
internal static class SlopedShare
{
    /// <summary>For each total, the cheapest way to share it. The curve's least part falls evenly from one end of the offer to the other.</summary>
    public static Curve Combine(CurveAlgebra algebra, Curve curve, Segment offer, double leastAtFrom, double leastAtTo)
    {
        Curve best = algebra.Combine(algebra.Clip(curve, leastAtFrom, double.PositiveInfinity), new Curve([offer]));

        // What is left is a triangle. The cheapest points in it are on its top, on its slope, or above a corner of the curve.
        Curve part = algebra.Clip(curve, leastAtTo, leastAtFrom);
        if (part.IsEmpty)
        {
            return best;
        }

        best = algebra.Lower(best, algebra.Combine(part, new Curve([new Segment(offer.To, offer.To + Curve.Touch, offer.End, 0)])));
        double perLess = offer.Width / (leastAtFrom - leastAtTo);
        ReadOnlySpan<Segment> segments = part.Segments;
        var slope = new Segment[segments.Length];
        for (int at = 0; at < segments.Length; at++)
        {
            Segment own = segments[at];
            (double first, double last) = (Taken(own.From), Taken(own.To));
            slope[perLess < 1 ? at : segments.Length - 1 - at] = perLess < 1
                ? Segment.Through(own.From + first, own.To + last, own.Value + offer.At(first), own.End + offer.At(last))
                : Segment.Through(own.To + last, own.From + first, own.End + offer.At(last), own.Value + offer.At(first));
            if (own.Slope >= offer.Slope && (at == 0 || segments[at - 1].Slope < offer.Slope || !segments[at - 1].Joins(own)))
            {
                best = algebra.Lower(best, Above(own.From, own.Value));
            }

            if (own.Slope <= offer.Slope && (at + 1 == segments.Length || !own.Joins(segments[at + 1])))
            {
                best = algebra.Lower(best, Above(own.To, own.End));
            }
        }

        return Math.Abs(perLess - 1) < 1e-6 ? best : algebra.Lower(best, new Curve(Array.FindAll(slope, each => each.Width >= Curve.Sliver), part.Lift));

        double Taken(double x) => offer.From + ((leastAtFrom - x) * perLess);
        Curve Above(double x, double value) => new([new Segment(x + Taken(x), x + offer.To + Curve.Touch, value + offer.At(Taken(x)), offer.Slope)], part.Lift);
    }
}
