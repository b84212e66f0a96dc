using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Basepoint.Studies.Comparison;

/// <summary>Ranks methods by the ranks of their trials. A trial that is not feasible ranks last.</summary>
internal sealed class Standings
{
    /// <summary>Values that round to the same share of the objective tie, so that printed outputs win nothing by their rounding.</summary>
    private const double TieShare = 1e-6;

    private readonly Dictionary<Entrant, double> meanRanks = [];
    private readonly double origin;

    /// <param name="optimum">Null if none is known.</param>
    public Standings(Entrant[] entrants, double? optimum)
    {
        origin = optimum ?? entrants.SelectMany(entrant => entrant.Values).Min();
        double[] ranks = entrants.SelectMany(Levels).Ranks();
        int at = 0;
        foreach (Entrant entrant in entrants)
        {
            meanRanks[entrant] = ranks[at..(at += entrant.Values.Length)].Average();
        }
    }

    /// <summary>From 1, by the mean rank of its trials among all. Equal methods share a place.</summary>
    public int Place(Entrant entrant) => 1 + meanRanks.Values.Count(rank => rank < meanRanks[entrant]);

    /// <summary>The two-sided p of Wilcoxon's rank-sum test, by the normal approximation with corrections for ties and continuity.</summary>
    public double PValue(Entrant first, Entrant second)
    {
        double[] ranks = Levels(first).Concat(Levels(second)).Ranks();
        (double own, double all) = (first.Values.Length, ranks.Length);
        double excess = Math.Abs(ranks[..first.Values.Length].Sum() - (own * (all + 1) / 2));

        // The ranks' own variance allows for their ties.
        double deviation = Math.Sqrt(own * (all - own) / all * ranks.Variance());
        return excess > 0.5 ? 2 * Normal.CDF(0, deviation, 0.5 - excess) : 1;
    }

    private IEnumerable<double> Levels(Entrant entrant) =>
        entrant.Values.Select(value => double.IsFinite(value) ? Math.Round((value - origin) / (TieShare * Math.Max(Math.Abs(origin), 1e-9))) : 1e300);
}
