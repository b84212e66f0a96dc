using System;
using Basepoint.Numerics;

namespace Basepoint.Solving.Exact;

/// <summary>Branch-and-bound over the relaxation, as a sequence of small steps. docs/explanation/solver.md explains why its bound is valid.</summary>
internal sealed class ExactPlanner : RankedPlanner
{
    /// <summary>Once a target has been given up there is nothing to prove, and economy gets this many steps.</summary>
    private const int MostConcededSteps = 1500;

    /// <summary>For a bound whose terms are all 0, as when there is no demand.</summary>
    private const double LeastRounding = 1e-13;

    /// <summary>A first answer this near the bound is worth no search among the valve points.</summary>
    private const double NearShare = 5e-4;
    private const int LeanCutInstructions = 7000;

    private readonly Repair repair;
    private readonly PieceCutter cutter;
    private readonly Pieces pieces;
    private readonly Relaxation relaxation;
    private readonly SearchTree tree;
    private readonly ValvePointSearch? valvePoints;
    private readonly bool isLean;

    /// <summary>What each stage cost when it last ran, so that a slice can stop before it would overrun.</summary>
    private readonly int[] lastCost = new int[(int)Stage.Divide + 1];

    private Stage stage;
    private bool isSettled;
    private bool isCold = true;
    private short stepsAtNode;
    private short concededSteps;

    /// <param name="isLean">True for a stack and steps that suit a board. A search that outgrows its stack ends unproven, with a valid bound.</param>
    public ExactPlanner(DispatchProblem problem, Incumbent best, Repair repair, Scratch scratch, FuelRanges? ranges, bool isLean)
        : base(problem, best)
    {
        int units = problem.Fleet.UnitCount;
        this.repair = repair;
        cutter = new PieceCutter(problem, ranges, isLean);
        pieces = cutter.Pieces;
        relaxation = new Relaxation(problem, pieces, scratch, isLean);
        valvePoints = isLean && problem.Fleet.Fuels.HasRipple ? new ValvePointSearch(pieces, relaxation) : null;
        this.isLean = isLean;
        tree = isLean ? new SearchTree(problem, pieces, units + 6, (4 * units) + 6) : new SearchTree(problem, pieces, (8 * units) + 160, (32 * units) + 640);
        if (problem.ReserveMw > 0)
        {
            PrepareForReserve();
        }
    }

    /// <summary>The estimated device instructions of the last slice.</summary>
    public int Spent => pieces.Instructions;

    public Stage NextStage => stage;

    /// <summary>What the next step cost when it last ran.</summary>
    public int NextStepCost => lastCost[(int)stage];

    /// <summary>False while the first relaxation is still being solved.</summary>
    public bool IsSearching => stage >= Stage.RecallLastAnswer && !tree.AtRoot;

    public override void PrepareForReserve()
    {
        pieces.PrepareForReserve();
        relaxation.PrepareForReserve();
    }

    public override void Restart(bool warm)
    {
        if (Problem.ReserveMw > 0)
        {
            PrepareForReserve();
        }

        cutter.Reset();
        isCold |= !warm;
        stage = warm && Best.FoundBy.Length > 0 ? Stage.CutWarm : Stage.CutCold;
        Best.Forget();
        HasBound = IsProven = IsUnmetProven = IsFinished = false;
        ResetTargets();
        Evaluations = 0;
    }

    public override void Advance(int instructions)
    {
        pieces.Instructions = 0;
        while (!IsFinished)
        {
            int before = pieces.Instructions;
            int step = (int)stage;
            Step();
            bool isVast = (uint)pieces.Instructions > MostInstructions;
            pieces.Instructions = isVast ? MostInstructions : pieces.Instructions;
            lastCost[step] = pieces.Instructions - before;
            if (isVast || pieces.Instructions >= instructions - NextStepCost)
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
        pieces.Instructions += InstructionCosts.SearchStep;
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
                relaxation.Prepare(stepsAtNode++, Size);
                IsFinished = HasConceded && ++concededSteps > MostConcededSteps;
                goto case Stage.PriceReserve;
            case Stage.PriceReserve:
                stage = relaxation.FindPrices(stepsAtNode, Size, Cutoff, isLean) ? Stage.Bound : Stage.PriceReserve;
                break;
            case Stage.Bound:
                Bound();
                break;
            case Stage.Offer:
                OfferRelaxed();
                bool isFirst = tree.AtRoot && stepsAtNode == 1 && tree.ClosedBound == Real.Huge;
                TryValvePointsIf(isFirst && valvePoints != null && IsFarFromTheBound && valvePoints.Begin());
                break;
            case Stage.TryValvePoints:
                if (valvePoints!.Step(relaxation.SpareMw))
                {
                    OfferSpare("relaxation");
                }

                TryValvePointsIf(!valvePoints.IsOver && IsFarFromTheBound);
                break;
            case Stage.RefineCurvature:
                stage = relaxation.Losses!.Curvature.Refine(relaxation.Price, pieces, Problem.Fleet) ? Stage.Price : stage;
                break;
            default:
                stage = Stage.Price;
                Divide();
                break;
        }
    }

    private void TryValvePointsIf(bool isWorthIt)
    {
        stage = Stage.TryValvePoints;
        if (!isWorthIt)
        {
            Decide();
        }
    }

    private void Begin()
    {
        if (!cutter.Cut(isLean ? LeanCutInstructions : MostInstructions))
        {
            return;
        }

        tree.Reset();
        Rounding = 0;
        stepsAtNode = concededSteps = 0;
        relaxation.DemandMw = WantedDemandMw;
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
        IsUnmetProven |= tree.AtRoot && tree.ClosedBound == Real.Huge && IsRefuted;
        if (relaxation.Missed == Miss.None)
        {
            tree.NodeBound = Real.Max(tree.NodeBound, relaxation.Bound);
            BoundPrice = tree.AtRoot ? RelaxedPrice : BoundPrice;
            if (Rounding <= LeastRounding || (tree.AtRoot && tree.ClosedBound == Real.Huge))
            {
                // The bound's own terms set the scale, so that a very dear unit which stays idle cannot widen the gap.
                Rounding = Real.Min(Real.Max(10 * relaxation.Noise, LeastRounding), 6e-11 * Size);
            }
        }

        isSettled = relaxation.IsPriceFound && (relaxation.Losses == null || Settling.IsOver(relaxation, pieces, stepsAtNode, lastBound, Gap, Cutoff));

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
        else if (CannotComeNearer(relaxation))
        {
            Continue(tree.Discard(cutoff));
        }
        else if (isSettled)
        {
            stage = relaxation.Losses == null || relaxation.Losses.Curvature.IsRefined(relaxation.Price) ? Stage.Divide : Stage.RefineCurvature;
        }
    }

    /// <summary>True if the node in hand holds nothing that meets the targets.</summary>
    private bool IsRefuted => relaxation.Missed != Miss.None && relaxation.Bound > DispatchProblem.ToleranceMw;

    private bool IsFarFromTheBound => Best.IsFeasible && Best.Value - tree.NodeBound > NearShare * Real.Abs(Best.Value);

    private double Size => cutter.Size + 1e-30;

    private double RelaxedPrice => Problem.Objective.IsLoss ? relaxation.Price - 1 : relaxation.Price;

    private bool MayImprove() => !MeetsTargets || (relaxation.Missed == Miss.None
        && (tree.AtRoot || (relaxation.IsAllowed && relaxation.Value + (relaxation.Price * relaxation.ShortfallMw) < Best.Value - (1e-3 * Allowance))));

    private void OfferRelaxed()
    {
        string foundBy = tree.AtRoot ? "relaxation" : "branch-and-bound";
        double[] outputsMw = relaxation.OutputsMw;
        Array.Copy(outputsMw, relaxation.SpareMw, outputsMw.Length);
        pieces.SnapToValvePoints(relaxation.SpareMw);
        if (OfferSpare(foundBy) && relaxation.Missed == Miss.None && relaxation.WorstRegret <= Allowance)
        {
            BoundPrice = RelaxedPrice;
        }

        // Closing a mismatch that is within tolerance can cost a start, a change of fuel, or an idling unit's reserve.
        if (IsSolvedBy(relaxation) && (relaxation.Value < repair.Value - Allowance || repair.ReserveDeficitMw > 0) && !HasConceded)
        {
            // The relaxation takes the loss as generation less demand, which is off by the mismatch.
            double value = Problem.Objective.IsLoss ? Problem.Value(outputsMw) : relaxation.Value;
            Best.Offer(outputsMw, value, relaxation.ShortfallMw, Problem.ReserveDeficitMw(outputsMw), foundBy);
        }

        if (tree.AtRoot && relaxation.WorstUnit >= 0 && tree.NodeBound < Cutoff && relaxation.TakeWorstOffItsHump())
        {
            OfferSpare(foundBy);
        }
    }

    private bool OfferSpare(string foundBy)
    {
        repair.Apply(relaxation.SpareMw);
        pieces.Instructions += repair.Instructions;
        Evaluations++;

        // A tie, to within rounding, stays with the answer in hand, so that equal units do not swap load.
        bool ties = Best.IsFeasible && repair.Value > Best.Value - (2e-4 * Rounding);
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
        bool mayRelaxAgain = isTrimmed && stepsAtNode < Settling.MostSteps;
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

        if (atMw == Real.Huge && !IsSolvedBy(relaxation))
        {
            atMw = Branching.BisectMw(pieces, relaxation.Losses != null, out unit);
        }

        if (atMw != Real.Huge)
        {
            Continue(tree.Split(unit, atMw, lowSideFirst, cutoff));
        }
        else if (!mayRelaxAgain)
        {
            Continue(IsRefuted ? tree.Discard(cutoff) : tree.Close(cutoff));
        }
    }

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
            // A node that was closed, and not discarded, might have held an answer.
            IsUnmetProven |= !HasConceded && tree.ClosedBound == Real.Huge;
            Concede();
            stage = Stage.CutCold;
        }
    }
}
