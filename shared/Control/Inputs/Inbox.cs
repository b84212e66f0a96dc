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

    public Inbox(Fleet fleet)
    {
        int count = fleet.UnitCount;
        this.fleet = fleet;
        ArrivedMs = new long[count];
        OutputMw = new double[count];
        Mode = new byte[count];
        HasNews = new bool[count];
        for (int unit = 0; unit < count; unit++)
        {
            largestDemandMw += 2 * Real.Max(fleet.MaxMw[unit], -fleet.MinMw[unit]);
        }

        Clear();
    }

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
        double maxMw = fleet.MaxMw[unit];
        double intakeMw = -fleet.MinMw[unit];
        if (!IsWithin(outputMw, 2 * (maxMw > intakeMw ? maxMw : intakeMw)))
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
        double largestMw = 2 * Real.Max(fleet.MaxMw[unit], -fleet.MinMw[unit]);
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

    /// <summary>Takes over what another fleet's inbox last heard of the same unit.</summary>
    public void Inherit(int unit, Inbox other, int otherUnit)
    {
        long arrivedMs = other.ArrivedMs[otherUnit];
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
