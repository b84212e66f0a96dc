namespace Basepoint.Solving.Cover;

/// <summary>The dispatches whose highest level lies in a range, with some starts and stops decided.</summary>
internal sealed class CoverNode(double fromMw, double toMw, byte[] roles, double bound)
{
    /// <summary>Each of them has at least this much spare.</summary>
    public readonly double FromMw = fromMw;

    /// <summary>In each of them, no running unit's level is above this.</summary>
    public readonly double ToMw = toMw;

    /// <summary>Each unit's <see cref="UnitRole"/>. Nodes share it, so it is never written to.</summary>
    public readonly byte[] Roles = roles;

    /// <summary>None of them has a lower objective.</summary>
    public double Bound = bound;

    /// <summary>True if other nodes hold these dispatches too, and this one is only solved for an early answer.</summary>
    public bool IsProbe;

    /// <summary>The slices that it gets before others are considered.</summary>
    public int Patience = 40;

    public CoverNode? Next;
}
