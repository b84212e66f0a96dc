using Basepoint.Numerics;

namespace Basepoint.Solving.Exact;

/// <summary>Chooses where to split a unit's range, so that neither side can repeat the relaxation's mistake.</summary>
internal static class Branching
{
    /// <summary>A split keeps this share of a piece's width from its ends, so that both sides shrink.</summary>
    private const double EndShare = 0.02;
    private const double HumpShare = 0.2;
    private const double LeastWidthMw = 1e-9;

    /// <summary>True if the output lies between pieces or inside a concave one, where no price can hold it.</summary>
    public static bool IsStraddling(Pieces pieces, int unit, double outputMw)
    {
        int piece = pieces.Locate(unit, outputMw);
        return outputMw < pieces.LowMw[piece] || (pieces.Sag[piece] < 0 && outputMw > pieces.LowMw[piece] && outputMw < pieces.HighMw[piece]);
    }

    /// <summary>Where to split a unit that regrets its relaxed output; Real.Huge if its piece is too narrow to split.</summary>
    public static double SplitMw(Pieces pieces, int unit, double outputMw, double responseMw, double regret, out bool lowSideFirst)
    {
        int piece = pieces.Locate(unit, outputMw);
        double lowMw = pieces.LowMw[piece];
        double highMw = pieces.HighMw[piece];
        if (outputMw < lowMw && piece > pieces.First[unit])
        {
            double betweenMw = BetweenMw(pieces, piece - 1);
            lowSideFirst = outputMw < betweenMw;
            return betweenMw;
        }

        // Unless the piece's own hump explains the regret, the unit is torn between this piece and another: its response's, or one on the far side.
        double hump = -pieces.Sag[piece] * (outputMw - lowMw) * (highMw - outputMw);
        bool isUp = responseMw > highMw || (responseMw >= lowMw && responseMw < outputMw);
        if (hump < HumpShare * regret && piece != (isUp ? pieces.Last[unit] : pieces.First[unit]))
        {
            lowSideFirst = isUp;
            return BetweenMw(pieces, isUp ? piece : piece - 1);
        }

        double edgeMw = EndShare * (highMw - lowMw);
        bool isInside = outputMw > lowMw + (1e-6 * edgeMw) && outputMw < highMw - (1e-6 * edgeMw);
        double atMw = Real.Clamp(isInside ? outputMw : 0.5 * (outputMw + responseMw), lowMw + edgeMw, highMw - edgeMw);
        lowSideFirst = outputMw - lowMw < highMw - outputMw;
        return highMw - lowMw > LeastWidthMw ? atMw : Real.Huge;
    }

    /// <summary>For a relaxed dispatch that is no answer although no unit regrets it: the middle of the unit with the most pieces, or else the widest.</summary>
    public static double BisectMw(Pieces pieces, bool hasLosses, out int chosen)
    {
        double most = hasLosses ? 1e-7 : Real.Huge / 2;
        chosen = -1;
        for (int unit = 0; unit < pieces.First.Length; unit++)
        {
            int joints = pieces.Last[unit] - pieces.First[unit];
            double size = joints > 0 ? joints * Real.Huge : pieces.HighMw[pieces.First[unit]] - pieces.LowMw[pieces.First[unit]];
            if (size > most)
            {
                most = size;
                chosen = unit;
            }
        }

        if (chosen < 0)
        {
            return Real.Huge;
        }

        int piece = (pieces.First[chosen] + pieces.Last[chosen]) / 2;
        return piece < pieces.Last[chosen] ? BetweenMw(pieces, piece) : 0.5 * (pieces.LowMw[piece] + pieces.HighMw[piece]);
    }

    private static double BetweenMw(Pieces pieces, int lower) => 0.5 * (pieces.HighMw[lower] + pieces.LowMw[lower + 1]);
}
