using Basepoint.Numerics;

namespace Basepoint.Solving.Exact;

/// <summary>
/// What a search aims for, and which nodes can still matter. It seeks balance first, then reserve, then the least objective,
/// and gives up a target only for the nearest to it, so an unmet demand gets the nearest dispatch.
/// </summary>
/// <remarks>A base class, because a separate object would cost the device's heap.</remarks>
internal abstract class RankedPlanner(DispatchProblem problem, Incumbent best) : Planner(problem, best)
{
    private const double ToleranceMw = DispatchProblem.ToleranceMw;

    private double concededShortfallMw;
    private double concededReserveMw;

    /// <summary>How near a bound can come to an answer, in the objective's units; 0 until there is a bound.</summary>
    protected double Rounding { get; set; }

    protected bool HasConceded => concededShortfallMw != 0 || concededReserveMw != 0;

    protected bool MeetsTargets => IsBalanced && Best.ReserveDeficitMw <= concededReserveMw + ToleranceMw;

    protected double WantedDemandMw => Problem.DemandMw - concededShortfallMw;

    /// <summary>While balance is still missing, reserve must not rule a node out.</summary>
    protected double WantedReserveMw => Best.Exists && !IsBalanced ? 0 : Problem.ReserveMw - concededReserveMw;

    /// <summary>The gap in the objective's units. An objective near 0 is proven to within rounding instead.</summary>
    protected double Allowance => Real.Max(Gap * Real.Abs(Best.Value), Rounding);

    /// <summary>A node whose bound reaches this cannot matter.</summary>
    protected double Cutoff => MeetsTargets ? Best.Value - (0.99 * Allowance) : Real.Huge;

    private bool IsBalanced => Best.Exists && Real.Abs(Best.ShortfallMw) <= Real.Abs(concededShortfallMw) + ToleranceMw;

    protected void ResetTargets() => concededShortfallMw = concededReserveMw = 0;

    /// <summary>Lowers the first target that is missed to what the best answer reaches.</summary>
    protected void Concede()
    {
        concededReserveMw = IsBalanced ? Best.ReserveDeficitMw : 0;
        concededShortfallMw = Best.ShortfallMw;
    }

    /// <summary>True if the node provably misses a target, and by no less than the best answer does.</summary>
    protected bool CannotComeNearer(Relaxation relaxation)
    {
        if (relaxation.Missed == Miss.None || relaxation.Bound <= 0.9 * ToleranceMw)
        {
            return false;
        }

        double bestMissMw = relaxation.Missed == Miss.Balance
            ? Real.Abs(Best.ShortfallMw) - Real.Abs(concededShortfallMw)
            : Best.ReserveDeficitMw - concededReserveMw;
        return relaxation.Bound >= bestMissMw - (8 * ToleranceMw) - relaxation.Noise;
    }

    /// <summary>True if the relaxed dispatch meets the targets, and is as good as the bound.</summary>
    protected bool IsSolvedBy(Relaxation relaxation) =>
        relaxation.Missed == Miss.None && relaxation.IsAllowed && Real.Abs(relaxation.ShortfallMw) <= ToleranceMw
        && relaxation.Value - relaxation.Bound <= Allowance
        && (relaxation.ReserveMw == 0 || Problem.ReserveDeficitMw(relaxation.OutputsMw) <= concededReserveMw + ToleranceMw);
}
