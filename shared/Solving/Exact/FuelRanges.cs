namespace Basepoint.Solving.Exact;

/// <summary>Each unit's range, cut where the fuel burnt changes. A stretch starts where the one before it ends, the first at the unit's minimum.</summary>
internal sealed class FuelRanges(int[] start, double[] toMw, int[] fuel)
{
    /// <summary>Unit i has stretches Start[i] up to Start[i + 1].</summary>
    public readonly int[] Start = start;
    public readonly double[] ToMw = toMw;
    public readonly int[] Fuel = fuel;
}
