using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Solving.Twins;

/// <summary>A whole number that every dispatch has: how many marks lie below the outputs of one model's units.</summary>
/// <param name="fuels">The fleet's.</param>
/// <param name="model">The model's first unit.</param>
/// <param name="mark">An output in MW; or, with <paramref name="inEachLobe"/>, a share of the way across every valve lobe.</param>
/// <param name="inEachLobe">Such a count sums the lobes that the units have climbed, whichever units climb them.</param>
internal sealed class Count(Fuels fuels, int model, double mark, bool inEachLobe)
{
    /// <summary>A mark this near the start of a piece does not cut it.</summary>
    private const double NearMw = 1e-9;

    public readonly int Model = model;
    public readonly bool InEachLobe = inEachLobe;

    /// <summary>What one of the model's units adds to the count.</summary>
    public double Of(int unit, double outputMw) => InEachLobe
        ? UnitCurve.LobeAt(fuels, fuels.Start[unit], outputMw - (mark * UnitCurve.LobeWidthMw(fuels, fuels.Start[unit])))
        : outputMw > mark ? 1 : 0;

    /// <summary>A unit's first mark above an output; Real.Huge if it has none.</summary>
    public double NextMarkMw(int unit, double outputMw) => InEachLobe
        ? UnitCurve.ValvePointMw(fuels, fuels.Start[unit], Of(unit, outputMw + NearMw) + 1 + mark)
        : mark > outputMw + NearMw ? mark : Real.Huge;
}
