using Basepoint.Model;
using Basepoint.Solving;

namespace Basepoint.Studies.Fronts.Exact;

/// <summary>
/// Finds a dispatch that is at or below a goal in both objectives, or proves that there is none. A weighted sum rules a region out if
/// the goal lies below its convex hull. Otherwise the region is split, which tightens the hull. Every search reuses the regions of all before it.
/// </summary>
/// <param name="problem">The question.</param>
/// <param name="sums">Its solver.</param>
/// <param name="slack">The proof is for the goal less this. The solver's own gap must be under half of it.</param>
internal sealed class CornerSearch(FrontProblem problem, WeightedSums sums, Pair slack)
{
    private const double NarrowestMw = 1e-9;

    /// <summary>The solver leaves out a sliver of this order where the fuel changes, and so does a split.</summary>
    private const double JointMw = 4 * Fuels.EdgeMw;

    /// <param name="goal">The most cost and emission wanted.</param>
    /// <param name="until">The share of the budget at which to give up.</param>
    /// <param name="isEmpty">True if it is proven that there is no such dispatch.</param>
    public FrontPoint? Find(Pair goal, double until, out bool isEmpty)
    {
        isEmpty = false;
        if (sums.Found.Find(goal.IsReachedBy) is { } known)
        {
            return known;
        }

        // Breadth first, so that no region is narrowed without end while its neighbour holds the answer.
        bool isComplete = true;
        Pair corner = goal.Less(slack);
        var open = new Queue<Region>([sums.Whole]);
        while (open.TryDequeue(out Region? region))
        {
            while (region.Halves.Length == 0 && !region.Excludes(corner))
            {
                if (sums.Spent >= until)
                {
                    return null;
                }

                bool hasAdvanced = Refine(region, goal, until);
                if (goal.IsReachedBy(sums.Found[^1]))
                {
                    return sums.Found[^1];
                }

                if (!hasAdvanced)
                {
                    isComplete = false;
                    break;
                }
            }

            Array.ForEach(region.Excludes(corner) ? [] : region.Halves, open.Enqueue);
        }

        isEmpty = isComplete;
        return null;
    }

    /// <summary>The edge of the points' convex hull that faces the corner, and the weights that make both its ends equally good.</summary>
    private (FrontPoint From, FrontPoint To, Pair Weights) FacingEdge(List<FrontPoint> points, Pair corner)
    {
        List<FrontPoint> hull = Domination.Hull(points);
        int next = hull.FindIndex(point => (point.FuelCost - corner.Cost) / slack.Cost >= (point.Emission - corner.Emission) / slack.Emission);
        if (next <= 0)
        {
            return next == 0 ? (hull[0], hull[0], new Pair(1, 0)) : (hull[^1], hull[^1], new Pair(0, 1));
        }

        (FrontPoint from, FrontPoint to) = (hull[next - 1], hull[next]);
        return (from, to, new Pair(1, (to.FuelCost - from.FuelCost) / (from.Emission - to.Emission)));
    }

    /// <summary>Solves one weighted sum, and splits the region if more of them would not rule it out.</summary>
    /// <returns>False if nothing more can be learnt here.</returns>
    private bool Refine(Region region, Pair goal, double until)
    {
        Pair corner = goal.Less(slack);
        (FrontPoint from, FrontPoint to, Pair weights) = FacingEdge(region.Points, corner);
        if (sums.Minimise(region, weights, until) is not { } point)
        {
            return false;
        }

        double edge = weights.Dot(Pair.Of(from));
        double gain = edge - weights.Dot(Pair.Of(point));
        double depth = weights.Dot(corner) - edge;
        if (region.Excludes(corner) || goal.IsReachedBy(point) || gain > Math.Max(0.1 * weights.Dot(slack), 0.25 * depth))
        {
            return true;
        }

        double share = Math.Clamp(from == to ? 0.5 : (goal.Cost - from.FuelCost) / (to.FuelCost - from.FuelCost), 0.2, 0.8);
        return Split(region, from.OutputsMw, to.OutputsMw, share);
    }

    /// <summary>Parts two dispatches, at the unit that most spoils a blend of them.</summary>
    private bool Split(Region region, double[] fromMw, double[] toMw, double share)
    {
        DispatchProblem dispatch = problem.Dispatch;
        Fuels fuels = problem.Fleet.Fuels;
        (int worst, double worstExcess, double worstMw) = (-1, double.NegativeInfinity, 0);
        for (int unit = 0; unit < fromMw.Length; unit++)
        {
            if (Math.Abs(toMw[unit] - fromMw[unit]) <= JointMw && fuels.Burnt(unit, fromMw[unit]) != fuels.Burnt(unit, toMw[unit]))
            {
                // Halves that shared an output would never part the two fuels.
                region.Split(unit, Math.Min(fromMw[unit], toMw[unit]), Math.Max(fromMw[unit], toMw[unit]));
                return true;
            }

            double mw = double.Lerp(fromMw[unit], toMw[unit], share);
            double chord = double.Lerp(dispatch.UnitValue(unit, fromMw[unit]), dispatch.UnitValue(unit, toMw[unit]), share);
            double excess = problem.Fleet.Zones.Forbidding(unit, mw) >= 0 ? double.MaxValue : Math.Abs(dispatch.UnitValue(unit, mw) - chord);
            if (Math.Abs(toMw[unit] - fromMw[unit]) > NarrowestMw && excess > worstExcess)
            {
                (worst, worstExcess, worstMw) = (unit, excess, mw);
            }
        }

        if (worst >= 0)
        {
            region.Split(worst, worstMw, worstMw);
        }

        return worst >= 0;
    }
}
