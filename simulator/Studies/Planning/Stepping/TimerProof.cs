using Basepoint.Studies.Planning.Curves;

namespace Basepoint.Studies.Planning.Stepping;

/// <summary>
/// Proves what timers, cold starts and rising units add to a sweep's bound. It follows every way under a ceiling, which it lowers wherever they
/// are too many. On a long profile they all climb to that ceiling. So before they do, every set and charge is let back in at the ceiling,
/// with free timers. That stands for all that was dropped, and the ceiling can rise again.
/// </summary>
internal sealed class TimerProof(Stages stages, int width, double cutoff, Func<bool> mustStop)
{
    /// <summary>The share of its headroom that the best way has left when the dropped ones are let back in.</summary>
    private const double LastHeadroom = 0.4;

    private readonly TimedSearch search = new(stages, mustStop);
    private readonly double cutoff = cutoff;
    private double ceiling = cutoff;

    /// <summary>How far above the best prospect the ceiling could be kept.</summary>
    private double headroom;

    /// <summary>No route costs less.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    /// <summary>A narrow search would be swamped by a state for every set.</summary>
    private bool MayReadmit => ceiling < cutoff && 2 * width > stages.Sets.Count;

    /// <inheritdoc cref="TimedSearch.Advance"/>
    /// <returns>False if there is no more to prove.</returns>
    public bool Advance(int at, double peakMw, Curve[] toGo)
    {
        if (MayReadmit && (!search.HasStates || ceiling - search.BestProspect < LastHeadroom * headroom))
        {
            search.Readmit(new BackwardSweep(stages).Switch(at, toGo), ceiling);
            headroom = Math.Max(headroom * 1.3, stages.Framing.Tolerance);
            ceiling = Math.Min(cutoff, Math.Min(search.BestProspect, ceiling) + headroom);
        }

        double dropped = search.Advance(at, peakMw, toGo, new Beam(double.PositiveInfinity, width + (search.HasReadmitted ? stages.Sets.Count : 0), ceiling));
        if (dropped < ceiling)
        {
            (ceiling, headroom) = (dropped, dropped - search.BestProspect);
        }

        Bound = Math.Max(Bound, Math.Min(ceiling, search.BestProspect));
        return search.HasStates || MayReadmit;
    }

    /// <summary>The cheapest route that was followed to the end; null if there is none.</summary>
    public Route? Finish(double peakMw) => search.HasReadmitted ? null : search.Finish([peakMw]);
}
