using Basepoint.Network.Model;

namespace Basepoint.Network.Opf;

/// <summary>A range of outputs over which a curve is smooth, or else is the greatest of some lines.</summary>
internal sealed record Stretch(Interval Outputs, Func<double, double> Value, Func<double, double> Slope)
{
    /// <summary>If there are any, they stand in place of the two functions.</summary>
    public Segment[] Lines { get; init; } = [];
}

/// <summary>What a generator's output adds to the objective, per hour.</summary>
internal abstract class OutputCurve(Interval limits)
{
    public Interval Limits { get; } = limits;

    public abstract double Value(double output);

    /// <summary>The nearest output that the generator may hold.</summary>
    public virtual double Allowed(double output) => Limits.Clamp(output);

    /// <summary>The stretch that holds an allowed output.</summary>
    public abstract Stretch Around(double output);

    /// <summary>The next stretch above (+1) or below (−1); null if there is none.</summary>
    public abstract Stretch? Beyond(Stretch stretch, int direction);
}
