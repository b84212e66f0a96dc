using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Solving.Exact;

/// <summary>
/// A quick way to a good first answer on a board. At an optimum, all units with a hump but one sit on the end of a piece.
/// This walks among such dispatches, two units at a time, toward a cheap one that leaves little for the last unit to make up.
/// </summary>
internal sealed class ValvePointSearch(Pieces pieces, Relaxation relaxation)
{
    private const int MostMoves = 12;

    /// <summary>A ripple flattens away from its valve point, so a miss is priced at this share of the slope there.</summary>
    private const double MissShare = 0.5;
    private const int StepInstructions = 2500;

    // A corner is twice a piece's index, plus 1 for its high end.
    private const int NoCorner = -1;

    private readonly int[] corners = new int[pieces.First.Length];

    /// <summary>The score of each dispatch so far. That names it well enough, and names twins that trade places alike.</summary>
    private readonly float[] scores = new float[MostMoves + 1];
    private int moves;

    // A dispatch's score is its priced cost above the first, plus what it leaves unmet at the miss price.
    private double regret;
    private double unmetMw;

    /// <summary>What each MW left unmet costs the unit with the gentlest ripple.</summary>
    private double missPrice;

    // The sweep under way, and its best pair.
    private int nextUnit;
    private double bestChange;
    private int firstUnit;
    private int firstCorner;
    private int secondUnit;
    private int secondCorner;

    public bool IsOver => moves == MostMoves;

    /// <summary>Starts on the corners nearest to the relaxed dispatch, which must then stay as it is.</summary>
    /// <returns>False if fewer than two units have a hump.</returns>
    public bool Begin()
    {
        int humped = 0;
        regret = unmetMw = 0;
        missPrice = Real.Huge;
        for (int unit = 0; unit < corners.Length; unit++)
        {
            // A unit's first piece may be its stop.
            int first = pieces.First[unit];
            first += first < pieces.Last[unit] && pieces.Fuel[first] == Pieces.NoFuel ? 1 : 0;
            corners[unit] = NoCorner;
            if (pieces.Sag[first] < 0)
            {
                UnitCurve curve = pieces.CurveOf(unit, first);
                missPrice = Real.Min(missPrice, MissShare * curve.Amplitude * curve.Frequency);
                corners[unit] = Nearest(unit, relaxation.OutputsMw[unit]);
                unmetMw += Yield(unit) * (relaxation.OutputsMw[unit] - OutputMw(corners[unit]));
                humped++;
            }
        }

        pieces.Instructions += InstructionCosts.FindCornerPerUnit * corners.Length;
        scores[moves = nextUnit = 0] = (float)(missPrice * Real.Abs(unmetMw));
        bestChange = Real.Huge;
        return humped > 1;
    }

    /// <summary>Does part of a sweep over all pairs of moves.</summary>
    /// <returns>True if the sweep has ended with a move, whose dispatch is then in <paramref name="outputsMw"/>.</returns>
    public bool Step(double[] outputsMw)
    {
        for (int until = pieces.Instructions + StepInstructions; nextUnit < corners.Length && pieces.Instructions < until; nextUnit++)
        {
            for (int piece = pieces.First[nextUnit], last = pieces.Last[nextUnit]; piece <= last && corners[nextUnit] != NoCorner; piece++)
            {
                TryPairs(nextUnit, piece + piece);
                if (piece == last || pieces.HighMw[piece] != pieces.LowMw[piece + 1])
                {
                    TryPairs(nextUnit, piece + piece + 1);
                }
            }
        }

        if (nextUnit < corners.Length)
        {
            return false;
        }

        if (bestChange == Real.Huge)
        {
            moves = MostMoves;
            return false;
        }

        Move(firstUnit, firstCorner);
        Move(secondUnit, secondCorner);
        scores[++moves] = (float)(regret + (missPrice * Real.Abs(unmetMw)));
        nextUnit = 0;
        bestChange = Real.Huge;
        for (int unit = 0; unit < corners.Length; unit++)
        {
            outputsMw[unit] = corners[unit] == NoCorner ? relaxation.OutputsMw[unit] : OutputMw(corners[unit]);
        }

        return true;
    }

    /// <summary>Tries one unit's corner with each later unit's that best makes up for it.</summary>
    private void TryPairs(int unit, int corner)
    {
        double addedMw = Yield(unit) * (OutputMw(corner) - OutputMw(corners[unit]));
        double change = Value(corner) - Value(corners[unit]) - (relaxation.Price * addedMw);
        pieces.Instructions += InstructionCosts.TryCorner;
        for (int other = unit + 1; other < corners.Length && change < bestChange; other++)
        {
            int from = corners[other];
            if (from == NoCorner)
            {
                continue;
            }

            double yield = Yield(other);
            double fromMw = OutputMw(from);
            int to = Nearest(other, fromMw + unmetMw - addedMw);
            double otherMw = yield * (OutputMw(to) - fromMw);
            double leftMw = unmetMw - addedMw - otherMw;
            double total = change + (missPrice * (leftMw < 0 ? -leftMw : leftMw));
            total += to == from ? 0 : Value(to) - Value(from) - (relaxation.Price * otherMw);
            pieces.Instructions += InstructionCosts.TryCornerPair;
            if (total < bestChange && !IsVisited(regret + total))
            {
                bestChange = total;
                firstUnit = unit;
                firstCorner = corner;
                secondUnit = other;
                secondCorner = to;
            }
        }
    }

    private bool IsVisited(double score)
    {
        // Most hits are on the last dispatch or two, so the walk is searched backward.
        double sameWithin = 1e-5 * (Real.Abs(score) + Real.Abs(regret));
        int move = moves;
        while (move >= 0 && (scores[move] - score > sameWithin || score - scores[move] > sameWithin))
        {
            move--;
        }

        pieces.Instructions += InstructionCosts.RecallPerMove * (moves - move + 3);
        return move >= 0;
    }

    private void Move(int unit, int corner)
    {
        double addedMw = Yield(unit) * (OutputMw(corner) - OutputMw(corners[unit]));
        unmetMw -= addedMw;
        regret += Value(corner) - Value(corners[unit]) - (relaxation.Price * addedMw);
        corners[unit] = corner;
    }

    private int Nearest(int unit, double outputMw)
    {
        double[] highMw = pieces.HighMw;
        int piece = pieces.First[unit];
        for (int last = pieces.Last[unit]; piece < last && highMw[piece] < outputMw;)
        {
            piece++;
        }

        return outputMw + outputMw < pieces.LowMw[piece] + highMw[piece] ? piece + piece : piece + piece + 1;
    }

    private double Yield(int unit) => relaxation.Losses == null ? 1 : relaxation.Losses.Yield[unit];

    private double OutputMw(int corner) => (corner & 1) == 0 ? pieces.LowMw[corner >> 1] : pieces.HighMw[corner >> 1];

    private double Value(int corner)
    {
        int piece = corner >> 1;
        return (corner & 1) == 0 ? pieces.Value[piece] : pieces.Value[piece] + (pieces.Chord[piece] * (pieces.HighMw[piece] - pieces.LowMw[piece]));
    }
}
