using Basepoint.Control.Resources;
using Basepoint.Horizon.DayPlan;
using Basepoint.Horizon.Forecasts;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Horizon.Live;

/// <summary>Tells the cycle what stored energy is worth, and what each battery keeps for the peak. It never gives a charge to chase.</summary>
internal sealed class BatteryGuide
{
    /// <summary>On an island with only its own forecasts, the plan's worth of energy is drawn this far toward the plain one.</summary>
    private const double HedgeShare = 0.3;

    /// <summary>The share of the plain worth at which a battery that the plan leaves out sells.</summary>
    private const double SpillShare = 1;

    /// <summary>True for the batteries that the plan pools. The others lose so much that they store only what would be spilt.</summary>
    public readonly bool[] IsEfficient;

    private readonly SiteDispatch site;

    public BatteryGuide(Fleet fleet, SiteDispatch site)
    {
        this.site = site;
        IsEfficient = new bool[site.Batteries.Length];
        for (int place = 0; place < IsEfficient.Length; place++)
        {
            IsEfficient[place] = Outlook.IsEfficient(site.Batteries[place].Battery, fleet.Batteries);
        }
    }

    /// <summary>Spreads the energy for the peak, first over the batteries that do no daily work.</summary>
    public void Keep(double deliveredMwh)
    {
        double spanMwh = 1e-12;
        for (int place = 0; place < IsEfficient.Length; place++)
        {
            LiveBattery battery = site.Batteries[place];
            double ownMwh = battery.IsFree && !IsEfficient[place] ? Real.Clamp(battery.UsableMwh * battery.Battery.DischargeEfficiency, 0, deliveredMwh) : 0;
            battery.KeptMwh = IsEfficient[place] ? 0 : deliveredMwh / battery.Battery.DischargeEfficiency;
            deliveredMwh -= ownMwh;
            spanMwh += battery.IsFree && IsEfficient[place] ? SpanMwh(battery.Battery) : 0;
        }

        for (int place = 0; place < IsEfficient.Length; place++)
        {
            Battery battery = site.Batteries[place].Battery;
            site.Batteries[place].KeptMwh += IsEfficient[place] ? Real.Min(0.9, deliveredMwh / spanMwh / battery.DischargeEfficiency) * SpanMwh(battery) : 0;
        }
    }

    /// <summary>Has each battery spend this share of its range of charge only on load that would else be lost.</summary>
    public void Hold(double share)
    {
        foreach (LiveBattery battery in site.Batteries)
        {
            battery.NeededMwh = share * SpanMwh(battery.Battery);
        }
    }

    /// <param name="plan">Null, or unfinished, to go by the plain worth.</param>
    /// <param name="plainWorth">What energy is worth in the long run.</param>
    /// <param name="forecaster">Has the time.</param>
    public void Guide(RollingPlan? plan, double plainWorth, Forecaster forecaster)
    {
        double storedMwh = 0;
        for (int place = 0; place < IsEfficient.Length; place++)
        {
            storedMwh += IsEfficient[place] && site.Batteries[place].IsFree ? site.Batteries[place].StoredMwh : 0;
        }

        bool isPlanned = plan != null && plan.InForce.Count > 0 && plan.InForce.StepMwh > 0;
        double worth = isPlanned ? plan!.InForce.EnergyValue(plan.IntervalAt(forecaster.Clock.NowMs), storedMwh) : plainWorth;
        worth += (site.Grid != null && !site.Grid.IsIslanded) || forecaster.IsWeatherGiven ? 0 : HedgeShare * (plainWorth - worth);

        // Only a negative price makes room in the store worth more than energy. Anything else is a blend of two levels.
        worth = site.Grid == null ? Real.Max(0, worth) : worth;
        double keptPrice = site.Grid == null ? 0 : site.Grid.ImportPrice + (site.Grid.OverPeakPerMwh / 2);

        // The plan charges a new peak on every MWh above the level, but it is paid once. No later peak is a reason to let one happen now.
        double mostPrice = isPlanned && site.Grid is { OverPeakPerMwh: > 0, IsIslanded: false } ? Real.Max(keptPrice, Dearest(plan!.Outlook.ImportPrice)) : Real.Huge;
        for (int place = 0; place < IsEfficient.Length; place++)
        {
            LiveBattery battery = site.Batteries[place];
            double own = IsEfficient[place] ? worth : SpillWorth(battery.Battery, worth, plainWorth);
            battery.EnergyValue = Real.Min(own, (mostPrice - battery.Battery.WearCostPerMwh) * battery.Battery.DischargeEfficiency);
            battery.KeptPrice = keptPrice;
            battery.RefillPrice = IsEfficient[place] ? keptPrice : -Real.Huge;
        }
    }

    private static double Dearest(float[] prices)
    {
        float dearest = 0;
        foreach (float price in prices)
        {
            dearest = price > dearest ? price : dearest;
        }

        return dearest;
    }

    private static double SpanMwh(Battery battery) => (battery.MaxSocShare - battery.MinSocShare) * battery.CapacityMwh;

    /// <summary>The long-run worth, but never so far from the pool's that one store would be emptied into another.</summary>
    private double SpillWorth(Battery own, double poolWorth, double plainWorth)
    {
        double lowest = 0, highest = Real.Huge;
        for (int place = 0; place < IsEfficient.Length; place++)
        {
            Battery pooled = site.Batteries[place].Battery;
            if (IsEfficient[place])
            {
                lowest = Real.Max(lowest, ((poolWorth * pooled.ChargeEfficiency) - own.WearCostPerMwh) * own.DischargeEfficiency);
                highest = Real.Min(highest, poolWorth * pooled.ChargeEfficiency / own.ChargeEfficiency);
            }
        }

        return Real.Max(lowest, Real.Min(SpillShare * plainWorth, 0.99 * highest));
    }
}
