using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control;

/// <summary>Costs a cycle's dispatch: at the setpoints, the meters and the targets, and as if it were shared by capacity.</summary>
internal sealed class Accounts(Snapshot snapshot, Targeter targeter)
{
    private double proRataShare;
    private double proRataLossMw;
    private double proRataServedMw;
    private double proRataCost;

    public void CountSetpoints(double[] outputsMw)
    {
        Snapshot view = snapshot;
        Outcome outcome = view.Outcome;
        Fuels fuels = view.Fleet.Fuels;
        double[]? factors = view.Settings.CostFactors;
        double fuelCost = 0, measuredCost = 0;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            byte state = view.State[unit];
            if (state != UnitState.Off)
            {
                double outputMw = outputsMw[unit];
                double meterMw = state > UnitState.Swing ? outputMw : outcome.HasMeasured[unit] ? outcome.MeasuredMw[unit] : view.FromMw[unit];
                double cost = fuels.Cost(fuels.Burnt(unit, outputMw), outputMw);
                double factor = factors == null ? 1 : factors[unit];
                fuelCost += factor * cost;
                measuredCost += factor * (meterMw == outputMw ? cost : fuels.Cost(fuels.Burnt(unit, meterMw), meterMw));
            }
        }

        outcome.FuelCost = fuelCost;
        outcome.MeasuredFuelCost = measuredCost;
        CountEmissions(outputsMw);

        // Both costs are for the load that is really served. What the shares miss of it is costed at their mean.
        double sharedMw = proRataServedMw + proRataLossMw;
        double missMw = outcome.DemandMw - outcome.ShortfallMw - proRataServedMw;
        outcome.ProRataFuelCost = sharedMw > 1e-9 ? proRataCost * (1 + (missMw / sharedMw)) : proRataCost;
    }

    /// <summary>Costs the targets, and finds the incremental costs at the setpoints.</summary>
    public void CountMargins(double[] outputsMw, Plan plan)
    {
        Snapshot view = snapshot;
        Outcome outcome = view.Outcome;
        bool isLoss = targeter.Objective.IsLoss;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            double outputMw = outputsMw[unit];
            outcome.IncrementalCost[unit] = view.State[unit] == UnitState.Off ? 0
                : isLoss ? 1 - targeter.Sharer.Weight[unit]
                : targeter.Slopes.At(unit, outputMw, outputMw < view.MaxMw[unit] ? outputMw + Plan.InsideMw : outputMw - Plan.InsideMw);
        }

        outcome.TargetFuelCost = FuelCost(plan.TargetMw);
        outcome.HasMarginalCost = plan.ShortfallMw == 0;
        outcome.MarginalCost = isLoss ? plan.Price - 1 : plan.Price;
    }

    /// <summary>Serves the demand with every dispatched unit at one share of its maximum, within its limits and outside its zones.</summary>
    /// <param name="demandMw">The load.</param>
    /// <param name="mostRounds">How often the shares may be corrected for their loss. The first round takes the last cycle's.</param>
    public void ShareProRata(double demandMw, int mostRounds)
    {
        double missMw = Real.Huge;
        for (int round = 0; round < mostRounds && Real.Abs(missMw) > 1e-5 * Real.Abs(demandMw); round++)
        {
            ShareByCapacity(demandMw + proRataLossMw);
            missMw = snapshot.Fleet.LossMw(targeter.Sharer.SharesMw) - proRataLossMw;
            proRataLossMw += missMw;
        }

        proRataServedMw = demandMw - targeter.Sharer.LeftMw - missMw;
        proRataCost = FuelCost(targeter.Sharer.SharesMw);
        targeter.Sharer.IsModelled = false;
    }

    private double FuelCost(double[] outputsMw)
    {
        Fuels fuels = snapshot.Fleet.Fuels;
        double[]? factors = snapshot.Settings.CostFactors;
        byte[] state = snapshot.State;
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
        for (int pollutant = 0; pollutant < snapshot.Outcome.Emissions.Length; pollutant++)
        {
            double total = 0;
            for (int unit = 0; unit < outputsMw.Length; unit++)
            {
                total += snapshot.State[unit] == UnitState.Off ? 0 : snapshot.Fleet.Emission(unit, pollutant, outputsMw[unit]);
            }

            snapshot.Outcome.Emissions[pollutant] = total;
        }
    }

    private void ShareByCapacity(double totalMw)
    {
        Snapshot view = snapshot;
        Sharer shares = targeter.Sharer;
        for (int unit = 0; unit < view.State.Length; unit++)
        {
            // With the slope set so, the sharer's offer from any centre is the price times the maximum.
            double fromMw = view.FromMw[unit];
            double maxMw = view.State[unit] <= UnitState.Swing ? view.MaxMw[unit] : fromMw;
            shares.LowMw[unit] = view.State[unit] <= UnitState.Swing ? view.MinMw[unit] : fromMw;
            shares.HighMw[unit] = maxMw;
            shares.Weight[unit] = 1;
            shares.Give[unit] = maxMw = maxMw > 1e-9 ? maxMw : 1e-9;
            shares.Slope[unit] = fromMw / maxMw;
        }

        shares.Price = proRataShare;
        shares.Share(view.FromMw, totalMw);
        proRataShare = shares.Price;
        if (view.Fleet.Zones.FromMw.Length > 0 && LeaveZones())
        {
            shares.Share(view.FromMw, totalMw);
        }
    }

    /// <summary>Keeps each share to the stretch between zones that is nearest to it. False if none was in a zone.</summary>
    private bool LeaveZones()
    {
        Zones zones = snapshot.Fleet.Zones;
        double[] lowsMw = targeter.Sharer.LowMw, highsMw = targeter.Sharer.HighMw;
        bool isAny = false;
        for (int unit = 0, zone = 0; zone < zones.FromMw.Length; unit++)
        {
            double shareMw = targeter.Sharer.SharesMw[unit];
            for (int end = zones.Start[unit + 1]; zone < end; zone++)
            {
                double fromMw = zones.FromMw[zone];
                double toMw = zones.ToMw[zone];
                if (fromMw < lowsMw[unit] || toMw > highsMw[unit])
                {
                    continue;
                }

                if (shareMw + shareMw > fromMw + toMw)
                {
                    lowsMw[unit] = toMw;
                    isAny |= shareMw < toMw;
                }
                else
                {
                    highsMw[unit] = fromMw;
                    isAny |= shareMw > fromMw;
                }
            }
        }

        return isAny;
    }
}
