using Basepoint.Numerics;
using Basepoint.Solving.Exact;

namespace Basepoint.Solving.Twins;

/// <summary>
/// The exact search, which a <see cref="CountSearch"/> joins if its proof stalls on a fleet with many units of one model.
/// That search allocates as it goes, so it serves single answers, and never the control loop.
/// </summary>
internal sealed class TwinPlanner(Planner first, FuelRanges? ranges) : Planner(first.Problem, first.Best)
{
    /// <summary>Most proofs end within this much work.</summary>
    private const int PatienceInstructions = 20_000_000;

    /// <summary>The count search then does this many times the other's work.</summary>
    private const int CountShare = 4;

    // A larger fleet has slow nodes, and little to gain: one unit's hump is a small share of its cost.
    private const int MostUnits = 400;
    private const int MostPieces = 20_000;

    private CountSearch? search;
    private bool hasStalled;

    /// <summary>The work that the first search may do before the count search has a turn.</summary>
    private long credit;

    public override void Restart(bool warm)
    {
        first.Restart(warm);
        search = null;
        hasStalled = false;
        credit = PatienceInstructions;
        ReportAs(first);
    }

    public override void Advance(int instructions)
    {
        first.Gap = Gap;
        if (search == null || search.IsFinished || (credit > 0 && !first.IsFinished))
        {
            first.Advance(instructions);
            credit -= instructions;
        }
        else
        {
            Count(search, instructions);
        }

        if (!hasStalled && (credit <= 0 || first.IsFinished) && !first.IsProven && !first.IsUnmetProven)
        {
            hasStalled = true;
            search = CreateSearch();
        }

        ReportAs(first);
        if (search != null)
        {
            Report(search);
        }
    }

    private double Allowance => Real.Max(Gap, 1e-10) * Real.Abs(Best.Value);

    private CountSearch? CreateSearch()
    {
        TwinGroups? groups = Problem.Fleet.UnitCount <= MostUnits ? new TwinGroups(Problem.Fleet) : null;
        if (groups == null || !groups.Exist)
        {
            return null;
        }

        var cutter = new PieceCutter(Problem, ranges);
        cutter.Pieces.PrepareForReserve();
        cutter.Cut();
        return cutter.Pieces.Start[Problem.Fleet.UnitCount] <= MostPieces ? new CountSearch(Problem, Best, cutter.Pieces, groups) : null;
    }

    private void Count(CountSearch counts, int instructions)
    {
        do
        {
            int spent = counts.Step(Allowance);
            instructions -= spent;
            credit += spent / CountShare;
        }
        while (instructions > 0 && !counts.IsFinished);
    }

    private void Report(CountSearch counts)
    {
        double bound = Real.Max(counts.Bound, first.HasBound ? first.LowerBound : -Real.Huge);
        HasBound = Best.IsFeasible && bound > -Real.Huge;
        LowerBound = HasBound ? Real.Min(bound, Best.Value) : 0;
        IsProven |= HasBound && Best.Value - LowerBound <= Allowance;
        IsUnmetProven |= !Best.IsFeasible && counts.Bound >= Real.Huge;
        IsFinished = IsProven || (first.IsFinished && (counts.IsFinished || IsUnmetProven));
        Evaluations += counts.Evaluations;
    }
}
