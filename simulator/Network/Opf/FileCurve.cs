using Basepoint.Network.Model;

namespace Basepoint.Network.Opf;

/// <summary>A cost from the network's file. It is one stretch, unless it is piecewise linear and not convex.</summary>
internal sealed class FileCurve(CostCurve cost, Interval limits) : OutputCurve(limits)
{
    public override double Value(double output) => cost.Value(output);

    public override Stretch Around(double output) => cost switch
    {
        PolynomialCost polynomial => new Stretch(Limits, polynomial.Value, polynomial.Slope),
        PiecewiseCost { IsConvex: true, Segments: { Length: > 1 } lines } => new Stretch(Limits, _ => 0, _ => 0) { Lines = lines },
        _ => Along((PiecewiseCost)cost, output),
    };

    public override Stretch? Beyond(Stretch stretch, int direction)
    {
        double next = direction > 0 ? Math.BitIncrement(stretch.Outputs.Max) : Math.BitDecrement(stretch.Outputs.Min);
        return Limits.Clamp(next) == next ? Around(next) : null;
    }

    private Stretch Along(PiecewiseCost pieces, double output)
    {
        Segment segment = pieces.Segments[pieces.IndexOf(output)];
        return new Stretch(Limits.Clamp(segment.Outputs), segment.Value, _ => segment.Slope);
    }
}
