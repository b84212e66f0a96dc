using Basepoint.Studies.Fronts;

namespace Basepoint.Tests.Fronts;

public class IndicatorsTests
{
    // Scaled, these are (0, 1), (0.2, 0.4) and (1, 0).
    private static readonly FrontPoint[] Points = [new([], 100, 7), new([], 120, 4), new([], 200, 2)];
    private static readonly Scale Ends = new(Points[0], Points[^1]);

    [Fact]
    public void Compromise_AKnee_IsTheKnee()
    {
        Assert.Equal(1, Indicators.Compromise(Points));
        Assert.Equal(1.4 / 3.4, Indicators.Memberships(Points)[1], 1e-12);
    }

    [Fact]
    public void Hypervolume_ThreePoints_AddsThreeColumns() =>
        Assert.Equal(((0.2 * 0.1) + (0.8 * 0.7) + (0.1 * 1.1)) / 1.21, Indicators.Hypervolume(Points, Ends), 1e-12);

    [Fact]
    public void Spacing_UnevenPoints_IsTheDeviationOfNearestDistances() => Assert.Equal(0.4 / Math.Sqrt(3), Indicators.Spacing(Points, Ends), 1e-12);

    [Fact]
    public void Layers_RandomPoints_PutEachBelowAllThatDominateIt()
    {
        var random = new Random(1);
        FrontPoint[] points = [.. Enumerable.Range(0, 200).Select(_ => new FrontPoint([], random.NextDouble(), random.Next(30), Math.Max(0, random.Next(-8, 3))))];
        var ranks = Domination.Layers(points).SelectMany((layer, rank) => layer.Select(point => (point, rank))).ToDictionary();

        Assert.All(points, point => Assert.Equal(points.Where(other => other.Dominates(point)).Select(other => ranks[other] + 1).DefaultIfEmpty().Max(), ranks[point]));
    }
}
