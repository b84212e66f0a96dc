using Basepoint.Studies.Planning.Modelling;
using Basepoint.Studies.Planning.Pricing;

namespace Basepoint.Studies.Planning.Stepping;

/// <summary>The plant as one search sees it: running sets and at most one store, with whatever else links intervals priced or held.</summary>
/// <param name="Sets">What it chooses among.</param>
/// <param name="Tolerance">How far below the truth each approximation may put an interval's cost.</param>
internal sealed record Framing(RunningSets Sets, double Tolerance)
{
    public const int Pooled = -1;

    /// <summary>The battery whose charge is followed, or <see cref="Pooled"/> for all as one.</summary>
    public int Battery { get; init; } = Pooled;

    /// <summary>The plan to which the other batteries keep; null if they trade at <see cref="Prices"/>.</summary>
    public Candidate? Others { get; init; }

    public LinkPrices? Prices { get; init; }

    /// <summary>By unit. One that has these prices pays them, and forgets how long it has rested.</summary>
    public ColdPrices?[]? Cold { get; init; }

    /// <summary>Null for every peak.</summary>
    public PeakWindow? Peaks { get; init; }

    /// <summary>A bound this high needs no narrower ranges of the peak.</summary>
    public double Cutoff { get; init; } = double.PositiveInfinity;

    /// <summary>The outputs in each interval around which losses are reckoned; null for a guess.</summary>
    public double[][]? AroundMw { get; init; }

    /// <summary>Into how many steps the reserve's dependence on the charge is cut.</summary>
    public int Bands { get; init; } = 1;

    /// <summary>True to allow every miss at a steep price, so that there is always a plan.</summary>
    public bool IsElastic { get; init; }

    /// <summary>True to let the store end at any charge.</summary>
    public bool EndsAnywhere { get; init; }

    /// <summary>What earlier plans taught; null for nothing.</summary>
    public Lessons? Lessons { get; init; }

    /// <summary>Whether every true plan is among those that it sees, at no higher cost.</summary>
    public bool GivesBound => Others is null && !IsElastic && Lessons is null && !Array.Exists(Sets.Held, unit => unit.MayStop);
}
