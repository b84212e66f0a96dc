using System;
using Basepoint.Numerics;

namespace Basepoint.Control;

/// <summary>
/// Moves the units toward their targets within one cycle's ramp, and keeps the balance meanwhile. It works on the loss's
/// tangent plane, in time linear in the units, and then corrects by the loss formula itself.
/// </summary>
internal sealed class Tracker(Snapshot snapshot, Plan plan, ZoneGate gate, Sharer sharer, double[] endsMw)
{
    private const double ToleranceMw = 1e-7;

    /// <summary>A correction this small need not be measured, if the one before shows that it will leave less than the tolerance.</summary>
    private const double TrustedMw = 1e-4;
    private const int MostCorrections = 20;

    public readonly Plan Plan = plan;
    public readonly ZoneGate Gate = gate;
    public readonly Sharer Sharer = sharer;

    /// <summary>Each unit's setpoint before rounding, or the output that it is counted at.</summary>
    public readonly double[] OutputsMw = new double[endsMw.Length];

    /// <summary>Demand plus loss less generation; exactly 0 when the balance is met.</summary>
    public double ShortfallMw;
    public double LossMw;
    public double ReserveMw;

    /// <summary>True on a board, where what the ramps leave is shared only roughly by cost.</summary>
    public bool IsHurried;

    /// <summary>The demand that the outputs are for.</summary>
    private double demandMw;

    /// <summary>How much more, and how much less, the last move could have supplied.</summary>
    private double aheadMw;
    private double behindMw;

    public void Track(double newDemandMw)
    {
        ShortfallMw += newDemandMw - demandMw;
        demandMw = newDemandMw;
        Dispatch();
        if (ShortfallMw != 0 && Gate.CrossForBalance(OutputsMw, ShortfallMw))
        {
            Dispatch();
        }
    }

    /// <summary>Leaves every unit where its ramp starts: on its last setpoint, or its meter.</summary>
    public void Hold()
    {
        Array.Copy(snapshot.FromMw, OutputsMw, OutputsMw.Length);
        Measure();
        ReserveMw = snapshot.ReserveMw(OutputsMw);
    }

    private void Dispatch()
    {
        Head();
        if (!snapshot.Continues || snapshot.HasChanged || (ShortfallMw < ToleranceMw && ShortfallMw > -ToleranceMw))
        {
            Measure();
        }

        Balance();
        ReserveMw = snapshot.ReserveMw(OutputsMw);
        if (ShortfallMw == 0 && ReserveMw < snapshot.Settings.ReserveMw - ToleranceMw)
        {
            RestoreReserve();
            ReserveMw = snapshot.ReserveMw(OutputsMw);
        }
    }

    /// <summary>Finds each unit's reach, and sends it as far toward its target as that goes.</summary>
    private void Head()
    {
        Snapshot view = snapshot;
        double[] lowsMw = Gate.LowMw, highsMw = Gate.HighMw, outputsMw = OutputsMw, weights = Sharer.Weight, targetsMw = Plan.TargetMw;
        double deadbandMw = view.Settings.DeadbandMw;
        double addedMw = 0;
        Gate.Open();
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            double wishMw = targetsMw[unit];
            if (deadbandMw > 0 && view.State[unit] < UnitState.Swing && Real.Abs(wishMw - view.FromMw[unit]) < deadbandMw && Plan.Holds(unit, view.FromMw[unit]))
            {
                wishMw = view.FromMw[unit];
            }

            wishMw = wishMw < lowsMw[unit] ? lowsMw[unit] : wishMw > highsMw[unit] ? highsMw[unit] : wishMw;
            addedMw += weights[unit] * (wishMw - outputsMw[unit]);
            outputsMw[unit] = wishMw;
        }

        ShortfallMw -= addedMw;
    }

    private void Balance()
    {
        aheadMw = behindMw = 0;
        double lastMissMw = 0;
        for (int round = 0; round < MostCorrections && ShortfallMw != 0; round++)
        {
            double missMw = ShortfallMw;
            if (missMw >= (aheadMw < 0 ? aheadMw : behindMw) && missMw <= (aheadMw < 0 ? behindMw : aheadMw))
            {
                Slide(missMw);
            }
            else if (!GiveUpEconomy() && round > 0)
            {
                return;
            }

            missMw = Real.Abs(missMw);
            if (ShortfallMw == 0 && missMw < TrustedMw && missMw * missMw < ToleranceMw * lastMissMw)
            {
                return;
            }

            lastMissMw = missMw;
            Measure();

            // Nearly linear units cannot be told apart any finer, and this is below the last decimal.
            ShortfallMw = round > 0 && ShortfallMw < 1e-6 && ShortfallMw > -1e-6 ? 0 : ShortfallMw;
        }
    }

    /// <summary>Takes dearer and dearer steps until the balance is met. False if no unit could move.</summary>
    private bool GiveUpEconomy()
    {
        double missMw = ShortfallMw;
        double[] limitsMw = missMw > 0 ? Gate.HighMw : Gate.LowMw;
        double roomMw = SuppliedMw(limitsMw);
        aheadMw = behindMw = 0;
        if (roomMw * roomMw > missMw * missMw)
        {
            HoldBack();
            if (ShortfallMw != 0)
            {
                ShareOnPieces();
            }
        }

        if (ShortfallMw != 0 && roomMw != 0)
        {
            Approach(limitsMw, ShortfallMw == missMw ? roomMw : SuppliedMw(limitsMw));
        }

        if (ShortfallMw != 0 && Gate.HasSwing)
        {
            LeaveToSwing();
        }

        return ShortfallMw != missMw;
    }

    /// <summary>Slows the units that are moving against the balance, so that none leaves its target for another's sake.</summary>
    private void HoldBack()
    {
        double[] outputsMw = OutputsMw, fromMw = snapshot.FromMw, ends = endsMw;
        double side = ShortfallMw;
        double addedMw = 0;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            double endMw = outputsMw[unit];
            if ((fromMw[unit] - endMw) * side > 0 && snapshot.State[unit] != UnitState.Swing)
            {
                endMw = Real.Clamp(fromMw[unit], Gate.LowMw[unit], Gate.HighMw[unit]);
                addedMw += Sharer.Weight[unit] * (endMw - outputsMw[unit]);
            }

            ends[unit] = endMw;
        }

        Approach(ends, addedMw);
    }

    /// <summary>Gives what is left to the units that take it most cheaply, within their pieces.</summary>
    private void ShareOnPieces()
    {
        bool isShort = ShortfallMw > 0;
        double[] outputsMw = OutputsMw, gives = Sharer.Give, weights = Sharer.Weight;
        double[] reachMw = isShort ? Gate.HighMw : Gate.LowMw, pieceMw = isShort ? Plan.HighMw : Plan.LowMw;
        double[] farMw = isShort ? Sharer.HighMw : Sharer.LowMw;
        Array.Copy(outputsMw, isShort ? Sharer.LowMw : Sharer.HighMw, outputsMw.Length);

        // With losses the shares overshoot a little, so that the exact balance lies on the way to them.
        double askedMw = snapshot.Fleet.Losses == null ? ShortfallMw : 1.05 * ShortfallMw;
        double loadMw = askedMw;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            double outputMw = outputsMw[unit];
            double endMw = (reachMw[unit] - pieceMw[unit]) * askedMw < 0 ? reachMw[unit] : pieceMw[unit];
            farMw[unit] = gives[unit] > 0 && (endMw - outputMw) * askedMw > 0 ? endMw : outputMw;
            loadMw += weights[unit] * outputMw;
        }

        Sharer.Price = Plan.Price;
        Sharer.Share(Plan.TargetMw, loadMw, IsHurried ? 2 + (outputsMw.Length / 4) : Sharer.MostPasses);
        Approach(Sharer.SharesMw, askedMw - Sharer.LeftMw);
    }

    /// <summary>A swing unit takes whatever the others leave, as far as its limits go.</summary>
    private void LeaveToSwing()
    {
        for (int unit = 0; unit < endsMw.Length; unit++)
        {
            endsMw[unit] = snapshot.State[unit] != UnitState.Swing ? OutputsMw[unit] : ShortfallMw > 0 ? snapshot.CapacityMw(unit) : snapshot.LeastMw(unit);
        }

        Approach(endsMw, SuppliedMw(endsMw));
    }

    /// <summary>What the load gains if the outputs move to these.</summary>
    private double SuppliedMw(double[] othersMw)
    {
        double[] outputsMw = OutputsMw, weights = Sharer.Weight;
        double addedMw = 0;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            addedMw += weights[unit] * (othersMw[unit] - outputsMw[unit]);
        }

        return addedMw;
    }

    /// <summary>Moves the outputs in a straight line toward others, which would add so much, and stops where the balance is met.</summary>
    private void Approach(double[] othersMw, double addedMw)
    {
        double[] outputsMw = OutputsMw, stepsMw = endsMw;
        double leftMw = ShortfallMw - addedMw;
        if (addedMw == 0)
        {
            return;
        }

        if (leftMw * ShortfallMw >= 0 || (leftMw < 1e-9 && leftMw > -1e-9))
        {
            Array.Copy(othersMw, outputsMw, outputsMw.Length);
            ShortfallMw = leftMw < ToleranceMw && leftMw > -ToleranceMw ? 0 : leftMw;
            return;
        }

        // The line is kept, as MW of each unit for one MW at the load, for the corrections to slide along.
        double movedMw = ShortfallMw;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            double step = (othersMw[unit] - outputsMw[unit]) / addedMw;
            stepsMw[unit] = step;
            outputsMw[unit] += step * movedMw;
        }

        aheadMw = addedMw - movedMw;
        behindMw = -movedMw;
        ShortfallMw = 0;
    }

    private void Slide(double addedMw)
    {
        double[] outputsMw = OutputsMw, stepsMw = endsMw;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            outputsMw[unit] += stepsMw[unit] * addedMw;
        }

        aheadMw -= addedMw;
        behindMw -= addedMw;
        ShortfallMw = 0;
    }

    private void Measure()
    {
        double[] outputsMw = OutputsMw;
        LossMw = snapshot.Fleet.LossMw(outputsMw);
        double missMw = demandMw + LossMw;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            missMw -= outputsMw[unit];
        }

        ShortfallMw = missMw > ToleranceMw || missMw < -ToleranceMw ? missMw : 0;
    }

    /// <summary>Finds the nearest outputs that keep the reserve, or as much of it as this cycle's ramps allow.</summary>
    private void RestoreReserve()
    {
        // The way to a zone costs reserve, so the next unit to cross is not turned back.
        int next = Gate.NextInLine();
        for (int round = 0; round < 6 && (round == 0 || (ShortfallMw != 0 && Sharer.LeftMw == 0)); round++)
        {
            double loadMw = ShortfallMw;
            for (int unit = 0; unit < OutputsMw.Length; unit++)
            {
                bool isKept = unit == next || snapshot.State[unit] == UnitState.Swing;
                Sharer.LowMw[unit] = isKept ? OutputsMw[unit] : Gate.LowMw[unit];
                Sharer.HighMw[unit] = isKept ? OutputsMw[unit] : Gate.HighMw[unit];
                Sharer.Slope[unit] = 0;
                Sharer.Give[unit] = 1;
                loadMw += Sharer.Weight[unit] * OutputsMw[unit];
            }

            Sharer.Price = 0;
            Sharer.ShareWithReserve(OutputsMw, loadMw, snapshot.Settings.ReserveMw, endsMw);
            Array.Copy(Sharer.SharesMw, OutputsMw, OutputsMw.Length);
            Measure();
        }

        Sharer.IsModelled = false;
        Balance();
    }
}
