using System;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Solving.Cover;

/// <summary>
/// Makes any planner cover the largest unit, and keep enough units running to form the grid. The spare must reach the highest
/// level of a running unit (<see cref="CoverLevels"/>). If that level lies from a to b, the spare is at least a and no unit passes b:
/// an ordinary dispatch problem, whose optimum is a bound, and an answer once a is b. So this is branch-and-bound over the level.
/// </summary>
/// <remarks>Unlike other planners, it allocates as it searches.</remarks>
internal sealed class CoverPlanner(Planner inner, Incumbent best) : Planner(inner.Problem, best)
{
    private const double ToleranceMw = DispatchProblem.ToleranceMw;

    /// <summary>A swarm has no bound that would end the search.</summary>
    private const int MostSolvesWithoutBound = 16;

    private readonly CoverLevels levels = new(inner.Problem);
    private readonly Narrowing narrowing = new(inner.Problem);
    private readonly CoverQueue open = new();

    private CoverNode? current;
    private int slices;
    private int solvesWithoutBound;
    private long earlierEvaluations;
    private double closedBound;
    private bool isAllProven;
    private bool hasSeenBound;

    // Of the inner planner's answer.
    private double spareMw;
    private double highestLevelMw;
    private int runningCount;

    private double Cutoff => Best.IsFeasible ? Best.Value - (0.99 * Real.Max(Gap, 1e-10) * Real.Abs(Best.Value)) : Real.Huge;

    private bool IsFormed => runningCount >= Problem.Fleet.LeastRunningUnits;

    private bool KeepsRules => IsFormed && spareMw >= highestLevelMw - ToleranceMw;

    /// <summary>A case with none of the keys of a hybrid plant may stop all its units, as it always could.</summary>
    public static bool IsNeeded(Fleet fleet) => fleet.CoverLargestUnit || (fleet.IsHybrid && fleet.LeastRunningUnits > 0);

    public override void PrepareForReserve() => inner.PrepareForReserve();

    public override void Restart(bool warm)
    {
        byte[] roles = narrowing.Remember();
        Best.Forget();
        HasBound = IsProven = IsUnmetProven = IsFinished = false;
        Evaluations = earlierEvaluations = solvesWithoutBound = 0;
        closedBound = Real.Huge;
        isAllProven = true;
        hasSeenBound = false;
        current = null;
        open.Clear();
        if (!Problem.Fleet.CoverLargestUnit)
        {
            open.Push(new CoverNode(0, Real.Huge, roles, -Real.Huge));
            return;
        }

        double fromMw = 0;
        for (int unit = 0; unit < Problem.Role.Length; unit++)
        {
            fromMw = roles[unit] < UnitRole.Off ? Real.Max(fromMw, levels.LevelMw(unit, Problem.LowMw[unit])) : fromMw;
        }

        double toMw = levels.SnapDownMw(Real.Huge);
        PushRange(fromMw, toMw, toMw, roles, -Real.Huge);
    }

    public override void Advance(int instructions)
    {
        if (IsFinished)
        {
            return;
        }

        CoverNode node = current ?? open.Pop();
        narrowing.Apply(node, levels);
        if (current == null)
        {
            slices = 0;
            inner.Gap = Gap;
            inner.Restart(warm: false);
        }

        inner.Advance(instructions);
        narrowing.Undo();
        Evaluations = earlierEvaluations + inner.Evaluations;
        node.Bound = inner.HasBound ? Real.Max(node.Bound, inner.LowerBound + narrowing.StoppedValue) : node.Bound;
        if (inner.Best.Exists)
        {
            Offer(inner.Best);
        }

        current = Settle(node) ? null : node;
        earlierEvaluations = current == null ? Evaluations : earlierEvaluations;
        Report();
    }

    /// <summary>Where the cover binds it is a reserve like any other, and no unit may raise the highest level.</summary>
    public override double MarginalCostAt(MarginalCost marginal, double[] outputsMw)
    {
        Measure(outputsMw);
        if (spareMw > highestLevelMw + (100 * ToleranceMw))
        {
            return marginal.At(outputsMw);
        }

        narrowing.Apply(new CoverNode(highestLevelMw, highestLevelMw, narrowing.Remember(), 0), levels);
        double cost = marginal.At(outputsMw);
        narrowing.Undo();
        return cost;
    }

    private void Measure(double[] outputsMw)
    {
        spareMw = highestLevelMw = runningCount = 0;
        for (int unit = 0; unit < Problem.Role.Length; unit++)
        {
            double mw = outputsMw[unit];
            spareMw += Problem.UnitReserveMw(unit, mw);
            runningCount += Problem.IsStopped(unit, mw) ? 0 : 1;
            highestLevelMw = Problem.Fleet.CoverLargestUnit ? Real.Max(highestLevelMw, levels.LevelMw(unit, mw)) : 0;
        }
    }

    private void Offer(Incumbent found)
    {
        Measure(found.OutputsMw);

        // Too few running units lack no MW that could be counted, but must not pass.
        double deficitMw = Real.Max(Real.Max(Problem.ReserveMw, highestLevelMw) - spareMw, IsFormed ? 0 : 10 * ToleranceMw);
        Best.Offer(found.OutputsMw, found.Value + narrowing.StoppedValue, found.ShortfallMw, deficitMw, found.FoundBy);
        BoundPrice = inner.HasBound && Best.Value == found.Value + narrowing.StoppedValue ? inner.BoundPrice : BoundPrice;
    }

    /// <returns>False if the node gets another slice.</returns>
    private bool Settle(CoverNode node)
    {
        if (inner.IsFinished && !inner.HasBound && inner.Best.IsFeasible)
        {
            solvesWithoutBound++;
            node.Bound = inner.Best.Value + narrowing.StoppedValue;
        }

        // A swarm runs to its end. An exact search is cut short even before it has an answer, since one level can be very hard to meet.
        bool isDue = ++slices >= node.Patience && (inner.HasBound || (hasSeenBound && inner.Best.Exists));
        if (node.IsProbe || inner.IsUnmetProven)
        {
            return inner.IsFinished || isDue || node.Bound >= Cutoff;
        }

        if (inner.IsFinished && !inner.Best.IsFeasible)
        {
            Close(node, false);
        }
        else if (node.Bound >= Cutoff && (inner.IsFinished || !KeepsRules))
        {
            Close(node, true);
        }
        else if (!KeepsRules && (inner.IsFinished || isDue))
        {
            Divide(node);
        }
        else if (inner.IsFinished)
        {
            Close(node, inner.IsProven);
        }
        else if (isDue && open.LeastBound < node.Bound)
        {
            node.Patience = 4 * slices;
            open.Push(node);
        }
        else
        {
            return false;
        }

        return true;
    }

    private void Close(CoverNode node, bool isProven)
    {
        closedBound = Real.Min(closedBound, node.Bound);
        isAllProven &= isProven;
    }

    private void Divide(CoverNode node)
    {
        double fromMw = Real.Max(spareMw, node.FromMw);
        if (!IsFormed)
        {
            DivideByStart(node);
        }
        else if (highestLevelMw - fromMw < ToleranceMw / 4 || node.ToMw <= node.FromMw)
        {
            Close(node, false);
        }
        else
        {
            // The answer in hand has too little spare for the upper half, and too high a level for the lower.
            double middleMw = (fromMw + highestLevelMw) / 2;
            double belowMw = levels.SnapDownMw(middleMw);
            double aboveMw = levels.SnapUpMw(middleMw);
            if (belowMw >= node.FromMw)
            {
                open.Push(new CoverNode(node.FromMw, belowMw, node.Roles, node.Bound));
            }

            PushRange(aboveMw, node.ToMw, aboveMw, node.Roles, node.Bound);
        }
    }

    /// <summary>One of the stopped units either runs or stays stopped. Without such a unit, the node has no answer.</summary>
    private void DivideByStart(CoverNode node)
    {
        for (int unit = 0; unit < Problem.Role.Length; unit++)
        {
            if (node.Roles[unit] == UnitRole.MayStop && inner.Best.OutputsMw[unit] == 0 && levels.MostOutputMw(unit, node.ToMw) >= Problem.LowMw[unit])
            {
                open.Push(new CoverNode(node.FromMw, node.ToMw, WithRole(node.Roles, unit, UnitRole.Off), node.Bound));
                double fromMw = Problem.Fleet.CoverLargestUnit ? Real.Max(node.FromMw, levels.LevelMw(unit, Problem.LowMw[unit])) : 0;
                open.Push(new CoverNode(fromMw, node.ToMw, WithRole(node.Roles, unit, UnitRole.Free), node.Bound));
                return;
            }
        }
    }

    private static byte[] WithRole(byte[] roles, int unit, byte role)
    {
        byte[] changed = new byte[roles.Length];
        Array.Copy(roles, changed, roles.Length);
        changed[unit] = role;
        return changed;
    }

    /// <summary>Adds a range, and ahead of it one of its levels, where every answer keeps the rule.</summary>
    private void PushRange(double fromMw, double toMw, double probeMw, byte[] roles, double bound)
    {
        open.Push(new CoverNode(fromMw, toMw, roles, bound));
        if (fromMw < toMw)
        {
            open.Push(new CoverNode(probeMw, probeMw, roles, bound) { IsProbe = true });
        }
    }

    private void Report()
    {
        hasSeenBound |= inner.HasBound;
        IsFinished = current == null && (open.LeastBound >= Cutoff || solvesWithoutBound >= MostSolvesWithoutBound);
        double bound = Real.Min(Real.Min(closedBound, open.LeastBound), current == null || current.IsProbe ? Real.Huge : current.Bound);
        HasBound = Best.IsFeasible && solvesWithoutBound == 0 && bound > -Real.Huge && hasSeenBound;
        LowerBound = HasBound ? Real.Min(bound, Best.Value) : 0;
        IsUnmetProven = IsFinished && !Best.IsFeasible && solvesWithoutBound == 0 && isAllProven;
        IsProven = HasBound && IsFinished && (isAllProven || Best.Value - LowerBound <= Gap * Real.Abs(Best.Value));
    }
}
