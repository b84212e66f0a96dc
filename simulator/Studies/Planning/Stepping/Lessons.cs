using Basepoint.Studies.Planning.Modelling;

namespace Basepoint.Studies.Planning.Stepping;

/// <summary>Steers a search away from choices that looked feasible to it, and were not.</summary>
internal sealed class Lessons(Site site)
{
    private readonly Dictionary<(int At, int Set), int> failures = [];
    private readonly int[] misses = new int[site.Count];

    /// <summary>For each interval, reserve to keep on top of the true need.</summary>
    public double[] MarginMw { get; } = new double[site.Count];

    /// <summary>How often a set has missed in or just before an interval.</summary>
    public int Failures(int at, int set) => failures.GetValueOrDefault((at, set));

    /// <summary>A miss that comes again may be a ramp's, so the intervals before it share the blame.</summary>
    /// <param name="route">What the search chose.</param>
    /// <param name="plan">What came of it.</param>
    /// <param name="blamesSets">False if the next search will number its sets otherwise.</param>
    public void Learn(Route route, Candidate plan, bool blamesSets = true)
    {
        for (int at = 0; at < site.Count; at++)
        {
            double lackMw = Math.Max(0, plan.UnservedMw[at]) + plan.ShortMw[at];
            bool endsShort = at == site.Count - 1 && plan.Serves && !plan.IsMet;
            if (lackMw > 0 || plan.UnservedMw[at] < 0 || endsShort || plan.Leaps.Exists(leap => leap.At == at))
            {
                int blamed = Math.Max(0, at - (misses[at]++ % 3));
                failures[(blamed, route.Sets[blamed])] = Failures(blamed, route.Sets[blamed]) + (blamesSets ? 1 : 0);
                MarginMw[at] += lackMw;
            }
        }
    }
}
