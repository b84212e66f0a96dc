using System;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control;

/// <summary>Moves a plan's targets to the cheapest outputs on their pieces that meet this cycle's demand.</summary>
internal sealed class Targeter
{
    /// <summary>
    /// A linear unit is given the curvature that moves it across its range for this share of the price. Equal units then
    /// stay where they are, and any real difference still moves them all the way.
    /// </summary>
    private const double TieShare = 1e-5;
    private const double LeastWeight = 0.05;

    public readonly Objective Objective;
    public readonly Slopes Slopes;
    public readonly Sharer Sharer;

    /// <summary>How often one call may move the loss's tangent plane. A board leaves the rest to the next cycles.</summary>
    public int MostRounds;

    /// <summary>True if the last targets moved so far that they may miss the balance by more than a trifle.</summary>
    public bool IsRough;

    private readonly Snapshot snapshot;
    private readonly double toleranceMw;
    private readonly double[] scratchMw;

    private double steepestHump;

    public Targeter(Snapshot snapshot, double capacityMw, Objective objective, Sharer sharer, double[] scratchMw)
    {
        this.snapshot = snapshot;
        toleranceMw = 2e-5 * capacityMw;
        Objective = objective;
        Sharer = sharer;
        this.scratchMw = scratchMw;
        Slopes = new Slopes(objective);
        for (int unit = 0; unit < scratchMw.Length; unit++)
        {
            Sharer.Weight[unit] = 1;
        }
    }

    /// <summary>Leaves the sharer with a model of the costs around the new targets.</summary>
    public void Aim(Plan plan)
    {
        Sharer.Price = plan.Price;
        Sharer.IsModelled = true;
        IsRough = true;
        for (int round = 0; round < MostRounds && IsRough; round++)
        {
            Bound(plan);
            double loadMw = Linearise(plan.TargetMw, plan.DemandMw);
            Model(plan);
            Sharer.ShareWithReserve(plan.TargetMw, loadMw, plan.ReserveMw, scratchMw);
            IsRough = Move(plan.TargetMw) > toleranceMw;
        }

        plan.Price = Sharer.Price;
        plan.ShortfallMw = Sharer.LeftMw;
        plan.ReserveDeficitMw = Sharer.ReserveDeficitMw;
        plan.ReserveBinds = Sharer.ReserveBinds;
    }

    /// <summary>False once the sharer's model has been overwritten.</summary>
    public bool IsModelled
    {
        get => Sharer.IsModelled;
        set => Sharer.IsModelled = value;
    }

    /// <summary>Takes a unit out of the sharer's model, which no longer describes its piece.</summary>
    public void Pin(int unit) => Sharer.Give[unit] = 0;

    /// <summary>The dispatched units' objective at a plan's targets, with what they miss of the balance by rounding put right at their price.</summary>
    public double Value(Plan plan)
    {
        double[] targetsMw = plan.TargetMw;
        double lossMw = snapshot.Fleet.LossMw(targetsMw);
        double missMw = plan.DemandMw + lossMw;
        double value = 0;
        for (int unit = 0; unit < targetsMw.Length; unit++)
        {
            missMw -= targetsMw[unit];
            value += snapshot.State[unit] > UnitState.Swing ? 0 : Objective.UnitValue(unit, targetsMw[unit]);
        }

        missMw = plan.ShortfallMw == 0 ? missMw : 0;
        return Objective.IsLoss ? lossMw + ((plan.Price - 1) * missMw) : value + (plan.Price * missMw);
    }

    /// <summary>Bounds each target by its piece, its limits and its reach over the look-ahead.</summary>
    private void Bound(Plan plan)
    {
        Snapshot view = snapshot;
        double cycles = view.LookAheadCycles;
        double[] targetsMw = plan.TargetMw;
        for (int unit = 0; unit < targetsMw.Length; unit++)
        {
            double fromMw = view.FromMw[unit];
            double lowMw = fromMw;
            double highMw = fromMw;
            if (view.State[unit] <= UnitState.Swing)
            {
                double floorMw = plan.LowMw[unit] > view.MinMw[unit] ? plan.LowMw[unit] : view.MinMw[unit];
                double roofMw = plan.HighMw[unit] < view.MaxMw[unit] ? plan.HighMw[unit] : view.MaxMw[unit];
                lowMw -= view.DownMw[unit] * cycles;
                highMw += view.UpMw[unit] * cycles;
                lowMw = lowMw < floorMw ? floorMw : lowMw > roofMw ? roofMw : lowMw;
                highMw = highMw > roofMw ? roofMw : highMw < lowMw ? lowMw : highMw;
            }

            Sharer.LowMw[unit] = lowMw;
            Sharer.HighMw[unit] = highMw;
            targetsMw[unit] = targetsMw[unit] < lowMw ? lowMw : targetsMw[unit] > highMw ? highMw : targetsMw[unit];
        }
    }

    /// <summary>Sets the weights by the loss's tangent plane, and returns the weighted sum that meets the demand.</summary>
    private double Linearise(double[] targetsMw, double demandMw)
    {
        Losses? losses = snapshot.Fleet.Losses;
        if (losses == null)
        {
            return demandMw;
        }

        double[] weights = Sharer.Weight;
        double loadMw = demandMw + losses.Linearise(targetsMw, weights);
        for (int unit = 0; unit < weights.Length; unit++)
        {
            double lost = weights[unit] < 1 - LeastWeight ? weights[unit] : 1 - LeastWeight;
            loadMw -= lost * targetsMw[unit];
            weights[unit] = 1 - lost;
        }

        return loadMw;
    }

    private void Model(Plan plan)
    {
        double[] lowsMw = Sharer.LowMw, highsMw = Sharer.HighMw, slopes = Sharer.Slope, gives = Sharer.Give;
        double[]? lossBend = snapshot.Fleet.Losses?.RowSize;
        double price = Real.Abs(Sharer.Price);
        bool isLoss = Objective.IsLoss;
        for (int unit = 0; unit < gives.Length; unit++)
        {
            double rangeMw = plan.HighMw[unit] - plan.LowMw[unit];
            if (lowsMw[unit] == highsMw[unit] || rangeMw <= 0)
            {
                gives[unit] = 0;
                continue;
            }

            // The least loss is the least generation, so there every MW costs 1.
            double targetMw = plan.TargetMw[unit];
            double insideMw = targetMw + ((targetMw + targetMw < plan.HighMw[unit] + plan.LowMw[unit]) ? Plan.InsideMw : -Plan.InsideMw);
            double slope = Slopes.At(unit, targetMw, insideMw) + (isLoss ? 1 : 0);
            double scale = (slope < 0 ? -slope : slope) + 1e-9;
            double least = TieShare * (scale > price ? scale : price) / rangeMw;
            double curvature = Slopes.Curvature > 0 ? Slopes.Curvature : 0;
            if (Slopes.HumpSlope > 0)
            {
                slope = targetMw == plan.LowMw[unit] ? EntrySlope(unit, targetMw, rangeMw) : targetMw == plan.HighMw[unit] ? EntrySlope(unit, targetMw, -rangeMw) : slope;
                curvature = 0;
            }

            curvature += lossBend == null ? 0 : 2 * (price > 0 ? price : scale) * lossBend[unit];
            slopes[unit] = slope;
            gives[unit] = 1 / (curvature > least ? curvature : least);
        }
    }

    /// <summary>
    /// What a unit at the foot of a hump asks for climbing it. Humps are linear in the model, and all equally steep at the foot.
    /// So they are climbed one at a time, even by equal units, and in the order of what it costs to be on their far side.
    /// </summary>
    private double EntrySlope(int unit, double footMw, double acrossMw)
    {
        steepestHump = Slopes.HumpSlope > steepestHump ? Slopes.HumpSlope : steepestHump;
        double reluctance = steepestHump * (1.1 + (1e-4 * (unit & 127)));
        double chord = Slopes.SmoothSlope + (Slopes.Curvature * acrossMw / 2);
        if (acrossMw * acrossMw < 0.99 * Slopes.LobeMw * Slopes.LobeMw)
        {
            // A lobe that is cut short ends up on its hump.
            chord += (Slopes.Ripple(unit, footMw + acrossMw) - Slopes.Ripple(unit, footMw)) / acrossMw;
        }

        return chord + (acrossMw > 0 ? reluctance : -reluctance);
    }

    /// <summary>Takes the shares as the targets, and returns the most by which the tangent plane can have missed the loss.</summary>
    private double Move(double[] targetsMw)
    {
        double[] sharesMw = Sharer.SharesMw;
        double[]? lossBend = snapshot.Fleet.Losses?.RowSize;
        double errorMw = 0;
        for (int unit = 0; unit < sharesMw.Length; unit++)
        {
            double moveMw = sharesMw[unit] - targetsMw[unit];
            if (moveMw != 0 && Sharer.Give[unit] > 0)
            {
                Sharer.Slope[unit] += moveMw / Sharer.Give[unit];
                errorMw += lossBend == null ? 0 : lossBend[unit] * moveMw * moveMw;
            }
        }

        Array.Copy(sharesMw, targetsMw, sharesMw.Length);
        return errorMw;
    }
}
