namespace Basepoint.Studies.Fronts;

/// <summary>Non-dominated sorting, which for two objectives needs only one pass in order of cost.</summary>
internal static class Domination
{
    /// <summary>Layers from the best to the worst, each from its cheapest point to its cleanest. A copy of a point falls to the next layer.</summary>
    public static List<List<FrontPoint>> Layers(IEnumerable<FrontPoint> points)
    {
        List<List<FrontPoint>> layers = [];
        int first = 0;
        foreach (FrontPoint point in Sorted(points))
        {
            first = layers.Count > 0 && layers[^1][^1].MissMw < point.MissMw ? layers.Count : first;
            int layer = first;
            while (layer < layers.Count && layers[layer][^1].Emission <= point.Emission)
            {
                layer++;
            }

            if (layer == layers.Count)
            {
                layers.Add([]);
            }

            layers[layer].Add(point);
        }

        return layers;
    }

    /// <summary>The first layer alone.</summary>
    public static List<FrontPoint> Best(IEnumerable<FrontPoint> points)
    {
        List<FrontPoint> best = [];
        foreach (FrontPoint point in Sorted(points))
        {
            if (best.Count == 0 || (point.MissMw == best[0].MissMw && point.Emission < best[^1].Emission))
            {
                best.Add(point);
            }
        }

        return best;
    }

    /// <summary>The first layer of the feasible points, less those that only rounding sets apart from a neighbour.</summary>
    public static List<FrontPoint> BestFeasible(IEnumerable<FrontPoint> points)
    {
        List<FrontPoint> distinct = [];
        foreach (FrontPoint point in Best(points.Where(point => point.MissMw == 0)))
        {
            if (distinct.Count > 0 && IsSame(point.Emission, distinct[^1].Emission))
            {
                continue;
            }

            if (distinct.Count > 0 && IsSame(point.FuelCost, distinct[^1].FuelCost))
            {
                distinct.RemoveAt(distinct.Count - 1);
            }

            distinct.Add(point);
        }

        return distinct;

        static bool IsSame(double one, double other) => Math.Abs(one - other) <= 1e-9 * Math.Abs(one);
    }

    /// <summary>The points that some weighted sum prefers to all others, from the cheapest to the cleanest.</summary>
    public static List<FrontPoint> Hull(IEnumerable<FrontPoint> points)
    {
        List<FrontPoint> hull = [];
        foreach (FrontPoint point in Best(points))
        {
            while (hull.Count >= 2 && EmissionOnLine(hull[^2], point, hull[^1].FuelCost) <= hull[^1].Emission)
            {
                hull.RemoveAt(hull.Count - 1);
            }

            hull.Add(point);
        }

        return hull;
    }

    public static double EmissionOnLine(FrontPoint from, FrontPoint to, double fuelCost) =>
        from.Emission + ((to.Emission - from.Emission) * (fuelCost - from.FuelCost) / (to.FuelCost - from.FuelCost));

    private static List<FrontPoint> Sorted(IEnumerable<FrontPoint> points)
    {
        List<FrontPoint> sorted = [.. points];
        sorted.Sort((one, other) =>
            one.MissMw != other.MissMw ? one.MissMw.CompareTo(other.MissMw)
            : one.FuelCost != other.FuelCost ? one.FuelCost.CompareTo(other.FuelCost)
            : one.Emission.CompareTo(other.Emission));
        return sorted;
    }
}
