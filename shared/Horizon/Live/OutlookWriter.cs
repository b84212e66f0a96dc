using Basepoint.Control.Inputs;
using Basepoint.Control.Resources;
using Basepoint.Control.Tracking;
using Basepoint.Horizon.DayPlan;
using Basepoint.Horizon.Forecasts;
using Basepoint.Horizon.Starts;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Horizon.Live;

/// <summary>Poses the day's question: the site as it is, and the forecasts in intervals that grow with the distance and end on the clock's quarters or hours.</summary>
internal sealed class OutlookWriter(PlantImage image, SiteDispatch site, Setpoints setpoints, Forecaster forecaster, SetRoster roster, GridGuide? grid, BatteryGuide batteries)
{
    public const long QuarterMs = 15 * SiteClock.MinuteMs;

    /// <summary>The plan leaves this share of the load to spare, so that its stops pass the check against the meters.</summary>
    private const double SpareShare = 0.03;

    /// <summary>What is left in the store at the end counts for this share of what it would replace.</summary>
    private const double FinalShare = 0.9;

    /// <summary>A forecast has half of its usual error so far ahead.</summary>
    private const double ErrorMinutes = 120;

    /// <summary>A miss of the weather lasts about as long as it lies ahead, but no longer than this.</summary>
    private const double LongestMissHours = 6;

    /// <summary>The first interval is joined to the second if it would be shorter.</summary>
    private const long ShortestMs = 3 * SiteClock.MinuteMs;

    /// <summary>What a stored MWh is worth where no plan says.</summary>
    public double PlainWorth(double importPrice)
    {
        Fleet fleet = image.Fleet;
        double price = site.Grid == null || site.Grid.IsIslanded ? Real.Huge : importPrice;
        for (int unit = 0; unit < fleet.UnitCount; unit++)
        {
            double maxMw = fleet.MaxMw[unit];
            price = maxMw > 0 ? Real.Min(price, ((image.Settings.CostFactor(unit) * fleet.FuelCost(unit, maxMw)) + fleet.Details(unit).RunCostPerHour) / maxMw) : price;
        }

        double worth = 0;
        foreach (LiveBattery battery in site.Batteries)
        {
            worth = Real.Max(worth, price == Real.Huge ? 1 : (price - battery.Battery.WearCostPerMwh) * battery.Battery.DischargeEfficiency);
        }

        return FinalShare * worth;
    }

    /// <summary>Writes one interval's forecasts.</summary>
    /// <returns>Where it ends.</returns>
    public long WriteInterval(Outlook outlook, int interval, long fromMs, int quarters)
    {
        long stepMs = (quarters < 4 ? quarters : 4) * QuarterMs;
        long toMs = (fromMs + (interval == 0 ? ShortestMs : 0) + (quarters * QuarterMs)) / stepMs * stepMs;
        outlook.Minutes[interval] = (float)((toMs - fromMs) / (double)SiteClock.MinuteMs);
        outlook.LoadMw[interval] = (float)(forecaster.PowerMw(0, fromMs, toMs) + setpoints.LossMw);
        WriteSeries(outlook, interval, fromMs, toMs);
        outlook.DoubtMwh[interval] = grid == null ? (float)DoubtMwh(outlook, interval, (fromMs - forecaster.Clock.NowMs) / (double)SiteClock.HourMs) : 0;
        return toMs;
    }

    /// <summary>Writes the site as it is, once the intervals are written.</summary>
    /// <param name="outlook">What to fill in.</param>
    /// <param name="relieved">A running set that should give way to its equal, or -1.</param>
    public void Finish(Outlook outlook, int relieved)
    {
        double fixedMw = WriteUnits(outlook, relieved);
        double priceMinutes = 0, minutes = 0;
        for (int interval = 0; interval < outlook.Count; interval++)
        {
            outlook.LoadMw[interval] -= (float)fixedMw;
            priceMinutes += grid == null ? 0 : outlook.ImportPrice[interval] * outlook.Minutes[interval];
            minutes += outlook.Minutes[interval];
        }

        grid?.Review(outlook);
        batteries.Keep(grid == null ? 0 : grid.KeptMwh);
        WriteSite(outlook);
        outlook.FinalWorthPerMwh = PlainWorth(priceMinutes / minutes);
    }

    /// <summary>Tells the plan, the batteries and the sets what a lean day would need of them.</summary>
    public void Safeguard(Outlook outlook, LeanDay lean)
    {
        lean.Pose(grid is { IsPeakKnown: true } ? Real.Huge : forecaster.KnownMinutes);
        outlook.NeededShare = lean.NeededShare(image.Fleet.Batteries);
        batteries.Hold(outlook.NeededShare);
        for (int unit = 0; unit < image.UnitCount; unit++)
        {
            roster.Sets[unit].RiseInRestMw = lean.RiseMw(roster.RestMinutes(unit) + site.LeadMinutes);
        }
    }

    /// <summary>
    /// Raises the site's own forecasts of the weather by their usual error. A store that is too full spills what a bright day brings,
    /// which costs far more than the start that a dull day asks of one that is too empty. <see cref="Safeguard"/> has looked after the load.
    /// </summary>
    public void Brighten(Outlook outlook)
    {
        int count = site.Renewables.Length;
        for (int source = 0; source < count; source++)
        {
            double share = forecaster.ErrorShare(1 + source), fromMinutes = 0;
            for (int interval = 0; interval < outlook.Count && share > 0; fromMinutes += outlook.Minutes[interval++])
            {
                outlook.AvailableMw[(interval * count) + source] *= (float)(1 + (share * fromMinutes / (ErrorMinutes + fromMinutes)));
            }
        }
    }

    /// <summary>What an interval's weather adds to the spread of the charge. Misses add up like the steps of a random walk.</summary>
    private double DoubtMwh(Outlook outlook, int interval, double hoursAhead)
    {
        double missMw = 0, hours = outlook.Minutes[interval] / 60;
        for (int source = 0, count = site.Renewables.Length; source < count; source++)
        {
            missMw += forecaster.ErrorShare(1 + source) * outlook.AvailableMw[(interval * count) + source];
        }

        return missMw * Real.Sqrt(hours * Real.Clamp(hoursAhead + (hours / 2), 0, LongestMissHours));
    }

    /// <returns>The output of the units that run but are not dispatched. The plan takes it off the load.</returns>
    private double WriteUnits(Outlook outlook, int relieved)
    {
        double fixedMw = 0;
        int forming = site.IsFormed || image.UnitCount == 0 ? 0 : image.Settings.Site!.CoverLargestUnit ? 2 : 1;
        for (int unit = 0; unit < image.UnitCount; unit++)
        {
            SetStatus set = roster.Sets[unit];
            bool isFixed = set.Phase == SetPhase.Running && !image.IsDispatched[unit];
            fixedMw += isFixed ? image.FromMw[unit] : 0;
            forming -= isFixed && forming > 0 ? 1 : 0;
            outlook.Runs[unit] = set.IsCommitted && !isFixed;
            outlook.MaySwitch[unit] = image.Fleet.MayStop[unit] && !isFixed && (set.Phase != SetPhase.Resting || roster.IsOnCall(unit) || set.MaxMw == 0);
            outlook.StateMinutes[unit] = set.Phase == SetPhase.Resting || set.Phase == SetPhase.Running ? roster.StateMinutes(unit) : 0;
            outlook.RunHours[unit] = unit == relieved ? Real.Huge : site.RunHours[unit];
        }

        outlook.LeastRunningUnits = forming;
        return fixedMw;
    }

    private void WriteSite(Outlook outlook)
    {
        SiteSettings settings = image.Settings.Site!;
        outlook.ReserveMw = image.Settings.ReserveMw + (settings.ReserveLoadShare * site.Load.OtherMw);
        outlook.ReserveLoadShare = settings.ReserveLoadShare + SpareShare;
        outlook.CoverLargestUnit = settings.CoverLargestUnit;
        for (int place = 0; place < site.Batteries.Length; place++)
        {
            LiveBattery battery = site.Batteries[place];
            outlook.IsPooled[place] = battery.IsFree && batteries.IsEfficient[place];
            outlook.StoredMwh[place] = battery.StoredMwh;
            outlook.KeptMwh[place] = battery.KeptMwh;
        }

        if (grid != null)
        {
            outlook.MaxImportMw = Real.Max(0, site.Grid!.HighMw);
            outlook.MaxExportMw = Real.Max(0, -site.Grid.LowMw);
            outlook.PeakMw = grid.LevelMw;
            outlook.OverPeakPerMwh = site.Grid.OverPeakPerMwh;
        }
    }

    private void WriteSeries(Outlook outlook, int interval, long fromMs, long toMs)
    {
        SiteSettings settings = image.Settings.Site!;
        int count = site.Renewables.Length;
        for (int source = 0; source < count; source++)
        {
            outlook.AvailableMw[(interval * count) + source] = settings.IsOutOfService[site.Renewables[source].Index] ? 0 : (float)forecaster.PowerMw(1 + source, fromMs, toMs);
        }

        if (grid != null)
        {
            outlook.ImportPrice[interval] = (float)forecaster.Mean(GivenForecasts.ImportPrice, fromMs, toMs, settings.ImportPricePerMwh);
            outlook.ExportPrice[interval] = (float)forecaster.Mean(GivenForecasts.ExportPrice, fromMs, toMs, settings.ExportPricePerMwh);
        }

        GivenForecasts given = forecaster.Given;
        for (int unit = 0, at = interval * image.UnitCount; unit < image.UnitCount; unit++, at++)
        {
            // A derate lasts unless a forecast says when it ends.
            SetStatus set = roster.Sets[unit];
            bool isAnnounced = given.Has(given.MaxMwOf(unit)) && !settings.IsOutOfService[unit] && !site.IsLockedOut[unit];
            double maxMw = isAnnounced ? forecaster.UnitMaxMw(unit, fromMs, toMs - 1) : set.MaxMw;
            outlook.UnitMaxMw[at] = (float)(interval == 0 ? Real.Min(maxMw, set.MaxMw) : maxMw);
            double factor = image.Settings.CostFactor(unit);
            outlook.CostFactor[at] = (float)(given.Has(given.CostFactorOf(unit)) ? factor * forecaster.Mean(given.CostFactorOf(unit), fromMs, toMs, 1) : factor);
        }
    }
}
