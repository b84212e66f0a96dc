using System;
using Basepoint.Control.Inputs;
using Basepoint.Control.Jobs;
using Basepoint.Numerics;

namespace Basepoint.Control.Planning;

/// <summary>
/// Shares a load at equal incremental cost. At a price, a unit offers centre + (price · delivery − slope) · MW per price, within its
/// bounds. Newton's method finds the price from the last one, mostly in two passes over the units.
/// </summary>
internal sealed class LoadSharer(PlantImage image, Lease lease)
{
    public const int MostPasses = 200;
    private const double ToleranceMw = 1e-8;
    private const int MostTurns = 48;

    /// <summary>The bounds, which its user fills in first.</summary>
    public readonly double[] LowMw = lease.NewArray();
    public readonly double[] HighMw = lease.NewArray();

    /// <summary>The answer.</summary>
    public readonly double[] SharesMw = lease.NewArray();

    /// <summary>The bounds that the reserve replaces for a while.</summary>
    private readonly double[] savedMw = lease.NewArray();

    /// <summary>The MW at the load that one more unit of price brings.</summary>
    private double rate;

    /// <summary>The first guess, and then the answer's price.</summary>
    public double Price { get; set; }

    /// <summary>What the answer leaves of the load; exactly 0 if the bounds allow it to be met.</summary>
    public double LeftMw { get; private set; }

    public double ReserveDeficitMw { get; private set; }

    public bool ReserveBinds { get; private set; }

    /// <summary>Makes the shares deliver the load.</summary>
    /// <param name="model">The costs and losses.</param>
    /// <param name="centresMw">The outputs around which it holds.</param>
    /// <param name="loadMw">The sum of each share times its delivery factor.</param>
    /// <param name="mostPasses">Fewer, for a caller who can make do with shares that are near the load.</param>
    public void Share(CostModel model, double[] centresMw, double loadMw, int mostPasses = MostPasses)
    {
        double price = Price;
        double leftMw;
        double below = -Real.Huge;
        double above = Real.Huge;
        for (int pass = 1; ; pass++)
        {
            leftMw = loadMw - Offer(model, centresMw, price);
            if ((leftMw < ToleranceMw && leftMw > -ToleranceMw) || pass == mostPasses || (rate == 0 && !HasRoom(model, leftMw)))
            {
                break;
            }

            below = leftMw > 0 ? price : below;
            above = leftMw > 0 ? above : price;
            double next = rate > 0 ? price + (leftMw / rate) : price;
            next = next > below && next < above ? next : PriceByMeritOrder(model, centresMw, price, leftMw);
            next = (next > below && next < above) || below == -Real.Huge || above == Real.Huge ? next : (below + above) / 2;

            // The price has no digits left: the next pass is the last.
            mostPasses = next == below || next == above ? pass + 1 : mostPasses;
            price = next;
        }

        Price = price;
        LeftMw = leftMw < 1e-6 && leftMw > -1e-6 ? 0 : leftMw;
    }

    /// <summary>The same, with the reserve kept unless the load needs it. It may narrow the bounds.</summary>
    public void ShareWithReserve(CostModel model, double[] centresMw, double loadMw, double reserveMw)
    {
        Share(model, centresMw, loadMw);
        ReserveBinds = reserveMw > 0 && image.ReserveMw(SharesMw) < reserveMw - 1e-7;
        ReserveDeficitMw = 0;
        if (!ReserveBinds)
        {
            return;
        }

        CapForReserve(model, centresMw, reserveMw);
        for (int unit = 0; unit < savedMw.Length; unit++)
        {
            LowMw[unit] = savedMw[unit];
            savedMw[unit] = HighMw[unit];
            HighMw[unit] = SharesMw[unit];
        }

        Share(model, centresMw, loadMw);
        if (LeftMw > 0)
        {
            Array.Copy(HighMw, LowMw, LowMw.Length);
            Array.Copy(savedMw, HighMw, HighMw.Length);
            Share(model, centresMw, loadMw);
        }

        double deficitMw = reserveMw - image.ReserveMw(SharesMw);
        ReserveDeficitMw = deficitMw > 1e-6 ? deficitMw : 0;
    }

    /// <summary>
    /// Up to a knee a unit's output costs it no reserve, and beyond it MW for MW. This gives what the reserve can spare to
    /// the cheapest outputs beyond the knees, leaves those caps as the shares, and saves the lower bounds.
    /// </summary>
    private void CapForReserve(CostModel model, double[] centresMw, double reserveMw)
    {
        double spareMw = image.ReserveMw(LowMw) - reserveMw;
        double kneesMw = 0;
        double deliveredMw = 0;
        for (int unit = 0; unit < savedMw.Length; unit++)
        {
            savedMw[unit] = LowMw[unit];
            double ceilingMw = image.Fleet.Zones.CeilingMw(unit, LowMw[unit], image.CapacityMw(unit));
            double kneeMw = image.State[unit] == UnitState.Starting ? HighMw[unit] : ceilingMw - image.Fleet.MaxReserveMw[unit];
            LowMw[unit] = Real.Clamp(kneeMw, LowMw[unit], HighMw[unit]);
            kneesMw += LowMw[unit];
            deliveredMw += model.Delivery[unit] * LowMw[unit];
        }

        // Reserve is counted at the machines but shares at the load, so the delivered sum is corrected until the plain one fits.
        double missMw = Real.Max(0, spareMw);
        kneesMw += missMw;
        for (int pass = 0; pass < 8 && (pass == 0 || (LeftMw == 0 && Real.Abs(missMw) > ToleranceMw)); pass++)
        {
            deliveredMw += missMw * (pass == 0 ? 1 : MarginalDelivery(model));
            Share(model, centresMw, deliveredMw);
            missMw = kneesMw;
            for (int unit = 0; unit < savedMw.Length; unit++)
            {
                missMw -= SharesMw[unit];
            }
        }
    }

    /// <summary>The delivered MW that one more plain MW brings from the units that are between their bounds.</summary>
    private double MarginalDelivery(CostModel model)
    {
        double plain = 0;
        for (int unit = 0; unit < model.MwPerPrice.Length; unit++)
        {
            plain += SharesMw[unit] > LowMw[unit] && SharesMw[unit] < HighMw[unit] ? model.Delivery[unit] * model.MwPerPrice[unit] : 0;
        }

        return plain > 0 && rate > 0 ? rate / plain : 1;
    }

    /// <summary>Fills in the shares at the price, and returns their delivered sum.</summary>
    private double Offer(CostModel model, double[] centres, double price)
    {
        double[] slopes = model.Slope, mwPerPrice = model.MwPerPrice, deliveries = model.Delivery, lows = LowMw, highs = HighMw, shares = SharesMw;
        double totalMw = 0;
        double totalRate = 0;
        for (int unit = 0; unit < shares.Length; unit++)
        {
            double delivery = deliveries[unit];
            double shareMw = centres[unit] + (((price * delivery) - slopes[unit]) * mwPerPrice[unit]);
            if (shareMw <= lows[unit])
            {
                shareMw = lows[unit];
            }
            else if (shareMw >= highs[unit])
            {
                shareMw = highs[unit];
            }
            else
            {
                totalRate += delivery * delivery * mwPerPrice[unit];
            }

            shares[unit] = shareMw;
            totalMw += delivery * shareMw;
        }

        rate = totalRate;
        return totalMw;
    }

    private bool HasRoom(CostModel model, double leftMw)
    {
        double[] ends = leftMw > 0 ? HighMw : LowMw, shares = SharesMw;
        for (int unit = 0; unit < shares.Length; unit++)
        {
            if (shares[unit] != ends[unit] && model.MwPerPrice[unit] > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Where Newton's step fails: the price that supplies what is left as the units on their bounds come in, in turn. It spoils the shares.</summary>
    private double PriceByMeritOrder(CostModel model, double[] centresMw, double price, double leftMw)
    {
        double side = leftMw > 0 ? 1 : -1;
        double[] starts = side > 0 ? LowMw : HighMw, ends = side > 0 ? HighMw : LowMw, keys = SharesMw;
        for (int unit = 0; unit < keys.Length; unit++)
        {
            bool waits = keys[unit] == starts[unit] && keys[unit] != ends[unit] && model.MwPerPrice[unit] > 0;
            keys[unit] = waits ? side * (model.Slope[unit] + ((keys[unit] - centresMw[unit]) / model.MwPerPrice[unit])) / model.Delivery[unit] : Real.Huge;
        }

        // A unit may have too little room for its turn to show in the price: the least step that does carries the search on.
        double key = (side * price) + ((Real.Abs(price) + 1e-9) * 1e-14);
        leftMw *= side;
        double flow = rate;
        for (int turn = 0; turn < MostTurns && leftMw > 0; turn++)
        {
            int next = Lowest(keys);
            double risenMw = keys[next] > key ? flow * (keys[next] - key) : 0;
            if (keys[next] == Real.Huge || risenMw >= leftMw)
            {
                break;
            }

            // A nearly linear unit comes in whole. Any other goes on rising with the price.
            double unitRate = model.Delivery[next] * model.Delivery[next] * model.MwPerPrice[next];
            double roomMw = model.Delivery[next] * (HighMw[next] - LowMw[next]);
            bool isWhole = roomMw < 1e-3 * unitRate * Real.Abs(keys[next]);
            leftMw -= risenMw;
            key = Real.Max(key, isWhole ? keys[next] + (Real.Min(roomMw, leftMw) / unitRate) : keys[next]);
            leftMw -= isWhole ? roomMw : 0;
            flow += isWhole ? 0 : unitRate;
            keys[next] = Real.Huge;
        }

        return side * (leftMw > 0 && flow > 0 ? key + (leftMw / flow) : key);
    }

    private static int Lowest(double[] keys)
    {
        int found = 0;
        double lowest = Real.Huge;
        for (int unit = 0; unit < keys.Length; unit++)
        {
            if (keys[unit] < lowest)
            {
                lowest = keys[found = unit];
            }
        }

        return found;
    }
}
