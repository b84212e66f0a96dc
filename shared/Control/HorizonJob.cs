using Basepoint.Control.Inputs;
using Basepoint.Control.Jobs;

namespace Basepoint.Control;

/// <summary>What looks further ahead than a cycle's plan. It lives in Horizon, so that a plant without one pays nothing for it.</summary>
internal abstract class HorizonJob() : SolverJob(holdsAtFirst: false)
{
    public abstract AdviceList Advice { get; }

    /// <summary>The light work of every cycle that has a dispatch. It comes before any job's turn.</summary>
    public abstract void Watch();

    /// <summary>Comes in place of <see cref="Watch"/> while there is no dispatch.</summary>
    public abstract void Withhold();

    public abstract void NoteNewSettings();

    /// <summary>Says how much time the host has. It may allocate.</summary>
    public virtual void NoteAllowance(Allowance given)
    {
    }

    /// <summary>At a site, comes after the plant image is taken, while the inbox's lock is still held.</summary>
    public virtual void TakeImage(Inbox inbox)
    {
    }
}
