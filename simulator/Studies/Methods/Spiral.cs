using Basepoint.Numerics;
using Basepoint.Solving.Swarms;

namespace Basepoint.Studies.Methods;

/// <summary>What the methods that fly like moths have in common. The equations are Ruta's.</summary>
internal static class Spiral
{
    /// <summary>A random point of the spiral e^(b·t)·cos(2π·t), which draws tighter as the search goes on.</summary>
    public static double Draw(SeededRandom random, double progress, double b)
    {
        double a = -1 - progress; // (3.2), as in the original MFO
        double t = ((a - 1) * random.NextDouble()) + 1; // (3.3)
        return Real.Exp(b * t) * Real.Cos(2 * Math.PI * t);
    }

    /// <summary>The member that is a moth's flame. The flames go out one by one, and their moths share the last that burns (3.1).</summary>
    public static int FlameOf(this Pack pack, int moth, double progress) =>
        pack.Ranking[Math.Min(moth, (int)(pack.Size - (progress * (pack.Size - 1)) + 0.5) - 1)];

    public static Span<double> PositionOf(this Pack pack, int member) => pack.Positions.AsSpan(member * pack.Dimensions, pack.Dimensions);

    public static double RangeOf(this Pack pack, int axis) => pack.Space.High[axis] - pack.Space.Low[axis];
}
