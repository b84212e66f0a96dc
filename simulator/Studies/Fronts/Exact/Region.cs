namespace Basepoint.Studies.Fronts.Exact;

/// <summary>A fuel cost and an emission, or a weight or an amount for each.</summary>
internal readonly record struct Pair(double Cost, double Emission)
{
    public static Pair Of(FrontPoint point) => new(point.FuelCost, point.Emission);

    public double Dot(Pair other) => (Cost * other.Cost) + (Emission * other.Emission);

    public Pair Less(Pair other, double times = 1) => new(Cost - (times * other.Cost), Emission - (times * other.Emission));

    public bool IsReachedBy(FrontPoint point) => point.FuelCost <= Cost && point.Emission <= Emission;
}

/// <summary>No feasible dispatch of a region has a weighted sum below the bound.</summary>
internal sealed record Cut(Pair Weights, double Bound);

/// <summary>A window for each unit, with what is known of the dispatches inside. Its two halves, once it is split, cover it.</summary>
internal sealed class Region(double[] lowMw, double[] highMw)
{
    public double[] LowMw { get; } = lowMw;

    public double[] HighMw { get; } = highMw;

    public List<FrontPoint> Points { get; } = [];

    /// <summary>Its own cuts. Those of the regions around it hold here too.</summary>
    public List<Cut> Cuts { get; } = [];

    public Region[] Halves { get; private set; } = [];

    /// <summary>True if its own cuts show that no dispatch here is below the corner in both objectives.</summary>
    public bool Excludes(Pair corner) => Cuts.Exists(cut => cut.Weights.Dot(corner) <= cut.Bound);

    /// <summary>The least share of <paramref name="size"/> by which, as far as the cuts show, no dispatch here beats the point in both objectives.</summary>
    public double Gap(Pair point, Pair size)
    {
        double gap = Halves.Length == 0 ? double.PositiveInfinity : Math.Max(Halves[0].Gap(point, size), Halves[1].Gap(point, size));
        foreach (Cut cut in Cuts)
        {
            gap = Math.Min(gap, (cut.Weights.Dot(point) - cut.Bound) / cut.Weights.Dot(size));
        }

        return gap;
    }

    /// <summary>One half ends at the first output, and the other starts at the second. They differ only across a change of fuel.</summary>
    public void Split(int unit, double upToMw, double fromMw)
    {
        Halves = [new Region(LowMw, [.. HighMw]), new Region([.. LowMw], HighMw)];
        (Halves[0].HighMw[unit], Halves[1].LowMw[unit]) = (upToMw, fromMw);
        Halves[0].Points.AddRange(Points.Where(point => point.OutputsMw[unit] <= upToMw));
        Halves[1].Points.AddRange(Points.Where(point => point.OutputsMw[unit] >= fromMw));
        Points.Clear();
    }
}
