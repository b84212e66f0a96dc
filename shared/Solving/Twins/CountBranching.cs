using System;
using Basepoint.Model;
using Basepoint.Numerics;
using Basepoint.Solving.Exact;

namespace Basepoint.Solving.Twins;

/// <summary>Splits a node on a count that its mix leaves fractional. Where there is none, it splits one unit's range.</summary>
internal sealed class CountBranching(Fleet fleet, TwinGroups groups, NodePieces node, Mix mix, MixedDispatch dispatch)
{
    /// <summary>A mark keeps this share of a piece's width from its ends.</summary>
    private const double EndShare = 0.2;
    private const double LeastFraction = 1e-3;
    private const double LeastWidthMw = 1e-8;

    /// <summary>A unit with less than this share of the worst regret is not worth a split.</summary>
    private const double RegretShare = 0.01;

    /// <summary>Queues the two sides of a node.</summary>
    /// <returns>False if it cannot be split.</returns>
    public bool Split(Node parent, double bound, double leastRegret, NodeQueue queue)
    {
        double[] startMw = new double[dispatch.MeanMw.Length];
        Array.Copy(dispatch.MeanMw, startMw, startMw.Length);
        double[] anchorMw = fleet.Losses == null ? startMw : mix.MeanAnchorMw();
        var below = new Node(parent, bound, startMw, anchorMw) { Side = -1 };
        var above = new Node(parent, bound, startMw, anchorMw) { Side = 1 };
        below.Count = above.Count = FractionalCount(leastRegret, out double total);
        if (below.Count != null)
        {
            below.Limit = Real.Floor(total);
            above.Limit = below.Limit + 1;
        }
        else
        {
            int unit = dispatch.WorstUnit;
            double atMw = dispatch.Regret[unit] > leastRegret ? MarkMw(unit) : Real.Huge;
            below.Limit = above.Limit = atMw < Real.Huge ? atMw : Branching.BisectMw(node.Pieces, fleet.Losses != null, out unit);
            below.Unit = above.Unit = unit;
            if (below.Limit == Real.Huge)
            {
                return false;
            }
        }

        queue.Add(below);
        queue.Add(above);
        return true;
    }

    /// <summary>The fractional count at the mark of the unit with the most regret that has one; null if there is none.</summary>
    private Count? FractionalCount(double leastRegret, out double total)
    {
        Count? best = null;
        total = 0;
        leastRegret = Real.Max(leastRegret, RegretShare * dispatch.Regret[dispatch.WorstUnit]);
        for (int unit = 0; unit < dispatch.Regret.Length && node.LimitCount < NodePieces.MostCounts; unit++)
        {
            double markMw = dispatch.Regret[unit] > leastRegret && groups.HasTwin(unit) ? MarkMw(unit) : Real.Huge;
            if (markMw == Real.Huge)
            {
                continue;
            }

            Count? count = AtAGap(unit, ref total) ?? IfFractional(InEachLobe(unit, markMw), ref total)
                ?? IfFractional(new Count(fleet.Fuels, groups.Model[unit], markMw, false), ref total);
            if (count != null)
            {
                best = count;
                leastRegret = dispatch.Regret[unit];
            }
        }

        return best;
    }

    /// <returns>The first fractional count at a stop or a zone that lies between the outputs which a unit mixes; or null.</returns>
    private Count? AtAGap(int unit, ref double total)
    {
        Pieces pieces = node.Pieces;
        Count? count = null;
        for (int piece = pieces.First[unit]; piece < pieces.Last[unit] && count == null; piece++)
        {
            double fromMw = pieces.HighMw[piece];
            double toMw = pieces.LowMw[piece + 1];
            if (fromMw < toMw && fromMw >= dispatch.LowestMw[unit] && toMw <= dispatch.HighestMw[unit])
            {
                count = IfFractional(new Count(fleet.Fuels, groups.Model[unit], 0.5 * (fromMw + toMw), false), ref total);
            }
        }

        return count;
    }

    /// <returns>Null unless the mark is on the hump of one of the unit's even lobes.</returns>
    private Count? InEachLobe(int unit, double markMw)
    {
        int piece = node.Pieces.Locate(unit, markMw);
        if (!groups.HasEvenLobes(unit) || markMw <= node.Pieces.LowMw[piece] || markMw >= node.Pieces.HighMw[piece] || node.Pieces.Sag[piece] >= 0)
        {
            return null;
        }

        Fuels fuels = fleet.Fuels;
        int fuel = fuels.Start[unit];
        double intoMw = markMw - UnitCurve.ValvePointMw(fuels, fuel, UnitCurve.LobeAt(fuels, fuel, markMw));
        return new Count(fuels, groups.Model[unit], intoMw / UnitCurve.LobeWidthMw(fuels, fuel), true);
    }

    /// <returns>The count, with its value in the mix, if that is not a whole number; otherwise null.</returns>
    private Count? IfFractional(Count? count, ref double total)
    {
        Simplex simplex = mix.Simplex;
        double sum = 0;
        for (int at = 0; count != null && at < simplex.Size; at++)
        {
            // An output on a mark counts with the piece that it came from.
            int unit = simplex.Unit[at];
            if (unit >= 0 && groups.Model[unit] == count.Model)
            {
                double middleMw = 0.5 * (node.Pieces.LowMw[simplex.Piece[at]] + node.Pieces.HighMw[simplex.Piece[at]]);
                sum += simplex.Weight[at] * count.Of(unit, simplex.OutputMw[at] + (1e-6 * (middleMw - simplex.OutputMw[at])));
            }
        }

        bool isFractional = Real.Abs(sum - Real.Floor(sum + 0.5)) > LeastFraction;
        total = isFractional ? sum : total;
        return isFractional ? count : null;
    }

    /// <summary>Where to part the outputs that a unit mixes; Real.Huge if its piece is too narrow.</summary>
    private double MarkMw(int unit)
    {
        Pieces pieces = node.Pieces;
        double meanMw = dispatch.MeanMw[unit];
        int piece = pieces.Locate(unit, meanMw);
        double lowMw = pieces.LowMw[piece];
        double highMw = pieces.HighMw[piece];
        bool reachesBelow = dispatch.LowestMw[unit] < lowMw;
        bool reachesAbove = dispatch.HighestMw[unit] > highMw;
        double hump = -pieces.Sag[piece] * (meanMw - lowMw) * (highMw - meanMw);

        // Unless the piece's own hump explains the regret, the unit is torn between pieces.
        if (meanMw < lowMw || ((reachesBelow || reachesAbove) && hump < EndShare * dispatch.Regret[unit]))
        {
            int lower = reachesBelow && (!reachesAbove || meanMw - lowMw < highMw - meanMw) ? piece - 1 : piece;
            return 0.5 * (pieces.HighMw[lower] + pieces.LowMw[lower + 1]);
        }

        double edgeMw = EndShare * (highMw - lowMw);
        return highMw - lowMw > LeastWidthMw ? Real.Clamp(meanMw, lowMw + edgeMw, highMw - edgeMw) : Real.Huge;
    }
}
