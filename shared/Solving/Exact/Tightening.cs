using Basepoint.Numerics;

namespace Basepoint.Solving.Exact;

/// <summary>Trims from each unit's range the ends where its regret alone would lift the bound past the best answer.</summary>
internal static class Tightening
{
    /// <summary>A piece is trimmed only by at least this share, since fitting it again is not free.</summary>
    private const double LeastShare = 0.3;

    /// <summary>A piece down to this share of its cut width is fitted well enough.</summary>
    private const double NarrowShare = 0.1;

    /// <returns>True if anything was trimmed.</returns>
    public static bool Apply(Pieces pieces, Relaxation relaxation, SearchTree tree, double slack)
    {
        bool trimmed = false;
        int units = pieces.First.Length;
        for (int unit = 0; unit < units; unit++)
        {
            double price = relaxation.PriceUnit(unit);
            double ceiling = relaxation.Least[unit] + slack;
            trimmed |= TrimEnd(pieces, relaxation.Response, tree, unit, true, price, ceiling);
            trimmed |= TrimEnd(pieces, relaxation.Response, tree, unit, false, price, ceiling);
        }

        pieces.Instructions += InstructionCosts.TrimPerUnit * units;
        return trimmed;
    }

    private static bool TrimEnd(Pieces pieces, UnitResponse response, SearchTree tree, int unit, bool low, double price, double ceiling)
    {
        int outer = low ? pieces.First[unit] : pieces.Last[unit];
        int inner = low ? pieces.Last[unit] : pieces.First[unit];
        int piece = outer;
        double cutMw;
        while (true)
        {
            double widthMw = pieces.HighMw[piece] - pieces.LowMw[piece];
            bool isNarrow = widthMw < NarrowShare * (pieces.ToMw(unit, piece) - pieces.FromMw(unit, piece));
            cutMw = isNarrow && piece == outer && (inner - outer) * (inner - outer) <= 1 ? 0 : HopelessMw(response, piece, low, widthMw, price, ceiling);
            if (cutMw <= widthMw || piece == inner)
            {
                bool fitsBetter = (pieces.Traits[piece] & Pieces.IsExact) == 0 || pieces.Sag[piece] + response.Pull < 0;
                cutMw = fitsBetter && cutMw > LeastShare * widthMw && cutMw < widthMw ? cutMw : 0;
                break;
            }

            piece += low ? 1 : -1;
            pieces.Instructions += InstructionCosts.TrimPerPiece;
        }

        return (piece != outer || cutMw > 0) && tree.HasRoom
            && tree.Restrict(low ? ~unit : unit, low ? pieces.LowMw[piece] + cutMw : pieces.HighMw[piece] - cutMw);
    }

    /// <summary>How far from one end the priced under-estimate stays above the ceiling.</summary>
    private static double HopelessMw(UnitResponse response, int piece, bool low, double widthMw, double price, double ceiling)
    {
        response.PricePiece(piece, price);
        double excess = (low ? response.Value : response.Value + (response.Chord * widthMw)) - ceiling;
        if (excess <= 0)
        {
            return 0;
        }

        double descent = (response.Sag * widthMw) - (low ? response.Chord : -response.Chord);
        double discriminant = (descent * descent) - (4 * response.Sag * excess);
        if (descent < 0 && response.Sag < 0)
        {
            // Over a hump the usual form of the root cancels, and could skip the valley beyond it.
            return (descent - Real.Sqrt(discriminant)) / (2 * response.Sag);
        }

        double divisor = discriminant < 0 ? 0 : descent + Real.Sqrt(discriminant);
        return divisor > 0 ? 2 * excess / divisor : Real.Huge;
    }
}
