using Basepoint.Model;
using Basepoint.Solving.Exact;

namespace Basepoint.Solving.Twins;

/// <summary>
/// One side of the balance as a sum over units that must reach a target. The loss is its tangent plane at an anchor,
/// less the most that it can bend away from that.
/// </summary>
internal sealed class BalanceRow(int units)
{
    // A unit's entry is Constant + P·(Linear + P·Square).
    public readonly double[] Constant = new double[units];
    public readonly double[] Linear = new double[units];
    public readonly double[] Square = new double[units];
    public readonly double[] AnchorMw = new double[units];
    public double TargetMw;
    public int Side;

    /// <param name="problem">The question.</param>
    /// <param name="curvature">Null without losses.</param>
    /// <param name="side">1 for enough output, and -1 for not too much.</param>
    /// <param name="anchorMw">Where the row is exact.</param>
    public void Lay(DispatchProblem problem, LossCurvature? curvature, int side, double[] anchorMw)
    {
        Losses? losses = problem.Fleet.Losses;
        double targetMw = problem.DemandMw + (losses == null ? 0 : losses.Linearise(anchorMw, Linear));
        for (int unit = 0; unit < anchorMw.Length; unit++)
        {
            double lossSlope = losses == null ? 0 : Linear[unit];
            double shift = Square[unit] = curvature == null ? 0 : curvature.Shift(unit, side);
            AnchorMw[unit] = anchorMw[unit];
            targetMw -= lossSlope * anchorMw[unit];
            Linear[unit] = (side * (1 - lossSlope)) - (2 * shift * anchorMw[unit]);
            Constant[unit] = shift * anchorMw[unit] * anchorMw[unit];
        }

        Side = side;
        TargetMw = side * targetMw;
    }

    public double EntryMw(int unit, double outputMw) => Constant[unit] + (outputMw * (Linear[unit] + (outputMw * Square[unit])));
}
