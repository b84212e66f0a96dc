using Basepoint.Solving;

namespace Basepoint.Studies.Scheduling;

/// <summary>The exact solver, set to one interval at a time. Use it from one thread.</summary>
internal sealed class IntervalSolver
{
    private const int SliceInstructions = 100_000;

    private readonly ScheduleProblem problem;
    private readonly Deadline deadline;
    private readonly Planner planner;

    public IntervalSolver(ScheduleProblem problem, double gap, Deadline deadline)
    {
        (this.problem, this.deadline) = (problem, deadline);
        var question = new DispatchProblem(problem.Fleet) { ReserveMw = problem.ReserveMw };
        planner = Planners.CreateOneShot(question, new Incumbent(problem.Units), new SolverOptions { Solver = "exact" });

        // The intervals' gaps add up, and a loss is a small difference of the large sum that the planner sees.
        planner.Gap = gap * (problem.IsLoss ? 1e-3 : 0.1);
    }

    /// <summary>Of the last solve, with its prices; −∞ if there is none.</summary>
    public double LowerBound => planner.HasBound && planner.Best.IsFeasible ? Math.Min(planner.LowerBound, planner.Best.Value) : double.NegativeInfinity;

    /// <summary>True if the last solve showed that nothing in its windows meets the interval.</summary>
    public bool ProvedUnmet => planner.IsFinished && !planner.Best.IsFeasible;

    /// <summary>Why the last solve missed; null if it did not.</summary>
    public string? Reason => Shortfall.Reason(planner.Problem, planner.Best.ShortfallMw, planner.Best.ReserveDeficitMw, heldByRamp: true);

    /// <summary>Opens each unit's window as far as it can be reached from one dispatch, and lets it reach another. The first ranks higher.</summary>
    public void Confine(int at, double[]? beforeMw = null, double[]? afterMw = null)
    {
        DispatchProblem question = planner.Problem;
        for (int unit = 0; unit < problem.Units; unit++)
        {
            (double lowMw, double highMw) = (problem.LowMw(at, unit), problem.HighMw(at, unit));
            if (problem.IsHeld(at, unit))
            {
                question.Hold(unit, lowMw);
                continue;
            }

            question.Free(unit, lowMw, highMw);
            if (beforeMw is not null)
            {
                Narrow(unit, beforeMw[unit] - problem.DownMw[unit], beforeMw[unit] + problem.UpMw[unit]);
            }

            if (afterMw is not null)
            {
                Narrow(unit, afterMw[unit] - problem.UpMw[unit], afterMw[unit] + problem.DownMw[unit]);
            }
        }
    }

    /// <summary>The best dispatch in the windows, or the nearest.</summary>
    /// <param name="at">The interval.</param>
    /// <param name="slices">The most work to spend on a proof.</param>
    /// <param name="prices">Added to each unit's objective for each MW.</param>
    /// <param name="pricesAlone">True to leave the objective out.</param>
    /// <param name="until">The share of the time limit at which to give up the proof.</param>
    public Step Solve(int at, int slices, double[]? prices = null, bool pricesAlone = false, double until = 1)
    {
        IntervalObjective.Fill(planner.Problem.Objective, pricesAlone ? null : problem.ObjectiveAt(at), prices);
        planner.Problem.DemandMw = problem.DemandsMw[at];
        planner.Restart(warm: false);
        for (int done = 0; !planner.IsFinished; done++)
        {
            // A feasible dispatch and its bound are worth some work even when time is up, but less when a user is waiting.
            bool isAnswered = planner.Best.Exists && (double.IsFinite(LowerBound) || done >= (deadline.IsInterrupted ? 10 : 200));
            if (isAnswered && (done >= slices || deadline.Spent >= until))
            {
                break;
            }

            planner.Advance(SliceInstructions);
        }

        return problem.Judge(at, [.. planner.Best.OutputsMw]);
    }

    /// <summary>Where the ranges do not meet, the unit goes as near as it may.</summary>
    private void Narrow(int unit, double fromMw, double toMw)
    {
        DispatchProblem question = planner.Problem;
        (double lowMw, double highMw) = (question.LowMw[unit], question.HighMw[unit]);
        question.Free(unit, Math.Clamp(fromMw, lowMw, highMw), Math.Clamp(toMw, lowMw, highMw));
    }
}
