using Basepoint.Model;

namespace Basepoint.Studies.Scheduling;

/// <summary>
/// A copy of a fleet with two more "pollutants", +P and −P. Weighing them puts a price of either sign on each unit's output,
/// so the solver of one interval can heed the ramps' prices without knowing of them.
/// </summary>
internal static class PricedFleet
{
    private const int Added = 2;

    public static Fleet From(Fleet fleet)
    {
        Fuels own = fleet.Fuels;
        var fuels = new Fuels(own.Start, [.. own.Pollutants, "+P", "-P"])
        {
            FromMw = own.FromMw,
            ToMw = own.ToMw,
            C0 = own.C0,
            C1 = own.C1,
            C2 = own.C2,
            C3 = own.C3,
            ValveAmplitude = own.ValveAmplitude,
            ValveFrequency = own.ValveFrequency,
            ValveOriginMw = own.ValveOriginMw,
        };
        int terms = own.Pollutants.Length * Fuels.EmissionTerms;
        for (int fuel = 0; fuel < own.C0.Length; fuel++)
        {
            int at = fuel * fuels.Pollutants.Length * Fuels.EmissionTerms;
            Array.Copy(own.Emissions, fuel * terms, fuels.Emissions, at, terms);
            fuels.Emissions[at + terms + 1] = 1;
            fuels.Emissions[at + terms + Fuels.EmissionTerms + 1] = -1;
        }

        var priced = new Fleet(fleet.UnitCount, fleet.Zones, fuels, fleet.Losses) { MinMw = fleet.MinMw, MaxMw = fleet.MaxMw, MaxReserveMw = fleet.MaxReserveMw, ReserveMw = fleet.ReserveMw };
        fleet.Ids.CopyTo(priced.Ids, 0);
        return priced;
    }

    /// <summary>The same objective for the copy. The loss becomes a price of 1 on all generation, which makes every objective a sum over units.</summary>
    public static Objective Translate(Objective plain, Fleet priced)
    {
        var objective = new Objective(priced) { WeighsEmission = plain.WeighsEmission || plain.IsLoss };
        int count = priced.Fuels.Pollutants.Length;
        for (int unit = 0; unit < priced.UnitCount; unit++)
        {
            objective.FuelWeight[unit] = plain.FuelWeight[unit];
            Array.Copy(plain.EmissionWeight, unit * (count - Added), objective.EmissionWeight, unit * count, count - Added);
            objective.EmissionWeight[((unit + 1) * count) - Added] = plain.IsLoss ? 1 : 0;
        }

        return objective;
    }

    /// <summary>Sets the target to an objective, or to none, plus a price on each unit's output.</summary>
    public static void Fill(Objective target, Objective? source, double[]? prices)
    {
        Array.Clear(target.FuelWeight);
        Array.Clear(target.EmissionWeight);
        source?.FuelWeight.CopyTo(target.FuelWeight, 0);
        source?.EmissionWeight.CopyTo(target.EmissionWeight, 0);
        target.WeighsEmission = prices is not null || source is { WeighsEmission: true };
        int count = target.EmissionWeight.Length / target.FuelWeight.Length;
        for (int unit = 0; unit < prices?.Length; unit++)
        {
            target.EmissionWeight[((unit + 1) * count) - (prices[unit] < 0 ? 1 : Added)] += Math.Abs(prices[unit]);
        }
    }
}
