namespace Basepoint.Model;

/// <summary>What is minimised: each unit's weighted fuel cost and emissions, or else the loss. It starts as plain fuel cost.</summary>
internal sealed class Objective
{
    public readonly Fuels Fuels;

    /// <summary>For each unit; never negative. It carries the unit's cost factor.</summary>
    public readonly double[] FuelWeight;

    /// <summary>At unit · pollutants + pollutant; never negative.</summary>
    public readonly double[] EmissionWeight;

    /// <summary>True to minimise the loss; all weights are then 0.</summary>
    public bool IsLoss;

    /// <summary>False while every emission weight is 0, which spares the loops over pollutants.</summary>
    public bool WeighsEmission;

    private readonly bool hasOneFuelEach;
    private readonly int fuelInstructions;

    public Objective(Fleet fleet)
    {
        Fuels = fleet.Fuels;
        FuelWeight = new double[fleet.UnitCount];
        EmissionWeight = Fuels.NewPerPollutant(fleet.UnitCount);
        for (int unit = 0; unit < FuelWeight.Length; unit++)
        {
            FuelWeight[unit] = 1;
        }

        // Where a unit has several fuels, each is looked at; a valve ripple costs a sine.
        int fuelCount = Fuels.C0.Length;
        int rippleCount = 0;
        for (int fuel = 0; fuel < fuelCount; fuel++)
        {
            rippleCount += Fuels.ValveAmplitude[fuel] == 0 ? 0 : 1;
        }

        hasOneFuelEach = fuelCount == FuelWeight.Length;
        fuelInstructions = 68 + (hasOneFuelEach ? 0 : 55 * fuelCount / FuelWeight.Length) + (rippleCount == 0 ? 0 : 105 * rippleCount / fuelCount);
    }

    /// <summary>An estimate of the device IL instructions that valuing one unit takes.</summary>
    public int UnitInstructions => WeighsEmission ? fuelInstructions + (170 * Fuels.Pollutants.Length) : fuelInstructions;

    /// <summary>A running unit's share of the objective, per hour.</summary>
    public double UnitValue(int unit, double outputMw)
    {
        // This is the innermost call of every search, so the usual case spares the device two more calls.
        int fuel = hasOneFuelEach ? unit : Fuels.Burnt(unit, outputMw);
        return WeighsEmission ? FuelValue(unit, fuel, outputMw) : FuelWeight[unit] * Fuels.Cost(fuel, outputMw);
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

        return value;
    }
}
