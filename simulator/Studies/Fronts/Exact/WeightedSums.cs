using System.Diagnostics;
using Basepoint.Solving;

namespace Basepoint.Studies.Fronts.Exact;

/// <summary>Minimises weighted sums of the two objectives within regions, with the core's proving solver and on one budget.</summary>
internal sealed class WeightedSums
{
    private const int SliceInstructions = 250_000;
    private const double DefaultLimitSeconds = 10;

    private readonly FrontProblem problem;
    private readonly Planner planner;
    private readonly long start = Stopwatch.GetTimestamp();
    private readonly double limitSeconds;
    private readonly double maxEvaluations;

    public WeightedSums(FrontProblem problem, SolverOptions options, double gap)
    {
        this.problem = problem;
        planner = Planners.CreateOneShot(problem.Dispatch, new Incumbent(problem.Fleet.UnitCount), new SolverOptions { Seed = options.Seed, Population = options.Population });
        planner.Gap = gap;
        limitSeconds = options.TimeLimitSeconds > 0 ? options.TimeLimitSeconds : DefaultLimitSeconds;
        maxEvaluations = options.MaxEvaluations > 0 ? options.MaxEvaluations : double.PositiveInfinity;
        Whole = new Region([.. problem.Dispatch.LowMw], [.. problem.Dispatch.HighMw]);
    }

    /// <summary>Every unit's full window.</summary>
    public Region Whole { get; }

    /// <summary>Every feasible dispatch found so far.</summary>
    public List<FrontPoint> Found { get; } = [];

    public long Evaluations { get; private set; }

    /// <summary>The share of the time limit, or of the cap on evaluations, that is gone.</summary>
    public double Spent => Math.Max(Stopwatch.GetElapsedTime(start).TotalSeconds / limitSeconds, Evaluations / maxEvaluations);

    /// <summary>Gives the region a cut and a point. It settles for the best so far once <see cref="Spent"/> reaches <paramref name="until"/>.</summary>
    /// <returns>Null if no feasible dispatch was found.</returns>
    public FrontPoint? Minimise(Region region, Pair weights, double until)
    {
        Pose(region, weights);
        long before = Evaluations;
        while (!planner.IsFinished && (!planner.Best.Exists || Spent < until))
        {
            planner.Advance(SliceInstructions);
            Evaluations = before + planner.Evaluations;
        }

        if (!planner.Best.IsFeasible)
        {
            return null;
        }

        if (planner.HasBound)
        {
            region.Cuts.Add(new Cut(weights, planner.LowerBound));
        }

        FrontPoint point = problem.Evaluate([.. planner.Best.OutputsMw]);
        region.Points.Add(point);
        Found.Add(point);
        return point;
    }

    private void Pose(Region region, Pair weights)
    {
        DispatchProblem dispatch = problem.Dispatch;
        for (int unit = 0; unit < region.LowMw.Length; unit++)
        {
            // This cannot fail: every region holds a feasible dispatch.
            if (dispatch.Role[unit] == UnitRole.Free)
            {
                dispatch.Free(unit, region.LowMw[unit], region.HighMw[unit]);
            }
        }

        problem.Weigh(weights.Cost, weights.Emission);
        planner.Restart(warm: false);
    }
}
