using Basepoint.Control.Inputs;
using Basepoint.Control.Jobs;
using Basepoint.Control.Planning;
using Basepoint.Model;

namespace Basepoint.Control.Reporting;

/// <summary>Costs a cycle's dispatch, per hour: at the setpoints, the meters and the targets, and as if it were shared by capacity.</summary>
internal sealed class Accounts
{
    /// <summary>At the setpoints, in the order of <see cref="Fuels.Pollutants"/>.</summary>
    public readonly double[] Emissions;

    /// <summary>What one more MW from each unit adds to the objective, at its setpoint; 0 for one that is off.</summary>
    public readonly double[] IncrementalCost;

    private readonly PlantImage image;
    private readonly Plan plan;
    private readonly Objective objective;
    private readonly UnitCurve curve;
    private readonly Lease lease;
    private readonly ProRataShares proRata;
    private double proRataCost;

    public Accounts(PlantImage image, Plan plan, Objective objective, Workspace workspace)
    {
        this.image = image;
        this.plan = plan;
        this.objective = objective;
        curve = new UnitCurve(objective);
        lease = new Lease(workspace, "accounts");
        proRata = new ProRataShares(image, lease);
        Emissions = new double[image.Fleet.Fuels.Pollutants.Length];
        IncrementalCost = new double[image.UnitCount];
    }

    public double FuelCost { get; private set; }

    /// <summary>A unit without a meter counts at the output that it is assumed to have.</summary>
    public double MeasuredFuelCost { get; private set; }

    public double TargetFuelCost { get; private set; }

    public double ProRataFuelCost { get; private set; }

    public bool HasMarginalCost { get; private set; }

    public double MarginalCost { get; private set; }

    /// <summary>The figures that a board has time for only when the targets are new.</summary>
    /// <param name="outputsMw">The setpoints before rounding.</param>
    /// <param name="demandMw">The load.</param>
    /// <param name="mostRounds">How often the shares by capacity may be corrected for their loss.</param>
    public void CountTargets(double[] outputsMw, double demandMw, int mostRounds)
    {
        lease.Begin();
        proRata.Serve(demandMw, mostRounds);
        proRataCost = FuelCostAt(proRata.SharesMw);
        lease.End();

        bool isLoss = objective.IsLoss;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            double outputMw = outputsMw[unit];
            IncrementalCost[unit] = image.State[unit] == UnitState.Off ? 0
                : isLoss ? 1 - plan.Model.Delivery[unit]
                : curve.SlopeAt(unit, outputMw, outputMw < image.MaxMw[unit] ? outputMw + Plan.InsideMw : outputMw - Plan.InsideMw);
        }

        TargetFuelCost = FuelCostAt(plan.TargetMw);
        HasMarginalCost = plan.ShortfallMw == 0;
        MarginalCost = isLoss ? plan.Price - 1 : plan.Price;
    }

    /// <summary>The figures of every cycle.</summary>
    /// <param name="outputsMw">The setpoints before rounding.</param>
    /// <param name="servedMw">The load that they serve.</param>
    public void CountSetpoints(double[] outputsMw, double servedMw)
    {
        PlantImage plant = image;
        Fuels fuels = plant.Fleet.Fuels;
        double[]? factors = plant.Settings.CostFactors;
        double fuelCost = 0, measuredCost = 0;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            if (plant.State[unit] != UnitState.Off)
            {
                double outputMw = outputsMw[unit];
                double meterMw = !plant.IsDispatched[unit] ? outputMw : plant.HasMeasured[unit] ? plant.MeasuredMw[unit] : plant.FromMw[unit];
                double cost = fuels.Cost(fuels.Burnt(unit, outputMw), outputMw);
                double factor = factors == null ? 1 : factors[unit];
                fuelCost += factor * cost;
                measuredCost += factor * (meterMw == outputMw ? cost : fuels.Cost(fuels.Burnt(unit, meterMw), meterMw));
            }
        }

        FuelCost = fuelCost;
        MeasuredFuelCost = measuredCost;
        CountEmissions(outputsMw);

        // Both costs are for the load that is really served. What the shares miss of it is costed at their mean.
        double sharedMw = proRata.ServedMw + proRata.LossMw;
        ProRataFuelCost = sharedMw > 1e-9 ? proRataCost * (1 + ((servedMw - proRata.ServedMw) / sharedMw)) : proRataCost;
    }

    private double FuelCostAt(double[] outputsMw)
    {
        Fuels fuels = image.Fleet.Fuels;
        double[]? factors = image.Settings.CostFactors;
        byte[] state = image.State;
        double cost = 0;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            if (state[unit] != UnitState.Off)
            {
                cost += (factors == null ? 1 : factors[unit]) * fuels.Cost(fuels.Burnt(unit, outputsMw[unit]), outputsMw[unit]);
            }
        }

        return cost;
    }

    private void CountEmissions(double[] outputsMw)
    {
        for (int pollutant = 0; pollutant < Emissions.Length; pollutant++)
        {
            double total = 0;
            for (int unit = 0; unit < outputsMw.Length; unit++)
            {
                total += image.State[unit] == UnitState.Off ? 0 : image.Fleet.Emission(unit, pollutant, outputsMw[unit]);
            }

            Emissions[pollutant] = total;
        }
    }
}
