using Basepoint.Control.Inputs;
using Basepoint.Control.Planning;
using Basepoint.Control.Resources;
using Basepoint.Control.Tracking;
using Basepoint.Numerics;

namespace Basepoint.Control.Reporting;

/// <summary>What the last cycle decided, as a read-only view of the stages' own results. Only states, alarms, meters and the demand mean anything without a dispatch.</summary>
internal sealed class Outcome(
    PlantImage image, DemandEstimate demand, SiteDispatch? site, PlanSearch search, AdviceList? advice, ZoneCrossings crossings, Setpoints setpoints,
    Accounts accounts, AlarmMonitor alarms)
{
    /// <summary>The results for the other resources; null unless the plant is a site.</summary>
    public readonly SiteDispatch? Site = site;

    /// <summary>A <see cref="CycleStatus"/>.</summary>
    public string Status { get; private set; } = CycleStatus.Waiting;

    /// <summary>Why the balance or reserve is missed: capacity, minimum, ramp, zone or reserve. Null if both are met.</summary>
    public string? Reason { get; private set; }

    /// <summary>False while waiting or stopped.</summary>
    public bool HasDispatch { get; private set; }

    /// <summary>True if this cycle's setpoints go to the units.</summary>
    public bool IsControl { get; private set; }

    /// <summary>Null for a fleet in which no unit may stop.</summary>
    public AdviceList? Advice => advice;

    /// <summary>The plant's <see cref="Alarm"/>s, and each unit's.</summary>
    public int Alarms => alarms.OfPlant;

    public int[] UnitAlarms => alarms.OfUnit;

    public int BadInputs => image.BadInputs;

    public bool HasDemand => demand.IsHeard;

    public double DemandMw => demand.Mw;

    public double OtherMw => demand.OtherMw;

    public double ShortfallMw => Site == null ? setpoints.ShortfallMw : Site.ShortfallMw;

    public double ReserveAvailableMw => Site == null ? setpoints.ReserveMw : Site.SpareMw;

    public double LossMw => setpoints.LossMw;

    public byte[] State => crossings.State;

    public bool[] HasMeasured => image.HasMeasured;

    public double[] MeasuredMw => image.MeasuredMw;

    /// <summary>For a unit that is off: true if its meter fell silent on a reading that would show it running.</summary>
    public bool HasDeadReading(int unit) => !image.IsFresh[unit] && Real.Abs(image.MeasuredMw[unit]) > ShutdownWatch.ZeroShare * image.Fleet.MaxMw[unit];

    public bool[] HasSetpoint => setpoints.IsGiven;

    public double[] SetpointMw => setpoints.Mw;

    public double[] TargetMw => setpoints.TargetMw;

    public byte[] Limit => setpoints.Limit;

    public double FuelCost => accounts.FuelCost;

    public double[] Emissions => accounts.Emissions;

    public double MeasuredFuelCost => accounts.MeasuredFuelCost;

    public double TargetFuelCost => accounts.TargetFuelCost;

    public double ProRataFuelCost => accounts.ProRataFuelCost;

    public double[] IncrementalCost => accounts.IncrementalCost;

    public bool HasSaving => HasDispatch && !IsControl && accounts.Saving < Real.Huge;

    public double Saving => accounts.Saving;

    public bool HasMarginalCost => HasDispatch && MarginalCost < Real.Huge;

    public double MarginalCost => Site == null ? accounts.MarginalCost : Real.Min(accounts.MarginalCost, Site.Price);

    public bool HasBoundPrice => HasDispatch && accounts.BoundPrice < Real.Huge;

    public double BoundPrice => accounts.BoundPrice;

    public bool HasGap => HasDispatch && search.HasGap;

    public double Gap => search.Gap;

    public string FoundBy => search.FoundBy;

    public string PlanCause => search.Cause;

    /// <summary>These three take any place in a list of outputs. A renewable's setpoint is its limit, and the grid has none.</summary>
    public bool IsSent(int index) => IsControl && (index < image.UnitCount ? setpoints.IsGiven[index] : Site!.Resources[index - image.UnitCount].HasSetpoint);

    public double SentMw(int index) => index < image.UnitCount ? setpoints.Mw[index] : Site!.Resources[index - image.UnitCount].SetpointMw;

    public double ExpectedMw(int index) => index < image.UnitCount ? setpoints.TargetMw[index] : Site!.Resources[index - image.UnitCount].OutputMw;

    /// <summary>A unit's <see cref="RunRequest"/>.</summary>
    public byte Run(int unit) => Site == null ? RunRequest.None : Site.Run[unit];

    /// <summary>Ends a cycle that gave setpoints.</summary>
    /// <param name="reason">Why they miss the balance or the reserve, or null.</param>
    public void Conclude(string? reason)
    {
        HasDispatch = true;
        IsControl = image.Settings.IsControl;
        Reason = reason;
        Status = !setpoints.PassedCheck || Site is { PassedCheck: false } || demand.IsStale ? CycleStatus.Holding : reason == null ? CycleStatus.Ok : CycleStatus.Unmet;
    }

    /// <summary>Ends a cycle that gave none.</summary>
    public void Withhold(string status)
    {
        HasDispatch = false;
        IsControl = image.Settings.IsControl;
        Reason = null;
        Status = status;
    }
}
