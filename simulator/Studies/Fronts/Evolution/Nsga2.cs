using Basepoint.Numerics;

namespace Basepoint.Studies.Fronts.Evolution;

/// <summary>NSGA-II as in Sundaram (2018), section 4, with the settings of section 6. A population is kept in order of rank.</summary>
internal sealed class Nsga2(SlackUnitSpace space)
{
    public const int Population = 100;
    public const int Iterations = 100;

    private const double CrossoverShare = 0.7;
    private const double MutationShare = 0.4;
    private const double MutationRate = 0.02;

    // The paper names no operators, so these were chosen by measurement.
    private const int TournamentSize = 8;
    private const double LongestStepShare = 0.2;
    private const double StepSpan = 30;

    private readonly SeededRandom random = space.Random;

    /// <summary>Non-dominated sorting; within a layer, the least crowded first.</summary>
    public static List<FrontPoint> Rank(IEnumerable<FrontPoint> points) => [.. Domination.Layers(points).SelectMany(ByCrowdingDistance)];

    public List<FrontPoint> Run(int size, int iterations)
    {
        List<FrontPoint> population = Rank(space.Scatter(size));
        for (int generation = 0; generation < iterations && !space.IsSpent; generation++)
        {
            population = Breed(population);
        }

        return population;
    }

    /// <summary>One generation: parents and offspring are merged, and the best survive.</summary>
    public List<FrontPoint> Breed(List<FrontPoint> parents)
    {
        List<FrontPoint> merged = [.. parents];
        for (int child = 0; child < CrossoverShare * parents.Count && !space.IsSpent; child++)
        {
            merged.Add(space.Evaluate(Cross(Select(parents), Select(parents))));
        }

        for (int mutant = 0; mutant < MutationShare * parents.Count && !space.IsSpent; mutant++)
        {
            merged.Add(space.Evaluate(Mutate(Select(parents))));
        }

        return Rank(merged)[..parents.Count];
    }

    private static IEnumerable<FrontPoint> ByCrowdingDistance(List<FrontPoint> layer)
    {
        var scale = new Scale(layer[0], layer[^1]);
        return Enumerable.Range(0, layer.Count).OrderByDescending(Distance).Select(at => layer[at]);

        double Distance(int at) => at == 0 || at == layer.Count - 1
            ? double.PositiveInfinity
            : scale.Cost(layer[at + 1]) - scale.Cost(layer[at - 1]) + scale.Emission(layer[at - 1]) - scale.Emission(layer[at + 1]);
    }

    /// <summary>A tournament, which the better rank wins.</summary>
    private double[] Select(List<FrontPoint> ranked)
    {
        int best = int.MaxValue;
        for (int entrant = 0; entrant < TournamentSize; entrant++)
        {
            best = Math.Min(best, random.Next(ranked.Count));
        }

        return ranked[best].OutputsMw;
    }

    /// <summary>Half the units keep one parent's output, so that valve points are inherited. The rest blend both, as in BLX-0.5.</summary>
    private double[] Cross(double[] oneMw, double[] otherMw)
    {
        double[] childMw = new double[oneMw.Length];
        for (int unit = 0; unit < childMw.Length; unit++)
        {
            childMw[unit] = random.Next(2) == 0 ? oneMw[unit] : double.Lerp(oneMw[unit], otherMw[unit], 0.5 + random.NextSigned());
        }

        return childMw;
    }

    /// <summary>Long steps reach the next valve point, and short ones settle on it.</summary>
    private double[] Mutate(double[] parentMw)
    {
        double[] mutantMw = [.. parentMw];
        for (int changed = 0; changed < MutationRate * mutantMw.Length; changed++)
        {
            int unit = random.Next(mutantMw.Length);
            double sigmaMw = LongestStepShare * space.RangeMw(unit) / Math.Pow(StepSpan, random.NextDouble());
            mutantMw[unit] += sigmaMw * random.NextNormal();
        }

        return mutantMw;
    }
}
