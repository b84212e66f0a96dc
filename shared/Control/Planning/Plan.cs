using System;
using Basepoint.Control.Inputs;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control.Planning;

/// <summary>Each unit's piece, on which its cost is smooth, and its target on it. A piece ends at a zone, a change of fuel or a valve point.</summary>
internal sealed class Plan(PlantImage image, double[] targetMw, double[] lowMw, double[] highMw, CostModel model)
{
    /// <summary>Looking this far to one side of an end finds the piece on that side.</summary>
    public const double InsideMw = 1e-6;

    public readonly double[] TargetMw = targetMw;
    public readonly double[] LowMw = lowMw;
    public readonly double[] HighMw = highMw;

    /// <summary>The costs and losses around the targets.</summary>
    public readonly CostModel Model = model;

    /// <summary>The demand and the reserve that the targets are for.</summary>
    public double DemandMw { get; set; }

    public double ReserveMw { get; set; }

    /// <summary>What the targets leave of the demand; exactly 0 when they meet it.</summary>
    public double ShortfallMw { get; set; }

    public double ReserveDeficitMw { get; set; }

    public bool ReserveBinds { get; set; }

    /// <summary>True if the targets last moved so far that they may miss the balance by more than a trifle.</summary>
    public bool IsRough { get; set; }

    /// <summary>The incremental cost at which the targets were shared.</summary>
    public double Price { get; set; }

    /// <summary>An empty plan with arrays of its own.</summary>
    public static Plan For(PlantImage image)
    {
        int count = image.UnitCount;
        var model = new CostModel(new double[count], new double[count], new double[count]);
        for (int unit = 0; unit < count; unit++)
        {
            model.Delivery[unit] = 1;
        }

        return new Plan(image, new double[count], new double[count], new double[count], model);
    }

    /// <summary>Takes another's pieces, targets and losses. The rest is known again once its targets have been found.</summary>
    public void CopyFrom(Plan other)
    {
        int count = TargetMw.Length;
        Array.Copy(other.TargetMw, TargetMw, count);
        Array.Copy(other.LowMw, LowMw, count);
        Array.Copy(other.HighMw, HighMw, count);
        Array.Copy(other.Model.Delivery, Model.Delivery, count);
        Price = other.Price;
        DemandMw = other.DemandMw;
        ReserveMw = other.ReserveMw;
    }

    /// <summary>Keeps a unit on its target in the model, which does not describe its new piece yet.</summary>
    public void Pin(int unit) => Model.MwPerPrice[unit] = 0;

    public bool Holds(int unit, double outputMw) => outputMw >= LowMw[unit] - InsideMw && outputMw <= HighMw[unit] + InsideMw;

    /// <summary>True if an output is off a unit's piece. Where two fuels meet, the point belongs to the cheaper one alone.</summary>
    public bool IsOffPiece(int unit, double outputMw)
    {
        Fuels fuels = image.Fleet.Fuels;
        if (outputMw < LowMw[unit] - InsideMw || outputMw > HighMw[unit] + InsideMw)
        {
            return true;
        }

        return fuels.Start[unit] + 1 != fuels.Start[unit + 1] && (outputMw < LowMw[unit] + InsideMw || outputMw > HighMw[unit] - InsideMw)
            && fuels.Burnt(unit, outputMw) != fuels.Burnt(unit, (LowMw[unit] + HighMw[unit]) / 2);
    }

    /// <summary>As <see cref="Place"/>, but where two fuels meet it takes the side of the one that is burnt there.</summary>
    public void PlaceOnOwnFuel(int unit, double outputMw, int side)
    {
        Fuels fuels = image.Fleet.Fuels;
        Place(unit, outputMw, fuels.Burnt(unit, outputMw) == fuels.Burnt(unit, outputMw + (side * InsideMw)) ? side : -side);
    }

    /// <summary>Gives a unit the allowed output nearest to this one as its target, and the piece there.</summary>
    /// <param name="unit">A dispatched unit.</param>
    /// <param name="outputMw">Anywhere.</param>
    /// <param name="side">Where two pieces meet, 1 takes the upper and -1 the lower.</param>
    public void Place(int unit, double outputMw, int side)
    {
        double minMw = image.MinMw[unit];
        double maxMw = image.MaxMw[unit];
        Zones zones = image.Fleet.Zones;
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

        double floorMw = image.EndMw(unit, outputMw, -1);
        double ceilingMw = image.EndMw(unit, outputMw, 1);
        TargetMw[unit] = outputMw;

        // Live limits come and go, so a piece reaches past them.
        LowMw[unit] = floorMw > minMw ? floorMw : Real.Min(floorMw, zones.FloorMw(unit, outputMw, image.Fleet.MinMw[unit]));
        HighMw[unit] = ceilingMw < maxMw ? ceilingMw : Real.Max(ceilingMw, zones.CeilingMw(unit, outputMw, image.Fleet.MaxMw[unit]));
        bool isUpper = outputMw + InsideMw <= ceilingMw && (side > 0 || outputMw - InsideMw < floorMw);
        Cut(unit, isUpper ? outputMw + InsideMw : outputMw - InsideMw);
    }

    private void Cut(int unit, double insideMw)
    {
        Fuels fuels = image.Fleet.Fuels;
        for (int fuel = fuels.Start[unit], end = fuels.Start[unit + 1]; fuel < end; fuel++)
        {
            CutAt(unit, insideMw, fuels.FromMw[fuel]);
            CutAt(unit, insideMw, fuels.ToMw[fuel]);
        }

        int burnt = fuels.Burnt(unit, insideMw);
        if (fuels.ValveAmplitude[burnt] > 0)
        {
            double lobe = UnitCurve.LobeAt(fuels, burnt, insideMw);
            CutAt(unit, insideMw, UnitCurve.ValvePointMw(fuels, burnt, lobe));
            CutAt(unit, insideMw, UnitCurve.ValvePointMw(fuels, burnt, lobe + 1));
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
