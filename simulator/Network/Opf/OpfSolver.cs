using System.Diagnostics;
using Basepoint.Network.Flow;
using Basepoint.Solving;
using Basepoint.Solving.Swarms;
using Basepoint.Studies.Methods;
using Basepoint.Studies.Sqp;

namespace Basepoint.Network.Opf;

/// <summary>The best point that a search found: feasible if it found any such. Nothing proves that no better one exists.</summary>
/// <param name="Answer">The point.</param>
/// <param name="Flows">The power flows solved.</param>
/// <param name="WasCutShort">True if the time limit or the user ended any stage.</param>
internal sealed record OpfResult(OpfAnswer Answer, long Flows, bool WasCutShort);

/// <summary>Searches for an optimal power flow with a named swarm, or by default with MFGWO between two runs of the SQP.</summary>
internal sealed class OpfSolver
{
    public const string Default = "auto";

    private const double DefaultSeconds = 10;

    /// <summary>By default the wolves only choose a start for the SQP, which needs a fifth of the paper's iterations.</summary>
    private const int ScoutingIterations = 100;

    /// <summary>The SQP's matrices are dense. Past this many entries they would take gigabytes, and hours.</summary>
    private const long MostEntries = 20_000_000;

    /// <summary>A capacitor bends the objective far less than an output does. On the IEEE networks this guess takes a third of the steps that 1 does.</summary>
    private const double CurvatureShare = 3e-3;

    private static readonly int[] Directions = [1, -1];

    private readonly OpfProblem problem;
    private readonly SolverOptions options;
    private readonly CancellationToken stop;
    private readonly ControlledFlow flow;
    private readonly FlowLimits limits;
    private readonly FlowSpace space;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly double limitSeconds;
    private bool wasCutShort;

    private OpfSolver(OpfProblem problem, SolverOptions options, CancellationToken stop)
    {
        this.problem = problem;
        this.options = options;
        this.stop = stop;
        flow = new ControlledFlow(problem);
        limits = new FlowLimits(problem.Network, flow);
        space = new FlowSpace(problem, flow, limits);
        limitSeconds = options.TimeLimitSeconds > 0 ? options.TimeLimitSeconds : options.Solver == Default ? DefaultSeconds : double.PositiveInfinity;
    }

    public static string[] Names { get; } = [Default, .. NamedMethod.Recommended.Select(method => method.Name).OrderBy(name => name != SpiralWolves.Method)];

    /// <exception cref="InvalidOperationException">No power flow converged.</exception>
    /// <exception cref="InvalidDataException">The network is far too large.</exception>
    public static OpfResult Solve(OpfProblem problem, SolverOptions options, CancellationToken stop)
    {
        var solver = new OpfSolver(problem, options, stop);
        if ((long)solver.flow.Controls.Length * solver.limits.Count > MostEntries)
        {
            throw new InvalidDataException($"{problem.Network.Label}: {solver.flow.Controls.Length} controls with {solver.limits.Count} limits are more than opf can optimise; --flow-only has no such limit");
        }

        OpfAnswer? answer = NamedMethod.Find(options.Solver) is { } method ? solver.RunNamed(method) : solver.RunDefault();
        return new OpfResult(answer ?? throw solver.flow.Newton.Diverged("no power flow converges for any controls that were tried"), solver.flow.Flows, solver.wasCutShort);
    }

    private static OpfAnswer? Better(OpfAnswer? held, OpfAnswer? other) => other?.Beats(held) == true ? other : held;

    private bool IsPast(double seconds)
    {
        bool isPast = clock.Elapsed.TotalSeconds >= seconds || stop.IsCancellationRequested || (options.MaxEvaluations > 0 && flow.Flows >= options.MaxEvaluations);
        wasCutShort |= isPast;
        return isPast;
    }

    private OpfAnswer? RunNamed(NamedMethod method)
    {
        OpfAnswer? best = Hunt(method, method.Iterations, limitSeconds);
        return method.EndsWithSqp ? Refine(best) : best;
    }

    // The SQP goes first, from the file's own schedule, so that a short time limit still has a good answer.
    private OpfAnswer? RunDefault()
    {
        OpfAnswer? first = Refine(Evaluate(flow.FromFile()[..flow.FreeCount]));
        double halfWay = (clock.Elapsed.TotalSeconds + limitSeconds) / 2;
        return Better(first, Refine(Hunt(NamedMethod.Find(SpiralWolves.Method)!, ScoutingIterations, halfWay)));
    }

    private OpfAnswer? Evaluate(double[] position)
    {
        space.Evaluate(position);
        return space.Point() is { } point ? problem.Judge(point) : null;
    }

    private OpfAnswer? Hunt(NamedMethod method, int iterations, double untilSeconds)
    {
        var pack = new Pack(space, options.Population > 0 ? options.Population : method.Population, options.Seed);
        Swarm swarm = method.Create(pack);
        pack.Reset();
        swarm.Reset();
        swarm.Iterations = options.Iterations > 0 ? options.Iterations : iterations;

        // Some methods let their best member move on to worse places, so the best evaluation is kept here.
        (double Violation, double Value) least = (double.PositiveInfinity, 0);
        OperatingPoint? best = null;
        do
        {
            swarm.Step();
            if ((space.Violation, space.Value).CompareTo(least) < 0)
            {
                (least, best) = ((space.Violation, space.Value), space.Point());
            }
        }
        while (!swarm.IsFinished && !IsPast(untilSeconds));

        return best is null ? null : problem.Judge(best);
    }

    /// <summary>Descends within the stretches that the outputs lie in, then tries each generator in the stretches beside its own until none gains.</summary>
    private OpfAnswer? Refine(OpfAnswer? start)
    {
        if (start is null)
        {
            return null;
        }

        Stretch[] stretches = [.. problem.Curves.Select((curve, index) => curve.Around(curve.Allowed(start.Point.OutputsMw[index])))];
        OpfAnswer best = Better(start, Descend(start.Point, stretches))!;
        int[] generators = [.. flow.OutputAxes.Select(axis => flow.Controls[axis].Index)];
        for (int turn = 0, futile = 0; futile < generators.Length; turn++, futile++)
        {
            int generator = generators[turn % generators.Length];
            foreach ((Stretch stretch, double outputMw) in Moves(generator, stretches[generator], best.Point.OutputsMw[generator]))
            {
                Stretch[] moved = [.. stretches];
                double[] outputsMw = [.. best.Point.OutputsMw];
                (moved[generator], outputsMw[generator]) = (stretch, outputMw);
                if (Descend(best.Point with { OutputsMw = outputsMw }, moved) is { } found && found.Beats(best))
                {
                    (best, stretches, futile) = (found, moved, -1);
                    break;
                }
            }
        }

        return best;
    }

    // A valve lobe is concave, and can have a minimum at each end, so its far end is a start of its own.
    private IEnumerable<(Stretch Stretch, double OutputMw)> Moves(int generator, Stretch own, double outputMw)
    {
        foreach (int direction in Directions)
        {
            double End(Stretch stretch) => direction > 0 ? stretch.Outputs.Max : stretch.Outputs.Min;
            if (IsConcave(own) && Math.Abs(End(own) - outputMw) > 1e-3)
            {
                yield return (own, End(own));
            }

            if (problem.Curves[generator].Beyond(own, direction) is { } next)
            {
                yield return (next, next.Outputs.Clamp(outputMw));
                if (IsConcave(next))
                {
                    yield return (next, End(next));
                }
            }
        }

        static bool IsConcave(Stretch stretch) =>
            stretch.Slope(double.Lerp(stretch.Outputs.Min, stretch.Outputs.Max, 0.45)) > stretch.Slope(double.Lerp(stretch.Outputs.Min, stretch.Outputs.Max, 0.55));
    }

    private OpfAnswer? Descend(OperatingPoint start, Stretch[] stretches)
    {
        if (IsPast(limitSeconds))
        {
            return null;
        }

        var layout = new SmoothLayout(problem, flow, start, stretches);
        var smooth = new SmoothOpf(problem, flow, limits, layout);
        SqpResult result = SqpSolver.Solve(smooth, [.. layout.Start], new SqpOptions { OptimalityTolerance = 1e-10, CurvatureShare = CurvatureShare, ShouldStop = () => IsPast(limitSeconds) });
        return smooth.PointAt(result.X) is { } point ? problem.Judge(point) : null;
    }
}
