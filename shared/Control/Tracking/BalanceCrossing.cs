using Basepoint.Control.Inputs;
using Basepoint.Control.Planning;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control.Tracking;

/// <summary>When the free units cannot catch up with the demand soon, sends one that waits at a zone's edge across: its ramp then helps.</summary>
internal sealed class BalanceCrossing(PlantImage image, DemandEstimate demand, ZoneCrossings crossings, PlanKeeper keeper)
{
    /// <summary>A zone is crossed if the other units would need more than this share of the crossing's time to catch up.</summary>
    private const double PatienceShare = 0.125;

    /// <returns>False if no unit is sent.</returns>
    public bool TrySendUnit(double[] outputsMw, double shortfallMw)
    {
        int side = shortfallMw > 0 ? 1 : -1;
        double excessMw = (side * shortfallMw) - demand.BandMw;
        if (excessMw <= 0)
        {
            return false;
        }

        Zones zones = image.Fleet.Zones;
        double[] nearMw = side > 0 ? zones.FromMw : zones.ToMw, farMw = side > 0 ? zones.ToMw : zones.FromMw;
        int chosen = -1;
        double chosenMw = 0;
        double lowestCost = Real.Huge;
        for (int unit = 0, zone = 0; zone < nearMw.Length; unit++)
        {
            for (int end = zones.Start[unit + 1]; zone < end; zone++)
            {
                // One that has only just come through this zone is not sent back.
                if (outputsMw[unit] == nearMw[zone] && crossings.State[unit] == UnitState.Auto && side * (nearMw[zone] - image.FromMw[unit]) >= 0)
                {
                    double cost = (image.Fleet.FuelCost(unit, farMw[zone]) - image.Fleet.FuelCost(unit, nearMw[zone])) / (zones.ToMw[zone] - zones.FromMw[zone]);
                    if (cost < lowestCost && Helps(unit, farMw[zone], excessMw, outputsMw))
                    {
                        chosen = unit;
                        chosenMw = farMw[zone];
                        lowestCost = cost;
                    }
                }
            }
        }

        if (chosen >= 0)
        {
            keeper.Redirect(chosen, chosenMw, side);
            crossings.Mark(chosen, isCrossing: true);
        }

        return chosen >= 0;
    }

    private bool Helps(int crosser, double farMw, double excessMw, double[] outputsMw)
    {
        double distanceMw = farMw - image.FromMw[crosser];
        int side = distanceMw > 0 ? 1 : -1;
        double[] rampsMw = side > 0 ? image.UpMw : image.DownMw;
        if (rampsMw[crosser] <= 0 || farMw < image.MinMw[crosser] || farMw > image.MaxMw[crosser])
        {
            return false;
        }

        // The units at full ramp, for or against, say how fast the gap is closing.
        double gainMw = -side * demand.TrendMw;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            double moveMw = side * (outputsMw[unit] - image.FromMw[unit]);
            gainMw += image.IsSteered[unit] && (moveMw < 0 || moveMw > rampsMw[unit] - 1e-9) ? moveMw : 0;
        }

        return excessMw > gainMw * PatienceShare * side * distanceMw / rampsMw[crosser] && crossings.CanBeBorne(crosser, distanceMw, keeper.Plan);
    }
}
