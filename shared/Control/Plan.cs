using System;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control;

/// <summary>Each unit's piece, on which its cost is smooth, and its target on it. A piece ends at a zone, a change of fuel or a valve point.</summary>
internal sealed class Plan(Snapshot snapshot)
{
    /// <summary>Looking this far to one side of an end finds the piece on that side.</summary>
    public const double InsideMw = 1e-6;

    public readonly double[] TargetMw = new double[snapshot.State.Length];
    public readonly double[] LowMw = new double[snapshot.State.Length];
    public readonly double[] HighMw = new double[snapshot.State.Length];

    /// <summary>The demand and the reserve that the targets are for.</summary>
    public double DemandMw;
    public double ReserveMw;

    /// <summary>What the targets leave of the demand; exactly 0 when they meet it.</summary>
    public double ShortfallMw;
    public double ReserveDeficitMw;
    public bool ReserveBinds;

    /// <summary>What one more MW of demand adds to the objective.</summary>
    public double Price;

    public void CopyTo(Plan other)
    {
        Array.Copy(TargetMw, other.TargetMw, TargetMw.Length);
        Array.Copy(LowMw, other.LowMw, LowMw.Length);
        Array.Copy(HighMw, other.HighMw, HighMw.Length);
        other.Price = Price;
        other.DemandMw = DemandMw;
        other.ReserveMw = ReserveMw;
    }

    public bool Holds(int unit, double outputMw) => outputMw >= LowMw[unit] - InsideMw && outputMw <= HighMw[unit] + InsideMw;

    /// <summary>True if an output is off a unit's piece. Where two fuels meet, the point belongs to the cheaper one alone.</summary>
    public bool IsLeftFor(int unit, double outputMw)
    {
        Fuels fuels = snapshot.Fleet.Fuels;
        if (outputMw < LowMw[unit] - InsideMw || outputMw > HighMw[unit] + InsideMw)
        {
            return true;
        }

        return fuels.Start[unit] + 1 != fuels.Start[unit + 1] && (outputMw < LowMw[unit] + InsideMw || outputMw > HighMw[unit] - InsideMw)
            && fuels.Burnt(unit, outputMw) != fuels.Burnt(unit, (LowMw[unit] + HighMw[unit]) / 2);
    }

    /// <summary>As <see cref="Seat"/>, but where two fuels meet it takes the side of the one that is burnt there.</summary>
    public void SeatOnOwnFuel(int unit, double outputMw, int side)
    {
        Fuels fuels = snapshot.Fleet.Fuels;
        Seat(unit, outputMw, fuels.Burnt(unit, outputMw) == fuels.Burnt(unit, outputMw + (side * InsideMw)) ? side : -side);
    }

    /// <summary>Gives a unit the allowed output nearest to this one as its target, and the piece there.</summary>
    /// <param name="unit">A dispatched unit.</param>
    /// <param name="outputMw">Anywhere.</param>
    /// <param name="side">Where two pieces meet, 1 takes the upper and -1 the lower.</param>
    public void Seat(int unit, double outputMw, int side)
    {
        double minMw = snapshot.MinMw[unit];
        double maxMw = snapshot.MaxMw[unit];
        Zones zones = snapshot.Fleet.Zones;
        outputMw = Real.Clamp(outputMw, minMw, maxMw);
        int zone = zones.Forbidding(unit, outputMw);
        if (zone >= 0 && minMw == maxMw)
        {
            TargetMw[unit] = LowMw[unit] = HighMw[unit] = outputMw;
            return;
        }

        if (zone >= 0)
        {
            outputMw = outputMw - zones.FromMw[zone] <= zones.ToMw[zone] - outputMw ? zones.FromMw[zone] : zones.ToMw[zone];
        }

        double lowMw = snapshot.EndMw(unit, outputMw, -1);
        double highMw = snapshot.EndMw(unit, outputMw, 1);
        TargetMw[unit] = outputMw;

        // Live limits come and go, so a piece reaches past them.
        LowMw[unit] = lowMw > minMw ? lowMw : Real.Min(lowMw, LowestMw(unit, outputMw));
        HighMw[unit] = highMw < maxMw ? highMw : Real.Max(highMw, zones.CeilingMw(unit, outputMw, snapshot.Fleet.MaxMw[unit]));
        bool isUpper = outputMw + InsideMw <= highMw && (side > 0 || outputMw - InsideMw < lowMw);
        Cut(unit, isUpper ? outputMw + InsideMw : outputMw - InsideMw);
    }

    private double LowestMw(int unit, double outputMw)
    {
        Zones zones = snapshot.Fleet.Zones;
        double lowMw = snapshot.Fleet.MinMw[unit];
        for (int zone = zones.Start[unit]; zone < zones.Start[unit + 1] && zones.ToMw[zone] <= outputMw; zone++)
        {
            lowMw = Real.Max(lowMw, zones.ToMw[zone]);
        }

        return lowMw;
    }

    private void Cut(int unit, double insideMw)
    {
        Fuels fuels = snapshot.Fleet.Fuels;
        for (int fuel = fuels.Start[unit], end = fuels.Start[unit + 1]; fuel < end; fuel++)
        {
            CutAt(unit, insideMw, fuels.FromMw[fuel]);
            CutAt(unit, insideMw, fuels.ToMw[fuel]);
        }

        int burnt = fuels.Burnt(unit, insideMw);
        if (fuels.ValveAmplitude[burnt] > 0)
        {
            double lobeMw = Real.Pi / fuels.ValveFrequency[burnt];
            double originMw = fuels.ValveOriginMw[burnt];
            double lobe = Real.Floor((insideMw - originMw) / lobeMw);
            CutAt(unit, insideMw, originMw + (lobe * lobeMw));
            CutAt(unit, insideMw, originMw + ((lobe + 1) * lobeMw));
        }

        TargetMw[unit] = Real.Clamp(TargetMw[unit], LowMw[unit], HighMw[unit]);
    }

    private void CutAt(int unit, double insideMw, double cutMw)
    {
        if (cutMw <= insideMw)
        {
            LowMw[unit] = cutMw > LowMw[unit] && cutMw <= HighMw[unit] ? cutMw : LowMw[unit];
        }
        else if (cutMw < HighMw[unit] && cutMw >= LowMw[unit])
        {
            HighMw[unit] = cutMw;
        }
    }
}
