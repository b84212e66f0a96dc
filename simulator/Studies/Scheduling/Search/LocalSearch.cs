using Basepoint.Numerics;

namespace Basepoint.Studies.Scheduling.Search;

/// <summary>Anneals stretches of a schedule side by side, and splices the best of them in. The number of cores does not change the answer.</summary>
internal sealed class LocalSearch
{
    private const int LeastJobs = 6;
    private const int RememberedJobs = 120;

    private readonly ScheduleProblem problem;
    private readonly Deadline deadline;
    private readonly SeededRandom random;
    private readonly int[] movable;
    private readonly double ripple;
    private readonly double[][] rampCorners;
    private readonly Queue<Stretch> remembered = new();

    public LocalSearch(ScheduleProblem problem, int seed, Deadline deadline)
    {
        (this.problem, this.deadline) = (problem, deadline);
        random = new SeededRandom(seed);
        movable = [.. Enumerable.Range(0, problem.Units).Where(unit => problem.Fleet.MinMw[unit] < problem.Fleet.MaxMw[unit])];
        ripple = movable.Select(problem.Ripple).DefaultIfEmpty().Average();
        rampCorners = [.. Enumerable.Range(0, problem.Units).Select(RampCorners)];
    }

    /// <summary>The rounds without a gain after which more are not worth the wait. Valve points make many more local optima.</summary>
    public int Patience => ripple > 0 ? Math.Clamp(problem.Count * movable.Length / 2, 6, 150) : 3;

    /// <param name="steps">The schedule to improve.</param>
    /// <param name="regrets">What each interval may have to gain.</param>
    /// <param name="negligible">A stretch with no regret above this is left alone.</param>
    public Step[] Round(Step[] steps, double[] regrets, double negligible)
    {
        List<Job> jobs = [];
        for (int pass = 0; pass < LeastJobs && jobs.Count < LeastJobs && movable.Length > 1; pass++)
        {
            jobs.AddRange(Tile(regrets, negligible));
        }

        var found = new Stretch[jobs.Count];
        Parallel.For(0, jobs.Count, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, index => found[index] = Anneal(steps, jobs[index]));
        Step[] best = Splice.Best(problem, steps, found.Concat(remembered));
        Array.ForEach(found, remembered.Enqueue);
        while (remembered.Count > RememberedJobs)
        {
            remembered.Dequeue();
        }

        return best;
    }

    /// <summary>The outputs one full ramp away from a corner.</summary>
    private double[] RampCorners(int unit)
    {
        (double upMw, double downMw) = (problem.UpMw[unit], problem.DownMw[unit]);
        return [.. problem.Corners[unit].SelectMany(mw => new[] { mw + upMw, mw - upMw, mw + downMw, mw - downMw }).Where(mw => mw > problem.Fleet.MinMw[unit] && mw < problem.Fleet.MaxMw[unit]).Distinct()];
    }

    private IEnumerable<Job> Tile(double[] regrets, double negligible)
    {
        int width = 5 + random.Next(20);
        for (int start = -random.Next(width); start < problem.Count; start += width)
        {
            (int from, int to) = (Math.Max(0, start), Math.Min(problem.Count, start + width));
            if (regrets[from..to].Max() > negligible)
            {
                double heat = ripple > 0 ? ripple : double.IsFinite(regrets[from..to].Max()) ? regrets[from..to].Max() : 0;
                yield return new Job(from, to, heat * (0.08 + (0.3 * random.NextDouble())), random.Next(int.MaxValue));
            }
        }
    }

    private Stretch Anneal(Step[] steps, Job job)
    {
        if (deadline.HasPassed)
        {
            return new Stretch(job.From, []);
        }

        var chance = new SeededRandom(job.Seed);
        var move = new GroupMove(problem, rampCorners, steps, job.From, job.To, chance);
        int moves = Math.Min((ripple > 0 ? 10 : 2) * movable.Length * movable.Length, 3000);
        for (int done = 0; done < moves && !deadline.HasPassed; done++)
        {
            double heat = job.Heat * Math.Max(0, 1 - (1.2 * done / moves));
            move.Apply(Pick(chance, movable.Length > 2 && chance.Next(2) == 0 ? 3 : 2), heat);
        }

        return new Stretch(job.From, move.Steps());
    }

    private int[] Pick(SeededRandom chance, int size)
    {
        int[] group = new int[size];
        for (int count = 0; count < size;)
        {
            group[count] = movable[chance.Next(movable.Length)];
            count += Array.IndexOf(group, group[count]) == count ? 1 : 0;
        }

        return group;
    }

    private sealed record Job(int From, int To, double Heat, int Seed);
}
