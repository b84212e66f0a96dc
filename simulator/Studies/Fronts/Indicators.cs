namespace Basepoint.Studies.Fronts;

/// <summary>The usual figures of a front. Each takes one point or more, from the cheapest to the cleanest.</summary>
internal static class Indicators
{
    /// <summary>Where the hypervolume's reference point lies in each scaled objective, so that the ends count too.</summary>
    private const double Reference = 1.1;

    /// <summary>Each point's fuzzy satisfaction, which is 1 at an objective's best and 0 at its worst, added over both, as a share of all points'.</summary>
    public static double[] Memberships(IReadOnlyList<FrontPoint> points)
    {
        var scale = new Scale(points[0], points[^1]);
        double[] satisfactions = [.. points.Select(point => 2 - scale.Cost(point) - scale.Emission(point))];
        double total = satisfactions.Sum();
        return [.. satisfactions.Select(satisfaction => satisfaction / total)];
    }

    /// <summary>The index of the greatest membership; of equals, the cheapest.</summary>
    public static int Compromise(IReadOnlyList<FrontPoint> points)
    {
        double[] memberships = Memberships(points);
        return Array.IndexOf(memberships, memberships.Max());
    }

    /// <summary>The share that the points dominate of the box from the scale's two optima to the reference point.</summary>
    public static double Hypervolume(IReadOnlyList<FrontPoint> points, Scale scale)
    {
        double area = 0;
        double ceiling = Reference;
        foreach (FrontPoint point in points.Where(point => scale.Cost(point) < Reference && scale.Emission(point) < Reference))
        {
            area += (Reference - scale.Cost(point)) * (ceiling - scale.Emission(point));
            ceiling = scale.Emission(point);
        }

        return area / (Reference * Reference);
    }

    /// <summary>Schott's spacing: the sample deviation of each point's city-block distance to its nearest neighbour. 0 is even.</summary>
    public static double Spacing(IReadOnlyList<FrontPoint> points, Scale scale)
    {
        if (points.Count < 2)
        {
            return 0;
        }

        double[] steps = [.. points.Zip(points.Skip(1), (one, next) => scale.Cost(next) - scale.Cost(one) + scale.Emission(one) - scale.Emission(next))];
        double[] nearest = [steps[0], .. steps.Zip(steps.Skip(1), Math.Min), steps[^1]];
        double mean = nearest.Average();
        return Math.Sqrt(nearest.Sum(distance => (distance - mean) * (distance - mean)) / (nearest.Length - 1));
    }
}
