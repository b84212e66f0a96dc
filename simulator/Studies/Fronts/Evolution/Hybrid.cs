namespace Basepoint.Studies.Fronts.Evolution;

/// <summary>The hybrid of Sundaram (2018), section 5: NSGA-II breeds the better half of the population, and MOPSO flies the other.</summary>
internal sealed class Hybrid(SlackUnitSpace space)
{
    public const int Population = 200;
    public const int Iterations = 50;

    private const int RepositorySize = 20;

    /// <summary>Beyond the paper. Breeding fills the middle of the front, so half the particles are sent to stretch its ends.</summary>
    private const double EndLeaderShare = 0.5;

    private readonly Nsga2 genetic = new(space);
    private readonly Mopso swarming = new(space, RepositorySize, EndLeaderShare);

    public List<FrontPoint> Run(int size, int iterations)
    {
        List<FrontPoint> population = space.Scatter(size);
        for (int generation = 0; generation < iterations && !space.IsSpent; generation++)
        {
            population = Nsga2.Rank(population);
            int half = (population.Count + 1) / 2;
            List<FrontPoint> elite = genetic.Breed(population[..half]);

            // The elite enter the repository too, so that the particles are led toward the best that is known.
            swarming.Repository.Add(elite);
            List<Particle> swarm = swarming.Launch(population[half..]);
            swarming.Fly(swarm, (double)generation / iterations);

            IEnumerable<FrontPoint> flown = swarming.Repository.Members.Except(elite).Concat(swarm.Select(particle => particle.Best));
            population = [.. elite, .. flown.Take(swarm.Count)];
        }

        return population;
    }
}
