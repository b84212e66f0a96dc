namespace Basepoint.Studies.Fronts;

/// <summary>Measures a front with each objective scaled to run from 0 to 1 between its two ends.</summary>
internal sealed class Scale(FrontPoint cheapest, FrontPoint cleanest)
{
    public double CostRange { get; } = cleanest.FuelCost > cheapest.FuelCost ? cleanest.FuelCost - cheapest.FuelCost : 1;

    public double EmissionRange { get; } = cheapest.Emission > cleanest.Emission ? cheapest.Emission - cleanest.Emission : 1;

    public double Cost(FrontPoint point) => (point.FuelCost - cheapest.FuelCost) / CostRange;

    public double Emission(FrontPoint point) => (point.Emission - cleanest.Emission) / EmissionRange;

    public double Distance(FrontPoint one, FrontPoint other) => double.Hypot(Cost(one) - Cost(other), Emission(one) - Emission(other));
}

/// <summary>Thins a front to points that are evenly spread along it.</summary>
internal static class Spread
{
    /// <summary>Keeps both ends, and makes the shortest step between neighbours as long as it can be.</summary>
    /// <param name="front">From the cheapest to the cleanest.</param>
    /// <param name="count">How many to keep, 2 or more.</param>
    public static List<FrontPoint> Choose(List<FrontPoint> front, int count)
    {
        if (front.Count <= count)
        {
            return front;
        }

        var scale = new Scale(front[0], front[^1]);
        double fits = 0;
        double tooLong = 2;
        for (int halving = 0; halving < 40; halving++)
        {
            double step = (fits + tooLong) / 2;
            (fits, tooLong) = Walk(front, scale, step).Count >= count ? (step, tooLong) : (fits, step);
        }

        int[] kept = [.. Walk(front, scale, fits).Take(count - 1), front.Count - 1];
        Centre(front, scale, kept);
        return [.. kept.Select(at => front[at])];
    }

    /// <summary>The walk leaves all its spare length in the last step. Moving each point toward the middle of its neighbours shares it out.</summary>
    private static void Centre(List<FrontPoint> front, Scale scale, int[] kept)
    {
        for (int place = kept.Length - 2; place > 0; place--)
        {
            (int before, int after) = (kept[place - 1], kept[place + 1]);
            kept[place] = Enumerable.Range(before + 1, after - before - 1).MaxBy(at => Math.Min(scale.Distance(front[before], front[at]), scale.Distance(front[at], front[after])));
        }
    }

    private static List<int> Walk(List<FrontPoint> front, Scale scale, double step)
    {
        List<int> kept = [0];
        for (int at = 1; at < front.Count; at++)
        {
            if (scale.Distance(front[kept[^1]], front[at]) >= step)
            {
                kept.Add(at);
            }
        }

        return kept;
    }
}
