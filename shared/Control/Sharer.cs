using System;
using Basepoint.Numerics;

namespace Basepoint.Control;

/// <summary>
/// Shares a load at equal incremental cost. At a price, a unit offers centre + (price · weight − slope) · give, within its
/// bounds. Newton's method finds the price from the last one, mostly in two passes over the units.
/// </summary>
internal sealed class Sharer(Snapshot snapshot)
{
    public const int MostPasses = 200;
    private const double ToleranceMw = 1e-8;
    private const int MostTurns = 48;

    public readonly double[] Slope = new double[snapshot.State.Length];

    /// <summary>MW for each unit of price: one over the curvature. Never negative.</summary>
    public readonly double[] Give = new double[snapshot.State.Length];

    /// <summary>The share of one more MW that reaches the load. Always positive.</summary>
    public readonly double[] Weight = new double[snapshot.State.Length];
    public readonly double[] LowMw = new double[snapshot.State.Length];
    public readonly double[] HighMw = new double[snapshot.State.Length];

    /// <summary>The answer.</summary>
    public readonly double[] SharesMw = new double[snapshot.State.Length];

    /// <summary>The first guess, and then the answer's price.</summary>
    public double Price;

    /// <summary>What the answer leaves of the load; exactly 0 if the bounds allow it to be met.</summary>
    public double LeftMw;
    public double ReserveDeficitMw;
    public bool ReserveBinds;

    /// <summary>True while the slopes, gives and weights describe the plan in force.</summary>
    public bool IsModelled;

    private double rate;

    /// <summary>Makes the weighted sum of the shares equal the load.</summary>
    public void Share(double[] centresMw, double loadMw) => Share(centresMw, loadMw, MostPasses);

    /// <summary>The same, for a caller who can make do with shares that are near the load.</summary>
    public void Share(double[] centresMw, double loadMw, int mostPasses)
    {
        double below = -Real.Huge;
        double above = Real.Huge;
        for (int pass = 1; ; pass++)
        {
            LeftMw = loadMw - Offer(centresMw);
            if ((LeftMw < ToleranceMw && LeftMw > -ToleranceMw) || pass == mostPasses || (rate == 0 && !HasRoom()))
            {
                break;
            }

            below = LeftMw > 0 ? Price : below;
            above = LeftMw > 0 ? above : Price;
            double next = rate > 0 ? Price + (LeftMw / rate) : Price;
            next = next > below && next < above ? next : PriceByMeritOrder(centresMw);
            next = (next > below && next < above) || below == -Real.Huge || above == Real.Huge ? next : (below + above) / 2;

            // The price has no digits left: the next pass is the last.
            mostPasses = next == below || next == above ? pass + 1 : mostPasses;
            Price = next;
        }

        LeftMw = LeftMw < 1e-6 && LeftMw > -1e-6 ? 0 : LeftMw;
    }

    /// <summary>The same, with the reserve kept unless the load needs it. It may narrow the bounds.</summary>
    public void ShareWithReserve(double[] centresMw, double loadMw, double reserveMw, double[] scratchMw)
    {
        Share(centresMw, loadMw);
        ReserveBinds = reserveMw > 0 && snapshot.ReserveMw(SharesMw) < reserveMw - 1e-7;
        ReserveDeficitMw = 0;
        if (!ReserveBinds)
        {
            return;
        }

        CapForReserve(centresMw, reserveMw, scratchMw);
        for (int unit = 0; unit < scratchMw.Length; unit++)
        {
            LowMw[unit] = scratchMw[unit];
            scratchMw[unit] = HighMw[unit];
            HighMw[unit] = SharesMw[unit];
        }

        Share(centresMw, loadMw);
        if (LeftMw > 0)
        {
            Array.Copy(HighMw, LowMw, LowMw.Length);
            Array.Copy(scratchMw, HighMw, HighMw.Length);
            Share(centresMw, loadMw);
        }

        double deficitMw = reserveMw - snapshot.ReserveMw(SharesMw);
        ReserveDeficitMw = deficitMw > 1e-6 ? deficitMw : 0;
    }

    /// <summary>
    /// Up to a knee a unit's output costs it no reserve, and beyond it MW for MW. This gives what the reserve can spare to
    /// the cheapest outputs beyond the knees, leaves those caps as the shares, and the lower bounds in <paramref name="lowsMw"/>.
    /// </summary>
    private void CapForReserve(double[] centresMw, double reserveMw, double[] lowsMw)
    {
        double spareMw = snapshot.ReserveMw(LowMw) - reserveMw;
        double kneesMw = 0;
        double weightedMw = 0;
        for (int unit = 0; unit < lowsMw.Length; unit++)
        {
            lowsMw[unit] = LowMw[unit];
            double ceilingMw = snapshot.Fleet.Zones.CeilingMw(unit, LowMw[unit], snapshot.CapacityMw(unit));
            double kneeMw = snapshot.State[unit] == UnitState.Starting ? HighMw[unit] : ceilingMw - snapshot.Fleet.MaxReserveMw[unit];
            LowMw[unit] = Real.Clamp(kneeMw, LowMw[unit], HighMw[unit]);
            kneesMw += LowMw[unit];
            weightedMw += Weight[unit] * LowMw[unit];
        }

        // Reserve is counted at the machines but shares at the load, so the weighted sum is corrected until the plain one fits.
        double missMw = Real.Max(0, spareMw);
        kneesMw += missMw;
        for (int pass = 0; pass < 8 && (pass == 0 || (LeftMw == 0 && Real.Abs(missMw) > ToleranceMw)); pass++)
        {
            weightedMw += missMw * (pass == 0 ? 1 : MarginalWeight());
            Share(centresMw, weightedMw);
            missMw = kneesMw;
            for (int unit = 0; unit < lowsMw.Length; unit++)
            {
                missMw -= SharesMw[unit];
            }
        }
    }

    /// <summary>The weighted MW that one more plain MW brings from the units that are between their bounds.</summary>
    private double MarginalWeight()
    {
        double plain = 0;
        for (int unit = 0; unit < Give.Length; unit++)
        {
            plain += SharesMw[unit] > LowMw[unit] && SharesMw[unit] < HighMw[unit] ? Weight[unit] * Give[unit] : 0;
        }

        return plain > 0 && rate > 0 ? rate / plain : 1;
    }

    /// <summary>Fills in the shares at the price, and returns their weighted sum.</summary>
    private double Offer(double[] centres)
    {
        double[] slopes = Slope, gives = Give, weights = Weight, lows = LowMw, highs = HighMw, shares = SharesMw;
        double price = Price;
        double totalMw = 0;
        double totalRate = 0;
        for (int unit = 0; unit < shares.Length; unit++)
        {
            double weight = weights[unit];
            double shareMw = centres[unit] + (((price * weight) - slopes[unit]) * gives[unit]);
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
                totalRate += weight * weight * gives[unit];
            }

            shares[unit] = shareMw;
            totalMw += weight * shareMw;
        }

        rate = totalRate;
        return totalMw;
    }

    private bool HasRoom()
    {
        double[] ends = LeftMw > 0 ? HighMw : LowMw, shares = SharesMw;
        for (int unit = 0; unit < shares.Length; unit++)
        {
            if (shares[unit] != ends[unit] && Give[unit] > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Where Newton's step fails: the price that supplies what is left as the units on their bounds come in, in turn. It spoils the shares.</summary>
    private double PriceByMeritOrder(double[] centresMw)
    {
        double side = LeftMw > 0 ? 1 : -1;
        double[] starts = side > 0 ? LowMw : HighMw, ends = side > 0 ? HighMw : LowMw, keys = SharesMw;
        for (int unit = 0; unit < keys.Length; unit++)
        {
            bool waits = keys[unit] == starts[unit] && keys[unit] != ends[unit] && Give[unit] > 0;
            keys[unit] = waits ? side * (Slope[unit] + ((keys[unit] - centresMw[unit]) / Give[unit])) / Weight[unit] : Real.Huge;
        }

        // A unit may have too little room for its turn to show in the price: the least step that does carries the search on.
        double key = (side * Price) + ((Real.Abs(Price) + 1e-9) * 1e-14);
        double leftMw = side * LeftMw;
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
            double unitRate = Weight[next] * Weight[next] * Give[next];
            double roomMw = Weight[next] * (HighMw[next] - LowMw[next]);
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
