using System;
using Basepoint.Numerics;

namespace Basepoint.Solving.Exact;

/// <summary>
/// Branch-and-bound over the relaxation. It seeks balance first, then reserve, then the least objective, so an unmet demand gets the nearest dispatch.
/// docs/solver.md explains why its bound is valid.
/// </summary>
internal sealed class ExactPlanner : Planner
{
    private const double ToleranceMw = DispatchProblem.ToleranceMw;
    private const int MostStepsAtANode = 300;

    /// <summary>Once a target has been given up there is nothing to prove, and economy gets this many steps.</summary>
    private const int MostConcededSteps = 1500;

    private readonly Repair repair;
    private readonly PieceCutter cutter;
    private readonly Pieces pieces;
    private readonly Relaxation relaxation;
    private readonly SearchTree tree;

    /// <summary>What each stage cost when it last ran, so that a slice can stop before it would overrun.</summary>
    private readonly int[] lastCost = new int[(int)Stage.Divide + 1];

    private Stage stage;
    private bool isSettled;
    private bool isCold = true;
    private short stepsAtNode;
    private short concededSteps;
    private double size;
    private double concededShortfallMw;
    private double concededReserveMw;

    /// <param name="isLean">True for a stack that suits a board. A search that outgrows its stack ends unproven, with a valid bound.</param>
    public ExactPlanner(DispatchProblem problem, Incumbent best, Repair repair, bool isLean)
        : base(problem, best)
    {
        int units = problem.Fleet.UnitCount;
        this.repair = repair;
        cutter = new PieceCutter(problem);
        pieces = cutter.Pieces;
        relaxation = new Relaxation(problem, pieces);
        tree = isLean ? new SearchTree(problem, pieces, units + 6, (4 * units) + 6) : new SearchTree(problem, pieces, (8 * units) + 160, (32 * units) + 640);
    }

    /// <summary>The steps are small, because a cycle can be no shorter than one of them.</summary>
    private enum Stage
    {
        CutCold,
        CutWarm,
        RecallLastAnswer,
        Price,
        PriceReserve,
        Bound,
        Offer,
        RefineCurvature,
        Divide,
    }

    /// <summary>The estimated device instructions of the last slice.</summary>
    public int Spent => pieces.Work;

    /// <summary>What the next step cost when it last ran.</summary>
    public int NextStepCost => lastCost[(int)stage];

    /// <summary>False while the first relaxation is still being solved.</summary>
    public bool IsSearching => stage >= Stage.RecallLastAnswer && !tree.AtRoot;

    private bool HasConceded => concededShortfallMw != 0 || concededReserveMw != 0;

    private bool IsBalanced => Best.Exists && Real.Abs(Best.ShortfallMw) <= Real.Abs(concededShortfallMw) + ToleranceMw;

    private bool MeetsTargets => IsBalanced && Best.ReserveDeficitMw <= concededReserveMw + ToleranceMw;

    /// <summary>While balance is still missing, reserve must not rule a node out.</summary>
    private double WantedReserveMw => Best.Exists && !IsBalanced ? 0 : Problem.ReserveMw - concededReserveMw;

    /// <summary>The gap in the objective's units. An objective near 0 is proven to within rounding instead.</summary>
    private double Allowance => Real.Max(Gap * Real.Abs(Best.Value), 6e-11 * size);

    /// <summary>A node whose bound reaches this cannot matter.</summary>
    private double Cutoff => MeetsTargets ? Best.Value - (0.99 * Allowance) : Real.Huge;

    public override void Restart(bool warm)
    {
        isCold |= !warm;
        stage = warm && Best.FoundBy.Length > 0 ? Stage.CutWarm : Stage.CutCold;
        Best.Forget();
        HasBound = IsProven = IsFinished = false;
        concededShortfallMw = concededReserveMw = 0;
        Evaluations = 0;
    }

    public override void Advance(int instructions)
    {
        pieces.Work = 0;
        while (!IsFinished)
        {
            int before = pieces.Work;
            int step = (int)stage;
            Step();
            lastCost[step] = pieces.Work - before;
            if (pieces.Work >= instructions - NextStepCost || pieces.Work > int.MaxValue / 2)
            {
                break;
            }
        }

        HasBound = stage >= Stage.RecallLastAnswer && Best.IsFeasible && !HasConceded && Real.Abs(tree.Bound) < Real.Huge;
        LowerBound = HasBound ? Real.Min(tree.Bound, Best.Value) : 0;
        IsProven = HasBound && IsFinished && LowerBound >= Best.Value - Allowance;
    }

    private void Step()
    {
        pieces.Work += 350;
        switch (stage)
        {
            case Stage.CutCold or Stage.CutWarm:
                Begin();
                break;
            case Stage.RecallLastAnswer:
                Array.Copy(Best.OutputsMw, relaxation.SpareMw, Best.OutputsMw.Length);
                OfferSpare(Best.FoundBy);
                stage = Stage.Price;
                break;
            case Stage.Price:
                relaxation.ReserveMw = WantedReserveMw;
                relaxation.Prepare(stepsAtNode++, size);
                IsFinished = HasConceded && ++concededSteps > MostConcededSteps;
                goto case Stage.PriceReserve;
            case Stage.PriceReserve:
                stage = relaxation.FindPrices(stepsAtNode, size, Cutoff) ? Stage.Bound : Stage.PriceReserve;
                break;
            case Stage.Bound:
                Bound();
                break;
            case Stage.Offer:
                OfferRelaxed();
                Decide();
                break;
            case Stage.RefineCurvature:
                stage = relaxation.Losses!.Curvature.Refine(relaxation.Price, pieces) ? Stage.Price : stage;
                break;
            default:
                stage = Stage.Price;
                Divide();
                break;
        }
    }

    private void Begin()
    {
        size = cutter.Cut() + 1e-30;
        tree.Reset();
        stepsAtNode = concededSteps = 0;
        relaxation.DemandMw = Problem.DemandMw - concededShortfallMw;
        if (isCold)
        {
            relaxation.Forget();
            Array.Clear(lastCost, 0, lastCost.Length);
            isCold = false;
        }

        stage = stage == Stage.CutWarm ? Stage.RecallLastAnswer : Stage.Price;
    }

    private void Bound()
    {
        double lastBound = relaxation.Bound;
        relaxation.FindBound();
        Evaluations++;
        if (relaxation.Missed == Miss.None)
        {
            tree.NodeBound = Real.Max(tree.NodeBound, relaxation.Bound);
            MarginalCost = tree.AtRoot ? RelaxedMarginalCost : MarginalCost;
        }

        isSettled = relaxation.Losses == null || HasSettled(lastBound);

        // The first relaxation is offered at once, so that a live plan follows the demand before the losses have settled.
        if (!Best.Exists || ((isSettled || (tree.AtRoot && stepsAtNode == 1)) && MayImprove()))
        {
            stage = Stage.Offer;
        }
        else
        {
            Decide();
        }
    }

    private void Decide()
    {
        stage = Stage.Price;
        if (relaxation.ReserveMw != WantedReserveMw)
        {
            return;
        }

        // The root settles even when it is good enough, since its dispatch is often the answer and should have all its digits.
        double cutoff = Cutoff;
        if (tree.NodeBound >= cutoff && (isSettled || !tree.AtRoot || stepsAtNode > 20))
        {
            Continue(tree.Close(cutoff));
        }
        else if (CannotComeNearer())
        {
            Continue(tree.Discard(cutoff));
        }
        else if (isSettled)
        {
            stage = relaxation.Losses == null || relaxation.Losses.Curvature.IsRefined(relaxation.Price) ? Stage.Divide : Stage.RefineCurvature;
        }
    }

    private double RelaxedMarginalCost => Problem.Objective.IsLoss ? relaxation.Price - 1 : relaxation.Price;

    /// <summary>Whether more steps along the losses' plane would no longer raise the bound by much.</summary>
    private bool HasSettled(double lastBound)
    {
        double regret = relaxation.WorstRegret;
        double drift = Real.Abs(relaxation.Price) * (relaxation.Losses!.DriftMw + Real.Abs(relaxation.ShortfallMw));
        double precision = relaxation.Missed != Miss.None ? 0.1 * ToleranceMw : Real.Abs(relaxation.Value) * Gap * Real.Min(0.25, 1e3 * Gap);
        bool isStill = stepsAtNode > 1 && relaxation.Losses.DriftMw < 1e-26;
        if ((regret * Best.OutputsMw.Length) + drift <= precision + relaxation.Noise || isStill || stepsAtNode >= MostStepsAtANode)
        {
            return true;
        }

        int unit = relaxation.WorstUnit;
        if (unit >= 0 && Branching.IsStraddling(pieces, unit, relaxation.OutputsMw[unit]))
        {
            return stepsAtNode >= 8 || drift < 0.1 * Real.Min(regret, Real.Abs(Cutoff - relaxation.Bound));
        }

        return stepsAtNode >= 3 && drift + Real.Abs(relaxation.Bound - lastBound) < 0.005 * regret;
    }

    private bool MayImprove() => !MeetsTargets || (relaxation.Missed == Miss.None
        && (tree.AtRoot || (relaxation.IsAllowed && relaxation.Value + (relaxation.Price * relaxation.ShortfallMw) < Best.Value - (1e-3 * Allowance))));

    /// <summary>True if the node provably misses a target, and by no less than the best answer does.</summary>
    private bool CannotComeNearer()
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

    private void OfferRelaxed()
    {
        string foundBy = tree.AtRoot ? "relaxation" : "branch-and-bound";
        double[] outputsMw = relaxation.OutputsMw;
        Array.Copy(outputsMw, relaxation.SpareMw, outputsMw.Length);
        if (OfferSpare(foundBy) && relaxation.Missed == Miss.None && relaxation.WorstRegret <= Allowance)
        {
            MarginalCost = RelaxedMarginalCost;
        }

        // Closing a mismatch that is within tolerance can cost a start or a change of fuel.
        if (IsSolved() && relaxation.Value < repair.Value - Allowance && !HasConceded)
        {
            Best.Offer(outputsMw, relaxation.Value, relaxation.ShortfallMw, Problem.ReserveDeficitMw(outputsMw), foundBy);
        }

        // A unit left on the hump of a valve lobe often does better at its foot, with another unit taking the difference.
        int unit = relaxation.WorstUnit;
        int piece = tree.AtRoot && unit >= 0 && tree.NodeBound < Cutoff ? pieces.Locate(unit, outputsMw[unit]) : -1;
        if (piece >= 0 && pieces.Sag[piece] < 0)
        {
            Array.Copy(outputsMw, relaxation.SpareMw, outputsMw.Length);
            bool isLow = 2 * outputsMw[unit] < pieces.LowMw[piece] + pieces.HighMw[piece];
            relaxation.SpareMw[unit] = isLow ? pieces.LowMw[piece] : pieces.HighMw[piece];
            OfferSpare(foundBy);
        }
    }

    private bool OfferSpare(string foundBy)
    {
        repair.Apply(relaxation.SpareMw);
        pieces.Work += repair.Instructions;
        Evaluations++;

        // A tie, to within rounding, stays with the answer in hand, so that equal units do not swap load.
        bool ties = Best.IsFeasible && repair.Value > Best.Value - (1e-14 * size);
        return !ties && Best.Offer(relaxation.SpareMw, repair.Value, repair.ShortfallMw, repair.ReserveDeficitMw, foundBy);
    }

    private void Divide()
    {
        double cutoff = Cutoff;
        if (tree.NodeBound >= cutoff)
        {
            // A swarm has found a better answer since the last step.
            Continue(tree.Close(cutoff));
            return;
        }

        bool isTrimmed = cutoff < Real.Huge && relaxation.Missed == Miss.None && Tightening.Apply(pieces, relaxation, tree, cutoff - relaxation.Bound);
        tree.ClosedBound = isTrimmed ? Real.Min(tree.ClosedBound, cutoff) : tree.ClosedBound;
        bool mayRelaxAgain = isTrimmed && stepsAtNode < MostStepsAtANode;
        int unit = relaxation.WorstUnit;
        bool lowSideFirst = true;
        double atMw = Real.Huge;
        if (unit >= 0 && relaxation.WorstRegret > 0.01 * relaxation.Noise)
        {
            double lowMw = pieces.LowMw[pieces.First[unit]];
            double highMw = pieces.HighMw[pieces.Last[unit]];
            double outputMw = relaxation.OutputsMw[unit];
            if ((outputMw < lowMw || outputMw > highMw) && mayRelaxAgain)
            {
                return;
            }

            double responseMw = Real.Clamp(relaxation.WorstResponseMw, lowMw, highMw);
            atMw = Branching.SplitMw(pieces, unit, Real.Clamp(outputMw, lowMw, highMw), responseMw, relaxation.WorstRegret, out lowSideFirst);
        }

        if (atMw == Real.Huge && !IsSolved())
        {
            atMw = Branching.BisectMw(pieces, relaxation.Losses != null, out unit);
        }

        if (atMw != Real.Huge)
        {
            Continue(tree.Split(unit, atMw, lowSideFirst, cutoff));
        }
        else if (!mayRelaxAgain)
        {
            Continue(tree.Close(cutoff));
        }
    }

    /// <summary>True if the relaxed dispatch is feasible, and as good as the bound.</summary>
    private bool IsSolved() => relaxation.Missed == Miss.None && relaxation.IsAllowed && Real.Abs(relaxation.ShortfallMw) <= ToleranceMw
        && relaxation.Value - relaxation.Bound <= Allowance
        && (relaxation.ReserveMw == 0 || Problem.ReserveDeficitMw(relaxation.OutputsMw) <= concededReserveMw + ToleranceMw);

    /// <summary>A search that ends short of a target has found the nearest to it. That becomes the target of a search for what ranks next.</summary>
    private void Continue(bool hasNode)
    {
        stepsAtNode = 0;
        if (hasNode)
        {
            return;
        }

        IsFinished = MeetsTargets;
        if (!IsFinished)
        {
            concededReserveMw = IsBalanced ? Best.ReserveDeficitMw : 0;
            concededShortfallMw = Best.ShortfallMw;
            stage = Stage.CutCold;
        }
    }
}
