namespace Basepoint.Studies.Planning.Curves;

/// <summary>A straight piece of a curve, with both its ends.</summary>
/// <param name="From">The left end.</param>
/// <param name="To">The right end, above the left.</param>
/// <param name="Value">At the left end.</param>
/// <param name="Slope">Per unit of the argument.</param>
internal readonly record struct Segment(double From, double To, double Value, double Slope)
{
    public double Width => To - From;

    public double End => Value + (Slope * (To - From));

    public static Segment Through(double from, double to, double value, double end) => new(from, to, value, (end - value) / (to - from));

    public double At(double x) => Value + (Slope * (x - From));

    /// <summary>Whether the next segment starts where this one ends, without a step.</summary>
    public bool Joins(in Segment next) => next.From == To && Math.Abs(next.Value - End) <= Curve.Noise(next.Value);

    /// <summary>Whether the two together are convex.</summary>
    public bool BendsUpTo(in Segment next) => next.Slope >= Slope && Joins(next);
}
