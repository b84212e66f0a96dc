namespace Basepoint.Solving.Twins;

/// <summary>A part of the search: its parent, with one more limit on a count or on one unit's output.</summary>
internal sealed class Node(Node? parent, double bound, double[] startMw, double[] anchorMw)
{
    /// <summary>Null for the whole problem, which has no limit.</summary>
    public readonly Node? Parent = parent;

    /// <summary>The parent's bound, and its relaxed dispatch.</summary>
    public readonly double Bound = bound;
    public readonly double[] StartMw = startMw;

    /// <summary>Where one plane of the losses does the work of all the parent's.</summary>
    public readonly double[] AnchorMw = anchorMw;

    /// <summary>What is limited; null for the output of <see cref="Unit"/>.</summary>
    public Count? Count;
    public int Unit;

    /// <summary>1 for at least <see cref="Limit"/>, and -1 for at most.</summary>
    public int Side;
    public double Limit;
}
