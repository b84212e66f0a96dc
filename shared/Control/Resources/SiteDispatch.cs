using Basepoint.Control.Inputs;
using Basepoint.Control.Tracking;
using Basepoint.Model;
using Basepoint.Numerics;
using Basepoint.Solving;

namespace Basepoint.Control.Resources;

/// <summary>
/// The cycle of a site: a plant with other resources than units, or with rules beyond a fixed reserve. Before the units' stages it
/// gives them their part of the load and of the reserve. Afterwards it has the other resources make up what the units' ramps and zones left.
/// </summary>
internal sealed class SiteDispatch
{
    /// <summary>The batteries hold back this much more than the reserve asks, so that a rising load finds it there.</summary>
    private const double PledgeFactor = 1.2;

    public readonly LiveResource[] Resources;
    public readonly LiveBattery[] Batteries;
    public readonly LiveRenewable[] Renewables;
    public readonly LiveGrid? Grid;
    public readonly DemandEstimate Load;

    /// <summary>The horizon's results for each unit: its <see cref="RunRequest"/>, and whether it is locked out, and for a failed start.</summary>
    public readonly byte[] Run;
    public readonly bool[] IsLockedOut;
    public readonly bool[] HasFailedStart;

    /// <summary>Each unit's hour meter, as reported or else as the horizon counts it.</summary>
    public readonly double[] RunHours;

    /// <summary>What each unit's fuel cost is multiplied by at present: its setting, times any forecast's. The horizon says when that has changed.</summary>
    public readonly double[] CostFactors;
    public bool HasNewCostFactors;

    /// <summary>Also the horizon's: how far the net load may rise before a set could be on line, and how long that takes.</summary>
    public double ComingMw;
    public double LeadMinutes;

    /// <summary>What the weather would lose in that time if it went on as it does. The reserve may cover that.</summary>
    public double FadingMw;

    /// <summary>True while a dated forecast waits for the time to be known.</summary>
    public bool LacksClock;

    private readonly PlantImage image;
    private readonly DemandEstimate unitsDemand;
    private readonly Setpoints setpoints;
    private readonly OfferBook book;

    /// <summary>False if the units' reserve depends only on their total.</summary>
    private readonly bool isReserveUneven;
    private long listeningSinceMs = Inbox.Never;
    private double sharedLoadMw;

    public SiteDispatch(PlantImage image, DemandEstimate unitsDemand, Setpoints setpoints)
    {
        Fleet fleet = image.Fleet;
        this.image = image;
        this.unitsDemand = unitsDemand;
        this.setpoints = setpoints;
        Resources = new LiveResource[fleet.ResourceCount - fleet.UnitCount];
        Batteries = new LiveBattery[fleet.FirstRenewable - fleet.FirstBattery];
        Renewables = new LiveRenewable[fleet.GridIndex - fleet.FirstRenewable];
        for (int index = fleet.UnitCount; index < fleet.ResourceCount; index++)
        {
            Resource resource = fleet.ResourceAt(index);
            Resources[index - fleet.UnitCount] = resource.Kind switch
            {
                ResourceKind.Battery => Batteries[index - fleet.FirstBattery] = new LiveBattery((Battery)resource, index, image),
                ResourceKind.Renewable => Renewables[index - fleet.FirstRenewable] = new LiveRenewable((Renewable)resource, index, image),
                _ => Grid = new LiveGrid((GridConnection)resource, index, image),
            };
        }

        Load = new SiteLoad(image, Resources);
        CostFactors = new double[fleet.UnitCount];
        book = new OfferBook(Resources, new UnitSupply(image, CostFactors));
        Run = new byte[fleet.UnitCount];
        IsLockedOut = new bool[fleet.UnitCount];
        HasFailedStart = new bool[fleet.UnitCount];
        RunHours = new double[fleet.UnitCount];
        isReserveUneven = fleet.Zones.FromMw.Length > 0;
        for (int unit = 0; unit < fleet.UnitCount; unit++)
        {
            RunHours[unit] = fleet.Details(unit).RunHours;
            isReserveUneven |= fleet.MaxReserveMw[unit] < fleet.MaxMw[unit] - fleet.MinMw[unit];
        }
    }

    /// <summary>True while a resource has not been heard, and has not yet had the time to be called stale.</summary>
    public bool IsWaiting { get; private set; }

    /// <summary>Load plus loss less all outputs; exactly 0 when the balance is met.</summary>
    public double ShortfallMw { get; private set; }

    /// <summary>False if a resource's setpoint failed the <see cref="SiteCheck"/>.</summary>
    public bool PassedCheck { get; private set; }

    public double SpareMw { get; private set; }

    public double RequiredReserveMw { get; private set; }

    /// <summary>The price of one more MW from the resources; <see cref="Real.Huge"/> if they have none to sell.</summary>
    public double Price => book.Price;

    /// <summary>The reserve that the load asks for, before any for renewables or for the largest unit.</summary>
    public double LoadReserveMw => image.Settings.ReserveMw + (image.Settings.Site!.ReserveLoadShare * Real.Max(0, Load.Mw + Load.OtherMw));

    /// <summary>True while the plant could run with every unit stopped.</summary>
    public bool IsFormed { get; private set; }

    /// <summary>True while one of the resources holds the frequency.</summary>
    public bool HasSwing { get; private set; }

    /// <summary>The resources' meters together, and whether all are fresh.</summary>
    public double MeasuredMw { get; private set; }

    public bool IsAllMetered { get; private set; }

    /// <summary>What the cycle expects of the resources together.</summary>
    public double ExpectedMw => ResourcesMw();

    public void TakeImage(Inbox inbox)
    {
        bool isAnyAwaited = IsFormed = HasSwing = false;
        IsAllMetered = true;
        MeasuredMw = 0;
        foreach (LiveResource resource in Resources)
        {
            resource.TakeImage(inbox);
            isAnyAwaited |= resource.IsAwaited;
            IsFormed |= resource.FormsGrid;
            HasSwing |= resource.State == UnitState.Swing;
            IsAllMetered &= resource.IsMetered;
            MeasuredMw += resource.MeasuredMw;
        }

        Load.Take(inbox);
        listeningSinceMs = listeningSinceMs == Inbox.Never || !Load.IsHeard ? image.NowMs : listeningSinceMs;
        IsWaiting = isAnyAwaited && image.IsFirst && image.Settings.NeedsTelemetry && listeningSinceMs > image.FreshFromMs && image.Settings.StaleAfterS > 0;
    }

    /// <summary>Gives the units their part of the load and of the reserve.</summary>
    public void Share()
    {
        double lowMw = 0, highMw = 0, kneeMw = 0, capsMw = 0, largestMw = 0;
        for (int unit = 0; unit < image.UnitCount; unit++)
        {
            bool isDispatched = image.IsDispatched[unit];
            double minMw = isDispatched ? image.MinMw[unit] : image.FromMw[unit];
            double maxMw = isDispatched ? image.MaxMw[unit] : minMw;
            double capMw = Real.Min(image.Fleet.MaxReserveMw[unit], maxMw - minMw);
            lowMw += minMw;
            highMw += maxMw;
            capsMw += capMw;
            kneeMw += maxMw - capMw;
            largestMw = Real.Max(largestMw, maxMw);
        }

        double governedMw = GovernedMw();
        double loadMw = Load.Mw + setpoints.LossMw;
        PledgeBatteries(loadMw, highMw, image.Settings.Site!.CoverLargestUnit ? largestMw : 0);
        book.Collect();
        book.Share(loadMw, lowMw, highMw);

        // Up to their knees, units whose reserve is capped lose none of it by relieving the others.
        double lackMw = Real.Max(LoadReserveMw + ExposedMw(), LargestLossMw()) - ResourcesSpareMw();
        if (lackMw > capsMw && book.UnitsMw < kneeMw)
        {
            book.Share(loadMw, Real.Min(kneeMw, book.UnitsMw + lackMw - capsMw), highMw);
            lackMw = Real.Max(LoadReserveMw + ExposedMw(), LargestLossMw()) - ResourcesSpareMw();
        }

        unitsDemand.Assign(Load.Mw - ResourcesMw(), isReserveUneven ? Real.Clamp(lackMw, 0, capsMw) : 0, governedMw);
        sharedLoadMw = Load.Mw;
    }

    /// <summary>Balances around the units' setpoints, and makes the resources' own.</summary>
    public void Settle()
    {
        double unitsMw = unitsDemand.Mw + setpoints.LossMw - setpoints.ShortfallMw;
        if (setpoints.ShortfallMw != 0)
        {
            book.Share(Load.Mw + setpoints.LossMw, unitsMw, unitsMw);
        }

        ShortfallMw = IsDark() ? Load.Mw : setpoints.ShortfallMw == 0 ? 0 : book.LeftMw;
        book.UnitsFallMw = book.UnusedRenewableMw = 0;
        for (int unit = 0; unit < image.UnitCount; unit++)
        {
            book.UnitsFallMw += image.IsDispatched[unit] ? Real.Clamp(setpoints.Mw[unit] - image.MinMw[unit], 0, image.DownMw[unit]) : 0;
        }

        foreach (LiveRenewable renewable in Renewables)
        {
            book.UnusedRenewableMw += renewable.UnusedMw;
        }

        PassedCheck = true;
        foreach (LiveResource resource in Resources)
        {
            PassedCheck &= resource.Conclude(book);
        }

        SpareMw = setpoints.ReserveMw + ResourcesSpareMw();
        RequiredReserveMw = Real.Max(LoadReserveMw + ExposedMw(), LargestLossMw());
    }

    /// <summary>Why the site misses its balance or its reserve; null if it meets both.</summary>
    /// <param name="ofUnits">Why the units miss their part.</param>
    public string? Reason(string? ofUnits) =>
        ShortfallMw != 0 ? ofUnits ?? "capacity"
        : RequiredReserveMw > 0 && SpareMw < RequiredReserveMw - 1e-5 ? Shortfall.Reserve : null;

    public void Withhold()
    {
        foreach (LiveResource resource in Resources)
        {
            resource.Withhold();
        }
    }

    /// <summary>What the last cycle could not meet, and without a swing, how far load and weather have moved since.</summary>
    private double GovernedMw()
    {
        if (HasSwing || image.IsFirst)
        {
            return ShortfallMw;
        }

        double totalMw = ShortfallMw + Load.Mw - sharedLoadMw;
        foreach (LiveRenewable renewable in Renewables)
        {
            totalMw += renewable.OutputMw - renewable.MeasuredMw;
        }

        return totalMw;
    }

    /// <summary>True if nothing forms the grid, and the meters agree. Inverters that only follow can then deliver nothing.</summary>
    private bool IsDark()
    {
        bool isDark = !IsFormed && IsAllMetered && image.UnitCount > 0 && Real.Abs(MeasuredMw) < 0.01 * Load.Mw;
        for (int unit = 0; isDark && unit < image.UnitCount; unit++)
        {
            isDark = image.State[unit] == UnitState.Off;
        }

        return isDark;
    }

    /// <summary>Spreads what the units and the grid leave of the load and the reserve over the batteries, by their power.</summary>
    private void PledgeBatteries(double loadMw, double unitsHighMw, double largestMw)
    {
        double reserveMw = LoadReserveMw;
        double firmMw = loadMw + ComingMw - unitsHighMw - (Grid == null ? 0 : Grid.HighMw);
        foreach (LiveRenewable renewable in Renewables)
        {
            firmMw -= renewable.HighMw;
            reserveMw += renewable.Renewable.DropShare * renewable.HighMw;
        }

        firmMw += Real.Max(reserveMw, largestMw);
        double powerMw = 0;
        foreach (LiveBattery battery in Batteries)
        {
            powerMw += battery.IsFree ? battery.Battery.MaxDischargeMw : 0;
        }

        double share = powerMw > 0 ? PledgeFactor * Real.Clamp(firmMw / powerMw, 0, 1) : 0;
        bool isAlone = unitsHighMw == 0 && (Grid == null || Grid.IsIslanded);
        foreach (LiveBattery battery in Batteries)
        {
            battery.Pledge(share * battery.Battery.MaxDischargeMw, Real.Max(image.Fleet.ReserveMinutes, LeadMinutes), isAlone);
        }
    }

    /// <summary>Under N-1, the most that the loss of one unit takes: its output and its own reserve, at the latest setpoints.</summary>
    private double LargestLossMw()
    {
        double largestMw = 0;
        for (int unit = 0; image.Settings.Site!.CoverLargestUnit && unit < image.UnitCount; unit++)
        {
            double outputMw = image.IsDispatched[unit] ? setpoints.Mw[unit] : image.FromMw[unit];
            bool holdsReserve = image.IsDispatched[unit] && image.State[unit] != UnitState.Starting;
            largestMw = Real.Max(largestMw, outputMw + (holdsReserve ? image.Fleet.UnitReserveMw(unit, outputMw, image.CapacityMw(unit)) : 0));
        }

        return largestMw;
    }

    private double ResourcesMw()
    {
        double totalMw = 0;
        foreach (LiveResource resource in Resources)
        {
            totalMw += resource.OutputMw;
        }

        return totalMw;
    }

    private double ResourcesSpareMw()
    {
        double totalMw = 0;
        foreach (LiveResource resource in Resources)
        {
            totalMw += resource.FirmMw - resource.OutputMw;
        }

        return totalMw;
    }

    private double ExposedMw()
    {
        double totalMw = 0;
        foreach (LiveResource resource in Resources)
        {
            totalMw += resource.ExposedMw;
        }

        return totalMw;
    }
}
