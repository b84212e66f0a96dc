using Basepoint.Model;

namespace Basepoint.Studies.Scheduling;

/// <summary>The objective of one interval, with the prices that the ramps put on each unit's output.</summary>
internal static class IntervalObjective
{
    /// <summary>A copy in which the loss is a price of 1 on all generation, which makes every objective a sum over units.</summary>
    public static Objective SumOverUnits(Objective plain, Fleet fleet)
    {
        var objective = new Objective(fleet);
        Fill(objective, plain, plain.IsLoss ? [.. Enumerable.Repeat(1.0, fleet.UnitCount)] : null);
        return objective;
    }

    /// <summary>Sets the target to an objective, or to none, plus a price on each unit's output.</summary>
    public static void Fill(Objective target, Objective? source, double[]? prices)
    {
        Array.Clear(target.FuelWeight);
        Array.Clear(target.EmissionWeight);
        source?.FuelWeight.CopyTo(target.FuelWeight, 0);
        source?.EmissionWeight.CopyTo(target.EmissionWeight, 0);
        target.WeighsEmission = source is { WeighsEmission: true };
        double[]? totals = prices is null && source?.PricePerMwh is null ? target.PricePerMwh : target.AllowPrices();
        for (int unit = 0; unit < totals?.Length; unit++)
        {
            totals[unit] = (source?.PricePerMwh?[unit] ?? 0) + (prices?[unit] ?? 0);
        }
    }
}
