namespace Basepoint.Solving;

/// <summary>A solver that works in bounded slices. Its constructor allocates; restarting and advancing do not.</summary>
internal abstract class Planner(DispatchProblem problem, Incumbent best)
{
    /// <summary>An estimate of work stops here, so that sums of a few cannot overflow. Only a fleet near the format's limits reaches it.</summary>
    public const int MostInstructions = 400_000_000;

    public readonly DispatchProblem Problem = problem;
    public readonly Incumbent Best = best;

    /// <summary>The relative distance from the optimum within which an answer counts as proven.</summary>
    public double Gap = 1e-7;

    /// <summary>Whether <see cref="LowerBound"/> and <see cref="BoundPrice"/> are known for the present problem.</summary>
    public bool HasBound { get; protected set; }

    /// <summary>No feasible dispatch has a lower objective.</summary>
    public double LowerBound { get; protected set; }

    /// <summary>The price of power in the bound. It is the marginal cost only where the relaxation is tight.</summary>
    public double BoundPrice { get; protected set; }

    /// <summary>True when the best answer is feasible, and proven to be within <see cref="Gap"/>.</summary>
    public bool IsProven { get; protected set; }

    /// <summary>True when the search has shown that no dispatch meets both the demand and the reserve.</summary>
    public bool IsUnmetProven { get; protected set; }

    /// <summary>True when more slices would change nothing. A live swarm is never finished.</summary>
    public bool IsFinished { get; protected set; }

    /// <summary>Whole dispatches evaluated since the last restart.</summary>
    public long Evaluations { get; protected set; }

    /// <summary>Allocates what keeping a reserve needs, once. Call it before the reserve rises from 0, or that restart must allocate.</summary>
    public virtual void PrepareForReserve()
    {
    }

    /// <summary>Starts on what <see cref="Problem"/> now holds, and forgets <see cref="Best"/>. The work is left to the slices.</summary>
    /// <param name="warm">True to begin from the last answer and what else was learnt; false to repeat a new planner's run exactly.</param>
    public abstract void Restart(bool warm);

    /// <summary>Works for one slice: at least one step, and no new step once the allowance is spent.</summary>
    /// <param name="instructions">The allowance, in the planner's own estimate of device IL instructions, so that both hosts slice alike.</param>
    public abstract void Advance(int instructions);

    /// <summary>What one more MW adds to the objective of an answer. A planner that keeps further rules overrides it.</summary>
    public virtual double MarginalCostAt(MarginalCost marginal, double[] outputsMw) => marginal.At(outputsMw);

    /// <summary>Reports what another planner of the same problem reports.</summary>
    protected void ReportAs(Planner inner)
    {
        HasBound = inner.HasBound;
        LowerBound = inner.LowerBound;
        BoundPrice = inner.BoundPrice;
        IsProven = inner.IsProven;
        IsUnmetProven = inner.IsUnmetProven;
        IsFinished = inner.IsFinished;
        Evaluations = inner.Evaluations;
    }
}
