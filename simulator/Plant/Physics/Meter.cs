namespace Basepoint.Plant.Physics;

/// <summary>A meter with normally distributed noise. Each has its own generator, so a fault in one leaves the others' readings alone.</summary>
internal sealed class Meter(double sizeMw, double noiseShare, int seed)
{
    private readonly Random random = new(seed);

    /// <summary>The standard deviation of the noise, as a share of the size of what is measured.</summary>
    public double NoiseShare { get; set; } = noiseShare;

    public bool IsDead { get; set; }

    /// <summary>A reading with the six decimals that are sent, or null from a dead meter.</summary>
    public double? Read(double trueMw)
    {
        // Box and Muller's transform.
        double normal = NoiseShare == 0 ? 0 : Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
        return IsDead ? null : Math.Round(trueMw + (normal * NoiseShare * sizeMw), 6);
    }
}
