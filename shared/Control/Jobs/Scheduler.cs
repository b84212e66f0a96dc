namespace Basepoint.Control.Jobs;

/// <summary>
/// Runs all sliced work, and lends the solver. A desktop gives every job that is due a turn before the setpoints. A board has time
/// for the setpoints and one job: new targets before them, or else another after them.
/// </summary>
/// <param name="targets">Brings the targets up to date.</param>
/// <param name="weighing">Weighs a finished answer. On a board it goes before the jobs that take turns.</param>
/// <param name="search">The first of those jobs, which starts out with the solver.</param>
internal sealed class Scheduler(LeadingJob targets, Job weighing, SolverJob search)
{
    /// <summary>On a board, the targets are brought up to date after at most this many cycles of other work.</summary>
    private const int MostCyclesBetweenTargets = 3;

    /// <summary>Targets that are only unfinished keep a waiting job from this many turns.</summary>
    private const int MostTurnsForFinishing = 2;

    /// <summary>A plant that needs new targets in every cycle must not starve the others: after this many turns, a cycle takes both.</summary>
    private const int MostTurnsMissed = 4;

    private Job[] queue = [search];
    private SolverJob solverHolder = search;
    private int lastServed;
    private int cyclesSinceTargets;
    private int turnsMissed;

    /// <summary>True if this cycle's targets are new.</summary>
    public bool HasNewTargets { get; private set; }

    /// <summary>Adds a job that takes turns with the search. It allocates.</summary>
    public void Add(Job job)
    {
        var longer = new Job[queue.Length + 1];
        queue.CopyTo(longer, 0);
        longer[queue.Length] = job;
        queue = longer;
    }

    public void RunAll(Allowance allowance)
    {
        OfferSolver();
        RefreshQuestion();
        foreach (Job job in queue)
        {
            RunIfDue(job, allowance);
        }

        RunTargets(allowance);
        RunIfDue(weighing, allowance);
    }

    public void RunBeforeSetpoints(Allowance allowance)
    {
        OfferSolver();
        if (targets.IsDue || (targets.IsUnfinished && turnsMissed < MostTurnsForFinishing) || cyclesSinceTargets >= MostCyclesBetweenTargets
            || !(weighing.IsDue || NextInQueue() >= 0))
        {
            RefreshQuestion();
            RunTargets(allowance);
        }
        else
        {
            HasNewTargets = false;
            cyclesSinceTargets++;
        }
    }

    public void RunAfterSetpoints(Allowance allowance)
    {
        bool weighs = weighing.IsDue;
        int next = weighs ? lastServed : NextInQueue();
        turnsMissed = HasNewTargets && next >= 0 ? turnsMissed + 1 : 0;
        if (next >= 0 && (!HasNewTargets || turnsMissed > MostTurnsMissed))
        {
            lastServed = next;
            Run(weighs ? weighing : queue[next], allowance);
        }
    }

    private void RunTargets(Allowance allowance)
    {
        targets.Work(allowance);
        HasNewTargets = true;
        cyclesSinceTargets = 0;
    }

    private void RunIfDue(Job job, Allowance allowance)
    {
        if (job.IsDue)
        {
            Run(job, allowance);
        }
    }

    private void Run(Job job, Allowance allowance)
    {
        job.Work(allowance);
        if (solverHolder.Claim == SolverClaim.None)
        {
            LendSolver();
        }
    }

    private void OfferSolver()
    {
        if (solverHolder == queue[0] || solverHolder.Claim == SolverClaim.None)
        {
            LendSolver();
        }
    }

    /// <summary>The search can pose a new question only when the targets are renewed, so only then does it take the solver from a job at work.</summary>
    private void RefreshQuestion()
    {
        if (solverHolder != queue[0])
        {
            LendSolver();
        }

        solverHolder.RestartIfOutdated();
    }

    /// <summary>The first job that is due, counting on from the one last served; -1 if none is.</summary>
    private int NextInQueue()
    {
        for (int step = 1; step <= queue.Length; step++)
        {
            int next = (lastServed + step) % queue.Length;
            if (queue[next].IsDue)
            {
                return next;
            }
        }

        return -1;
    }

    private void LendSolver()
    {
        SolverJob chosen = solverHolder;
        foreach (Job job in queue)
        {
            chosen = job != solverHolder && job is SolverJob claimant && claimant.Claim > chosen.Claim ? claimant : chosen;
        }

        if (chosen != solverHolder)
        {
            solverHolder.HandSolver(holds: false);
            solverHolder = chosen;
            chosen.HandSolver(holds: true);
        }
    }
}
