using Basepoint.Formats;

namespace Basepoint.Network.Model;

/// <summary>A closed range, whose ends may be infinite.</summary>
internal readonly record struct Interval(double Min, double Max)
{
    public static Interval Unlimited => new(double.NegativeInfinity, double.PositiveInfinity);

    public double Width => Max - Min;

    public bool IsEmpty => Min > Max || double.IsPositiveInfinity(Min) || double.IsNegativeInfinity(Max);

    public static Interval operator +(Interval left, Interval right) => new(left.Min + right.Min, left.Max + right.Max);

    public double Clamp(double value) => Math.Max(Min, Math.Min(value, Max));

    /// <summary>The part of another range that lies within this one, or else the nearest end.</summary>
    public Interval Clamp(Interval other) => new(Clamp(other.Min), Clamp(other.Max));

    public Interval DividedBy(double positive) => new(Min / positive, Max / positive);

    public override string ToString() => $"{Text(Min)} to {Text(Max)}";

    private static string Text(double end) => double.IsFinite(end) ? NumberText.Rounded(end) : end < 0 ? "-Inf" : "Inf";
}
