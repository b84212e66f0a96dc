using Basepoint.Studies.Planning.Curves;

namespace Basepoint.Studies.Planning.Bargaining;

/// <summary>
/// A resource in a <see cref="Bargain"/>. For each interval it remembers what its past and its future cost, against its state in that interval.
/// All costs are per hour, and all powers as delivered.
/// </summary>
internal abstract class Party
{
    /// <summary>False if nothing ties its intervals together, so that it has nothing to carry.</summary>
    public virtual bool Carries => true;

    /// <summary>Its cost against its power, with its past and its future.</summary>
    public abstract Curve Offer(int at);

    /// <summary>Takes its share of the interval's cost, and carries what that says of its state on to the next interval.</summary>
    /// <param name="at">The interval of its last offer.</param>
    /// <param name="way">1 to go forward, and -1 to go backward.</param>
    /// <param name="others">What all others cost, against its own power.</param>
    /// <param name="share">The shares of all parties add up to 1.</param>
    /// <param name="ceiling">No state counts as dearer than the best by more.</param>
    /// <returns>What it leaves behind: its part of the bound.</returns>
    public abstract double Carry(int at, int way, Curve others, double share, double ceiling);

    /// <summary>Keeps to one power in an interval, so that its next offer follows from that. A pass forward puts its true past back.</summary>
    public abstract void Commit(int at, double mw);
}
