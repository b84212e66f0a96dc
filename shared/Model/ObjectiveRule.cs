namespace Basepoint.Model;

/// <summary>The user's choice of objective and emission price, checked against a fleet. It fills an <see cref="Objective"/> for any demand.</summary>
internal sealed class ObjectiveRule
{
    /// <summary>For each pollutant, the weight that the last <see cref="Fill"/> gave its emission; 0 under the per-unit rule.</summary>
    public readonly double[] PriceFactors;

    private readonly PriceRule priceRule;
    private readonly bool weighsFuel;
    private readonly bool isLoss;

    /// <summary>One for each pollutant, or null where no price is derived from the fleet.</summary>
    private readonly PriceLadder[]? ladders;

    private ObjectiveRule(Fleet fleet, PriceRule priceRule, double[] weights, bool weighsFuel, bool isLoss)
    {
        PriceFactors = weights;
        this.priceRule = priceRule;
        this.weighsFuel = weighsFuel;
        this.isLoss = isLoss;
        if (priceRule != PriceRule.Given)
        {
            ladders = new PriceLadder[weights.Length];
            for (int pollutant = 0; pollutant < weights.Length; pollutant++)
            {
                ladders[pollutant] = new PriceLadder(fleet, pollutant);
            }
        }
    }

    /// <summary>Whether a new demand needs a new <see cref="Fill"/>.</summary>
    public bool DependsOnDemand => priceRule == PriceRule.MaxMax || priceRule == PriceRule.Interpolated;

    /// <summary>True for the combined objective, with one price for each pollutant.</summary>
    public bool HasPriceFactors { get; private set; }

    /// <summary>Reads the two texts. The price is checked always, but used by the combined objective only.</summary>
    /// <returns>Null, with the cause in <paramref name="error"/>, if either is unknown or does not suit the fleet.</returns>
    public static ObjectiveRule? Parse(Fleet fleet, string objective, string emissionPrice, out string error)
    {
        string[] pollutants = fleet.Fuels.Pollutants;
        double[] prices = fleet.Fuels.NewPerPollutant(1);
        double[] weights = fleet.Fuels.NewPerPollutant(1);
        PriceRule rule = emissionPrice == "max-max" ? PriceRule.MaxMax
            : emissionPrice == "interpolated" ? PriceRule.Interpolated
            : emissionPrice == "per-unit" ? PriceRule.PerUnit
            : PriceRule.Given;
        string? fault = ReadObjective(fleet, objective, weights) ?? (rule == PriceRule.Given ? PriceList.Read(emissionPrice, pollutants, prices) : null);
        error = fault ?? "";
        if (fault != null)
        {
            return null;
        }

        return objective == "combined"
            ? new ObjectiveRule(fleet, rule, prices, weighsFuel: true, isLoss: false) { HasPriceFactors = rule != PriceRule.PerUnit }
            : new ObjectiveRule(fleet, PriceRule.Given, weights, objective == "fuel", objective == "loss");
    }

    /// <summary>Sets every weight, leaves the prices on output as they are, and allocates nothing.</summary>
    /// <param name="objective">An objective of the same fleet.</param>
    /// <param name="demandMw">The load, without losses.</param>
    /// <param name="costFactors">Multiplies each unit's fuel cost, in the price factors too; null for 1.</param>
    public void Fill(Objective objective, double demandMw, double[]? costFactors)
    {
        double[] fuelWeight = objective.FuelWeight;
        for (int unit = 0; unit < fuelWeight.Length; unit++)
        {
            fuelWeight[unit] = !weighsFuel ? 0 : costFactors == null ? 1 : costFactors[unit];
        }

        objective.IsLoss = isLoss;
        objective.WeighsEmission = false;
        for (int pollutant = 0; pollutant < PriceFactors.Length; pollutant++)
        {
            if (DependsOnDemand)
            {
                PriceFactors[pollutant] = ladders![pollutant].Factor(demandMw, fuelWeight, priceRule == PriceRule.Interpolated);
            }

            for (int unit = 0; unit < fuelWeight.Length; unit++)
            {
                double weight = priceRule == PriceRule.PerUnit ? ladders![pollutant].UnitRatio(unit, fuelWeight) : PriceFactors[pollutant];
                objective.EmissionWeight[(unit * PriceFactors.Length) + pollutant] = weight;
                objective.WeighsEmission |= weight != 0;
            }
        }
    }

    private static string? ReadObjective(Fleet fleet, string objective, double[] weights)
    {
        if (objective == "fuel")
        {
            return null;
        }

        if (objective == "loss")
        {
            return fleet.Losses == null ? "objective 'loss' needs a case with losses, and this one has none" : null;
        }

        const string Prefix = "emission:";
        bool namesOne = objective.Length >= Prefix.Length && objective.Substring(0, Prefix.Length) == Prefix;
        if (!namesOne && objective != "emission" && objective != "combined")
        {
            return "objective '" + objective + "' is unknown: use fuel, loss, emission, emission:NAME or combined";
        }

        if (weights.Length == 0)
        {
            return "objective '" + objective + "' needs a case with emissions, and this one has none";
        }

        string name = namesOne ? objective.Substring(Prefix.Length) : "";
        int named = PriceList.IndexOf(name, fleet.Fuels.Pollutants);
        for (int pollutant = 0; pollutant < weights.Length; pollutant++)
        {
            weights[pollutant] = !namesOne || pollutant == named ? 1 : 0;
        }

        return namesOne && named < 0 ? "objective '" + objective + "': " + PriceList.NoSuch(name, fleet.Fuels.Pollutants) : null;
    }
}
