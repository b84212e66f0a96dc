using Basepoint.Control.Inputs;
using Basepoint.Control.Resources;
using Basepoint.Control.Tracking;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Horizon.Starts;

/// <summary>Weighs whether some sets would carry the site, from the meters and not from a plan. A wrong forecast then costs money, but no load.</summary>
internal sealed class Adequacy(PlantImage image, SiteDispatch site, Setpoints setpoints, SetRoster roster)
{
    private const double ToleranceMw = 1e-6;

    /// <summary>What the last sets weighed lack of the load, and of the load with the reserve; negative for room to spare.</summary>
    public double LoadLackMw { get; private set; }

    public double LackMw { get; private set; }

    /// <summary>How far their minimums exceed what the site can take.</summary>
    public double SurplusMw { get; private set; }

    /// <summary>How many more must run to form the grid. Under N-1 the second counts as reserve.</summary>
    public int LackingSets { get; private set; }

    public bool HasNoFormer { get; private set; }

    public bool CarriesLoad => LoadLackMw <= ToleranceMw && !HasNoFormer;

    public bool IsEnough => CarriesLoad && LackMw <= ToleranceMw && LackingSets <= 0;

    public bool HasSurplus => SurplusMw > ToleranceMw;

    /// <param name="counts">True for each set that would run.</param>
    /// <param name="extraMw">A margin on the load.</param>
    /// <param name="minutes">For how long no other set could help.</param>
    public void Weigh(bool[] counts, double extraMw, double minutes)
    {
        Fleet fleet = image.Fleet;
        double topMw = 0, leastMw = 0, capsMw = 0, largestMw = 0;
        int running = 0;
        for (int unit = 0; unit < counts.Length; unit++)
        {
            if (counts[unit])
            {
                // A set that is not dispatched gives what it gives, and no more.
                SetStatus set = roster.Sets[unit];
                bool isFixed = set.IsOnLine && !image.IsDispatched[unit];
                double maxMw = isFixed ? image.FromMw[unit] : set.MaxMw > 0 ? set.MaxMw : Real.Max(set.LiveMaxMw, fleet.MinMw[unit]);
                double minMw = isFixed ? maxMw : set.IsOnLine ? image.MinMw[unit] : fleet.MinMw[unit];
                topMw += maxMw;
                leastMw += minMw;
                capsMw += Real.Min(fleet.MaxReserveMw[unit], maxMw - minMw);
                largestMw = Real.Max(largestMw, Real.Min(maxMw, minMw + fleet.MaxReserveMw[unit]));
                running++;
            }
        }

        bool coversLargest = image.Settings.Site!.CoverLargestUnit;
        LackingSets = site.IsFormed || counts.Length == 0 ? 0 : (coversLargest ? 2 : 1) - running;
        HasNoFormer = LackingSets > 0 && running == 0;
        WeighPower(topMw, leastMw, capsMw, coversLargest ? largestMw : 0, extraMw, minutes);
    }

    private void WeighPower(double topMw, double leastMw, double capsMw, double largestMw, double extraMw, double minutes)
    {
        double loadMw = site.Load.Mw + setpoints.LossMw;
        double lowMw = 0;
        foreach (LiveResource resource in site.Resources)
        {
            lowMw += resource.EasyLowMw;
        }

        SurplusMw = leastMw + lowMw - loadMw;
        double freeMw = 0, exposedMw = 0;
        foreach (LiveRenewable renewable in site.Renewables)
        {
            freeMw += renewable.HighMw;
            exposedMw += renewable.Renewable.DropShare * renewable.HighMw;
            lowMw -= renewable.LowMw;
        }

        // What is curtailed is neither reserve nor at risk.
        double takenShare = freeMw > 0 ? Real.Clamp((loadMw + extraMw - leastMw - lowMw) / freeMw, 0, 1) : 0;
        double gridMw = site.Grid == null ? 0 : site.Grid.HighMw;
        double leftMw = loadMw + extraMw - (takenShare * freeMw) - topMw - gridMw;
        double drainMwh = Real.Max(0, leftMw) * minutes / 60;
        double firmMw = FirmMw(drainMwh, Real.Max(image.Fleet.ReserveMinutes, site.LeadMinutes));
        double reserveMw = Real.Max(site.LoadReserveMw + (takenShare * exposedMw), largestMw);
        LoadLackMw = leftMw + Real.Max(0, site.FadingMw - ((1 - takenShare) * freeMw)) - FirmMw(0, minutes + site.LeadMinutes);
        LackMw = Real.Max(leftMw + reserveMw - firmMw, reserveMw - capsMw - gridMw - firmMw + Real.Min(0, lowMw));
    }

    /// <summary>What the batteries could keep up for so long, after they have delivered so much between them.</summary>
    private double FirmMw(double drainMwh, double minutes)
    {
        double usableMwh = 1e-12;
        foreach (LiveBattery battery in site.Batteries)
        {
            usableMwh += battery.IsFree ? Real.Max(0, battery.UsableMwh) : 0;
        }

        double totalMw = 0;
        foreach (LiveBattery battery in site.Batteries)
        {
            // One that is not dispatched may stop discharging at any time.
            totalMw += battery.IsFree ? battery.FirmAfterMw(drainMwh * Real.Max(0, battery.UsableMwh) / usableMwh, minutes) : Real.Min(0, battery.HighMw);
        }

        return totalMw;
    }
}
