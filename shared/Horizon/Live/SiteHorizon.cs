using Basepoint.Control;
using Basepoint.Control.Inputs;
using Basepoint.Control.Jobs;
using Basepoint.Control.Resources;
using Basepoint.Control.Tracking;
using Basepoint.Horizon.Forecasts;
using Basepoint.Horizon.Starts;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Horizon.Live;

/// <summary>
/// The horizon of a site. It learns, renews the day's plan, and hands the cycle prices and starts and stops. It needs no solver, and takes
/// a slice in every cycle, because a plan that had to wait for turns would be out of date when it was finished.
/// </summary>
internal sealed class SiteHorizon : HorizonJob
{
    /// <summary>A board plans for this many instructions in each millisecond of its cycle, and ends the step that it is on.</summary>
    private const int BoardInstructionsPerMs = 3;

    /// <summary>What a cycle has beyond this length is free of other work, so the plan takes a quarter of a slow board's time there.</summary>
    private const int BusyMs = 2000;
    private const int FreeInstructionsPerMs = 25;

    /// <summary>A host with time to spare plans for this many of its slices, which finishes most plans at once.</summary>
    private const int AmpleSlices = 8;

    /// <summary>A net load that leaves the plan's by this share of the load's size starts a new one.</summary>
    private const double DriftShare = 0.15;

    /// <summary>A change of the running set must save this share of a start.</summary>
    private const double ChangeShare = 0.02;

    private const int LookGapMs = 20_000;

    /// <summary>A finished plan is not renewed for this long, unless the plant changes. A board needs that time to publish it.</summary>
    private const int RestMs = 30_000;

    public readonly Forecaster Forecaster;
    public readonly SetRoster Roster;

    /// <summary>Null without a grid.</summary>
    public readonly GridGuide? Grid;

    private readonly PlantImage image;
    private readonly SiteDispatch site;
    private readonly AdviceList advice;
    private readonly StartSequencer sequencer;
    private readonly OutlookWriter writer;
    private readonly BatteryGuide batteries;
    private Allowance? allowance;

    /// <summary>True from a change in the plant until a plan is begun for it, and until that plan is in force.</summary>
    private bool isOutdated = true;
    private bool isAwaitingPlan = true;
    private long plannedStates = -1;
    private long renewAtMs;
    private long finishedAtMs;
    private double plannedNetMw;

    /// <summary>The rise that the forecasts expect before a set could be on line, and when they were last asked.</summary>
    private double expectedRiseMw;
    private long lookedAtMs = Inbox.Never;

    public SiteHorizon(PlantImage image, SiteDispatch site, Setpoints setpoints, LastSetpoints last)
    {
        this.image = image;
        this.site = site;
        advice = new AdviceList(image.UnitCount);
        Forecaster = new Forecaster(image, site);
        Roster = new SetRoster(image, site, Forecaster, advice);
        sequencer = new StartSequencer(image, site, setpoints, last, Roster, advice);
        batteries = new BatteryGuide(image.Fleet, site);
        Grid = site.Grid == null ? null : new GridGuide(image, site, Forecaster, batteries.IsEfficient);
        writer = new OutlookWriter(image, site, setpoints, Forecaster, Roster, Grid, batteries);
    }

    /// <summary>Null for a fleet with more units than a plan can hold. Its sets are then started as they are needed, and not stopped for economy.</summary>
    public RollingPlan? Plan { get; private set; }

    /// <summary>What it may spend on the plan in each cycle, in device instructions.</summary>
    public int Slice => allowance!.IsAmple ? (int)Real.Min((double)AmpleSlices * allowance.Instructions, int.MaxValue)
        : image.Settings.CycleMs <= BusyMs ? BoardInstructionsPerMs * image.Settings.CycleMs
        : (BoardInstructionsPerMs * BusyMs) + (FreeInstructionsPerMs * (image.Settings.CycleMs - BusyMs));

    public override AdviceList Advice => advice;

    public override bool IsDue => false;

    public override SolverClaim Claim => SolverClaim.None;

    public override void NoteNewSettings() => isOutdated = true;

    public void NoteNewForecast() => isOutdated = true;

    public override void NoteAllowance(Allowance given)
    {
        if ((allowance == null || allowance.IsAmple != given.IsAmple) && image.UnitCount <= DayPlan.DayPlanner.MostUnits)
        {
            Plan = null;
            Plan = new RollingPlan(image.Fleet, writer, given.IsAmple);
            isOutdated = true;
        }

        allowance = given;
    }

    public override void TakeImage(Inbox inbox) => Roster.TakeImage(inbox);

    public override void Withhold()
    {
        sequencer.Withhold();
        isOutdated = true;
    }

    public override void Watch()
    {
        Forecaster.Observe();
        Grid?.Guide();
        LookAhead();
        site.HasNewCostFactors = false;
        if (isOutdated || lookedAtMs == image.NowMs)
        {
            PriceUnits();
        }

        Roster.Update();

        NoteChanges();

        // A board has no time for a slice in a cycle that has asked the forecasts already.
        if (allowance!.IsAmple || lookedAtMs != image.NowMs || image.Settings.CycleMs >= LookGapMs / 2)
        {
            Work(allowance);
        }

        bool hasPlan = Plan != null && Plan.InForce.Count > 0;
        if (site.Batteries.Length > 0)
        {
            batteries.Guide(Plan, hasPlan ? Plan!.Outlook.FinalWorthPerMwh : writer.PlainWorth(site.Grid == null ? 0 : site.Grid.ImportPrice), Forecaster);
        }

        if (hasPlan && site.Grid != null)
        {
            site.Grid.PlansExport = Plan!.InForce.OutputsMw[(Plan.IntervalAt(Forecaster.Clock.NowMs) * image.Fleet.ResourceCount) + site.Grid.Index] < 0;
        }

        sequencer.Decide(hasPlan && !isAwaitingPlan ? Plan!.Running : null);
    }

    public override void Work(Allowance allowance)
    {
        if (Plan == null)
        {
            return;
        }

        if (IsPlanDue())
        {
            Plan.Begin(Forecaster.Clock.NowMs, sequencer.Relieved, ChangeMargin());
            renewAtMs = ((Forecaster.Clock.NowMs / OutlookWriter.QuarterMs) + 1) * OutlookWriter.QuarterMs;
            plannedNetMw = Forecaster.NetLoadMw;
            isOutdated = false;
        }

        if (Plan.IsPlanning && Plan.Advance(Slice))
        {
            isAwaitingPlan = false;
            finishedAtMs = image.NowMs;
        }
    }

    protected override void OnSolverGained()
    {
    }

    /// <summary>Finds how long help takes, and how far the net load may rise meanwhile.</summary>
    private void LookAhead()
    {
        DemandEstimate load = site.Load;
        site.LeadMinutes = (Roster.SlowestStartS / 60) + (2 * image.Settings.CycleMs / (double)SiteClock.MinuteMs);
        long nowMs = Forecaster.Clock.NowMs;
        if (image.UnitCount > 0 && image.NowMs - lookedAtMs >= LookGapMs)
        {
            lookedAtMs = image.NowMs;
            expectedRiseMw = Forecaster.NetLoadAtMw(nowMs + (long)(site.LeadMinutes * SiteClock.MinuteMs)) - Forecaster.NetLoadAtMw(nowMs);
        }

        site.ComingMw = Real.Min(load.BandMw, 0.1 * Real.Abs(load.Mw)) + Real.Max(0, Real.Max(expectedRiseMw, load.TrendMw * site.LeadMinutes * SiteClock.MinuteMs / image.Settings.CycleMs));
        site.FadingMw = Real.Max(0, Forecaster.FadingMw * site.LeadMinutes);
        site.LacksClock = !Forecaster.Clock.IsSet && Forecaster.Given.ValueCount > 0;
    }

    private void PriceUnits()
    {
        long nowMs = Forecaster.Clock.NowMs;
        for (int unit = 0; unit < image.UnitCount; unit++)
        {
            double factor = image.Settings.CostFactor(unit) * Forecaster.Mean(Forecaster.Given.CostFactorOf(unit), nowMs, nowMs, 1);
            site.HasNewCostFactors |= factor != site.CostFactors[unit];
            site.CostFactors[unit] = factor;
        }
    }

    private void NoteChanges()
    {
        // Each resource's state is a digit of one number, which may wrap.
        long states = 0;
        foreach (LiveResource resource in site.Resources)
        {
            states = (states * 3) + (resource.IsDispatched ? 1 : resource.State == UnitState.Off ? 2 : 0);
        }

        isOutdated |= Roster.HasSurprise || states != plannedStates;
        Roster.HasSurprise = false;
        plannedStates = states;
        isAwaitingPlan |= isOutdated;
    }

    private bool IsPlanDue()
    {
        long nowMs = Forecaster.Clock.NowMs;
        bool hasDrifted = Real.Abs(Forecaster.NetLoadMw - plannedNetMw) > (DriftShare * Real.Max(Real.Abs(site.Load.Mw), Real.Abs(plannedNetMw))) + site.Load.BandMw
            && nowMs - Plan!.StartMs >= SiteClock.MinuteMs;
        return isOutdated || (!Plan!.IsPlanning && image.NowMs - finishedAtMs >= RestMs && (nowMs >= renewAtMs || nowMs < Plan.StartMs || hasDrifted));
    }

    /// <summary>What a change of the running set must save: a share of an hour's fuel, and of a start.</summary>
    private double ChangeMargin()
    {
        Fleet fleet = image.Fleet;
        double hourCost = 0, startCost = 0;
        for (int unit = 0; unit < fleet.UnitCount; unit++)
        {
            hourCost += Roster.Sets[unit].IsOnLine ? Real.Abs(fleet.FuelCost(unit, image.FromMw[unit])) : 0;
            startCost += fleet.StartCost == null ? 0 : fleet.StartCost[unit] / fleet.UnitCount;
        }

        return (image.Settings.MinSavingShare * hourCost) + (ChangeShare * startCost);
    }
}
