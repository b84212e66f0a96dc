namespace Basepoint.Numerics;

/// <summary>Random numbers that repeat from a seed, and are the same on both hosts. Not for secrets.</summary>
/// <remarks>
/// Knuth's 64-bit linear congruence, of which only the high bits matter. A draw is one multiplication and one addition,
/// and each method repeats that step because on the device a call costs more than the step does.
/// </remarks>
internal sealed class SeededRandom
{
    private const long Multiplier = 6364136223846793005;
    private const long Increment = 1442695040888963407;
    private const double Resolution = 1.0 / 9007199254740992;

    private long state;

    public SeededRandom(int seed) => Reseed(seed);

    public void Reseed(int seed)
    {
        // Without the shifts, seeds 1, 2 and 3 would give draws that are evenly spaced.
        state = seed;
        for (int round = 0; round < 3; round++)
        {
            state = (state * Multiplier) + Increment;
            state ^= (state >> 32) & 0x7FFFFFFF;
        }
    }

    /// <summary>Uniform from 0 up to, but not including, 1.</summary>
    public double NextDouble() => (((state = (state * Multiplier) + Increment) >> 11) * Resolution) + 0.5;

    /// <summary>Uniform from -1 up to, but not including, 1.</summary>
    public double NextSigned() => ((state = (state * Multiplier) + Increment) >> 11) * (2 * Resolution);

    /// <summary>Uniform from 0 up to, but not including, a positive count.</summary>
    public int Next(int count) => (int)(((((state = (state * Multiplier) + Increment) >> 33) & 0x7FFFFFFF) * count) >> 31);

    /// <summary>Bell-shaped, with mean 0 and deviation 1: the sum of three uniform draws, which needs no logarithm.</summary>
    public double NextNormal() => NextSigned() + NextSigned() + NextSigned();
}
