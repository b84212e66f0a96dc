using Basepoint.Control.Inputs;
using Basepoint.Control.Resources;
using Basepoint.Horizon.DayPlan;
using Basepoint.Horizon.Forecasts;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Horizon.Live;

/// <summary>Tells the cycle what the grid costs now, and up to which import no peak is worth avoiding.</summary>
internal sealed class GridGuide
{
    /// <summary>A level is held if its worst spell took no more than this share of the store.</summary>
    private const double HoldShare = 0.5;

    /// <summary>The store keeps what the worst spell took, and this share of itself for a worse one; but at most the second share in all.</summary>
    private const double PeakSpareShare = 0.15;
    private const double MostKeptShare = 0.8;

    /// <summary>Under the site's own forecast, which shows no spikes, a level must leave this share of the store by the end of the day.</summary>
    private const double RegainedShare = 0.1;

    /// <summary>Imports stay this share under a peak that has been drawn, so that the cycle's lag does not nudge it up.</summary>
    private const double LagShare = 0.005;

    /// <summary>For its starts and part loads, a unit that shaves a peak is taken to cost this share of its price on top.</summary>
    private const double UnitPremiumShare = 0.2;

    public readonly PeakMeter Meter;

    /// <summary>Null without a peak charge.</summary>
    public readonly PeakHistory? History;

    private readonly PlantImage image;
    private readonly LiveGrid grid;
    private readonly LiveBattery[] batteries;
    private readonly Forecaster forecaster;

    /// <summary>The units' capacity, and what a MWh of it costs on average when it shaves a peak.</summary>
    private readonly double unitsMw;
    private readonly double unitPrice;
    private double holdableMw;

    public GridGuide(PlantImage image, SiteDispatch site, Forecaster forecaster, bool[] isPooled)
    {
        Fleet fleet = image.Fleet;
        this.image = image;
        this.forecaster = forecaster;
        grid = site.Grid!;
        batteries = site.Batteries;
        Meter = new PeakMeter(grid, fleet.IntervalMinutes);
        History = grid.Grid.PeakPricePerMw > 0 ? new PeakHistory(grid.Grid.MaxImportMw, site.Batteries, isPooled) : null;
        grid.OverPeakPerMwh = grid.Grid.PeakPricePerMw * 60 / fleet.IntervalMinutes;
        for (int unit = 0; unit < fleet.UnitCount; unit++)
        {
            unitsMw += fleet.MaxMw[unit];
            unitPrice += fleet.FuelCost(unit, fleet.MaxMw[unit]) + fleet.Details(unit).RunCostPerHour;
        }

        unitPrice = unitsMw > 0 ? unitPrice / unitsMw : 0;
    }

    /// <summary>The import that the site holds to.</summary>
    public double LevelMw => History == null ? Real.Huge : Real.Max(Real.Max(PaidMw, (1 - LagShare) * Meter.HighestMw), holdableMw);

    /// <summary>What the batteries should keep for that, as delivered.</summary>
    public double KeptMwh { get; private set; }

    /// <summary>True if a peak under the connection's limit is paid for. That tells what the load comes to, before it has been seen.</summary>
    public bool IsPeakKnown => History != null && PaidMw > 0 && PaidMw < grid.HighMw;

    private double PaidMw => Meter.IsFirstPeriod ? image.Settings.Site!.PaidPeakMw : 0;

    public void Guide()
    {
        SiteSettings settings = image.Settings.Site!;
        long nowMs = forecaster.Clock.NowMs;
        Meter.Observe(forecaster.Clock, forecaster.SpanMs);
        grid.ImportPrice = forecaster.Mean(GivenForecasts.ImportPrice, nowMs, nowMs, settings.ImportPricePerMwh);
        grid.ExportPrice = forecaster.Mean(GivenForecasts.ExportPrice, nowMs, nowMs, settings.ExportPricePerMwh);
        History?.Observe(forecaster.SpanMs, forecaster.NetLoadMw, Real.Max(0, unitPrice - grid.ImportPrice) + (UnitPremiumShare * unitPrice));
        grid.PeakMw = Real.Max(Meter.HighestMw, PaidMw);
        grid.FreeImportMw = History == null ? Real.Huge : Meter.AllowedMw(nowMs, LevelMw);
    }

    /// <summary>Chooses the level anew, as each plan begins. A store that runs out leaves the whole load to the grid, so a level that it cannot hold is given up early.</summary>
    /// <param name="outlook">Has the forecasts.</param>
    public void Review(Outlook outlook)
    {
        if (History == null)
        {
            return;
        }

        holdableMw = History.HoldableMw(HoldShare * History.StoreMwh, unitsMw, grid.Grid.PeakPricePerMw);
        double knownMinutes = forecaster.KnownMinutes;
        if (unitsMw == 0 && History.StoreMwh > 0 && knownMinutes > 0)
        {
            double storedMwh = 0;
            foreach (LiveBattery battery in batteries)
            {
                storedMwh += battery.IsFree ? Real.Max(0, battery.UsableMwh) * battery.Battery.DischargeEfficiency : 0;
            }

            holdableMw = History.LevelThrough(outlook, LevelMw, storedMwh, knownMinutes, forecaster.IsWeatherGiven ? 0 : RegainedShare * History.StoreMwh);
        }

        KeptMwh = grid.IsIslanded || knownMinutes <= 0 || unitsMw > 0 ? 0 : Real.Min(History.NeededMwh(LevelMw) + (PeakSpareShare * History.StoreMwh), MostKeptShare * History.StoreMwh);
    }
}
