using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control;

/// <summary>Costs a cycle's dispatch: at the setpoints, the meters and the targets, and as if it were shared by capacity.</summary>
internal sealed class Accounts(Snapshot snapshot, Slopes slopes, Objective objective, Sharer sharer, Outcome outcome)
{
    private double proRataShare;
    private double proRataLossMw;

    public void Count(double[] outputsMw, Plan plan)
    {
        Fleet fleet = snapshot.Fleet;
        double[] factors = snapshot.Settings.CostFactor;
        double fuelCost = 0, measuredCost = 0, targetCost = 0;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            byte state = snapshot.State[unit];
            if (state == UnitState.Off)
            {
                outcome.IncrementalCost[unit] = 0;
                continue;
            }

            double outputMw = outputsMw[unit];
            double targetMw = plan.TargetMw[unit];
            double meterMw = state > UnitState.Swing ? outputMw : outcome.HasMeasured[unit] ? outcome.MeasuredMw[unit] : snapshot.FromMw[unit];
            double cost = fleet.FuelCost(unit, outputMw);
            fuelCost += factors[unit] * cost;
            measuredCost += factors[unit] * (meterMw == outputMw ? cost : fleet.FuelCost(unit, meterMw));
            targetCost += factors[unit] * (targetMw == outputMw ? cost : fleet.FuelCost(unit, targetMw));
            double insideMw = outputMw < snapshot.MaxMw[unit] ? outputMw + Plan.InsideMw : outputMw - Plan.InsideMw;
            outcome.IncrementalCost[unit] = objective.IsLoss ? 1 - sharer.Weight[unit] : slopes.At(unit, outputMw, insideMw);
        }

        outcome.FuelCost = fuelCost;
        outcome.MeasuredFuelCost = measuredCost;
        outcome.TargetFuelCost = targetCost;
        outcome.HasMarginalCost = plan.ShortfallMw == 0;
        outcome.MarginalCost = objective.IsLoss ? plan.Price - 1 : plan.Price;
        CountEmissions(outputsMw);
        outcome.ProRataFuelCost = ProRataCost(outcome.DemandMw - outcome.ShortfallMw);
    }

    private void CountEmissions(double[] outputsMw)
    {
        for (int pollutant = 0; pollutant < outcome.Emissions.Length; pollutant++)
        {
            double total = 0;
            for (int unit = 0; unit < outputsMw.Length; unit++)
            {
                total += snapshot.State[unit] == UnitState.Off ? 0 : snapshot.Fleet.Emission(unit, pollutant, outputsMw[unit]);
            }

            outcome.Emissions[pollutant] = total;
        }
    }

    /// <summary>The fuel cost of serving the same load with every dispatched unit at one share of its maximum, within its limits and outside its zones.</summary>
    private double ProRataCost(double servedMw)
    {
        Fleet fleet = snapshot.Fleet;
        double[] sharesMw = sharer.SharesMw;
        double missMw = Real.Huge;
        double totalMw = 0;

        // The last cycle's loss is nearly right, and what it leaves is costed at the mean.
        for (int pass = 0; pass < 6 && Real.Abs(missMw) > 5e-4 * Real.Abs(servedMw); pass++)
        {
            totalMw = servedMw + proRataLossMw;
            ShareByCapacity(totalMw);
            missMw = fleet.LossMw(sharesMw) - proRataLossMw;
            proRataLossMw += missMw;
        }

        double cost = 0;
        for (int unit = 0; unit < sharesMw.Length; unit++)
        {
            cost += snapshot.State[unit] == UnitState.Off ? 0 : snapshot.Settings.CostFactor[unit] * fleet.FuelCost(unit, sharesMw[unit]);
        }

        return totalMw > 1e-9 ? cost * (1 + ((missMw + sharer.LeftMw) / totalMw)) : cost;
    }

    private void ShareByCapacity(double totalMw)
    {
        Snapshot view = snapshot;
        for (int unit = 0; unit < view.State.Length; unit++)
        {
            // With the slope set so, the sharer's offer from any centre is the price times the maximum.
            bool isShared = view.State[unit] <= UnitState.Swing;
            double maxMw = view.MaxMw[unit] > 1e-9 ? view.MaxMw[unit] : 1e-9;
            sharer.LowMw[unit] = isShared ? view.MinMw[unit] : view.FromMw[unit];
            sharer.HighMw[unit] = isShared ? view.MaxMw[unit] : view.FromMw[unit];
            sharer.Weight[unit] = 1;
            sharer.Give[unit] = maxMw;
            sharer.Slope[unit] = view.FromMw[unit] / maxMw;
        }

        sharer.Price = proRataShare;
        sharer.Share(view.FromMw, totalMw);
        proRataShare = sharer.Price;
        if (view.Fleet.Zones.FromMw.Length > 0 && LeaveZones())
        {
            sharer.Share(view.FromMw, totalMw);
        }
    }

    /// <summary>Keeps each share to the stretch between zones that is nearest to it. False if none was in a zone.</summary>
    private bool LeaveZones()
    {
        Zones zones = snapshot.Fleet.Zones;
        bool isAny = false;
        for (int unit = 0; unit < snapshot.State.Length; unit++)
        {
            double shareMw = sharer.SharesMw[unit];
            for (int zone = zones.Start[unit], end = zones.Start[unit + 1]; zone < end; zone++)
            {
                double fromMw = zones.FromMw[zone];
                double toMw = zones.ToMw[zone];
                if (fromMw >= sharer.LowMw[unit] && toMw <= sharer.HighMw[unit])
                {
                    isAny |= shareMw > fromMw && shareMw < toMw;
                    if (shareMw + shareMw > fromMw + toMw)
                    {
                        sharer.LowMw[unit] = toMw;
                    }
                    else
                    {
                        sharer.HighMw[unit] = fromMw;
                    }
                }
            }
        }

        return isAny;
    }
}
