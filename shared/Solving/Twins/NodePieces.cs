using Basepoint.Numerics;
using Basepoint.Solving.Exact;

namespace Basepoint.Solving.Twins;

/// <summary>The pieces that a node leaves open, cut again at the marks of its counts, so that each count is constant on each piece.</summary>
internal sealed class NodePieces
{
    public const int MostCounts = 32;

    public readonly Pieces Pieces;

    /// <summary>The node's limits on counts.</summary>
    public readonly Node[] Limits = new Node[MostCounts];
    public int LimitCount;

    private readonly Pieces whole;
    private readonly TwinGroups groups;
    private readonly double[] lowMw;
    private readonly double[] highMw;

    /// <summary>At piece · <see cref="MostCounts"/> + limit: what the piece adds to that count, times the limit's side.</summary>
    private readonly float[] levels;
    private int length;

    public NodePieces(DispatchProblem problem, Pieces whole, TwinGroups groups)
    {
        this.whole = whole;
        this.groups = groups;
        lowMw = new double[whole.First.Length];
        highMw = new double[lowMw.Length];
        int capacity = 0;
        for (int unit = 0; unit < lowMw.Length; unit++)
        {
            capacity += whole.Start[unit + 1] - whole.Start[unit] + (MostCounts * (groups.HasEvenLobes(unit) ? groups.Lobes(unit) : 1));
        }

        levels = new float[capacity * MostCounts];
        Pieces = new Pieces(problem, capacity);
        Pieces.PrepareForReserve();
    }

    public double Level(int piece, int limit) => levels[(piece * MostCounts) + limit];

    /// <returns>False if the node leaves some unit no output.</returns>
    public bool Cut(Node node)
    {
        GatherLimits(node);
        length = 0;
        for (int unit = 0; unit < lowMw.Length; unit++)
        {
            int first = length;
            for (int piece = whole.Start[unit]; piece < whole.Start[unit + 1]; piece++)
            {
                // Where a limit leaves one end of a piece and no more, that output is in the node's sibling.
                double fromMw = Real.Max(whole.LowMw[piece], lowMw[unit]);
                double toMw = Real.Min(whole.HighMw[piece], highMw[unit]);
                if (fromMw < toMw || (fromMw == toMw && whole.LowMw[piece] == whole.HighMw[piece]))
                {
                    CutAtMarks(unit, whole.Fuel[piece], fromMw, toMw);
                }
            }

            if (length == first)
            {
                return false;
            }

            Pieces.Open(unit, length);
        }

        Pieces.Instructions += length * (InstructionCosts.RecutPerPiece + (LimitCount * InstructionCosts.RecutPerCount));
        return true;
    }

    private void GatherLimits(Node node)
    {
        for (int unit = 0; unit < lowMw.Length; unit++)
        {
            lowMw[unit] = -Real.Huge;
            highMw[unit] = Real.Huge;
        }

        for (LimitCount = 0; node.Parent != null; node = node.Parent)
        {
            if (node.Count != null)
            {
                Limits[LimitCount++] = node;
            }
            else if (node.Side > 0)
            {
                lowMw[node.Unit] = Real.Max(lowMw[node.Unit], node.Limit);
            }
            else
            {
                highMw[node.Unit] = Real.Min(highMw[node.Unit], node.Limit);
            }
        }
    }

    private void CutAtMarks(int unit, int fuel, double fromMw, double endMw)
    {
        int model = groups.Model[unit];
        do
        {
            double toMw = endMw;
            for (int limit = 0; limit < LimitCount; limit++)
            {
                Count count = Limits[limit].Count!;
                toMw = count.Model == model ? Real.Min(toMw, count.NextMarkMw(unit, fromMw)) : toMw;
            }

            for (int limit = 0; limit < LimitCount; limit++)
            {
                Count count = Limits[limit].Count!;
                levels[(length * MostCounts) + limit] = count.Model == model ? (float)(Limits[limit].Side * count.Of(unit, 0.5 * (fromMw + toMw))) : 0;
            }

            Pieces.Fuel[length] = fuel;
            Pieces.Fit(unit, length++, fromMw, toMw);
            fromMw = toMw;
        }
        while (fromMw < endMw);
    }
}
