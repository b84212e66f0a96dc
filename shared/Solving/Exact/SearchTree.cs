using Basepoint.Numerics;

namespace Basepoint.Solving.Exact;

/// <summary>A depth-first search in fixed memory: a stack of the branches still to take, and a trail of the limits to restore before each.</summary>
internal sealed class SearchTree(DispatchProblem problem, Pieces pieces, int mostDepth, int trailLength)
{
    /// <summary>The bound of the node in hand.</summary>
    public double NodeBound;

    /// <summary>The least bound of all that has been closed.</summary>
    public double ClosedBound;

    /// <summary>True until the first split.</summary>
    public bool AtRoot;

    // A limit is a unit's index for its high end, and the complement of that for its low end.
    private readonly short[] branchLimit = new short[mostDepth];
    private readonly double[] branchMw = new double[mostDepth];
    private readonly double[] branchBound = new double[mostDepth];
    private readonly ushort[] branchTrail = new ushort[mostDepth];
    private readonly short[] trailLimit = new short[trailLength];
    private readonly double[] trailMw = new double[trailLength];
    private int depth;
    private int trail;

    /// <summary>The least bound of all nodes. A branch's bound is never below that of the one under it.</summary>
    public double Bound => Real.Min(ClosedBound, depth > 0 ? branchBound[0] : NodeBound);

    /// <summary>Whether the trail has room for limits that only save work. The rest is kept for splits.</summary>
    public bool HasRoom => depth == 0 || trail + branchMw.Length - depth < trailMw.Length;

    public void Reset()
    {
        depth = trail = 0;
        NodeBound = -Real.Huge;
        ClosedBound = Real.Huge;
        AtRoot = true;
    }

    /// <summary>Splits a unit's range at an output, and enters one side.</summary>
    /// <returns>False if the stack is full, or both sides were empty and no branch is left.</returns>
    public bool Split(int unit, double atMw, bool lowSideFirst, double cutoff)
    {
        if (depth == branchMw.Length || trail == trailMw.Length)
        {
            return Close(cutoff);
        }

        AtRoot = false;
        int limit = lowSideFirst ? unit : ~unit;
        branchLimit[depth] = (short)~limit;
        branchMw[depth] = atMw;
        branchBound[depth] = NodeBound;
        branchTrail[depth++] = (ushort)trail;
        return Enter(limit, atMw) || Discard(cutoff);
    }

    /// <summary>Ends the node in hand at its bound, and enters the next.</summary>
    /// <returns>False if there is none.</returns>
    public bool Close(double cutoff)
    {
        ClosedBound = Real.Min(ClosedBound, NodeBound);
        return Discard(cutoff);
    }

    /// <summary>The same, for a node that holds nothing feasible.</summary>
    public bool Discard(double cutoff)
    {
        while (depth > 0)
        {
            NodeBound = branchBound[--depth];
            if (NodeBound >= cutoff)
            {
                ClosedBound = Real.Min(ClosedBound, NodeBound);
                continue;
            }

            while (trail > branchTrail[depth])
            {
                trail--;
                Move(trailLimit[trail], trailMw[trail]);
            }

            if (Enter(branchLimit[depth], branchMw[depth]))
            {
                return true;
            }
        }

        NodeBound = Real.Huge;
        return false;
    }

    /// <summary>Moves a limit inward for the node in hand and all below it.</summary>
    /// <returns>False if that would leave the unit no output.</returns>
    public bool Restrict(int limit, double toMw)
    {
        double oldMw = limit < 0 ? pieces.LowMw[pieces.First[~limit]] : pieces.HighMw[pieces.Last[limit]];
        if (limit < 0 ? toMw < oldMw : toMw > oldMw)
        {
            return true;
        }

        // With no branch left to return to, nothing is ever restored.
        if (depth > 0)
        {
            trailLimit[trail] = (short)limit;
            trailMw[trail++] = oldMw;
        }

        return Move(limit, toMw);
    }

    private bool Move(int limit, double toMw) => limit < 0
        ? pieces.Confine(~limit, toMw, pieces.HighMw[pieces.Last[~limit]])
        : pieces.Confine(limit, pieces.LowMw[pieces.First[limit]], toMw);

    /// <summary>Takes a branch. What holds a unit down holds those ordered below it too, and likewise upward.</summary>
    private bool Enter(int limit, double toMw)
    {
        if (!Restrict(limit, toMw))
        {
            return false;
        }

        bool up = limit < 0;
        int unit = up ? ~limit : limit;
        double[] topsMw = problem.HighMw;
        double topMw = topsMw[unit];
        int units = topsMw.Length;
        pieces.Instructions += InstructionCosts.Split + (InstructionCosts.BranchPerUnit * units);
        for (int other = 0; other < units; other++)
        {
            if (topsMw[other] == topMw && other != unit && HasRoom
                && (up ? pieces.LowMw[pieces.First[other]] < toMw : pieces.HighMw[pieces.Last[other]] > toMw)
                && UnitOrder.Holds(problem, pieces, up ? other : unit, up ? unit : other)
                && !Restrict(up ? ~other : other, toMw))
            {
                return false;
            }
        }

        return true;
    }
}
