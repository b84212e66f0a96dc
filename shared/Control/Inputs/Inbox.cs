using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control.Inputs;

/// <summary>
/// The latest demand and telemetry, from whichever way they came. Times are monotonic milliseconds. It has no lock: a host that
/// fills it from another thread holds its own around each call, and around <see cref="DispatchCycle.Freeze"/>.
/// </summary>
internal sealed class Inbox
{
    /// <summary>Stands for a live limit that a message leaves out.</summary>
    public const double NotGiven = Real.Huge;

    /// <summary>The arrival time of what has not arrived.</summary>
    public const long Never = long.MinValue / 2;

    public readonly long[] ArrivedMs;
    public readonly double[] OutputMw;
    public readonly byte[] Mode;

    /// <summary>True if a unit's mode or limits may have changed since the plant image last read them.</summary>
    public readonly bool[] HasNews;

    private readonly Fleet fleet;
    private readonly double largestDemandMw;

    /// <param name="fleet">Each of its resources has a place, as in a list of outputs.</param>
    /// <param name="isSite">False to pass over charges, available powers and hour meters.</param>
    public Inbox(Fleet fleet, bool isSite = false)
    {
        int count = fleet.ResourceCount;
        this.fleet = fleet;
        ArrivedMs = new long[count];
        OutputMw = new double[count];
        Mode = new byte[count];
        HasNews = new bool[count];
        largestDemandMw = 2 * fleet.SizeMw(0, count);
        Site = isSite ? new SiteReadings(count) : null;
        Clear();
    }

    /// <summary>Null unless the plant is a site.</summary>
    public SiteReadings? Site { get; }

    /// <summary>Null until a live limit first arrives.</summary>
    public ReportedLimits? Limits { get; private set; }

    public long DemandArrivedMs { get; private set; } = Never;

    public double DemandMw { get; private set; }

    public double OtherMw { get; private set; }

    /// <summary>Messages refused since the fleet was loaded.</summary>
    public int BadInputs { get; private set; }

    /// <summary>Forgets every message, but not the count of bad ones.</summary>
    public void Clear()
    {
        DemandArrivedMs = Never;
        Site?.Clear();
        for (int unit = 0; unit < Mode.Length; unit++)
        {
            ArrivedMs[unit] = Never;
            OutputMw[unit] = 0;
            SetMode(unit, UnitMode.Unstated);
        }
    }

    /// <summary>Counts a message that could not be read.</summary>
    /// <returns>False, for a caller that passes the refusal on.</returns>
    public bool Refuse()
    {
        BadInputs += BadInputs < int.MaxValue ? 1 : 0;
        return false;
    }

    /// <summary>Takes the load, and what sources outside the fleet supply of it.</summary>
    /// <returns>False if it was refused and counted.</returns>
    public bool SetDemand(double demandMw, double otherMw, long nowMs)
    {
        if (!IsWithin(demandMw, largestDemandMw) || !IsWithin(otherMw, largestDemandMw))
        {
            return Refuse();
        }

        DemandMw = demandMw;
        OtherMw = otherMw;
        DemandArrivedMs = nowMs;
        return true;
    }

    /// <summary>Takes a unit's output and <see cref="UnitMode"/>. The message stands alone: earlier live limits end.</summary>
    /// <returns>False if it was refused and counted.</returns>
    public bool SetTelemetry(int unit, double outputMw, byte mode, long nowMs)
    {
        // Most readings are a unit's, and within its rating.
        double[] maxMw = fleet.MaxMw;
        if (!(unit < maxMw.Length && outputMw <= maxMw[unit] && outputMw >= 0 && !(outputMw > maxMw[unit])) && !IsWithin(outputMw, 2 * fleet.SizeMw(unit, unit + 1)))
        {
            return Refuse();
        }

        ArrivedMs[unit] = nowMs;
        OutputMw[unit] = outputMw;
        if (mode != Mode[unit] || (Limits is ReportedLimits limits && limits.AreGiven[unit]))
        {
            SetMode(unit, mode);
        }

        return true;
    }

    /// <summary>The same with live limits, each of which may be <see cref="NotGiven"/>.</summary>
    /// <returns>False if it was refused and counted.</returns>
    public bool SetTelemetry(int unit, double outputMw, byte mode, double minMw, double maxMw, double rampUpMwPerH, double rampDownMwPerH, long nowMs)
    {
        double largestMw = 2 * fleet.SizeMw(unit, unit + 1);
        bool hasMin = IsWithin(minMw, largestMw);
        bool hasMax = IsWithin(maxMw, largestMw);
        if (!(hasMin || IsNotGiven(minMw)) || !(hasMax || IsNotGiven(maxMw)) || (hasMin && hasMax && minMw > maxMw)
            || !IsRamp(rampUpMwPerH) || !IsRamp(rampDownMwPerH))
        {
            return Refuse();
        }

        ReportedLimits limits = Limits ??= new ReportedLimits(Mode.Length);
        if (!SetTelemetry(unit, outputMw, mode, nowMs))
        {
            return false;
        }

        HasNews[unit] = limits.AreGiven[unit] = true;
        limits.MinMw[unit] = minMw;
        limits.MaxMw[unit] = maxMw;
        limits.RampUpMwPerH[unit] = rampUpMwPerH;
        limits.RampDownMwPerH[unit] = rampDownMwPerH;
        return true;
    }

    /// <summary>Takes a battery's state of charge. A management system may read a little beyond 0 and 1.</summary>
    /// <returns>False if it was refused and counted.</returns>
    public bool SetCharge(int index, double socShare, long nowMs) => SetReading(index, ResourceKind.Battery, socShare, nowMs);

    /// <summary>Takes what a renewable could give without its limit.</summary>
    /// <returns>False if it was refused and counted.</returns>
    public bool SetAvailable(int index, double availableMw, long nowMs) => SetReading(index, ResourceKind.Renewable, availableMw, nowMs);

    /// <summary>Takes a unit's hour meter, which counts from the next cycle on.</summary>
    /// <returns>False if it was refused and counted.</returns>
    public bool SetRunHours(int unit, double hours) => SetReading(unit, ResourceKind.Unit, hours, 0);

    public ResourceKind KindOf(int index) => fleet.KindOf(index);

    /// <summary>Whether a charge, an available power or an hour meter, as the resource's kind has it, could be true.</summary>
    public bool IsPlausible(int index, double reading) => fleet.KindOf(index) switch
    {
        ResourceKind.Battery => IsWithin(reading - 0.5, 0.55),
        ResourceKind.Renewable => IsWithin(reading, 2 * fleet.HighestMw(index)),
        _ => IsWithin(reading - 1e7, 1e7),
    };

    /// <summary>Takes over what another fleet's inbox last heard of the same unit.</summary>
    public void Inherit(int unit, Inbox other, int otherUnit)
    {
        long arrivedMs = other.ArrivedMs[otherUnit];
        if (other.Site != null && other.KindOf(otherUnit) == KindOf(unit))
        {
            Site?.Set(unit, other.Site.Value[otherUnit], other.Site.ArrivedMs[otherUnit]);
        }

        if (other.Limits is ReportedLimits given && given.AreGiven[otherUnit])
        {
            SetTelemetry(
                unit, other.OutputMw[otherUnit], other.Mode[otherUnit], given.MinMw[otherUnit], given.MaxMw[otherUnit], given.RampUpMwPerH[otherUnit], given.RampDownMwPerH[otherUnit], arrivedMs);
        }
        else if (arrivedMs != Never)
        {
            SetTelemetry(unit, other.OutputMw[otherUnit], other.Mode[otherUnit], arrivedMs);
        }
    }

    // On the device NaN compares as greater than any number, so both ends are tested: it fails one on either host.
    private static bool IsWithin(double value, double size) => value >= -size && value <= size && !(value > size);

    private static bool IsNotGiven(double value) => IsWithin(value - NotGiven, 0);

    private static bool IsRamp(double mwPerH) => IsWithin(mwPerH, NotGiven) && mwPerH >= 0;

    private bool SetReading(int index, ResourceKind kind, double reading, long nowMs)
    {
        if (fleet.KindOf(index) != kind || !IsPlausible(index, reading))
        {
            return Refuse();
        }

        Site?.Set(index, reading, nowMs);
        return true;
    }

    private void SetMode(int unit, byte mode)
    {
        HasNews[unit] = true;
        Mode[unit] = mode;
        if (Limits != null)
        {
            Limits.AreGiven[unit] = false;
        }
    }
}
