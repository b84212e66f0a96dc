using System;
using Basepoint.Control.Inputs;
using Basepoint.Control.Jobs;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control.Planning;

/// <summary>Moves a plan's targets to the cheapest outputs on their pieces that meet its demand, and leaves it a model of the costs there.</summary>
internal sealed class TargetFinder(PlantImage image, double capacityMw, Objective objective, UnitCurve curve, Lease lease)
{
    /// <summary>How often a host with time to spare may move the loss's tangent plane in one call. A board moves it once.</summary>
    public const int AmpleRounds = 12;

    /// <summary>
    /// A linear unit is given the curvature that moves it across its range for this share of the price. Equal units then
    /// stay where they are, and any real difference still moves them all the way.
    /// </summary>
    private const double TieShare = 1e-5;
    private const double LeastDelivery = 0.05;

    /// <summary>Targets that may miss the balance by more than this share of the capacity are rough.</summary>
    private const double RoughShare = 2e-5;

    /// <summary>A lobe is a hump if its ripple bends this many times as much as the rest of the curve.</summary>
    private const double HumpRatio = 5;

    private readonly LoadSharer sharer = new(image, lease);
    private double steepestHump;

    public void Find(Plan plan, int mostRounds)
    {
        sharer.Price = plan.Price;
        bool isRough = true;
        for (int round = 0; round < mostRounds && isRough; round++)
        {
            Bound(plan);
            double loadMw = LineariseLosses(plan);
            LineariseCosts(plan);
            sharer.ShareWithReserve(plan.Model, plan.TargetMw, loadMw, plan.ReserveMw);
            isRough = TakeShares(plan) > RoughShare * capacityMw;
        }

        plan.IsRough = isRough;
        plan.Price = sharer.Price;
        plan.ShortfallMw = sharer.LeftMw;
        plan.ReserveDeficitMw = sharer.ReserveDeficitMw;
        plan.ReserveBinds = sharer.ReserveBinds;
    }

    /// <summary>The dispatched units' objective at a plan's targets, with what they miss of the balance by rounding put right at their price.</summary>
    public double Value(Plan plan)
    {
        double[] targetsMw = plan.TargetMw;
        double lossMw = image.Fleet.LossMw(targetsMw);
        double missMw = plan.DemandMw + lossMw;
        double value = 0;
        for (int unit = 0; unit < targetsMw.Length; unit++)
        {
            missMw -= targetsMw[unit];
            value += image.IsDispatched[unit] ? objective.UnitValue(unit, targetsMw[unit]) : 0;
        }

        missMw = plan.ShortfallMw == 0 ? missMw : 0;
        return objective.IsLoss ? value + lossMw + ((plan.Price - 1) * missMw) : value + (plan.Price * missMw);
    }

    /// <summary>Bounds each target by its piece, its limits and its reach over the look-ahead.</summary>
    private void Bound(Plan plan)
    {
        PlantImage plant = image;
        double cycles = plant.Settings.LookAheadCycles;
        double[] targetsMw = plan.TargetMw, lowsMw = sharer.LowMw, highsMw = sharer.HighMw;
        for (int unit = 0; unit < targetsMw.Length; unit++)
        {
            double lowMw = plant.FromMw[unit];
            double highMw = lowMw;
            if (plant.IsDispatched[unit])
            {
                double floorMw = plan.LowMw[unit] > plant.MinMw[unit] ? plan.LowMw[unit] : plant.MinMw[unit];
                double roofMw = plan.HighMw[unit] < plant.MaxMw[unit] ? plan.HighMw[unit] : plant.MaxMw[unit];
                RampWindow.ForTarget(lowMw, plant.DownMw[unit] * cycles, plant.UpMw[unit] * cycles, floorMw, roofMw, out lowMw, out highMw);
            }

            lowsMw[unit] = lowMw;
            highsMw[unit] = highMw;
            targetsMw[unit] = targetsMw[unit] < lowMw ? lowMw : targetsMw[unit] > highMw ? highMw : targetsMw[unit];
        }
    }

    /// <summary>Sets the delivery factors by the loss's tangent plane, and returns the delivered sum that meets the demand.</summary>
    private double LineariseLosses(Plan plan)
    {
        Losses? losses = image.Fleet.Losses;
        if (losses == null)
        {
            return plan.DemandMw;
        }

        double[] factors = plan.Model.Delivery, targetsMw = plan.TargetMw;
        double loadMw = plan.DemandMw + losses.Linearise(targetsMw, factors);
        for (int unit = 0; unit < factors.Length; unit++)
        {
            double lost = factors[unit] < 1 - LeastDelivery ? factors[unit] : 1 - LeastDelivery;
            loadMw -= lost * targetsMw[unit];
            factors[unit] = 1 - lost;
        }

        return loadMw;
    }

    // The curvature leaves out the ripple, which is concave within a lobe: the model then lies above the cost, so a move that it favours really saves.
    private void LineariseCosts(Plan plan)
    {
        double[] lowsMw = sharer.LowMw, highsMw = sharer.HighMw, slopes = plan.Model.Slope, mwPerPrice = plan.Model.MwPerPrice;
        double[]? lossBend = image.Fleet.Losses?.RowSize;
        double price = Real.Abs(sharer.Price);
        for (int unit = 0; unit < slopes.Length; unit++)
        {
            double rangeMw = plan.HighMw[unit] - plan.LowMw[unit];
            if (lowsMw[unit] == highsMw[unit] || rangeMw <= 0)
            {
                slopes[unit] = mwPerPrice[unit] = 0;
                continue;
            }

            double targetMw = plan.TargetMw[unit];
            double insideMw = targetMw + ((targetMw + targetMw < plan.HighMw[unit] + plan.LowMw[unit]) ? Plan.InsideMw : -Plan.InsideMw);
            double slope = curve.SlopeAt(unit, targetMw, insideMw);
            double scale = (slope < 0 ? -slope : slope) + 1e-9;
            double least = TieShare * (scale > price ? scale : price) / rangeMw;
            double curvature = curve.Curvature > 0 ? curve.Curvature : 0;
            if (curve.Amplitude > 0 && curve.Amplitude * curve.Frequency * curve.Frequency > HumpRatio * curve.Curvature && !objective.WeighsEmission)
            {
                slope = targetMw == plan.LowMw[unit] ? EntrySlope(unit, targetMw, rangeMw) : targetMw == plan.HighMw[unit] ? EntrySlope(unit, targetMw, -rangeMw) : slope;
                curvature = 0;
            }

            curvature += lossBend == null ? 0 : 2 * (price > 0 ? price : scale) * lossBend[unit];
            slopes[unit] = slope;
            mwPerPrice[unit] = 1 / (curvature > least ? curvature : least);
        }
    }

    /// <summary>
    /// What the unit whose curve is in hand asks for climbing a hump from its foot. Humps are linear in the model, and all equally steep
    /// at the foot. So they are climbed one at a time, even by equal units, and in the order of what it costs to be on their far side.
    /// </summary>
    private double EntrySlope(int unit, double footMw, double acrossMw)
    {
        double humpSlope = curve.Amplitude * curve.Frequency;
        steepestHump = humpSlope > steepestHump ? humpSlope : steepestHump;
        double reluctance = steepestHump * (1.1 + (1e-4 * (unit & 127)));
        double chord = curve.Slope + (curve.Curvature * acrossMw / 2);
        double lobes = acrossMw * curve.Frequency / Real.Pi;
        if (lobes * lobes < 0.99)
        {
            // A lobe that is cut short ends up on its hump.
            chord += (curve.RippleAt(unit, footMw + acrossMw) - curve.RippleAt(unit, footMw)) / acrossMw;
        }

        return chord + (acrossMw > 0 ? reluctance : -reluctance);
    }

    /// <summary>Takes the shares as the targets, and returns the most by which the tangent plane can have missed the loss.</summary>
    private double TakeShares(Plan plan)
    {
        double[] sharesMw = sharer.SharesMw, targetsMw = plan.TargetMw, mwPerPrice = plan.Model.MwPerPrice;
        double[]? lossBend = image.Fleet.Losses?.RowSize;
        double errorMw = 0;
        for (int unit = 0; unit < sharesMw.Length; unit++)
        {
            double moveMw = sharesMw[unit] - targetsMw[unit];
            if (moveMw != 0 && mwPerPrice[unit] > 0)
            {
                plan.Model.Slope[unit] += moveMw / mwPerPrice[unit];
                errorMw += lossBend == null ? 0 : lossBend[unit] * moveMw * moveMw;
            }
        }

        Array.Copy(sharesMw, targetsMw, sharesMw.Length);
        return errorMw;
    }
}
