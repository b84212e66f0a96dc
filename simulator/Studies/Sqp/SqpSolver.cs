namespace Basepoint.Studies.Sqp;

/// <summary>
/// Sequential quadratic programming for any smooth problem of up to a few hundred variables: a quasi-Newton subproblem, then a line search
/// on the objective plus weighted misses (Han and Powell), with a second-order correction. It finds a local minimum, from any start.
/// </summary>
internal sealed class SqpSolver
{
    private const int MostBacktracks = 25;

    /// <summary>So many inconsistent subproblems, with no gain in feasibility between them, end the search.</summary>
    private const int MostFutileSteps = 10;

    /// <summary>The share of the promised decrease that a step must deliver.</summary>
    private const double Sufficient = 1e-4;

    private readonly SmoothProblem problem;
    private readonly SqpOptions options;
    private readonly Sampler sampler;

    /// <summary>What the merit function charges for each constraint's miss.</summary>
    private readonly double[] weights;
    private double[] multipliers;
    private Sample point;
    private Sample best;
    private int iterations;
    private int futileSteps;

    /// <summary>How far a relaxed step may go. Without it, a nearly flat constraint sends the step so far that the search keeps almost none of it.</summary>
    private double reach = 1;

    private SqpSolver(SmoothProblem problem, double[] start, SqpOptions options)
    {
        this.problem = problem;
        this.options = options;
        sampler = new Sampler(problem, start, options.MaxEvaluations);
        weights = new double[problem.ConstraintCount];
        multipliers = new double[problem.ConstraintCount];
        best = point = sampler.At(start);
    }

    /// <param name="problem">What to minimise.</param>
    /// <param name="start">It need not be feasible, and is brought within the bounds.</param>
    /// <param name="options">Null for the defaults.</param>
    public static SqpResult Solve(SmoothProblem problem, double[] start, SqpOptions? options = null)
    {
        var solver = new SqpSolver(problem, start, options ?? new SqpOptions());
        SqpStatus status = solver.Iterate();
        Sample answer = solver.best;
        return new SqpResult(
            solver.sampler.IsSpent ? SqpStatus.Stopped : status,
            answer.X,
            answer.Value,
            answer.IsDefined ? answer.Violation : double.PositiveInfinity,
            solver.multipliers,
            solver.iterations,
            solver.sampler.Evaluations);
    }

    private SqpStatus Iterate()
    {
        if (!point.IsDefined || sampler.Differentiate(point) is not { } slopes)
        {
            return SqpStatus.Undefined;
        }

        // The first step is about as long as the ranges are wide, whatever the objective's unit.
        double steepest = slopes.Gradient.Select(Math.Abs).Aggregate(0.0, Math.Max);
        var curvature = new Curvature(point.X.Length, options.CurvatureShare * (steepest > 1e-100 ? steepest : 1));
        while (iterations < options.MaxIterations && !sampler.IsSpent && options.ShouldStop?.Invoke() != true)
        {
            iterations++;
            var model = new Subproblem(problem, point.X, sampler.Scales, slopes, curvature);
            SqpStep? step = model.Solve(point.Constraints) ?? model.SolveRelaxed(point.Constraints, reach);
            multipliers = step?.Multipliers ?? multipliers;
            if (step is not null && IsStationary(step, slopes, Math.Min(curvature.Initial, 1)))
            {
                return SqpStatus.Converged;
            }

            if (step is not { IsRelaxed: false } && ++futileSteps > MostFutileSteps)
            {
                return SqpStatus.Stalled;
            }

            if ((step is null ? null : Search(model, step, slopes)) is { } next)
            {
                if (MoveTo(next, slopes, step!.IsRelaxed ? null : curvature) is not { } nextSlopes)
                {
                    return SqpStatus.Undefined;
                }

                slopes = nextSlopes;
            }
            else if (curvature.IsFresh)
            {
                return SqpStatus.Stalled;
            }
            else
            {
                curvature.Forget();
                Array.Clear(weights);
            }
        }

        return SqpStatus.Stopped;
    }

    private bool IsStationary(SqpStep step, Slopes slopes, double leastSize)
    {
        double promise = Math.Abs(Dense.Dot(slopes.Gradient, step.Direction)) + point.Constraints.Select((value, index) => Math.Abs(value * multipliers[index])).Sum();
        return point.Violation <= options.FeasibilityTolerance && promise <= options.OptimalityTolerance * (Math.Abs(point.Value) + (1e-3 * leastSize));
    }

    private double Penalty(double[] values) => values.Select((value, index) => weights[index] * problem.Miss(index, value)).Sum();

    private double Merit(Sample sample) => sample.IsDefined ? sample.Value + Penalty(sample.Constraints) : double.PositiveInfinity;

    /// <returns>A point along the step that lowers the merit enough, or null.</returns>
    private Sample? Search(Subproblem model, SqpStep step, Slopes slopes)
    {
        // Weights above the multipliers make the step a descent; they may fall again, but slowly.
        for (int index = 0; index < weights.Length; index++)
        {
            double needed = 1.5 * Math.Abs(step.Multipliers[index]);
            weights[index] = Math.Max(needed, (weights[index] + needed) / 2);
        }

        double merit = Merit(point);
        double[] linearised = [.. point.Constraints.Select((value, index) => value + Dense.Dot(slopes.Jacobian[index], step.Direction))];
        double slope = Dense.Dot(slopes.Gradient, step.Direction) + Penalty(linearised) - Penalty(point.Constraints);
        double share = 1;
        for (int tries = 0; tries < MostBacktracks && sampler.CanAfford(1); tries++)
        {
            Sample trial = sampler.Along(point, step.Direction, share);
            double goal = merit + (Sufficient * share * Math.Min(slope, 0));
            if (Merit(trial) < goal || (tries == 0 && OnlyRestores(trial, merit)))
            {
                reach = !step.IsRelaxed ? reach : tries == 0 ? 2 * reach : Math.Max(share, 0.1) * step.Direction.Max(Math.Abs);
                return trial;
            }

            if (tries == 0 && !step.IsRelaxed && Corrected(model, trial, linearised) is { } corrected && Merit(corrected) < goal)
            {
                return corrected;
            }

            // The minimum of the parabola through what is known.
            double excess = Merit(trial) - merit - (share * slope);
            share *= excess > 0 ? Math.Clamp(-0.5 * share * slope / excess, 0.1, 0.5) : 0.5;
        }

        return null;
    }

    // Near the answer the merit's change is lost in rounding, while a step can still mend the constraints.
    private bool OnlyRestores(Sample trial, double merit) =>
        point.Violation > options.FeasibilityTolerance && trial.Violation < 0.5 * point.Violation && Merit(trial) <= merit + (1e-10 * Math.Abs(merit));

    // A good step can fail only because the constraints curve (the Maratos effect). This one allows for the curve that it met.
    private Sample? Corrected(Subproblem model, Sample trial, double[] linearised)
    {
        bool mayHelp = trial.IsDefined && Penalty(trial.Constraints) > Penalty(linearised) && sampler.CanAfford(1);
        return mayHelp && model.Solve([.. point.Constraints.Select((value, index) => value + trial.Constraints[index] - linearised[index])]) is { } step
            ? sampler.Along(point, step.Direction, 1)
            : null;
    }

    // A relaxed step's multipliers are only the price of relaxing, so it is given no curvature to teach.
    private Slopes? MoveTo(Sample next, Slopes slopes, Curvature? curvature)
    {
        double[] moved = [.. next.X.Select((x, axis) => (x - point.X[axis]) / sampler.Scales[axis])];
        point = next;
        futileSteps = next.Violation <= Math.Max(0.999 * best.Violation, options.FeasibilityTolerance) ? 0 : futileSteps;
        bool areFeasible = Math.Max(next.Violation, best.Violation) <= options.FeasibilityTolerance;
        best = (areFeasible ? next.Value <= best.Value : next.Violation <= best.Violation) ? next : best;
        Slopes? nextSlopes = sampler.Differentiate(next);
        if (nextSlopes is not null && curvature is not null)
        {
            double[] change = LagrangianGradient(nextSlopes);
            Dense.AddScaled(change, -1, LagrangianGradient(slopes));
            curvature.Learn(moved, change);
        }

        return nextSlopes;
    }

    private double[] LagrangianGradient(Slopes slopes)
    {
        double[] gradient = [.. slopes.Gradient];
        for (int index = 0; index < multipliers.Length; index++)
        {
            Dense.AddScaled(gradient, multipliers[index], slopes.Jacobian[index]);
        }

        return gradient;
    }
}
