using System.Diagnostics;
using Basepoint.Solving;
using Basepoint.Solving.Swarms;

namespace Basepoint.Studies.Methods;

/// <summary>One run of a paper's method from random positions: the swarm, with repair or a penalty, and then any SQP stage.</summary>
/// <remarks>It keeps its own time limit, since it must still repair or refine what it has when the time is up.</remarks>
internal sealed class MethodPlanner : Planner
{
    private const int StepsPerSlice = 32;
    private const int MostSqpEvaluations = 500;

    private readonly DispatchSpace space;
    private readonly NamedMethod method;
    private readonly long maxEvaluations;
    private readonly long swarmEvaluations;
    private readonly double limitSeconds;
    private readonly Stopwatch watch = new();

    public MethodPlanner(DispatchProblem problem, Incumbent best, NamedMethod method, SolverOptions options, bool usesPenalty)
        : base(problem, best)
    {
        this.method = method;
        space = new DispatchSpace(problem, best, new Repair(problem));
        Swarm = method.Create(new Pack(usesPenalty ? new PenaltySpace(space) : space, options.Population > 0 ? options.Population : method.Population, options.Seed));
        maxEvaluations = options.MaxEvaluations > 0 ? options.MaxEvaluations : long.MaxValue;
        swarmEvaluations = maxEvaluations - (method.EndsWithSqp ? Math.Min(maxEvaluations / 10, MostSqpEvaluations) : 0);
        Swarm.Iterations = (int)Math.Min(options.Iterations > 0 ? options.Iterations : method.Iterations, Swarm.IterationsFor(swarmEvaluations));
        limitSeconds = options.TimeLimitSeconds > 0 ? options.TimeLimitSeconds : double.PositiveInfinity;
    }

    public Swarm Swarm { get; }

    private bool IsOutOfTime => watch.Elapsed.TotalSeconds > limitSeconds;

    public override void Restart(bool warm)
    {
        Best.Forget();
        space.Refresh();
        space.Finder = Swarm.Name;
        Swarm.Pack.Reset();
        Swarm.Reset();
        Evaluations = 0;
        IsFinished = false;
        watch.Restart();
    }

    /// <summary>The device never runs these methods, so the allowance only caps the steps.</summary>
    public override void Advance(int instructions)
    {
        for (int step = 0; step < Math.Clamp(instructions, 1, StepsPerSlice) && !IsFinished; step++)
        {
            Swarm.Step();
            if (++Evaluations >= swarmEvaluations || Swarm.IsFinished || (Evaluations % StepsPerSlice == 0 && IsOutOfTime))
            {
                Finish();
            }
        }
    }

    private void Finish()
    {
        double[] foundMw = Swarm.Pack.PositionOf(Swarm.Pack.Ranking[0]).ToArray();
        if (!Best.Exists)
        {
            space.RepairAndOffer([.. foundMw]);
        }

        if (method.EndsWithSqp)
        {
            var stage = new SqpStage(space, maxEvaluations - Evaluations, () => IsOutOfTime);
            stage.Run(foundMw);
            Evaluations += stage.Evaluations;
        }

        IsFinished = true;
    }
}
