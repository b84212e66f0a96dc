using Basepoint.Numerics;

namespace Basepoint.Tests.Numerics;

public class RealTests
{
    [Fact]
    public void SinAndCos_OverManyTurns_AgreeWithTheDesktop() => ForSamples(-2000, 2000, x =>
    {
        Assert.Equal(Math.Sin(x), Real.Sin(x), 1e-15);
        Assert.Equal(Math.Cos(x), Real.Cos(x), 1e-12);
    });

    [Fact]
    public void Exp_OverItsRange_AgreesWithTheDesktop() => ForSamples(-700, 700, x => Assert.Equal(1, Real.Exp(x) / Math.Exp(x), 2e-15));

    [Fact]
    public void Sqrt_BeyondTheRangeOfFloat_AgreesWithTheDesktop() =>
        ForSamples(-600, 600, x => Assert.Equal(1, Real.Sqrt(Math.Exp(x)) / Math.Sqrt(Math.Exp(x)), 5e-15));

    [Fact]
    public void Floor_EitherSign_AgreesWithTheDesktop() => ForSamples(-1e6, 1e6, x => Assert.Equal(Math.Floor(x), Real.Floor(x)));

    private static void ForSamples(double low, double high, Action<double> check)
    {
        var random = new Random(1);
        for (int i = 0; i < 20_000; i++)
        {
            check(low + (random.NextDouble() * (high - low)));
        }
    }
}
