using System;
using Basepoint.Control.Inputs;
using Basepoint.Control.Planning;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control.Tracking;

/// <summary>Which units are crossing a zone, and which may. Once in, a unit goes at full ramp, so the others must be able to make up for all of it.</summary>
internal sealed class ZoneCrossings(PlantImage image, DemandEstimate demand, Setpoints setpoints) : ICrossingRules
{
    /// <summary>The image's states, with the crossings that this cycle has begun or ended.</summary>
    public readonly byte[] State = new byte[image.UnitCount];

    public bool IsAnyUnderWay
    {
        get
        {
            bool isAny = false;
            for (int unit = 0; unit < State.Length; unit++)
            {
                isAny |= State[unit] == UnitState.Crossing;
            }

            return isAny && image.Continues;
        }
    }

    public void BeginCycle() => Array.Copy(image.State, State, State.Length);

    /// <summary>Notes that a steered unit enters or leaves a zone. One that is starting stays so.</summary>
    public void Mark(int unit, bool isCrossing) =>
        State[unit] = State[unit] == UnitState.Starting ? UnitState.Starting : isCrossing ? UnitState.Crossing : UnitState.Auto;

    public bool IsCrossing(int unit) => State[unit] == UnitState.Crossing;

    /// <summary>True if the unit may enter the zone now: it would harm nothing, or the balance needs it.</summary>
    public bool MayEnter(int unit, int zone, double distanceMw, Plan plan)
    {
        int side = distanceMw > 0 ? 1 : -1;
        return (!CanWaitItsTurn(side, plan.TargetMw) && CanBeBorne(unit, distanceMw, plan) && SparesReserve(unit, zone, plan.TargetMw[unit])) || IsNeeded(side, plan);
    }

    /// <summary>True if the units cannot meet the demand on this side of their zones, however far they ramp.</summary>
    public bool IsNeeded(int side, Plan plan)
    {
        double leftMw = side * MismatchMw();
        for (int unit = 0; unit < image.UnitCount; unit++)
        {
            if (image.IsDispatched[unit])
            {
                double fromMw = image.FromMw[unit];
                leftMw -= plan.Model.Delivery[unit] * side * (image.EndMw(unit, fromMw, side) - fromMw);
            }
        }

        return leftMw > 1e-6;
    }

    public bool CanBeBorne(int unit, double distanceMw, Plan plan)
    {
        int side = distanceMw > 0 ? 1 : -1;
        double rampMw = side > 0 ? image.UpMw[unit] : image.DownMw[unit];
        if (rampMw <= 0)
        {
            return false;
        }

        // A trend that helps is only half trusted.
        double cycles = Real.Max(1, side * distanceMw / rampMw);
        double helpMw = side * demand.TrendMw * cycles;
        double needMw = (side * ((plan.Model.Delivery[unit] * distanceMw) - MismatchMw())) + demand.BandMw - (helpMw > 0 ? helpMw / 2 : helpMw);

        // Noise takes ramp in every cycle, not just once.
        needMw += Real.Min(0.2 * side * distanceMw, demand.BandMw * (cycles - 1));
        for (int other = 0; other < plan.TargetMw.Length; other++)
        {
            if (other != unit && image.IsDispatched[other])
            {
                needMw -= plan.Model.Delivery[other] * RoomMw(other, -side, cycles, plan.TargetMw[other]);
            }
        }

        return needMw <= 1e-3 * side * distanceMw;
    }

    public bool SparesReserve(int unit, int zone, double targetMw) =>
        (!image.IsFirst && setpoints.ReserveMw < image.RequiredReserveMw - 1e-5) || KeepsReserve(unit, zone, targetMw);

    // A unit has no reserve from a zone's lower edge to its upper, so the others must hold it all, unless one ramp takes it across.
    public bool KeepsReserve(int unit, int zone, double targetMw)
    {
        double reserveMw = image.RequiredReserveMw;
        double riseMw = targetMw - image.FromMw[unit];
        if (reserveMw <= 0 || (riseMw <= image.UpMw[unit] && -riseMw <= image.DownMw[unit]))
        {
            return true;
        }

        double reliefMw = image.Fleet.Zones.FromMw[zone] - image.FromMw[unit];
        double heldMw = 0;
        double headroomMw = reliefMw;
        for (int other = 0; other < image.UnitCount; other++)
        {
            if (other != unit && (State[other] == UnitState.Auto || State[other] == UnitState.Swing))
            {
                double fromMw = image.FromMw[other];
                double ceilingMw = image.Fleet.Zones.CeilingMw(other, fromMw, image.CapacityMw(other));
                heldMw += Real.Clamp(ceilingMw - image.EndMw(other, fromMw, -1), 0, image.Fleet.MaxReserveMw[other]);
                headroomMw += Real.Max(0, ceilingMw - fromMw);
            }
        }

        return Real.Min(heldMw, headroomMw) >= reserveMw - 1e-6;
    }

    /// <summary>Of the units that have a zone between them and their target, the one nearest to it; -1 if there is none, or one is crossing.</summary>
    public int NextInLine(double[] targetsMw)
    {
        Zones zones = image.Fleet.Zones;
        int next = -1;
        double nearestMw = Real.Huge;
        for (int unit = 0; unit < targetsMw.Length; unit++)
        {
            if (State[unit] == UnitState.Crossing)
            {
                return -1;
            }

            int zone = State[unit] == UnitState.Auto ? image.ZoneToward(unit, targetsMw[unit]) : -1;
            double fromMw = image.FromMw[unit];
            double distanceMw = zone < 0 ? Real.Huge : Real.Max(zones.FromMw[zone] - fromMw, fromMw - zones.ToMw[zone]);
            next = distanceMw < nearestMw ? unit : next;
            nearestMw = Real.Min(nearestMw, distanceMw);
        }

        return next;
    }

    /// <summary>True if a crossing to this side can wait for one under way. Two at once would leave the others too little ramp for the demand's noise.</summary>
    private bool CanWaitItsTurn(int side, double[] targetsMw)
    {
        bool canWait = demand.BandMw > 1e-6 && side * demand.RiseMw <= 3 * demand.BandMw && image.Continues;
        for (int unit = 0; canWait && unit < targetsMw.Length; unit++)
        {
            if (State[unit] == UnitState.Crossing && side * (targetsMw[unit] - image.FromMw[unit]) > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>How far a unit can move to one side in so many cycles; negative if it is bound to move the other way.</summary>
    private double RoomMw(int unit, int side, double cycles, double targetMw)
    {
        double fromMw = image.FromMw[unit];
        double rampMw = side > 0 ? image.UpMw[unit] : image.DownMw[unit];
        double towardMw = side * (targetMw - fromMw);
        if (State[unit] == UnitState.Crossing || State[unit] == UnitState.Starting)
        {
            double againstMw = side > 0 ? image.DownMw[unit] : image.UpMw[unit];
            return towardMw > 0 ? Real.Min(towardMw, rampMw * cycles) : -towardMw <= againstMw ? towardMw : -againstMw * cycles;
        }

        // A unit that can reach its target in one cycle is not held up by the zones between.
        double roomMw = side * (image.EndMw(unit, fromMw, side) - fromMw);
        return Real.Min(rampMw * cycles, towardMw > roomMw && towardMw <= rampMw ? towardMw : roomMw);
    }

    /// <summary>The demand, with the last cycle's loss, less the outputs from which the ramps start.</summary>
    private double MismatchMw()
    {
        double mismatchMw = demand.Mw + (image.IsFirst ? image.Fleet.LossMw(image.FromMw) : setpoints.LossMw);
        for (int unit = 0; unit < image.UnitCount; unit++)
        {
            mismatchMw -= image.FromMw[unit];
        }

        return mismatchMw;
    }
}
