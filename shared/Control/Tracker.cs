using System;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control;

/// <summary>Moves the units toward their targets within one cycle's ramp, and keeps the balance meanwhile.</summary>
internal sealed class Tracker(Snapshot snapshot, DemandWatch demand, PlanKeeper keeper, Crossings crossings, Sharer sharer, double[] endsMw)
{
    private const double ToleranceMw = 1e-7;
    private const double PatienceShare = 0.125;

    /// <summary>Each unit's setpoint before rounding, or the output that it is counted at.</summary>
    public readonly double[] OutputsMw = new double[endsMw.Length];

    /// <summary>What each unit can reach in this cycle.</summary>
    public readonly double[] LowMw = keeper.Candidate.LowMw;
    public readonly double[] HighMw = keeper.Candidate.HighMw;

    /// <summary>Demand plus loss less generation; exactly 0 when the balance is met.</summary>
    public double ShortfallMw;
    public double LossMw;
    public double ReserveMw;

    private readonly Plan plan = keeper.Plan;
    private bool hasSwing;

    public double Weight(int unit) => sharer.Weight[unit];

    public void Track()
    {
        Dispatch();
        if (ShortfallMw != 0 && CrossForBalance(ShortfallMw > 0 ? 1 : -1))
        {
            Dispatch();
        }
    }

    /// <summary>Leaves every unit where its ramp starts: on its last setpoint, or its meter.</summary>
    public void Hold()
    {
        Array.Copy(snapshot.FromMw, OutputsMw, OutputsMw.Length);
        ShortfallMw = MismatchMw(OutputsMw);
        ReserveMw = sharer.ReserveMw(OutputsMw);
    }

    private void Dispatch()
    {
        Head();
        ShortfallMw = MismatchMw(OutputsMw);
        Balance();
        ReserveMw = sharer.ReserveMw(OutputsMw);
        if (ShortfallMw == 0 && ReserveMw < snapshot.Settings.ReserveMw - ToleranceMw)
        {
            RestoreReserve();
            ReserveMw = sharer.ReserveMw(OutputsMw);
        }
    }

    /// <summary>Sends each unit as far toward its target as it may go.</summary>
    private void Head()
    {
        Snapshot view = snapshot;
        int[] zoneStart = view.Fleet.Zones.Start;
        double deadbandMw = view.Settings.DeadbandMw;
        hasSwing = false;
        for (int unit = 0; unit < OutputsMw.Length; unit++)
        {
            byte state = view.State[unit];
            double fromMw = view.FromMw[unit];
            if (state >= UnitState.Swing)
            {
                hasSwing |= state == UnitState.Swing;
                OutputsMw[unit] = LowMw[unit] = HighMw[unit] = state == UnitState.Swing ? plan.TargetMw[unit] : fromMw;
                continue;
            }

            // A ramp beats a limit, so a unit outside its limits is left one output: its full ramp toward them.
            double downMw = fromMw - view.DownMw[unit];
            double upMw = fromMw + view.UpMw[unit];
            double minMw = view.MinMw[unit];
            double maxMw = view.MaxMw[unit];
            LowMw[unit] = minMw < downMw ? downMw : minMw > upMw ? upMw : minMw;
            HighMw[unit] = maxMw > upMw ? upMw : maxMw < downMw ? downMw : maxMw;
            if (zoneStart[unit] != zoneStart[unit + 1] && LowMw[unit] != HighMw[unit])
            {
                KeepOutOfZones(unit);
            }

            double wishMw = plan.TargetMw[unit];
            wishMw = wishMw - fromMw < deadbandMw && fromMw - wishMw < deadbandMw && plan.Holds(unit, fromMw) ? fromMw : wishMw;
            OutputsMw[unit] = wishMw < LowMw[unit] ? LowMw[unit] : wishMw > HighMw[unit] ? HighMw[unit] : wishMw;
        }
    }

    /// <summary>Narrows a unit's reach to one stretch between zones, or to its full ramp through one.</summary>
    private void KeepOutOfZones(int unit)
    {
        Zones zones = snapshot.Fleet.Zones;
        double fromMw = snapshot.FromMw[unit];
        double landingMw = Real.Clamp(plan.TargetMw[unit], LowMw[unit], HighMw[unit]);
        int zone = crossings.ZoneToward(unit, landingMw);
        if (zone >= 0)
        {
            bool isUp = landingMw > fromMw;
            double nearMw = isUp ? zones.FromMw[zone] : zones.ToMw[zone];
            double farMw = isUp ? zones.ToMw[zone] : zones.FromMw[zone];
            bool isBound = snapshot.State[unit] == UnitState.Crossing || nearMw < snapshot.MinMw[unit] || nearMw > snapshot.MaxMw[unit];
            if (!isBound && !MayEnter(unit, farMw - fromMw, nearMw))
            {
                landingMw = nearMw;
            }
            else if (zones.Forbidding(unit, landingMw) == zone && Real.Abs(farMw - landingMw) < 1e-9)
            {
                LowMw[unit] = HighMw[unit] = farMw;
                return;
            }
            else
            {
                landingMw = Land(unit, zone, landingMw, isUp);
            }
        }

        if (zones.Forbidding(unit, landingMw) >= 0)
        {
            LowMw[unit] = HighMw[unit] = landingMw;
            return;
        }

        LowMw[unit] = Real.Max(LowMw[unit], snapshot.EndMw(unit, landingMw, -1));
        HighMw[unit] = Real.Min(HighMw[unit], snapshot.EndMw(unit, landingMw, 1));
    }

    /// <summary>A unit fast enough to pass one zone and enter the next stops at that one's edge, where its entry is judged anew.</summary>
    private double Land(int unit, int entered, double landingMw, bool isUp)
    {
        Zones zones = snapshot.Fleet.Zones;
        int zone = zones.Forbidding(unit, landingMw);
        double edgeMw = zone < 0 || zone == entered ? landingMw : isUp ? zones.FromMw[zone] : zones.ToMw[zone];
        return edgeMw < LowMw[unit] || edgeMw > HighMw[unit] ? landingMw : edgeMw;
    }

    private bool MayEnter(int unit, double distanceMw, double nearMw)
    {
        int side = distanceMw > 0 ? 1 : -1;
        if (crossings.IsNeeded(side) || (crossings.CanBeBorne(unit, distanceMw, plan.TargetMw) && crossings.KeepsReserve(unit, distanceMw)))
        {
            // Those judged after it in this cycle must count on its ramp.
            bool isThrough = side * distanceMw <= (side > 0 ? snapshot.UpMw[unit] : snapshot.DownMw[unit]);
            snapshot.State[unit] = isThrough ? snapshot.State[unit] : UnitState.Crossing;
            return true;
        }

        // It waits its turn behind another crossing. Otherwise its plan is void, and it makes the best of this side.
        if (!crossings.IsAnyUnderWay() && plan.ShortfallMw == 0 && !crossings.IsNeeded(-side))
        {
            keeper.Send(unit, nearMw, -side);
            sharer.Give[unit] = 0;
        }

        return false;
    }

    /// <summary>Gives up economy step by step until the balance is met or nothing more can move.</summary>
    private void Balance()
    {
        if (ShortfallMw != 0)
        {
            HoldBack();
        }

        if (ShortfallMw != 0)
        {
            ShareOnPieces();
        }

        if (ShortfallMw != 0)
        {
            Array.Copy(ShortfallMw > 0 ? HighMw : LowMw, endsMw, endsMw.Length);
            Approach();
        }

        if (ShortfallMw != 0 && hasSwing)
        {
            LeaveToSwing();
        }
    }

    /// <summary>Slows the units that are moving against the balance, so that none leaves its target for another's sake.</summary>
    private void HoldBack()
    {
        double[] outputsMw = OutputsMw, fromMw = snapshot.FromMw;
        bool isShort = ShortfallMw > 0;
        bool isAny = false;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            double endMw = outputsMw[unit];
            if (isShort ? fromMw[unit] > endMw : fromMw[unit] < endMw)
            {
                endMw = Real.Clamp(fromMw[unit], LowMw[unit], HighMw[unit]);
                isAny |= endMw != outputsMw[unit];
            }

            endsMw[unit] = endMw;
        }

        if (isAny)
        {
            Approach();
        }
    }

    /// <summary>Gives what is left to the units that take it most cheaply, within their pieces.</summary>
    private void ShareOnPieces()
    {
        double[] outputsMw = OutputsMw, lowsMw = sharer.LowMw, highsMw = sharer.HighMw;
        bool isShort = ShortfallMw > 0;

        // With losses the shares overshoot a little, so that the exact balance lies on the way to them.
        double loadMw = snapshot.Fleet.Losses == null ? ShortfallMw : 1.1 * ShortfallMw;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            double outputMw = outputsMw[unit];
            double endMw = isShort
                ? (HighMw[unit] < plan.HighMw[unit] ? HighMw[unit] : plan.HighMw[unit])
                : (LowMw[unit] > plan.LowMw[unit] ? LowMw[unit] : plan.LowMw[unit]);
            bool isFree = sharer.Give[unit] > 0;
            lowsMw[unit] = isFree && !isShort && endMw < outputMw ? endMw : outputMw;
            highsMw[unit] = isFree && isShort && endMw > outputMw ? endMw : outputMw;
            loadMw += sharer.Weight[unit] * outputMw;
        }

        sharer.Price = plan.Price;
        sharer.Share(plan.TargetMw, loadMw);
        Array.Copy(sharer.SharesMw, endsMw, endsMw.Length);
        Approach();
    }

    /// <summary>A swing unit takes whatever the others leave, as far as its limits go.</summary>
    private void LeaveToSwing()
    {
        for (int unit = 0; unit < endsMw.Length; unit++)
        {
            endsMw[unit] = snapshot.State[unit] != UnitState.Swing ? OutputsMw[unit] : ShortfallMw > 0 ? snapshot.CapacityMw(unit) : snapshot.LeastMw(unit);
        }

        Approach();
    }

    /// <summary>Moves the outputs in a straight line toward the ends, and stops where the balance is met. Along a line the mismatch is a quadratic.</summary>
    private void Approach()
    {
        double[] outputsMw = OutputsMw;
        double startMw = ShortfallMw;
        double startLossMw = LossMw;
        double endMw = MismatchMw(endsMw);
        if (startMw * endMw >= 0)
        {
            Array.Copy(endsMw, outputsMw, outputsMw.Length);
            ShortfallMw = endMw;
            return;
        }

        double[] stepsMw = sharer.SharesMw;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            stepsMw[unit] = endsMw[unit] - outputsMw[unit];
        }

        double bendMw = BendMw(stepsMw);
        double slopeMw = endMw - startMw - bendMw;
        double root = bendMw == 0 ? Real.Abs(slopeMw) : Real.Sqrt((slopeMw * slopeMw) - (4 * bendMw * startMw));
        double divisor = startMw > 0 ? root - slopeMw : -root - slopeMw;
        double share = divisor == 0 ? 1 : Real.Clamp(2 * startMw / divisor, 0, 1);
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            outputsMw[unit] += share * stepsMw[unit];
        }

        LossMw = startLossMw + (share * (LossMw - startLossMw - bendMw + (share * bendMw)));
        ShortfallMw = 0;
    }

    /// <summary>The loss's quadratic term along a step. Most units do not move, and their rows are skipped.</summary>
    private double BendMw(double[] stepsMw)
    {
        Losses? losses = snapshot.Fleet.Losses;
        double bendMw = 0;
        for (int row = 0; losses != null && row < stepsMw.Length; row++)
        {
            if (stepsMw[row] != 0)
            {
                double[] matrix = losses.B;
                int at = row * stepsMw.Length;
                double sum = 0;
                for (int column = 0; column < row; column++)
                {
                    sum += matrix[at + column] * stepsMw[column];
                }

                bendMw += stepsMw[row] * (sum + sum + (matrix[at + row] * stepsMw[row]));
            }
        }

        return bendMw;
    }

    private double MismatchMw(double[] outputsMw)
    {
        LossMw = snapshot.Fleet.LossMw(outputsMw);
        double mismatchMw = demand.Mw + LossMw;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            mismatchMw -= outputsMw[unit];
        }

        return mismatchMw > ToleranceMw || mismatchMw < -ToleranceMw ? mismatchMw : 0;
    }

    /// <summary>Finds the nearest outputs that keep the reserve, or as much of it as this cycle's ramps allow.</summary>
    private void RestoreReserve()
    {
        for (int pass = 0; pass < 3 && ShortfallMw == 0; pass++)
        {
            double loadMw = 0;
            for (int unit = 0; unit < OutputsMw.Length; unit++)
            {
                bool isSwing = snapshot.State[unit] == UnitState.Swing;
                sharer.LowMw[unit] = isSwing ? OutputsMw[unit] : LowMw[unit];
                sharer.HighMw[unit] = isSwing ? OutputsMw[unit] : HighMw[unit];
                sharer.Slope[unit] = 0;
                sharer.Give[unit] = 1;
                loadMw += sharer.Weight[unit] * OutputsMw[unit];
            }

            sharer.Price = 0;
            sharer.ShareWithReserve(OutputsMw, loadMw, endsMw);
            Array.Copy(sharer.SharesMw, OutputsMw, OutputsMw.Length);
            ShortfallMw = MismatchMw(OutputsMw);
            if (ShortfallMw == 0)
            {
                return;
            }

            // What is left is the bend of the loss. It goes first to the units that the reserve has not capped.
            Array.Copy(ShortfallMw > 0 ? sharer.HighMw : sharer.LowMw, endsMw, endsMw.Length);
            Approach();
            if (ShortfallMw == 0)
            {
                return;
            }

            Array.Copy(ShortfallMw > 0 ? HighMw : LowMw, endsMw, endsMw.Length);
            Approach();
        }
    }

    /// <summary>When the free units cannot catch up soon, sends one that waits at a zone's edge across: its ramp then helps.</summary>
    private bool CrossForBalance(int side)
    {
        Zones zones = snapshot.Fleet.Zones;
        double excessMw = (side * ShortfallMw) - demand.BandMw;
        if (excessMw <= 0 || zones.FromMw.Length == 0)
        {
            return false;
        }

        double gainMw = -side * demand.TrendMw;
        for (int unit = 0; unit < OutputsMw.Length; unit++)
        {
            bool hasRoom = snapshot.State[unit] == UnitState.Crossing || OutputsMw[unit] != snapshot.EndMw(unit, OutputsMw[unit], side);
            gainMw += snapshot.State[unit] < UnitState.Swing && hasRoom ? side * (OutputsMw[unit] - snapshot.FromMw[unit]) : 0;
        }

        int chosen = -1;
        double chosenMw = 0;
        double lowestCost = Real.Huge;
        for (int unit = 0; unit < OutputsMw.Length; unit++)
        {
            int zone = snapshot.State[unit] == UnitState.Auto ? zones.Forbidding(unit, OutputsMw[unit] + (side * 1e-9)) : -1;
            double rampMw = side > 0 ? snapshot.UpMw[unit] : snapshot.DownMw[unit];
            if (zone < 0 || rampMw <= 0)
            {
                continue;
            }

            double farMw = side > 0 ? zones.ToMw[zone] : zones.FromMw[zone];
            double distanceMw = farMw - snapshot.FromMw[unit];
            double cost = (snapshot.Fleet.FuelCost(unit, farMw) - snapshot.Fleet.FuelCost(unit, OutputsMw[unit])) / (zones.ToMw[zone] - zones.FromMw[zone]);
            if (cost < lowestCost && farMw >= snapshot.MinMw[unit] && farMw <= snapshot.MaxMw[unit]
                && excessMw > gainMw * PatienceShare * side * distanceMw / rampMw && crossings.CanBeBorne(unit, distanceMw, plan.TargetMw))
            {
                chosen = unit;
                chosenMw = farMw;
                lowestCost = cost;
            }
        }

        if (chosen >= 0)
        {
            keeper.Send(chosen, chosenMw, side);
            snapshot.State[chosen] = UnitState.Crossing;
            keeper.Follow();
        }

        return chosen >= 0;
    }
}
