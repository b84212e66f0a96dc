using System;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control;

/// <summary>
/// The latest demand and telemetry. Times are monotonic milliseconds. It has no lock: a host that fills it from another
/// thread holds its own around each call, and around <see cref="DispatchCycle.Freeze"/>.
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

    /// <summary>True if a unit's mode or limits may have changed since the snapshot last read them.</summary>
    public readonly bool[] HasNews;

    // The fleet's limits, as the last message narrowed them. They are the fleet's own arrays until a live limit first arrives.
    public double[] MinMw;
    public double[] MaxMw;
    public double[] RampUpMwPerH;
    public double[] RampDownMwPerH;

    public long DemandArrivedMs = Never;
    public double DemandMw;
    public double OtherMw;
    public int BadInputs;

    private readonly Fleet fleet;
    private readonly double largestDemandMw;
    private readonly bool[] isNarrowed;

    public Inbox(Fleet fleet)
    {
        int count = fleet.UnitCount;
        this.fleet = fleet;
        ArrivedMs = new long[count];
        OutputMw = new double[count];
        Mode = new byte[count];
        HasNews = new bool[count];
        isNarrowed = new bool[count];
        MinMw = fleet.MinMw;
        MaxMw = fleet.MaxMw;
        RampUpMwPerH = fleet.RampUpMwPerH;
        RampDownMwPerH = fleet.RampDownMwPerH;
        for (int unit = 0; unit < count; unit++)
        {
            largestDemandMw += 2 * Real.Max(fleet.MaxMw[unit], -fleet.MinMw[unit]);
        }

        Clear();
    }

    /// <summary>Forgets every message, but not the count of bad ones.</summary>
    public void Clear()
    {
        DemandArrivedMs = Never;
        for (int unit = 0; unit < Mode.Length; unit++)
        {
            ArrivedMs[unit] = Never;
            OutputMw[unit] = 0;
            Reset(unit, UnitMode.Unstated);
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
        if (mode != Mode[unit] || isNarrowed[unit])
        {
            Reset(unit, mode);
        }

        return true;
    }

    /// <summary>The same with live limits, each of which may be <see cref="NotGiven"/>. They can only narrow the fleet's.</summary>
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

        if (!SetTelemetry(unit, outputMw, mode, nowMs))
        {
            return false;
        }

        // MinMw goes last, so that a heap which runs out half-way leaves this to be done again.
        if (MinMw == fleet.MinMw)
        {
            RampUpMwPerH = Copy(RampUpMwPerH);
            RampDownMwPerH = Copy(RampDownMwPerH);
            MaxMw = Copy(MaxMw);
            MinMw = Copy(MinMw);
        }

        HasNews[unit] = isNarrowed[unit] = true;

        // A derate below the fleet's minimum leaves the unit that minimum, since a live limit cannot widen its range.
        MaxMw[unit] = hasMax ? Real.Clamp(maxMw, MinMw[unit], MaxMw[unit]) : MaxMw[unit];
        MinMw[unit] = hasMin ? Real.Clamp(minMw, MinMw[unit], MaxMw[unit]) : MinMw[unit];
        RampUpMwPerH[unit] = Real.Min(RampUpMwPerH[unit], rampUpMwPerH);
        RampDownMwPerH[unit] = Real.Min(RampDownMwPerH[unit], rampDownMwPerH);
        return true;
    }

    // On the device NaN compares as greater than any number, so both ends are tested: it fails one on either host.
    private static bool IsWithin(double value, double size) => value >= -size && value <= size && !(value > size);

    private static bool IsNotGiven(double value) => IsWithin(value - NotGiven, 0);

    private static bool IsRamp(double mwPerH) => IsWithin(mwPerH, NotGiven) && mwPerH >= 0;

    private static double[] Copy(double[] limits)
    {
        double[] copy = new double[limits.Length];
        Array.Copy(limits, copy, copy.Length);
        return copy;
    }

    private void Reset(int unit, byte mode)
    {
        HasNews[unit] = true;
        Mode[unit] = mode;
        if (isNarrowed[unit])
        {
            isNarrowed[unit] = false;
            MinMw[unit] = fleet.MinMw[unit];
            MaxMw[unit] = fleet.MaxMw[unit];
            RampUpMwPerH[unit] = fleet.RampUpMwPerH[unit];
            RampDownMwPerH[unit] = fleet.RampDownMwPerH[unit];
        }
    }
}
