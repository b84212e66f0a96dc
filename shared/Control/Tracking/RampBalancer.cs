using System;
using Basepoint.Control.Inputs;
using Basepoint.Control.Jobs;
using Basepoint.Control.Planning;
using Basepoint.Numerics;

namespace Basepoint.Control.Tracking;

/// <summary>
/// Moves the units toward their targets within one cycle's ramp, and keeps the balance meanwhile. It works on the loss's
/// tangent plane, in time linear in the units, and then corrects by the loss formula itself.
/// </summary>
internal sealed class RampBalancer
{
    private const double ToleranceMw = 1e-7;

    /// <summary>A correction this small need not be measured, if the one before shows that it will leave less than the tolerance.</summary>
    private const double TrustedMw = 1e-4;
    private const int MostCorrections = 20;

    /// <summary>Each unit's setpoint before rounding, or the output that it is counted at.</summary>
    public readonly double[] OutputsMw;

    private readonly PlantImage image;
    private readonly Plan plan;
    private readonly Reach reach;
    private readonly LoadSharer sharer;

    /// <summary>A model in which every unit gives way alike.</summary>
    private readonly CostModel evenModel;

    /// <summary>The outputs toward which a move heads.</summary>
    private readonly double[] endsMw;

    /// <summary>The line of the last move: the MW of each unit for one MW at the load.</summary>
    private readonly double[] stepsMw;

    /// <summary>The demand that the outputs are for, and what they leave of it.</summary>
    private double demandMw;
    private double shortfallMw;
    private int mostPasses;

    /// <summary>How much more, and how much less, the last move could have supplied.</summary>
    private double aheadMw;
    private double behindMw;

    public RampBalancer(PlantImage image, Plan plan, Reach reach, Lease lease)
    {
        this.image = image;
        this.plan = plan;
        this.reach = reach;
        OutputsMw = new double[image.UnitCount];
        sharer = new LoadSharer(image, lease);
        evenModel = new CostModel(lease.NewArray(), lease.NewArray(), plan.Model.Delivery);
        endsMw = lease.NewArray();
        stepsMw = lease.NewArray();
    }

    /// <summary>Demand plus loss less generation; exactly 0 when the balance is met.</summary>
    public double ShortfallMw => shortfallMw;

    public double LossMw { get; private set; }

    public double ReserveMw { get; private set; }

    /// <summary>Takes each unit as near its target as its reach and the balance allow.</summary>
    /// <param name="newDemandMw">The load.</param>
    /// <param name="isHurried">True on a board, where what the ramps leave is shared only roughly by cost.</param>
    public void Move(double newDemandMw, bool isHurried)
    {
        shortfallMw += newDemandMw - demandMw;
        demandMw = newDemandMw;
        mostPasses = isHurried ? 2 + (OutputsMw.Length / 4) : LoadSharer.MostPasses;
        HeadForTargets();
        if (!image.Continues || image.HasChanged || (shortfallMw < ToleranceMw && shortfallMw > -ToleranceMw))
        {
            Measure();
        }

        Balance();
        ReserveMw = image.ReserveMw(OutputsMw);
    }

    /// <summary>True if the outputs keep the balance, but not the reserve.</summary>
    public bool LacksReserve => shortfallMw == 0 && ReserveMw < image.RequiredReserveMw - ToleranceMw;

    /// <summary>Leaves every unit where its ramp starts: on its last setpoint, or its meter.</summary>
    public void Hold()
    {
        Array.Copy(image.FromMw, OutputsMw, OutputsMw.Length);
        Measure();
        ReserveMw = image.ReserveMw(OutputsMw);
    }

    /// <summary>Finds the nearest outputs that keep the reserve, or as much of it as this cycle's ramps allow.</summary>
    /// <param name="nextToCross">A unit that is not turned back, though its way to a zone costs reserve; -1 for none.</param>
    public void RestoreReserve(int nextToCross)
    {
        for (int round = 0; round < 6 && (round == 0 || (shortfallMw != 0 && sharer.LeftMw == 0)); round++)
        {
            double loadMw = shortfallMw;
            for (int unit = 0; unit < OutputsMw.Length; unit++)
            {
                bool isKept = unit == nextToCross || image.State[unit] == UnitState.Swing;
                sharer.LowMw[unit] = isKept ? OutputsMw[unit] : reach.LowMw[unit];
                sharer.HighMw[unit] = isKept ? OutputsMw[unit] : reach.HighMw[unit];
                evenModel.Slope[unit] = 0;
                evenModel.MwPerPrice[unit] = 1;
                loadMw += evenModel.Delivery[unit] * OutputsMw[unit];
            }

            sharer.Price = 0;
            sharer.ShareWithReserve(evenModel, OutputsMw, loadMw, image.RequiredReserveMw);
            Array.Copy(sharer.SharesMw, OutputsMw, OutputsMw.Length);
            Measure();
        }

        Balance();
        ReserveMw = image.ReserveMw(OutputsMw);
    }

    private void HeadForTargets()
    {
        double[] lowsMw = reach.LowMw, highsMw = reach.HighMw, outputsMw = OutputsMw, deliveries = plan.Model.Delivery, targetsMw = plan.TargetMw;
        double deadbandMw = image.Settings.DeadbandMw;
        double addedMw = 0;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            double wishMw = targetsMw[unit];
            if (deadbandMw > 0 && image.IsSteered[unit] && Real.Abs(wishMw - image.FromMw[unit]) < deadbandMw && plan.Holds(unit, image.FromMw[unit]))
            {
                wishMw = image.FromMw[unit];
            }

            wishMw = wishMw < lowsMw[unit] ? lowsMw[unit] : wishMw > highsMw[unit] ? highsMw[unit] : wishMw;
            addedMw += deliveries[unit] * (wishMw - outputsMw[unit]);
            outputsMw[unit] = wishMw;
        }

        shortfallMw -= addedMw;
    }

    private void Balance()
    {
        aheadMw = behindMw = 0;
        double lastMissMw = 0;
        for (int round = 0; round < MostCorrections && shortfallMw != 0; round++)
        {
            double missMw = shortfallMw;
            if (missMw >= (aheadMw < 0 ? aheadMw : behindMw) && missMw <= (aheadMw < 0 ? behindMw : aheadMw))
            {
                Slide(missMw);
            }
            else if (!GiveUpEconomy() && round > 0)
            {
                return;
            }

            missMw = Real.Abs(missMw);
            if (shortfallMw == 0 && missMw < TrustedMw && missMw * missMw < ToleranceMw * lastMissMw)
            {
                return;
            }

            lastMissMw = missMw;
            Measure();

            // Nearly linear units cannot be told apart any finer, and this is below the last decimal.
            shortfallMw = round > 0 && shortfallMw < 1e-6 && shortfallMw > -1e-6 ? 0 : shortfallMw;
        }
    }

    /// <summary>Takes dearer and dearer steps until the balance is met. False if no unit could move.</summary>
    private bool GiveUpEconomy()
    {
        double missMw = shortfallMw;
        double[] limitsMw = missMw > 0 ? reach.HighMw : reach.LowMw;
        double roomMw = SuppliedMw(limitsMw);
        aheadMw = behindMw = 0;
        if (roomMw * roomMw > missMw * missMw)
        {
            HoldBack();
            if (shortfallMw != 0)
            {
                ShareOnPieces();
            }
        }

        if (shortfallMw != 0 && roomMw != 0)
        {
            Approach(limitsMw, shortfallMw == missMw ? roomMw : SuppliedMw(limitsMw));
        }

        if (shortfallMw != 0 && reach.HasSwing)
        {
            LeaveToSwing();
        }

        return shortfallMw != missMw;
    }

    /// <summary>Slows the units that are moving against the balance, so that none leaves its target for another's sake.</summary>
    private void HoldBack()
    {
        double[] outputsMw = OutputsMw, fromMw = image.FromMw, ends = endsMw;
        double side = shortfallMw;
        double addedMw = 0;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            double endMw = outputsMw[unit];
            if ((fromMw[unit] - endMw) * side > 0 && image.State[unit] != UnitState.Swing)
            {
                endMw = Real.Clamp(fromMw[unit], reach.LowMw[unit], reach.HighMw[unit]);
                addedMw += plan.Model.Delivery[unit] * (endMw - outputsMw[unit]);
            }

            ends[unit] = endMw;
        }

        Approach(ends, addedMw);
    }

    /// <summary>Gives what is left to the units that take it most cheaply, within their pieces.</summary>
    private void ShareOnPieces()
    {
        bool isShort = shortfallMw > 0;
        double[] outputsMw = OutputsMw, mwPerPrice = plan.Model.MwPerPrice, deliveries = plan.Model.Delivery;
        double[] reachMw = isShort ? reach.HighMw : reach.LowMw, pieceMw = isShort ? plan.HighMw : plan.LowMw;
        double[] farMw = isShort ? sharer.HighMw : sharer.LowMw;
        Array.Copy(outputsMw, isShort ? sharer.LowMw : sharer.HighMw, outputsMw.Length);

        // With losses the shares overshoot a little, so that the exact balance lies on the way to them.
        double askedMw = image.Fleet.Losses == null ? shortfallMw : 1.05 * shortfallMw;
        double loadMw = askedMw;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            double outputMw = outputsMw[unit];
            double endMw = (reachMw[unit] - pieceMw[unit]) * askedMw < 0 ? reachMw[unit] : pieceMw[unit];
            farMw[unit] = mwPerPrice[unit] > 0 && (endMw - outputMw) * askedMw > 0 ? endMw : outputMw;
            loadMw += deliveries[unit] * outputMw;
        }

        sharer.Price = plan.Price;
        sharer.Share(plan.Model, plan.TargetMw, loadMw, mostPasses);
        Approach(sharer.SharesMw, askedMw - sharer.LeftMw);
    }

    /// <summary>A swing unit takes whatever the others leave, as far as its limits go.</summary>
    private void LeaveToSwing()
    {
        for (int unit = 0; unit < endsMw.Length; unit++)
        {
            endsMw[unit] = image.State[unit] != UnitState.Swing ? OutputsMw[unit] : shortfallMw > 0 ? image.CapacityMw(unit) : image.LeastMw(unit);
        }

        Approach(endsMw, SuppliedMw(endsMw));
    }

    /// <summary>What the load gains if the outputs move to these.</summary>
    private double SuppliedMw(double[] othersMw)
    {
        double[] outputsMw = OutputsMw, deliveries = plan.Model.Delivery;
        double addedMw = 0;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            addedMw += deliveries[unit] * (othersMw[unit] - outputsMw[unit]);
        }

        return addedMw;
    }

    /// <summary>Moves the outputs in a straight line toward others, which would add so much, and stops where the balance is met.</summary>
    private void Approach(double[] othersMw, double addedMw)
    {
        double[] outputsMw = OutputsMw, steps = stepsMw;
        double leftMw = shortfallMw - addedMw;
        if (addedMw == 0)
        {
            return;
        }

        if (leftMw * shortfallMw >= 0 || (leftMw < 1e-9 && leftMw > -1e-9))
        {
            Array.Copy(othersMw, outputsMw, outputsMw.Length);
            shortfallMw = leftMw < ToleranceMw && leftMw > -ToleranceMw ? 0 : leftMw;
            return;
        }

        // The line is kept for the corrections to slide along.
        double movedMw = shortfallMw;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            double step = (othersMw[unit] - outputsMw[unit]) / addedMw;
            steps[unit] = step;
            outputsMw[unit] += step * movedMw;
        }

        aheadMw = addedMw - movedMw;
        behindMw = -movedMw;
        shortfallMw = 0;
    }

    private void Slide(double addedMw)
    {
        double[] outputsMw = OutputsMw, steps = stepsMw;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            outputsMw[unit] += steps[unit] * addedMw;
        }

        aheadMw -= addedMw;
        behindMw -= addedMw;
        shortfallMw = 0;
    }

    private void Measure()
    {
        double[] outputsMw = OutputsMw;
        LossMw = image.Fleet.LossMw(outputsMw);
        double missMw = demandMw + LossMw;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            missMw -= outputsMw[unit];
        }

        shortfallMw = missMw > ToleranceMw || missMw < -ToleranceMw ? missMw : 0;
    }
}
