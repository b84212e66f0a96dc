using Basepoint.Solving;
using Basepoint.Studies.Scheduling.Search;
using Basepoint.Studies.Scheduling.Smooth;

namespace Basepoint.Studies.Scheduling;

/// <summary>Finds a schedule that meets a profile, then narrows the gap from both sides. docs/reference/schedule.md describes the method.</summary>
internal sealed class Scheduler
{
    private const double DefaultLimitSeconds = 10;
    private const int Slices = 30;
    private const int RaisesPerRound = 6;
    private const int RepairRounds = 30;

    private readonly ScheduleProblem whole;
    private readonly SolverOptions options;
    private readonly Deadline deadline;

    /// <summary>Ends the work of meeting the profile at all. Where that is quick it may overrun the time limit, because a needless miss is worse.</summary>
    private readonly Deadline meetBy;
    private readonly Action<double> progress;
    private readonly IntervalSolver solver;
    private readonly RampBound bound;

    private Scheduler(ScheduleProblem problem, SolverOptions options, Action<double> progress, CancellationToken stopping)
    {
        (whole, this.options, this.progress) = (problem, options, progress);
        deadline = new Deadline(options.TimeLimitSeconds > 0 ? options.TimeLimitSeconds : DefaultLimitSeconds, stopping);
        meetBy = ConvexSchedule.IsQuick(problem) ? new Deadline(double.PositiveInfinity, stopping) : deadline;
        solver = new IntervalSolver(problem, options.Gap, deadline);
        bound = new RampBound(problem, () => new IntervalSolver(problem, options.Gap, deadline));
    }

    /// <param name="problem">The profile.</param>
    /// <param name="options">Its seed, gap and time limit count.</param>
    /// <param name="progress">Told the share of the time limit that is spent.</param>
    /// <param name="stopping">Ends the search as the time limit does.</param>
    public static Schedule Solve(ScheduleProblem problem, SolverOptions options, Action<double>? progress = null, CancellationToken stopping = default)
    {
        Schedule schedule = new Scheduler(problem, options, progress ?? (_ => { }), stopping).Run();
        return problem.StrandedUnit is null ? schedule : schedule with { Status = DispatchStatus.Unmet, LowerBound = null, Unmet = new UnmetInterval(0, "ramp", true) };
    }

    private Schedule Run()
    {
        Step[] alone = bound.Steps;
        int possible = Step.CountMet(alone);
        bool keepsRamps = Enumerable.Range(1, whole.Count - 1).All(at => whole.CanRamp(alone[at - 1].OutputsMw, alone[at].OutputsMw));
        Attempt attempt = keepsRamps ? new Attempt(alone, null, false) : Meet(whole.First(possible));
        if (Step.CountMet(attempt.Steps) < whole.Count)
        {
            return Explain(attempt, possible);
        }

        if (attempt.Guide is not null && !meetBy.HasPassed)
        {
            PriceRamps(attempt.Guide, attempt.Steps);
        }

        return Conclude(Improve(attempt.Steps));
    }

    private Schedule Conclude(Step[] found)
    {
        Step[] steps = TrimToRamps(found);
        double? lowerBound = double.IsFinite(bound.Value) ? Math.Min(bound.Value, Total(steps)) * whole.Hours : null;
        return new Schedule(whole, steps, IsProven(steps) ? DispatchStatus.Optimal : DispatchStatus.Feasible, lowerBound, null);
    }

    private static double Total(Step[] steps) => steps.Sum(step => step.Value);

    private double Tolerance(Step[] steps) =>
        (options.Gap * Math.Abs(Total(steps))) + (1e-10 * steps.Select((step, at) => Math.Abs(step.Value - whole.Offset(at))).Sum());

    private bool IsProven(Step[] steps) => Total(steps) - bound.Value <= Tolerance(steps);

    /// <summary>A profile that leaves no room has needlessly steep prices. With losses those weaken the bound, so cheaper misses are tried too.</summary>
    private void PriceRamps(Guide guide, Step[] steps)
    {
        bound.Try(guide.Prices);
        for (double missPrice = 27; missPrice >= 1 && whole.Fleet.Losses is not null && guide.Steepest > 30 && !IsProven(steps) && !deadline.HasPassed; missPrice /= 3)
        {
            if (Guide.Relax(whole, deadline, withObjective: true, missPrice) is { } cheaper)
            {
                bound.Try(cheaper.Prices);
            }
        }
    }

    /// <summary>Looks for any schedule that meets every interval, or for a proof that there is none.</summary>
    private Attempt Meet(ScheduleProblem problem)
    {
        Guide? guide = Guide.Relax(problem, meetBy, withObjective: true);
        Step[] steps = Follow(problem, guide?.OutputsMw, []);
        progress(deadline.Spent);
        if (Step.CountMet(steps) == problem.Count)
        {
            return new Attempt(steps, guide, false);
        }

        if (Guide.Relax(problem, meetBy, withObjective: false) is { } roomiest)
        {
            if (bound.Refutes(roomiest.Prices))
            {
                return new Attempt(steps, guide, true);
            }

            steps = Splice.Best(problem, steps, [new Stretch(0, Follow(problem, roomiest.OutputsMw, []))]);
        }

        var search = new LocalSearch(problem, options.Seed, deadline);
        for (int round = 0; round < RepairRounds && Step.CountMet(steps) < problem.Count && !deadline.HasPassed; round++)
        {
            steps = search.Round(steps, [.. steps.Select(step => step.MissMw)], 0);
            steps = round % 4 == 0 ? Polish(problem, steps) : steps;
            progress(deadline.Spent);
        }

        return new Attempt(steps, guide, false);
    }

    /// <summary>Solves interval after interval, each within a ramp of the last and, if it can, of the guide's next.</summary>
    private Step[] Follow(ScheduleProblem problem, double[][]? guideMw, Step[] start)
    {
        var steps = new Step[problem.Count];
        start.CopyTo(steps, 0);
        for (int at = start.Length; at < steps.Length; at++)
        {
            double[]? beforeMw = at == 0 ? null : steps[at - 1].OutputsMw;
            double[]? afterMw = at + 1 < guideMw?.Length ? guideMw[at + 1] : null;
            solver.Confine(at, beforeMw, afterMw);
            steps[at] = solver.Solve(at, Slices);
            if (steps[at].MissMw > 0 && afterMw is not null)
            {
                solver.Confine(at, beforeMw);
                steps[at] = solver.Solve(at, Slices);
            }
        }

        return steps;
    }

    /// <summary>Moves all units at once, each along the smooth stretch that it is on.</summary>
    private Step[] Polish(ScheduleProblem problem, Step[] steps) =>
        Guide.Around(problem, steps, deadline) is { } guide ? Splice.Best(problem, steps, [new Stretch(0, Follow(problem, guide.OutputsMw, []))]) : steps;

    private Step[] Improve(Step[] steps)
    {
        var search = new LocalSearch(whole, options.Seed, deadline);
        bool isPolished = false;
        for (int round = 0, lastGain = 0; !IsProven(steps) && !deadline.HasPassed && (round < lastGain + search.Patience || bound.CanRise); round++)
        {
            double before = Total(steps);
            if (round < lastGain + search.Patience)
            {
                steps = search.Round(steps, bound.Regrets(steps), Tolerance(steps) / steps.Length);
            }

            if (!isPolished || Total(steps) < before - Tolerance(steps))
            {
                (steps, isPolished) = (Polish(whole, steps), true);
            }

            for (int raise = 0; raise < RaisesPerRound && bound.CanRise && !IsProven(steps) && !deadline.HasPassed; raise++)
            {
                bound.Raise(Total(steps));
                steps = Splice.Best(whole, steps, [new Stretch(0, bound.Steps)]);
            }

            lastGain = Total(steps) < before - Tolerance(steps) ? round + 1 : lastGain;
            progress(deadline.Spent);
        }

        return steps;
    }

    /// <summary>Finds the longest run of intervals that can be met. It mostly ends soon after the first miss, so the steps start small.</summary>
    private Schedule Explain(Attempt attempt, int possible)
    {
        Step[] met = attempt.Steps[..Step.CountMet(attempt.Steps)];
        (int failed, bool isProven) = (possible, attempt.IsRefuted);
        if (met.Length == possible)
        {
            solver.Confine(possible);
            solver.Solve(possible, 2000);
            (failed, isProven) = (possible + 1, solver.ProvedUnmet);
        }

        for (int stride = 1; met.Length + 1 < failed && !meetBy.HasPassed; stride = Math.Min(2 * stride, whole.Count))
        {
            int count = Math.Min(met.Length + stride, (met.Length + failed) / 2);
            Attempt shorter = Meet(whole.First(count));
            int reached = Step.CountMet(shorter.Steps);
            met = reached > met.Length ? shorter.Steps[..reached] : met;
            (failed, isProven) = reached < count ? (count, shorter.IsRefuted) : (failed, isProven);
        }

        bool isSettled = meetBy.HasPassed && attempt.Steps.Length == whole.Count && Step.CountMet(attempt.Steps) == met.Length;
        Step[] steps = isSettled ? attempt.Steps : Nearest(met, possible == whole.Count ? attempt.Guide : Guide.Relax(whole, meetBy, withObjective: true));
        int index = Step.CountMet(steps);
        return index == steps.Length
            ? Conclude(Improve(steps))
            : new Schedule(whole, TrimToRamps(steps), DispatchStatus.Unmet, null, new UnmetInterval(index, Reason(index, steps[index]), isProven && index == met.Length && index + 1 == failed));
    }

    /// <summary>Keeps the intervals that can be met, and comes as near to the rest as it can.</summary>
    private Step[] Nearest(Step[] met, Guide? guide)
    {
        Step[] prepared = Follow(whole, guide?.OutputsMw, []);
        return Step.CountMet(prepared) >= met.Length ? prepared : Follow(whole, guide?.OutputsMw, met);
    }

    /// <summary>What fails even with every window wide open comes first. Otherwise the ramps are to blame.</summary>
    private string Reason(int at, Step step)
    {
        solver.Confine(at);
        solver.Solve(at, Slices);
        return solver.Reason ?? (Step.Miss(whole.ShortfallMw(at, step.OutputsMw)) == 0 ? "reserve" : "ramp");
    }

    /// <summary>Takes back the slack that the search allows itself, unless that would cross a limit or enter a zone.</summary>
    private Step[] TrimToRamps(Step[] steps)
    {
        Step[] trimmed = [.. steps];
        for (int at = 1; at < steps.Length; at++)
        {
            double[] outputsMw = [.. steps[at].OutputsMw];
            for (int unit = 0; unit < outputsMw.Length; unit++)
            {
                double beforeMw = trimmed[at - 1].OutputsMw[unit];
                double mw = Math.Clamp(outputsMw[unit], beforeMw - whole.DownMw[unit], beforeMw + whole.UpMw[unit]);
                outputsMw[unit] = mw >= whole.LowMw(at, unit) && mw <= whole.HighMw(at, unit) && whole.Fleet.Zones.Forbidding(unit, mw) < 0 ? mw : outputsMw[unit];
            }

            trimmed[at] = steps[at] with { OutputsMw = outputsMw };
        }

        return trimmed;
    }

    private sealed record Attempt(Step[] Steps, Guide? Guide, bool IsRefuted);
}
