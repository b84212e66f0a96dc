using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Solving.Exact;

/// <summary>
/// Finds pairs of units that can swap outputs, where one's cost never rises faster than the other's.
/// Some optimum runs that one at least as high, so the search skips the other order. Identical units go by file order.
/// </summary>
internal static class UnitOrder
{
    /// <summary>True if some optimum has <paramref name="upper"/> at or above <paramref name="lower"/>, together with all other such pairs.</summary>
    public static bool Holds(DispatchProblem problem, Pieces pieces, int upper, int lower)
    {
        int offset = pieces.Start[lower] - pieces.Start[upper];
        if (pieces.Start[lower + 1] - pieces.Start[upper + 1] != offset || problem.Role[upper] != problem.Role[lower])
        {
            return false;
        }

        bool falls = false;
        double before = Real.Huge;
        for (int piece = pieces.Start[upper], end = pieces.Start[upper + 1]; piece < end;)
        {
            // One comparison of the curves serves a whole run of pieces on the same two fuels.
            int first = piece;
            for (; piece < end && pieces.Fuel[piece] == pieces.Fuel[first] && pieces.Fuel[piece + offset] == pieces.Fuel[first + offset]; piece++)
            {
                if (pieces.FromMw(upper, piece) != pieces.FromMw(lower, piece + offset) || pieces.ToMw(upper, piece) != pieces.ToMw(lower, piece + offset)
                    || (problem.ReserveMw > 0 && !ReserveAlike(problem, pieces, piece, upper, lower)))
                {
                    return false;
                }
            }

            pieces.Instructions += InstructionCosts.CompareUnits + (InstructionCosts.CompareUnitsPerPiece * (piece - first));
            if (!DifferenceFalls(pieces, upper, lower, first, piece - 1, ref before, ref falls))
            {
                return false;
            }
        }

        return (falls || upper < lower) && LossesAlike(problem.Fleet.Losses, upper, lower);
    }

    /// <summary>Whether upper's value less lower's never rises, from the run before to the end of this one.</summary>
    private static bool DifferenceFalls(Pieces pieces, int upper, int lower, int first, int last, ref double before, ref bool falls)
    {
        UnitCurve curve = pieces.CurveOf(upper, first);
        double c0 = curve.C0, c1 = curve.C1, c2 = curve.C2, c3 = curve.C3;
        double amplitude = curve.Amplitude, frequency = curve.Frequency, originMw = curve.OriginMw;
        int exponentialSign = curve.ExponentialSign;
        curve = pieces.CurveOf(lower, first + pieces.Start[lower] - pieces.Start[upper]);
        if (exponentialSign != 0 || curve.ExponentialSign != 0 || c3 != curve.C3 || amplitude != curve.Amplitude
            || (amplitude != 0 && (frequency != curve.Frequency || originMw != curve.OriginMw)))
        {
            return false;
        }

        c0 -= curve.C0;
        c1 -= curve.C1;
        c2 -= curve.C2;
        double fromMw = pieces.FromMw(upper, first);
        double toMw = pieces.ToMw(upper, last);
        double atStart = c0 + (fromMw * (c1 + (fromMw * c2)));
        double atEnd = c0 + (toMw * (c1 + (toMw * c2)));
        bool rises = atStart > before || c1 + (2 * c2 * fromMw) > 0 || c1 + (2 * c2 * toMw) > 0;
        falls |= atEnd < (before < Real.Huge ? before : atStart);
        before = atEnd;
        return !rises;
    }

    private static bool ReserveAlike(DispatchProblem problem, Pieces pieces, int piece, int upper, int lower) =>
        problem.UnitReserveMw(upper, pieces.FromMw(upper, piece)) == problem.UnitReserveMw(lower, pieces.FromMw(upper, piece))
        && problem.UnitReserveMw(upper, pieces.ToMw(upper, piece)) == problem.UnitReserveMw(lower, pieces.ToMw(upper, piece));

    private static bool LossesAlike(Losses? losses, int upper, int lower)
    {
        if (losses == null)
        {
            return true;
        }

        int count = losses.B0.Length;
        for (int other = 0; other < count; other++)
        {
            int mirrored = other == upper ? lower : other == lower ? upper : other;
            if (losses.B(upper, other) != losses.B(lower, mirrored))
            {
                return false;
            }
        }

        return losses.B0[upper] == losses.B0[lower];
    }
}
