namespace Basepoint.Model;

/// <summary>What is minimised: each unit's weighted fuel cost and emissions, or else the loss; and any price on its output. It starts as plain fuel cost.</summary>
internal sealed class Objective
{
    public readonly Fuels Fuels;

    /// <summary>For each unit; never negative. It carries the unit's cost factor.</summary>
    public readonly double[] FuelWeight;

    /// <summary>At unit · pollutants + pollutant; never negative.</summary>
    public readonly double[] EmissionWeight;

    /// <summary>True to minimise the loss; all weights are then 0, but prices still count.</summary>
    public bool IsLoss;

    /// <summary>False while every emission weight is 0, which spares the loops over pollutants.</summary>
    public bool WeighsEmission;

    /// <summary>What each MW of a unit's output adds per hour, of either sign. Null until <see cref="AllowPrices"/>.</summary>
    public double[]? PricePerMwh;

    private readonly bool hasOneFuelEach;

    public Objective(Fleet fleet)
    {
        Fuels = fleet.Fuels;
        FuelWeight = new double[fleet.UnitCount];
        EmissionWeight = Fuels.NewPerPollutant(fleet.UnitCount);
        for (int unit = 0; unit < FuelWeight.Length; unit++)
        {
            FuelWeight[unit] = 1;
        }

        hasOneFuelEach = Fuels.C0.Length == FuelWeight.Length;
    }

    /// <summary>Makes room for prices, all 0 at first. Only the first call allocates. A price may change between a planner's restarts.</summary>
    public double[] AllowPrices() => PricePerMwh ??= new double[FuelWeight.Length];

    /// <summary>A running unit's share of the objective, per hour.</summary>
    public double UnitValue(int unit, double outputMw)
    {
        // This is the innermost call of every search, so the usual case spares the device two more calls.
        int fuel = hasOneFuelEach ? unit : Fuels.Burnt(unit, outputMw);
        return WeighsEmission || PricePerMwh != null ? FuelValue(unit, fuel, outputMw) : FuelWeight[unit] * Fuels.Cost(fuel, outputMw);
    }

    /// <summary>The same, for a caller who knows which fuel is burnt.</summary>
    public double FuelValue(int unit, int fuel, double outputMw)
    {
        double value = FuelWeight[unit] * Fuels.Cost(fuel, outputMw);
        if (WeighsEmission)
        {
            int count = Fuels.Pollutants.Length;
            for (int pollutant = 0; pollutant < count; pollutant++)
            {
                value += EmissionWeight[(unit * count) + pollutant] * Fuels.Emission(fuel, pollutant, outputMw);
            }
        }

        return PricePerMwh == null ? value : value + (PricePerMwh[unit] * outputMw);
    }
}
