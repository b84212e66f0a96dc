using Basepoint.Numerics;

namespace Basepoint.Solving.Exact;

/// <summary>The exact search and the swarms on one best answer. The swarms keep a share of the work for as long as a gap remains.</summary>
internal sealed class AutoPlanner(ExactPlanner exact, Planner swarms, Repair repair) : Planner(exact.Problem, exact.Best)
{
    /// <summary>The most that the exact search does before the swarms are considered.</summary>
    private const int TurnInstructions = 100_000;

    /// <summary>Most proofs end within this much search. One that does not is slow to close, and the swarms' share grows.</summary>
    private const int PatienceInstructions = 20_000_000;

    /// <summary>It is also large while the gap is wider than this, since a better answer is then worth more than a better bound.</summary>
    private const double WideGap = 0.003;

    // The search does this many times the swarms' work.
    private const int SmallShare = 24;
    private const int LargeShare = 2;

    private int searched;
    private int credit;

    public override void PrepareForReserve() => exact.PrepareForReserve();

    public override void Restart(bool warm)
    {
        swarms.Restart(warm);
        exact.Restart(warm);
        searched = credit = 0;
        Report();
    }

    public override void Advance(int instructions)
    {
        exact.Gap = Gap;
        for (bool isFirst = true; !IsFinished; isFirst = false)
        {
            int swarmStep = 2 * repair.Instructions;
            bool isSwarmsTurn = exact.IsFinished || (exact.IsSearching && credit >= swarmStep);
            if (!isFirst && instructions <= (isSwarmsTurn ? swarmStep : exact.NextStepCost))
            {
                return;
            }

            int allowance = instructions < TurnInstructions ? instructions : TurnInstructions;
            instructions -= isSwarmsTurn ? SwarmsTurn(allowance, swarmStep) : ExactTurn(allowance);
            Report();
        }
    }

    /// <returns>The instructions spent, if the swarms' last step overran in full.</returns>
    private int SwarmsTurn(int allowance, int step)
    {
        allowance = exact.IsFinished || allowance < credit ? allowance : credit;
        swarms.Advance(allowance - step);
        allowance = allowance > step ? allowance : step;
        credit -= exact.IsFinished ? 0 : allowance;
        return allowance;
    }

    private int ExactTurn(int allowance)
    {
        exact.Advance(allowance);
        if (exact.IsSearching)
        {
            searched += searched < PatienceInstructions ? exact.Spent : 0;
            bool isClosing = searched < PatienceInstructions && HasBound && Best.Value - LowerBound < WideGap * Real.Abs(Best.Value);
            credit += exact.Spent / (isClosing ? SmallShare : LargeShare);
        }

        return exact.Spent;
    }

    private void Report()
    {
        HasBound = exact.HasBound;
        LowerBound = Real.Min(exact.LowerBound, Best.Value);
        BoundPrice = exact.BoundPrice;
        IsUnmetProven = exact.IsUnmetProven;
        Evaluations = exact.Evaluations + swarms.Evaluations;
        IsProven = exact.IsProven || (exact.IsFinished && HasBound && Best.Value - LowerBound <= Gap * Real.Abs(Best.Value));
        IsFinished = IsProven || (exact.IsFinished && !Best.IsFeasible);
    }
}
