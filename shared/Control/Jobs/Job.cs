namespace Basepoint.Control.Jobs;

/// <summary>Work that a board cannot do in every cycle. The <see cref="Scheduler"/> gives it turns.</summary>
internal abstract class Job
{
    /// <summary>True while it has work for a turn.</summary>
    public abstract bool IsDue { get; }

    /// <summary>Takes one turn, and allocates nothing.</summary>
    public abstract void Work(Allowance allowance);
}

/// <summary>The job that brings the targets up to date. The setpoints wait for it, so it runs before them, and whenever no other is due.</summary>
internal abstract class LeadingJob : Job
{
    /// <summary>True if its last turn left the targets good enough to use, but not yet exact.</summary>
    public abstract bool IsUnfinished { get; }
}

/// <summary>A job that needs the <see cref="SharedSolver"/>. The one with the highest claim holds it.</summary>
internal abstract class SolverJob(bool holdsAtFirst) : Job
{
    public bool HoldsSolver { get; private set; } = holdsAtFirst;

    public abstract SolverClaim Claim { get; }

    /// <summary>Called by the scheduler alone.</summary>
    public void HandSolver(bool holds)
    {
        HoldsSolver = holds;
        if (holds)
        {
            OnSolverGained();
        }
        else
        {
            OnSolverLost();
        }
    }

    /// <summary>Comes before each turn of the targets, while it holds the solver.</summary>
    public virtual void RestartIfOutdated()
    {
    }

    /// <summary>The solver still holds another job's problem and answer.</summary>
    protected abstract void OnSolverGained();

    protected virtual void OnSolverLost()
    {
    }
}

/// <summary>How much a job needs the solver, least first. The plan's claims and a study's alternate, so that none ties.</summary>
internal enum SolverClaim
{
    None,
    PlanFinished,
    StudyDue,
    PlanImproving,
    StudyLate,
    PlanOutdated,
    StudyOverdue,
    PlanOrdered,
}
