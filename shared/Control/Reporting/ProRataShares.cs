using Basepoint.Control.Inputs;
using Basepoint.Control.Jobs;
using Basepoint.Control.Planning;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control.Reporting;

/// <summary>The dispatch that the saving is measured against: every unit at one share of its maximum, within its limits and outside its zones.</summary>
internal sealed class ProRataShares(PlantImage image, Lease lease)
{
    private readonly LoadSharer sharer = new(image, lease);
    private readonly CostModel model = new(lease.NewArray(), lease.NewArray(), lease.NewArray());
    private double lastShare;

    /// <summary>Valid during the lease.</summary>
    public double[] SharesMw => sharer.SharesMw;

    public double LossMw { get; private set; }

    /// <summary>The load that the shares serve.</summary>
    public double ServedMw { get; private set; }

    /// <param name="demandMw">The load.</param>
    /// <param name="mostRounds">How often the shares may be corrected for their loss. The first round takes the last cycle's.</param>
    public void Serve(double demandMw, int mostRounds)
    {
        double missMw = Real.Huge;
        for (int round = 0; round < mostRounds && Real.Abs(missMw) > 1e-5 * Real.Abs(demandMw); round++)
        {
            ShareByCapacity(demandMw + LossMw);
            missMw = image.Fleet.LossMw(sharer.SharesMw) - LossMw;
            LossMw += missMw;
        }

        ServedMw = demandMw - sharer.LeftMw - missMw;
    }

    private void ShareByCapacity(double totalMw)
    {
        double[] fromMw = image.FromMw, lowsMw = sharer.LowMw, highsMw = sharer.HighMw;
        for (int unit = 0; unit < fromMw.Length; unit++)
        {
            // With the slope set so, a unit's offer from any centre is the price times its maximum.
            bool isDispatched = image.IsDispatched[unit];
            double maxMw = highsMw[unit] = isDispatched ? image.MaxMw[unit] : fromMw[unit];
            lowsMw[unit] = isDispatched ? image.MinMw[unit] : fromMw[unit];
            model.Delivery[unit] = 1;
            model.MwPerPrice[unit] = maxMw = maxMw > 1e-9 ? maxMw : 1e-9;
            model.Slope[unit] = fromMw[unit] / maxMw;
        }

        sharer.Price = lastShare;
        sharer.Share(model, fromMw, totalMw);
        lastShare = sharer.Price;
        if (image.Fleet.Zones.FromMw.Length > 0 && LeaveZones())
        {
            sharer.Share(model, fromMw, totalMw);
        }
    }

    /// <summary>Keeps each share to the stretch between zones that is nearest to it. False if none was in a zone.</summary>
    private bool LeaveZones()
    {
        Zones zones = image.Fleet.Zones;
        double[] lowsMw = sharer.LowMw, highsMw = sharer.HighMw;
        bool isAny = false;
        for (int unit = 0, zone = 0; zone < zones.FromMw.Length; unit++)
        {
            double shareMw = sharer.SharesMw[unit];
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
