using Basepoint.Control.Inputs;
using Basepoint.Model;
using Basepoint.Numerics;
using Basepoint.Solving;

namespace Basepoint.Protocol;

/// <summary>
/// Every setting that a command may change: its key, its field and its range. Reading, publishing and listing the settings all walk
/// these rows, so a new one needs only its field in <see cref="ControlSettings"/> and a row here.
/// </summary>
internal abstract class SettingTable
{
    private const double HourMs = 3_600_000;
    private const double YearS = 366 * 86_400;

    protected void WalkPlant(ControlSettings settings)
    {
        Choice("controlMode", ref settings.IsControl, "advisory", "control");
        Choice("telemetry", ref settings.NeedsTelemetry, "none", "required");
        Choice("demandFrom", ref settings.DemandFromGeneration, "topic", "generation");
        Whole("cycleMs", ref settings.CycleMs, 50, HourMs);
        Number("validForS", ref settings.ValidForS, 0.001, YearS, settings.SetpointLifeS);
        Text("solver", ref settings.Solver, Planners.IsKnown, Planners.Names);
        Text("objective", ref settings.Objective);
        Text("emissionPrice", ref settings.EmissionPrice);
        Whole("seed", ref settings.Seed, int.MinValue, int.MaxValue);
        Whole("population", ref settings.Population, 3, 1000);
        Number("reserveMw", ref settings.ReserveMw, 0, FleetRules.MaxTotalMw);
        Number("staleAfterS", ref settings.StaleAfterS, 0, YearS);
        Number("holdDemandS", ref settings.HoldDemandS, 0, YearS);
        Number("followToleranceShare", ref settings.FollowToleranceShare, 0, 1);
        Number("followAfterS", ref settings.FollowAfterS, 0, YearS);
        Number("minSavingShare", ref settings.MinSavingShare, 0, 1);
        Number("dwellS", ref settings.DwellS, 0, YearS);
        Number("lookAheadMinutes", ref settings.LookAheadMinutes, 1e-6, FleetRules.MaxMinutes);
        Number("deadbandMw", ref settings.DeadbandMw, 0, FleetRules.MaxTotalMw);
        Number("meterToleranceShare", ref settings.MeterToleranceShare, 0, 1);
    }

    protected void WalkSite(SiteSettings site)
    {
        Choice("startStop", ref site.CommandsStarts, "advise", "command");
        Number("reserveLoadShare", ref site.ReserveLoadShare, 0, 1);
        Flag("coverLargestUnit", ref site.CoverLargestUnit);
        Number("importPricePerMwh", ref site.ImportPricePerMwh, -FleetRules.MaxPrice, FleetRules.MaxPrice);
        Number("exportPricePerMwh", ref site.ExportPricePerMwh, -FleetRules.MaxPrice, FleetRules.MaxPrice);
        Number("paidPeakMw", ref site.PaidPeakMw, 0, FleetRules.MaxTotalMw);
    }

    /// <summary>The keys that follow unit.(id). The settings keep no array for one that every unit has at its default.</summary>
    protected void WalkUnit(ControlSettings settings, SiteSettings site, int unit, double minMw, double maxMw)
    {
        Mode("mode", ref settings.UnitMode[unit]);
        if (UnitNumber("mw", settings.UnitMw(unit), Real.Huge, Real.Min(0, 2 * minMw), 2 * Real.Max(maxMw, -minMw), out double value))
        {
            settings.SetUnitMw(unit, value);
        }

        if (UnitNumber("marginMw", settings.MarginMw(unit), 0, 0, (maxMw - minMw) / 2, out value))
        {
            settings.SetMarginMw(unit, value);
        }

        if (UnitNumber("costFactor", settings.CostFactor(unit), 1, 0, 1e6, out value))
        {
            settings.SetCostFactor(unit, value);
        }

        Flag("outOfService", ref site.IsOutOfService[unit]);
    }

    protected abstract void Choice(string key, ref bool field, string whenFalse, string whenTrue);

    /// <summary>True or false, which JSON gives without quotes.</summary>
    protected virtual void Flag(string key, ref bool field) => Choice(key, ref field, "false", "true");

    protected abstract void Text(string key, ref string field, TextRule? isValid = null, string wanted = "");

    /// <summary>A field outside its range stands for a default that has no number.</summary>
    protected abstract void Whole(string key, ref int field, double low, double high);

    /// <summary>A field outside its range stands for a default that is derived, and is published as <paramref name="derived"/>.</summary>
    protected abstract void Number(string key, ref double field, double low, double high, double derived = 0);

    protected abstract void Mode(string key, ref byte field);

    /// <returns>True if the setting is to take <paramref name="given"/>.</returns>
    protected abstract bool UnitNumber(string key, double present, double byDefault, double low, double high, out double given);
}

internal delegate bool TextRule(string text);
