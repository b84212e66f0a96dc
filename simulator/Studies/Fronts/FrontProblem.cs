using Basepoint.Model;
using Basepoint.Solving;

namespace Basepoint.Studies.Fronts;

/// <summary>A dispatch problem with two objectives: the fuel cost, and one pollutant or the sum of all.</summary>
internal sealed class FrontProblem
{
    private readonly double[] pollutantWeights;

    /// <param name="fleet">The units.</param>
    /// <param name="demandMw">The load, without losses.</param>
    /// <param name="reserveMw">The spinning reserve to keep.</param>
    /// <param name="emission">"emission", or "emission:NAME".</param>
    /// <exception cref="InvalidDataException">The fleet does not emit that.</exception>
    public FrontProblem(Fleet fleet, double demandMw, double reserveMw, string emission)
    {
        pollutantWeights = ObjectiveRule.Parse(fleet, emission, "max-max", out string error)?.PriceFactors ?? throw new InvalidDataException(error);
        Dispatch = new DispatchProblem(fleet) { DemandMw = demandMw, ReserveMw = reserveMw };
    }

    public DispatchProblem Dispatch { get; }

    public Fleet Fleet => Dispatch.Fleet;

    /// <summary>Makes the dispatch problem's objective a weighted sum of the two.</summary>
    public void Weigh(double fuelWeight, double emissionWeight)
    {
        Objective objective = Dispatch.Objective;
        Array.Fill(objective.FuelWeight, fuelWeight);
        for (int at = 0; at < objective.EmissionWeight.Length; at++)
        {
            objective.EmissionWeight[at] = emissionWeight * pollutantWeights[at % pollutantWeights.Length];
        }

        objective.WeighsEmission = emissionWeight != 0;
    }

    /// <summary>The point keeps the array.</summary>
    public FrontPoint Evaluate(double[] outputsMw, double missMw = 0)
    {
        Fuels fuels = Fleet.Fuels;
        double fuelCost = 0;
        double emission = 0;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            int fuel = fuels.Burnt(unit, outputsMw[unit]);
            fuelCost += fuels.Cost(fuel, outputsMw[unit]);
            for (int pollutant = 0; pollutant < pollutantWeights.Length; pollutant++)
            {
                emission += pollutantWeights[pollutant] == 0 ? 0 : fuels.Emission(fuel, pollutant, outputsMw[unit]);
            }
        }

        return new FrontPoint(outputsMw, fuelCost, emission, missMw);
    }
}
