using Basepoint.Studies.Planning.Bargaining;
using Basepoint.Studies.Planning.Modelling;
using Basepoint.Studies.Planning.Stepping;

namespace Basepoint.Studies.Planning.Searching;

/// <summary>Narrows the gap of a fleet with valve points and ramps from both sides, by a <see cref="Bargain"/>.</summary>
internal static class ValveSearch
{
    /// <summary>Beyond this many units times intervals, too few passes would fit in the time.</summary>
    private const int MostOutputs = 2000;

    private const int MostUnits = 16;

    /// <summary>Of an interval's cost. Finer curves slow the passes more than they help them.</summary>
    private const double ToleranceShare = 1.5e-3;

    /// <summary>It ends once so many rounds have not taken a twentieth off the gap.</summary>
    private const int Patience = 4;

    public static bool Suits(Site site) =>
        site.HasRamps && site.MoneyWeight > 0 && site.Units.Length <= MostUnits && site.Units.Length * site.Count <= MostOutputs
        && site.Fleet.Fuels.ValveAmplitude.Any(amplitude => amplitude > 0);

    /// <param name="standing">Its best plan is where losses are reckoned.</param>
    /// <param name="until">The share of the time limit at which to end.</param>
    public static void Run(Standing standing, double until)
    {
        Site site = standing.Site;
        if (!Suits(site) || !standing.IsMet || MustStop())
        {
            return;
        }

        var framing = new Framing(new RunningSets(site, []), ToleranceShare * standing.Scale / site.Count) { AroundMw = standing.Best!.OutputsMw };
        var stages = new Stages(site, framing, standing.Workshop);
        var bargain = new Bargain(stages);
        List<double> distances = [];
        for (double bound = double.NegativeInfinity; stages.IsSound && !MustStop() && (distances.Count <= Patience || distances[^1] < 0.95 * distances[^(Patience + 1)]);)
        {
            foreach (int way in (ReadOnlySpan<int>)[1, -1])
            {
                bound = bargain.Pass(way, Math.Min(standing.Distance, standing.Scale), MustStop);
                if (bound == double.NegativeInfinity)
                {
                    return;
                }

                standing.Raise(bound);
            }

            if (bargain.Draw(MustStop) is { } outline)
            {
                standing.Offer(outline);
            }

            distances.Add(standing.Best!.Value - bound);
        }

        bool MustStop() => standing.IsOver || standing.Deadline.Spent >= until;
    }
}
