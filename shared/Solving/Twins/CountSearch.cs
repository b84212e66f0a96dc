using System;
using Basepoint.Model;
using Basepoint.Numerics;
using Basepoint.Solving.Exact;

namespace Basepoint.Solving.Twins;

/// <summary>
/// Best-first branch-and-bound on how many units of one model lie above a mark. A limit on one twin only hands its part to the next,
/// whereas a limit on a count holds them all. docs/explanation/solver.md has the method.
/// </summary>
internal sealed class CountSearch
{
    /// <summary>The queue may hold this many outputs of relaxed dispatches. Past that a node is closed at its bound.</summary>
    private const int MostQueuedOutputs = 8_000_000;

    /// <summary>Missing a count by 1, or the balance by a usual unit's size, costs this many times such a unit's range of cost.</summary>
    /// <remarks>A price can rest at the penalty, and a far higher one would make the bound's allowance for rounding wider than the gap.</remarks>
    private const double PenaltyShare = 3e3;
    private const double PlaneShare = 0.1;
    private const int NodesPerSwap = 4;

    private readonly DispatchProblem problem;
    private readonly Incumbent best;
    private readonly Repair repair;
    private readonly Pieces whole;
    private readonly LossCurvature? curvature;
    private readonly TwinSwaps? swaps;
    private readonly NodePieces node;
    private readonly Mix mix;
    private readonly MixedDispatch dispatch;
    private readonly CountBranching branching;
    private readonly NodeQueue queue = new();
    private readonly double[] trialMw;
    private readonly double usualPrice;

    /// <summary>The bounds are on the pieces' values, which exceed the loss objective by the demand.</summary>
    private readonly double offset;

    /// <summary>No dispatch is dearer, so a node with a higher bound is empty.</summary>
    private readonly double ceiling;
    private double closedBound = Real.Huge;

    /// <param name="problem">The question, which must not change.</param>
    /// <param name="best">Receives the answers.</param>
    /// <param name="whole">The problem's pieces, as cut.</param>
    /// <param name="groups">The fleet's models.</param>
    public CountSearch(DispatchProblem problem, Incumbent best, Pieces whole, TwinGroups groups)
    {
        this.problem = problem;
        this.best = best;
        this.whole = whole;
        int units = whole.First.Length;
        double spanMw = 1e-9, span = 1e-30;
        for (int unit = 0; unit < units; unit++)
        {
            double most = Extreme(unit, 1);
            spanMw += whole.HighMw[whole.Last[unit]] - whole.LowMw[whole.First[unit]];
            span += most - Extreme(unit, -1);
            ceiling += most + (1e-6 * Real.Abs(most));
        }

        usualPrice = span / spanMw;
        offset = problem.Objective.IsLoss ? problem.DemandMw : 0;
        repair = new Repair(problem);
        curvature = problem.Fleet.Losses == null ? null : new LossCurvature(problem.Fleet.Losses, isLean: false);
        swaps = problem.Fleet.Losses == null ? null : new TwinSwaps(problem, problem.Fleet.Losses, groups);
        node = new NodePieces(problem, whole, groups);
        mix = new Mix(problem, node, curvature, spanMw / units, PenaltyShare * span / units);
        dispatch = new MixedDispatch(problem, mix, node.Pieces);
        branching = new CountBranching(problem.Fleet, groups, node, mix, dispatch);
        trialMw = new double[units];
        double[] startMw = new double[units];
        Array.Copy(best.OutputsMw, startMw, units);
        queue.Add(new Node(null, -Real.Huge, startMw, startMw));
    }

    public bool IsFinished => queue.Length == 0;

    /// <summary>No feasible dispatch has a lower objective. It is -Real.Huge at first, and Real.Huge once it is proven that there is none.</summary>
    public double Bound => Real.Min(closedBound, queue.LeastBound) - offset;

    public long Evaluations { get; private set; }

    /// <summary>Searches one node.</summary>
    /// <param name="allowance">How far above the optimum an answer may be.</param>
    /// <returns>The estimated device instructions.</returns>
    public int Step(double allowance)
    {
        // The bend of the losses is wanted for both sides of the balance.
        whole.Instructions = node.Pieces.Instructions = 0;
        if (curvature != null && !(curvature.IsRefined(1) && curvature.IsRefined(-1)))
        {
            curvature.Refine(curvature.IsRefined(1) ? -1 : 1, whole, problem.Fleet);
            return whole.Instructions;
        }

        Node next = queue.Take();
        double bound = next.Bound;
        if (bound < Cutoff(allowance))
        {
            bound = node.Cut(next) ? Real.Max(bound, Relax(next, allowance)) : Real.Huge;
        }

        bool isSplit = bound < Cutoff(allowance) && queue.Length < MostQueuedOutputs / trialMw.Length
            && branching.Split(next, bound, 0.1 * allowance / trialMw.Length, queue);
        if (!isSplit && bound < ceiling)
        {
            closedBound = Real.Min(closedBound, bound);
        }

        return (uint)node.Pieces.Instructions < Planner.MostInstructions ? node.Pieces.Instructions + InstructionCosts.SearchStep : Planner.MostInstructions;
    }

    private double Cutoff(double allowance) => best.IsFeasible ? best.Value + offset - (0.99 * allowance) : ceiling;

    /// <returns>The node's bound.</returns>
    private double Relax(Node next, double allowance)
    {
        mix.Begin(next.StartMw, next.AnchorMw);
        Evaluations++;
        while (true)
        {
            mix.Solve(Cutoff(allowance), 0.1 * allowance, best.IsFeasible);
            if (mix.Bound >= Cutoff(allowance))
            {
                return mix.Bound;
            }

            // While the error in the losses is what keeps the bound low, their plane is laid again.
            dispatch.Read(usualPrice);
            double matters = PlaneShare * (Real.Min(dispatch.TotalRegret, Cutoff(allowance) - mix.Bound) + allowance);
            if (curvature != null && mix.HasRoomForBalance && usualPrice * Real.Abs(dispatch.ShortfallMw) >= matters)
            {
                mix.AddBalance(dispatch.ShortfallMw > 0 ? 1 : -1, dispatch.MeanMw);
            }
            else if (!Improves(dispatch.MeanMw, allowance) && !Improves(dispatch.MainMw, allowance) && !SwapsImprove(allowance))
            {
                return mix.Bound;
            }
        }
    }

    /// <summary>Now and then lets the twins trade places in the dispatch last offered.</summary>
    private bool SwapsImprove(double allowance)
    {
        if (swaps == null || Evaluations % NodesPerSwap != 1)
        {
            return false;
        }

        // Where the repair could not close the balance, the losses must.
        double price = repair.ShortfallMw == 0 ? mix.PowerPrice : (repair.ShortfallMw > 0 ? PenaltyShare : -PenaltyShare) * usualPrice;
        node.Pieces.Instructions += swaps.Apply(trialMw, price);
        return Improves(trialMw, allowance);
    }

    /// <summary>Offers a dispatch.</summary>
    /// <returns>True if that lowers the cutoff, so that a closer look may end the node.</returns>
    private bool Improves(double[] outputsMw, double allowance)
    {
        double cutoff = Cutoff(allowance);
        Array.Copy(outputsMw, trialMw, trialMw.Length);
        repair.Apply(trialMw);
        node.Pieces.Instructions += repair.Instructions;
        best.Offer(trialMw, repair.Value, repair.ShortfallMw, repair.ReserveDeficitMw, "branch-and-bound");
        return Cutoff(allowance) < cutoff - (0.01 * allowance);
    }

    /// <summary>At least the highest (1) value of a unit, or about its lowest (-1).</summary>
    private double Extreme(int unit, int side)
    {
        double most = -Real.Huge;
        for (int piece = whole.First[unit]; piece <= whole.Last[unit]; piece++)
        {
            double lowMw = whole.LowMw[piece];
            double highMw = whole.HighMw[piece];
            UnitCurve curve = whole.CurveOf(unit, piece);
            double bulge = Real.Max(0, -side * curve.CurvatureLimit(lowMw, highMw, -side)) * (highMw - lowMw) * (highMw - lowMw) / 8;
            double ends = Real.Max(side * curve.EvaluateSmooth(lowMw), side * curve.EvaluateSmooth(highMw));
            most = Real.Max(most, ends + bulge + (side > 0 ? curve.Amplitude : 0));
        }

        return side * most;
    }
}
