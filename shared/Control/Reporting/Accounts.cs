using Basepoint.Control.Inputs;
using Basepoint.Control.Jobs;
using Basepoint.Control.Planning;
using Basepoint.Model;
using Basepoint.Numerics;
using Basepoint.Solving;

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
    private readonly MarginalCost marginal;
    private readonly double[] lowMw;
    private readonly double[] highMw;
    private readonly double[] scaledMetersMw;

    /// <summary>At a site, the factors on the units' costs, in place of the settings'.</summary>
    private readonly double[]? siteFactors;
    private double proRataCost;
    private bool isPricesTurn;

    public Accounts(PlantImage image, Plan plan, DispatchProblem problem, Workspace workspace, double[]? siteFactors)
    {
        this.siteFactors = siteFactors;
        this.image = image;
        this.plan = plan;
        objective = problem.Objective;
        curve = new UnitCurve(objective);
        lease = new Lease(workspace, "accounts");
        proRata = new ProRataShares(image, lease);
        marginal = new MarginalCost(problem, curve, image.Fleet.Losses == null ? null : lease.NewArray());
        lowMw = lease.NewArray();
        highMw = lease.NewArray();
        scaledMetersMw = lease.NewArray();
        Emissions = new double[image.Fleet.Fuels.Pollutants.Length];
        IncrementalCost = new double[image.UnitCount];
    }

    public double FuelCost { get; private set; }

    /// <summary>A unit without a meter counts at the output that it is assumed to have.</summary>
    public double MeasuredFuelCost { get; private set; }

    public double TargetFuelCost { get; private set; }

    public double ProRataFuelCost { get; private set; }

    /// <summary>In advisory mode, what the targets would save on the meters, for the same energy delivered; otherwise <see cref="Real.Huge"/>.</summary>
    public double Saving { get; private set; }

    /// <summary>What one more MW adds to the objective at the targets; <see cref="Real.Huge"/> if the running units cannot give it.</summary>
    public double MarginalCost { get; private set; }

    /// <summary>The price at which the targets were shared; <see cref="Real.Huge"/> if they miss the demand.</summary>
    public double BoundPrice { get; private set; }

    /// <summary>The figures that change only with the targets. A board counts half of them each time that the targets are new.</summary>
    /// <param name="outputsMw">The setpoints before rounding.</param>
    /// <param name="isHurried">True on a board.</param>
    public void CountTargets(double[] outputsMw, bool isHurried)
    {
        lease.Begin();
        isPricesTurn = !isPricesTurn;
        if (isPricesTurn || !isHurried)
        {
            CountPrices(outputsMw);
        }

        if (!isPricesTurn || !isHurried)
        {
            proRata.Serve(plan.DemandMw, isHurried ? 1 : TargetFinder.AmpleRounds);
            proRataCost = FuelCostAt(proRata.SharesMw);
            TargetFuelCost = FuelCostAt(plan.TargetMw);
            Saving = image.Settings.IsControl ? Real.Huge : FuelCostOfMetersAtTargetsLoad() - TargetFuelCost;
        }

        lease.End();
    }

    /// <summary>The figures of every cycle.</summary>
    /// <param name="outputsMw">The setpoints before rounding.</param>
    /// <param name="servedMw">The load that they serve.</param>
    public void CountSetpoints(double[] outputsMw, double servedMw)
    {
        PlantImage plant = image;
        Fuels fuels = plant.Fleet.Fuels;
        double[]? factors = siteFactors ?? plant.Settings.CostFactors;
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

    private void CountPrices(double[] outputsMw)
    {
        bool isLoss = objective.IsLoss;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            double outputMw = outputsMw[unit];
            IncrementalCost[unit] = image.State[unit] == UnitState.Off ? 0
                : isLoss ? 1 - plan.Model.Delivery[unit]
                : curve.SlopeAt(unit, outputMw, outputMw < image.MaxMw[unit] ? outputMw + Plan.InsideMw : outputMw - Plan.InsideMw);
        }

        MarginalCost = plan.ShortfallMw > 0 ? Real.Huge : FindMarginalCost();
        BoundPrice = plan.ShortfallMw != 0 ? Real.Huge : isLoss ? plan.Price - 1 : plan.Price;
    }

    private double FindMarginalCost()
    {
        double cycles = image.Settings.LookAheadCycles;
        for (int unit = 0; unit < lowMw.Length; unit++)
        {
            double lowestMw = plan.TargetMw[unit], highestMw = lowestMw;
            if (image.IsDispatched[unit])
            {
                image.Reach(unit, cycles, out lowestMw, out highestMw);
            }

            lowMw[unit] = lowestMw;
            highMw[unit] = highestMw;
        }

        return marginal.At(plan.TargetMw, lowMw, highMw, plan.ReserveBinds);
    }

    /// <summary>Meters never add up to the demand exactly, and the energy between them would pass for a saving. So the dispatched units' are scaled to it.</summary>
    private double FuelCostOfMetersAtTargetsLoad()
    {
        double[] metersMw = scaledMetersMw;
        double missMw = plan.DemandMw - plan.ShortfallMw, scaledMw = 0;
        for (int unit = 0; unit < metersMw.Length; unit++)
        {
            missMw -= metersMw[unit] = image.IsDispatched[unit] && image.HasMeasured[unit] ? image.MeasuredMw[unit] : image.FromMw[unit];
            scaledMw += image.IsDispatched[unit] ? plan.Model.Delivery[unit] * Real.Abs(metersMw[unit]) : 0;
        }

        double share = scaledMw > 1e-9 ? (missMw + image.Fleet.LossMw(metersMw)) / scaledMw : 0;
        for (int unit = 0; unit < metersMw.Length; unit++)
        {
            metersMw[unit] += image.IsDispatched[unit] ? share * Real.Abs(metersMw[unit]) : 0;
        }

        return FuelCostAt(metersMw);
    }

    private double FuelCostAt(double[] outputsMw)
    {
        Fuels fuels = image.Fleet.Fuels;
        double[]? factors = siteFactors ?? image.Settings.CostFactors;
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
