using Basepoint.Numerics;

namespace Basepoint.Studies.Fronts.Evolution;

/// <summary>A dispatch in flight, which remembers the best that it has been.</summary>
internal sealed class Particle(FrontPoint start)
{
    public FrontPoint Position { get; set; } = start;

    public FrontPoint Best { get; set; } = start;

    public double[] VelocityMw { get; } = new double[start.OutputsMw.Length];
}

/// <summary>MOPSO as in Sundaram (2018), section 4, with the settings of section 6.</summary>
internal sealed class Mopso(SlackUnitSpace space, int repositorySize, double endLeaderShare = 0)
{
    public const int Population = 250;
    public const int Iterations = 500;
    public const int RepositorySize = 100;

    private const double InertiaDamping = 0.99;
    private const double PersonalLearning = 1;
    private const double GlobalLearning = 2;
    private const double MutationRate = 0.1;

    private readonly SeededRandom random = space.Random;
    private double inertia = 0.5;

    public Repository Repository { get; } = new(repositorySize, endLeaderShare, space.Random);

    public List<FrontPoint> Run(int size, int iterations)
    {
        List<Particle> swarm = Launch(space.Scatter(size));
        for (int generation = 0; generation < iterations && !space.IsSpent; generation++)
        {
            Fly(swarm, (double)generation / iterations);
        }

        return Repository.Members;
    }

    /// <summary>Particles at rest on these points, the best of which enter the repository.</summary>
    public List<Particle> Launch(List<FrontPoint> points)
    {
        Repository.Add(points);
        return points.ConvertAll(point => new Particle(point));
    }

    /// <summary>One generation. Mutation grows rarer and shorter as <paramref name="progress"/> goes from 0 to 1.</summary>
    public void Fly(List<Particle> swarm, double progress)
    {
        double mutation = Math.Pow(1 - progress, 1 / MutationRate);
        foreach (Particle particle in swarm.TakeWhile(_ => !space.IsSpent))
        {
            particle.Position = space.Evaluate(Move(particle, Repository.SelectLeader()));
            if (random.NextDouble() < mutation && !space.IsSpent)
            {
                particle.Position = Prefer(space.Evaluate(Mutate(particle.Position, mutation)), particle.Position);
            }

            particle.Best = Prefer(particle.Position, particle.Best);
        }

        Repository.Add(swarm.Select(particle => particle.Position));
        inertia *= InertiaDamping;
    }

    private double[] Move(Particle particle, FrontPoint leader)
    {
        double[] outputsMw = [.. particle.Position.OutputsMw];
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            particle.VelocityMw[unit] = (inertia * particle.VelocityMw[unit])
                + (PersonalLearning * random.NextDouble() * (particle.Best.OutputsMw[unit] - outputsMw[unit]))
                + (GlobalLearning * random.NextDouble() * (leader.OutputsMw[unit] - outputsMw[unit]));
            outputsMw[unit] += particle.VelocityMw[unit];
        }

        return outputsMw;
    }

    private double[] Mutate(FrontPoint point, double reach)
    {
        double[] outputsMw = [.. point.OutputsMw];
        int unit = random.Next(outputsMw.Length);
        outputsMw[unit] += reach * space.RangeMw(unit) * random.NextSigned();
        return outputsMw;
    }

    /// <summary>The one that dominates; if neither does, a coin decides.</summary>
    private FrontPoint Prefer(FrontPoint one, FrontPoint other) => one.Dominates(other) || (!other.Dominates(one) && random.Next(2) == 0) ? one : other;
}
