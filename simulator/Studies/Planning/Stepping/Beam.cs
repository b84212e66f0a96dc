namespace Basepoint.Studies.Planning.Stepping;

/// <summary>How much of a <see cref="TimedSearch"/> is kept in each interval.</summary>
/// <param name="Margin">How far above the interval's best prospect.</param>
/// <param name="Width">How many states.</param>
/// <param name="Cutoff">The highest prospect.</param>
internal readonly record struct Beam(double Margin, int Width, double Cutoff = double.PositiveInfinity);
