using Basepoint.Control.Resources;
using Basepoint.Horizon.DayPlan;
using Basepoint.Horizon.Forecasts;
using Basepoint.Numerics;

namespace Basepoint.Horizon.Live;

/// <summary>
/// What holding the import to each of many levels would have taken in the last weeks. A day's forecast cannot tell that: a peak is
/// set by the worst spell of a month. It gives the level that is worth holding, and the charge to keep for it.
/// </summary>
internal sealed class PeakHistory
{
    private const int Levels = 40;
    private const int Halvings = 11;
    private const double LevelRatio = 0.88;
    private const long StepMs = 15 * SiteClock.MinuteMs;

    /// <summary>What it has seen fades over this time.</summary>
    private const double MemoryHours = 60 * 24;
    private const double MonthHours = 30 * 24;

    /// <summary>For each level, from the highest: the most that the store would have had to deliver, and what a MW from units for the hours above it would have cost in a month.</summary>
    public readonly float[] WorstMwh = new float[Levels];
    public readonly float[] Premiums = new float[Levels];

    private readonly float[] drawnMwh = new float[Levels];
    private readonly double topMw;
    private readonly double chargeMw;
    private readonly double dischargeMw;
    private readonly double roundTrip;
    private long watchedMs;
    private double sumMwMs;

    /// <param name="topMw">The highest level.</param>
    /// <param name="batteries">All of the site's.</param>
    /// <param name="isPooled">True for those that are worth charging from the grid.</param>
    public PeakHistory(double topMw, LiveBattery[] batteries, bool[] isPooled)
    {
        this.topMw = topMw;
        for (int place = 0; place < batteries.Length; place++)
        {
            if (isPooled[place])
            {
                Model.Battery battery = batteries[place].Battery;
                StoreMwh += (battery.MaxSocShare - battery.MinSocShare) * battery.CapacityMwh * battery.DischargeEfficiency;
                chargeMw += battery.MaxChargeMw;
                dischargeMw += battery.MaxDischargeMw;
                roundTrip = Real.Max(roundTrip, battery.ChargeEfficiency * battery.DischargeEfficiency);
            }
        }
    }

    /// <summary>What those batteries deliver from full.</summary>
    public double StoreMwh { get; }

    /// <param name="spanMs">The time that the readings stand for.</param>
    /// <param name="netLoadMw">The load, less what the renewables could supply.</param>
    /// <param name="premiumPerMwh">What units cost more than the grid.</param>
    public void Observe(long spanMs, double netLoadMw, double premiumPerMwh)
    {
        watchedMs += spanMs;
        sumMwMs += netLoadMw * spanMs;
        if (watchedMs >= StepMs)
        {
            Step(sumMwMs / watchedMs, watchedMs / (double)SiteClock.HourMs, premiumPerMwh);
            sumMwMs = watchedMs = 0;
        }
    }

    /// <summary>The lowest level that the store could have held with so much energy, and below that, units for less than the peak costs.</summary>
    /// <param name="storeMwh">What the store may be asked to deliver.</param>
    /// <param name="unitsMw">What the units can give.</param>
    /// <param name="peakPricePerMw">For a month.</param>
    public double HoldableMw(double storeMwh, double unitsMw, double peakPricePerMw)
    {
        double storeHoldsMw = LevelAt(WorstMwh, storeMwh);
        return Real.Clamp(LevelAt(Premiums, peakPricePerMw), Real.Max(0, storeHoldsMw - unitsMw), storeHoldsMw);
    }

    /// <summary>The most that holding a level would have taken from the store.</summary>
    public double NeededMwh(double heldMw)
    {
        double levelMw = topMw;
        for (int level = 1; level < Levels; level++, levelMw *= LevelRatio)
        {
            if (levelMw * LevelRatio < heldMw)
            {
                return WorstMwh[level - 1] + ((WorstMwh[level] - WorstMwh[level - 1]) * Real.Max(0, levelMw - heldMw) / (levelMw * (1 - LevelRatio)));
            }
        }

        return WorstMwh[Levels - 1];
    }

    /// <summary>The lowest level, from one upward, at which the store lasts through an outlook's first minutes, and keeps clear of a floor that rises to so much in a day.</summary>
    public double LevelThrough(Outlook outlook, double lowMw, double storedMwh, double minutes, double finalMwh)
    {
        if (Lasts(outlook, lowMw, storedMwh, minutes, finalMwh))
        {
            return lowMw;
        }

        double highMw = topMw;
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middleMw = (lowMw + highMw) / 2;
            bool lasts = Lasts(outlook, middleMw, storedMwh, minutes, finalMwh);
            lowMw = lasts ? lowMw : middleMw;
            highMw = lasts ? middleMw : highMw;
        }

        return lowMw;
    }

    /// <summary>The level at which a need, which grows as the levels fall, passes so much; 0 if it never does.</summary>
    private double LevelAt(float[] needs, double most)
    {
        double levelMw = topMw;
        for (int level = 1; level < Levels; level++, levelMw *= LevelRatio)
        {
            if (needs[level] > most)
            {
                double share = (most - needs[level - 1]) / Real.Max(1e-12, needs[level] - needs[level - 1]);
                return levelMw * (1 - (Real.Clamp(share, 0, 1) * (1 - LevelRatio)));
            }
        }

        return 0;
    }

    private bool Lasts(Outlook outlook, double levelMw, double storedMwh, double minutes, double finalMwh)
    {
        int sources = outlook.AvailableMw.Length / outlook.Minutes.Length;
        double fullMwh = Real.Max(StoreMwh, storedMwh);
        double floorMwh = 0;
        for (int interval = 0, at = 0; interval < outlook.Count && storedMwh >= floorMwh && (minutes -= outlook.Minutes[interval]) > -1; interval++)
        {
            double overMw = outlook.LoadMw[interval] - levelMw;
            for (int end = at + sources; at < end; at++)
            {
                overMw -= outlook.AvailableMw[at];
            }

            storedMwh -= outlook.Minutes[interval] / 60 * (overMw > 0 ? overMw : roundTrip * (overMw > -chargeMw ? overMw : -chargeMw));
            storedMwh = storedMwh < fullMwh ? storedMwh : fullMwh;
            floorMwh += finalMwh * outlook.Minutes[interval] / (24 * 60);
        }

        return storedMwh >= floorMwh;
    }

    private void Step(double netMw, double hours, double premiumPerMwh)
    {
        double levelMw = topMw;
        double beyondMwh = (2 * StoreMwh) + 1e-9;
        for (int level = 0; level < Levels; level++, levelMw *= LevelRatio)
        {
            double overMw = netMw - levelMw;
            double drawn = drawnMwh[level] + (hours * (overMw > 0 ? overMw : roundTrip * (overMw > -chargeMw ? overMw : -chargeMw)));
            drawnMwh[level] = (float)(drawn < 0 ? 0 : drawn < beyondMwh ? drawn : beyondMwh);
            double worst = WorstMwh[level] * (1 - (hours / MemoryHours));
            WorstMwh[level] = (float)(overMw > dischargeMw ? beyondMwh : drawnMwh[level] > worst ? drawnMwh[level] : worst);
            Premiums[level] = (float)((Premiums[level] * (1 - (hours / MonthHours))) + (overMw > 0 ? hours * premiumPerMwh : 0));
        }
    }
}
