using Basepoint.Studies.Planning.Curves;

namespace Basepoint.Tests.Planning;

/// <summary>Each operation on seeded curves with steps, gaps and bends both ways, against trying every corner.</summary>
public sealed class CurveTests
{
    private readonly Random random = new(3);
    private readonly CurveAlgebra algebra = new();

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    public void Combine_OfAnyTwoCurves_IsTheCheapestShareOrAtMostTheToleranceBelow(double tolerance) => ForPairs((first, second) =>
    {
        Curve both = algebra.Combine(first, second, tolerance: tolerance);
        foreach (double total in Totals())
        {
            double cheapest = Corners(first).Concat(Corners(second).Select(x => total - x)).Min(x => first.At(x) + second.At(total - x));
            Assert.InRange(both.At(total), cheapest - tolerance - 1e-6, cheapest + 1e-6);
            Assert.InRange(first.ShareWith(second, total).Value, cheapest - 1e-6, cheapest + 1e-6);
        }
    });

    [Fact]
    public void LowerAndHull_OfAnyCurves_AreWhatTheySay() => ForPairs((first, second) =>
    {
        (Curve lower, Curve hull) = (algebra.Lower(first, second), first.Hull());
        Assert.All(Totals(), x => Assert.InRange(lower.At(x), Math.Min(first.At(x), second.At(x)) - 1e-6, Math.Min(first.At(x), second.At(x)) + 1e-6));
        Assert.All(Corners(first), x => Assert.True(hull.At(x) <= first.At(x) + 1e-9));
        Assert.All(Corners(hull), x => Assert.Equal(first.At(x), hull.At(x), 1e-9));
        Assert.All(hull.Segments.ToArray().Zip(hull.Segments[1..].ToArray()), pair => Assert.True(pair.Second.Slope >= pair.First.Slope - 1e-9));
    });

    [Theory]
    [InlineData(0.4)]
    [InlineData(1)]
    [InlineData(2)]
    public void SlopedShare_OfAnyCurve_IsTheCheapestShareAboveTheSlope(double fallPerTaken) => ForPairs((curve, _) =>
    {
        (var offer, double least) = (new Segment(0, 3, 1, random.Next(-3, 4)), 2.01 + (6 * random.NextDouble()));
        Curve both = SlopedShare.Combine(algebra, curve, offer, least, least - (3 * fallPerTaken));
        foreach (double total in Totals())
        {
            double onSlope = fallPerTaken == 1 ? 0 : (total - least) / (1 - fallPerTaken);
            double cheapest = Corners(curve).Select(x => total - x).Concat([0, 3, onSlope])
                .Min(taken => taken is < 0 or > 3 || total - taken < least - (fallPerTaken * taken) - 1e-9 ? double.PositiveInfinity : offer.At(taken) + curve.At(total - taken));
            Assert.InRange(both.At(total), cheapest - 1e-6, cheapest + 1e-6);
        }
    });

    private static IEnumerable<double> Corners(Curve curve) => curve.Segments.ToArray().SelectMany(segment => new[] { segment.From, segment.To });

    private double[] Totals() => [.. Enumerable.Range(0, 25).Select(_ => 16 * random.NextDouble())];

    private void ForPairs(Action<Curve, Curve> check)
    {
        for (int pair = 0; pair < 200; pair++)
        {
            check(Draw(), Draw());
        }
    }

    private Curve Draw()
    {
        var list = new SegmentList();
        (double x, double value) = (random.Next(3), 0);
        for (int count = random.Next(1, 9); count > 0; count--)
        {
            var segment = new Segment(x, x + (0.5 * random.Next(1, 4)), value, random.Next(-3, 4));
            list.Add(segment);
            (x, value) = (segment.To + (random.Next(8) == 0 ? 0.5 : 0), segment.End + (random.Next(5) == 0 ? 0.3 * random.Next(-3, 4) : 0));
        }

        return list.ToCurve(random.Next(3));
    }
}
