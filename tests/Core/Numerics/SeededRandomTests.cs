using Basepoint.Numerics;

namespace Basepoint.Tests.Numerics;

public class SeededRandomTests
{
    private const int Draws = 100_000;

    [Fact]
    public void Reseed_SameSeed_RepeatsTheDraws()
    {
        var random = new SeededRandom(7);
        double[] first = Draw(random.NextDouble);
        random.Reseed(7);
        Assert.Equal(first, Draw(random.NextDouble));
    }

    [Fact]
    public void NextDouble_FirstDrawsOfNeighbouringSeeds_AreUnrelated()
    {
        double[] first = [.. Enumerable.Range(0, Draws).Select(seed => new SeededRandom(seed).NextDouble() - 0.5)];
        Assert.InRange(first.Average(), -0.005, 0.005);
        Assert.InRange(12 * first.Zip(first.Skip(1), (a, b) => a * b).Average(), -0.02, 0.02);
    }

    [Fact]
    public void Draws_HaveTheirRangeMeanAndVariance()
    {
        var random = new SeededRandom(-3);
        AssertSpread(Draw(random.NextDouble), 0, 1, 1.0 / 12);
        AssertSpread(Draw(random.NextSigned), -1, 1, 1.0 / 3);
        AssertSpread(Draw(random.NextNormal), -3, 3, 1);
    }

    [Fact]
    public void Next_GivesEachNumberItsShare()
    {
        var random = new SeededRandom(1);
        var counts = Draw(() => random.Next(5)).CountBy(number => number).OrderBy(count => count.Key).ToArray();
        Assert.Equal([0, 1, 2, 3, 4], counts.Select(count => count.Key));
        Assert.All(counts, count => Assert.InRange(count.Value, 19_500, 20_500));
    }

    private static double[] Draw(Func<double> next) => [.. Enumerable.Range(0, Draws).Select(_ => next())];

    private static void AssertSpread(double[] draws, double low, double high, double variance)
    {
        double middle = (low + high) / 2;
        Assert.InRange(draws.Min(), low, middle);
        Assert.InRange(draws.Max(), middle, Math.BitDecrement(high));
        Assert.Equal(middle, draws.Average(), 0.01);
        Assert.Equal(variance, draws.Average(draw => (draw - middle) * (draw - middle)), variance / 50);
    }
}
