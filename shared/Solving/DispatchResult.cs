using System;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Solving;

/// <summary>A dispatch, with how good it is. One result can be filled again and again.</summary>
public sealed class DispatchResult
{
    internal readonly Fleet Fleet;
    internal readonly double[] OutputsMw;
    private readonly double[] emissions;
    private readonly double[] priceFactors;

    /// <summary>Makes room for the dispatches of one fleet.</summary>
    public DispatchResult(Fleet fleet)
    {
        Fleet = fleet;
        OutputsMw = new double[fleet.UnitCount];
        emissions = new double[fleet.Fuels.Pollutants.Length];
        priceFactors = new double[emissions.Length];
    }

    /// <summary>Whether the dispatch is proven, merely feasible, or the nearest to a demand that was not met.</summary>
    public DispatchStatus Status { get; private set; }

    /// <summary>Why it is unmet: <c>capacity</c>, <c>minimum</c>, <c>ramp</c>, <c>zone</c> or <c>reserve</c>; otherwise null.</summary>
    public string? Reason { get; private set; }

    /// <summary>True if it is unmet, and no dispatch could meet it. False if the search only failed to find one.</summary>
    public bool UnmetIsProven { get; private set; }

    /// <summary>The stage or swarm that found it.</summary>
    public string FoundBy { get; private set; } = "";

    /// <summary>What was minimised, per hour; for the loss, in MW.</summary>
    public double ObjectiveValue { get; private set; }

    /// <summary>Whether <see cref="LowerBound"/>, <see cref="Gap"/> and <see cref="BoundPrice"/> are known. They are 0 if not.</summary>
    public bool HasBound { get; private set; }

    /// <summary>No feasible dispatch has a lower objective.</summary>
    public double LowerBound { get; private set; }

    /// <summary>The distance from the bound to the objective, as a share of whichever is larger in size; 0 for a proven objective of 0.</summary>
    public double Gap { get; private set; }

    /// <summary>The price of power in the bound. Zones, valve points and stops can set it apart from the <see cref="MarginalCost"/>.</summary>
    public double BoundPrice { get; private set; }

    /// <summary>False without a bound, and when no running unit can deliver more.</summary>
    public bool HasMarginalCost { get; private set; }

    /// <summary>What one more MW of demand adds to the objective, with the same units running; 0 without <see cref="HasMarginalCost"/>.</summary>
    public double MarginalCost { get; private set; }

    /// <summary>Per hour.</summary>
    public double FuelCost { get; private set; }

    /// <summary>What the network loses.</summary>
    public double LossMw { get; private set; }

    /// <summary>Demand plus loss less generation: negative for a surplus, and exactly 0 when the balance is met.</summary>
    public double ShortfallMw { get; private set; }

    /// <summary>The reserve that is lacking; exactly 0 when it is met.</summary>
    public double ReserveDeficitMw { get; private set; }

    /// <summary>How many whole dispatches the search evaluated.</summary>
    public long Evaluations { get; private set; }

    /// <summary>How many pollutants the fleet emits.</summary>
    public int PollutantCount => emissions.Length;

    /// <summary>True if the objective was <c>combined</c>, with one price for each pollutant.</summary>
    public bool HasPriceFactors { get; private set; }

    /// <summary>The output of a unit, counted from 0 in file order.</summary>
    public double OutputMw(int unit) => OutputsMw[unit];

    /// <summary>The name of a pollutant, counted from 0 in order of first mention.</summary>
    public string PollutantName(int pollutant) => Fleet.Fuels.Pollutants[pollutant];

    /// <summary>The fleet's emission of a pollutant, per hour.</summary>
    public double Emission(int pollutant) => emissions[pollutant];

    /// <summary>The cost given to one unit of a pollutant's emission; 0 without <see cref="HasPriceFactors"/>.</summary>
    public double PriceFactor(int pollutant) => HasPriceFactors ? priceFactors[pollutant] : 0;

    internal void Fill(Planner planner, ObjectiveRule rule, MarginalCost marginal)
    {
        Incumbent best = planner.Best;
        Array.Copy(best.OutputsMw, OutputsMw, OutputsMw.Length);
        Array.Copy(rule.PriceFactors, priceFactors, priceFactors.Length);
        Reason = Shortfall.Reason(planner.Problem, best.ShortfallMw, best.ReserveDeficitMw, heldByRamp: true);
        bool isStranded = false;
        for (int unit = 0; unit < OutputsMw.Length; unit++)
        {
            isStranded |= planner.Problem.IsStranded(unit);
        }

        Reason ??= isStranded ? "ramp" : null;
        UnmetIsProven = Reason != null && (isStranded || planner.IsUnmetProven || Shortfall.IsBeyondTheWindows(planner.Problem, best.ShortfallMw));
        Status = Reason != null ? DispatchStatus.Unmet : planner.IsProven ? DispatchStatus.Optimal : DispatchStatus.Feasible;
        FoundBy = best.FoundBy;
        ObjectiveValue = best.Value;
        ShortfallMw = best.ShortfallMw;
        ReserveDeficitMw = best.ReserveDeficitMw;
        Evaluations = planner.Evaluations;
        HasPriceFactors = rule.HasPriceFactors;
        FillBound(planner, marginal);
        FillTotals(planner.Problem);
    }

    /// <summary>Adds a cost that is the same for every dispatch.</summary>
    internal void AddToObjective(double value)
    {
        ObjectiveValue += value;
        LowerBound += HasBound ? value : 0;
        double size = Real.Max(Real.Abs(ObjectiveValue), Real.Abs(LowerBound));
        Gap = HasBound && size > 0 && value != 0 ? (ObjectiveValue - LowerBound) / size : Gap;
    }

    private void FillBound(Planner planner, MarginalCost marginal)
    {
        HasBound = planner.HasBound && Status != DispatchStatus.Unmet;
        LowerBound = HasBound ? Real.Min(planner.LowerBound, ObjectiveValue) : 0;
        BoundPrice = HasBound ? planner.BoundPrice : 0;
        double slope = HasBound ? planner.MarginalCostAt(marginal, OutputsMw) : Real.Huge;
        HasMarginalCost = slope < Real.Huge;
        MarginalCost = HasMarginalCost ? slope : 0;
        double size = Real.Max(Real.Abs(ObjectiveValue), Real.Abs(LowerBound));
        Gap = HasBound && size > 0 && !(planner.IsProven && ObjectiveValue == 0) ? (ObjectiveValue - LowerBound) / size : 0;
    }

    private void FillTotals(DispatchProblem problem)
    {
        LossMw = Fleet.LossMw(OutputsMw);
        FuelCost = 0;
        Array.Clear(emissions, 0, emissions.Length);
        for (int unit = 0; unit < OutputsMw.Length; unit++)
        {
            double mw = OutputsMw[unit];
            if (!problem.IsStopped(unit, mw))
            {
                int fuel = Fleet.Fuels.Burnt(unit, mw);
                FuelCost += Fleet.Fuels.Cost(fuel, mw);
                for (int pollutant = 0; pollutant < emissions.Length; pollutant++)
                {
                    emissions[pollutant] += Fleet.Fuels.Emission(fuel, pollutant, mw);
                }
            }
        }
    }
}
