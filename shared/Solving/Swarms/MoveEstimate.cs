using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Solving.Swarms;

/// <summary>
/// A quick reckoning of what moving a few units would cost, and of who would best take the balance.
/// Most moves lose, and this spares them the sines and the loss matrix.
/// </summary>
internal sealed class MoveEstimate(DispatchProblem problem)
{
    private const int MostClosersTried = 16;

    /// <summary>What the moves so far add to the objective.</summary>
    public double Cost;

    /// <summary>What they leave of the demand.</summary>
    public double MismatchMw;

    /// <summary>A running estimate of device IL instructions.</summary>
    public int Instructions;

    /// <summary>The share of each unit's next MW that reaches the load; null without losses.</summary>
    private readonly float[]? deliveries = problem.Fleet.Losses == null ? null : new float[problem.Fleet.UnitCount];

    private readonly bool hasOneFuelEach = problem.Fleet.Fuels.FromMw.Length == problem.Fleet.UnitCount;

    /// <summary>True if the objective is the fuel's cost alone. Any other is valued in full.</summary>
    private bool isPlain;
    private int valueInstructions;

    /// <summary>Takes up the objective, and the losses of the dispatch that was last repaired.</summary>
    public void Follow(Repair repair)
    {
        Objective objective = problem.Objective;
        isPlain = !objective.WeighsEmission && objective.PricePerMwh == null;
        valueInstructions = repair.ValueInstructions;
        for (int unit = 0; deliveries != null && unit < deliveries.Length; unit++)
        {
            deliveries[unit] = (float)Real.Max(repair.Delivery(unit), 0.05);
        }
    }

    public void Begin()
    {
        Cost = MismatchMw = 0;
        Instructions = 0;
    }

    public void Move(int unit, double fromMw, double toMw)
    {
        MismatchMw -= deliveries == null ? toMw - fromMw : (toMw - fromMw) * deliveries[unit];
        Cost += CostOfMove(unit, fromMw, toMw);
        Instructions += InstructionCosts.EstimateMove;
    }

    /// <summary>Gives the balance to the cheapest of a few units: one that is named, and others from a random place on.</summary>
    /// <returns>That unit, or -1 if none of them can take it.</returns>
    public int Close(double[] outputsMw, int firstAsked, SeededRandom random)
    {
        double[] lowMw = problem.LowMw, highMw = problem.HighMw;
        int count = outputsMw.Length, cheapest = -1, asked = 0;
        double leastCost = Real.Huge;
        for (int tried = 0, next = random.Next(count); asked <= count && tried < MostClosersTried; asked++)
        {
            int unit = asked == 0 ? firstAsked : (next + asked) % count;
            double toMw = outputsMw[unit] + (deliveries == null ? MismatchMw : MismatchMw / deliveries[unit]);
            if (toMw < lowMw[unit] || toMw > highMw[unit] || (asked > 0 && unit == firstAsked))
            {
                continue;
            }

            tried++;
            double cost = CostOfMove(unit, outputsMw[unit], toMw);
            if (cost < leastCost && problem.Fleet.Zones.Forbidding(unit, toMw) < 0)
            {
                cheapest = unit;
                leastCost = cost;
            }
        }

        Cost += leastCost;
        Instructions += InstructionCosts.FindCloser + (InstructionCosts.AskCloser * asked);
        return cheapest;
    }

    private double CostOfMove(int unit, double fromMw, double toMw)
    {
        Objective objective = problem.Objective;
        Fuels fuels = objective.Fuels;
        int fuel = unit;
        if (isPlain && !hasOneFuelEach)
        {
            fuel = fuels.Burnt(unit, fromMw);
            fuel = toMw >= fuels.FromMw[fuel] && toMw <= fuels.ToMw[fuel] ? fuel : -1;
            Instructions += InstructionCosts.EstimateFuel;
        }

        if (isPlain && fuel >= 0)
        {
            Instructions += InstructionCosts.EstimateCost;
            return objective.FuelWeight[unit] * fuels.RoughCostOfMove(fuel, fromMw, toMw);
        }

        Instructions += InstructionCosts.CostOfMove + (2 * valueInstructions);
        return problem.UnitValue(unit, toMw) - problem.UnitValue(unit, fromMw);
    }
}
