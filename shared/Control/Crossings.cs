using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control;

/// <summary>Decides whether a unit may enter a zone. Once in, it goes at full ramp, so the others must be able to make up for all of it.</summary>
internal sealed class Crossings(Snapshot snapshot, DemandWatch demand, Sharer sharer)
{
    /// <summary>The first zone that an auto unit meets on its way to an output, or is inside; -1 for none.</summary>
    public int ZoneToward(int unit, double towardMw)
    {
        Zones zones = snapshot.Fleet.Zones;
        double fromMw = snapshot.FromMw[unit];
        int found = -1;
        for (int zone = zones.Start[unit], end = zones.Start[unit + 1]; zone < end; zone++)
        {
            if (fromMw < zones.ToMw[zone] && towardMw > zones.FromMw[zone] && towardMw > fromMw)
            {
                return zone;
            }

            found = fromMw > zones.FromMw[zone] && towardMw < zones.ToMw[zone] && towardMw < fromMw ? zone : found;
        }

        return found;
    }

    /// <summary>True if the units cannot meet the demand on this side of their zones, however far they ramp.</summary>
    public bool IsNeeded(int side)
    {
        double leftMw = side * MismatchMw();
        for (int unit = 0; unit < snapshot.State.Length; unit++)
        {
            if (snapshot.State[unit] <= UnitState.Swing)
            {
                double fromMw = snapshot.FromMw[unit];
                leftMw -= sharer.Weight[unit] * side * (snapshot.EndMw(unit, fromMw, side) - fromMw);
            }
        }

        return leftMw > 1e-6;
    }

    /// <summary>True if the others can keep the balance while the unit moves at full ramp over this distance.</summary>
    /// <param name="crosser">The unit.</param>
    /// <param name="distanceMw">Negative for a move down.</param>
    /// <param name="targetsMw">Where the others are heading.</param>
    public bool CanBeBorne(int crosser, double distanceMw, double[] targetsMw)
    {
        int side = distanceMw > 0 ? 1 : -1;
        double rampMw = side > 0 ? snapshot.UpMw[crosser] : snapshot.DownMw[crosser];
        if (rampMw <= 0)
        {
            return false;
        }

        // A trend that helps is only half trusted.
        double cycles = Real.Max(1, side * distanceMw / rampMw);
        double helpMw = side * demand.TrendMw * cycles;
        double needMw = (side * ((sharer.Weight[crosser] * distanceMw) - MismatchMw())) + demand.BandMw - (helpMw > 0 ? helpMw / 2 : helpMw);

        // Noise takes ramp in every cycle, not just once.
        needMw += Real.Min(0.2 * side * distanceMw, demand.BandMw * (cycles - 1));
        for (int unit = 0; unit < targetsMw.Length; unit++)
        {
            if (unit != crosser && snapshot.State[unit] <= UnitState.Swing)
            {
                needMw -= sharer.Weight[unit] * RoomMw(unit, -side, cycles, targetsMw[unit]);
            }
        }

        return needMw <= 1e-3 * side * distanceMw;
    }

    /// <summary>True if the last setpoints missed the reserve.</summary>
    public bool IsShortOfReserve => snapshot.Outcome.HasDispatch && snapshot.Outcome.ReserveAvailableMw < snapshot.Settings.ReserveMw - 1e-5;

    /// <summary>True if the reserve lasts while a unit crosses: it has none from the lower edge to the upper, so the others must hold it all.</summary>
    /// <param name="crosser">The unit.</param>
    /// <param name="zone">The zone in its way. At its lower edge the others are at their highest.</param>
    /// <param name="targetMw">Where it is going. If one ramp takes it there, it is never without reserve.</param>
    public bool KeepsReserve(int crosser, int zone, double targetMw)
    {
        double reserveMw = snapshot.Settings.ReserveMw;
        double riseMw = targetMw - snapshot.FromMw[crosser];
        if (reserveMw <= 0 || (riseMw <= snapshot.UpMw[crosser] && -riseMw <= snapshot.DownMw[crosser]))
        {
            return true;
        }

        double reliefMw = snapshot.Fleet.Zones.FromMw[zone] - snapshot.FromMw[crosser];
        double heldMw = 0;
        double headroomMw = reliefMw;
        for (int unit = 0; unit < snapshot.State.Length; unit++)
        {
            if (unit != crosser && (snapshot.State[unit] == UnitState.Auto || snapshot.State[unit] == UnitState.Swing))
            {
                double fromMw = snapshot.FromMw[unit];
                double ceilingMw = snapshot.Fleet.Zones.CeilingMw(unit, fromMw, snapshot.CapacityMw(unit));
                heldMw += Real.Clamp(ceilingMw - snapshot.EndMw(unit, fromMw, -1), 0, snapshot.Fleet.MaxReserveMw[unit]);
                headroomMw += Real.Max(0, ceilingMw - fromMw);
            }
        }

        return Real.Min(heldMw, headroomMw) >= reserveMw - 1e-6;
    }

    /// <summary>Of the units that have a zone between them and their target, the one nearest to it; -1 if there is none, or one is crossing.</summary>
    public int NextInLine(double[] targetsMw)
    {
        Zones zones = snapshot.Fleet.Zones;
        int next = -1;
        double nearestMw = Real.Huge;
        for (int unit = 0; unit < targetsMw.Length; unit++)
        {
            if (snapshot.State[unit] == UnitState.Crossing)
            {
                return -1;
            }

            int zone = snapshot.State[unit] == UnitState.Auto ? ZoneToward(unit, targetsMw[unit]) : -1;
            double fromMw = snapshot.FromMw[unit];
            double distanceMw = zone < 0 ? Real.Huge : Real.Max(zones.FromMw[zone] - fromMw, fromMw - zones.ToMw[zone]);
            next = distanceMw < nearestMw ? unit : next;
            nearestMw = Real.Min(nearestMw, distanceMw);
        }

        return next;
    }

    /// <summary>True if a crossing to this side can wait for one under way. Two at once would leave the others too little ramp for the demand's noise.</summary>
    public bool CanWaitItsTurn(int side, double[] targetsMw)
    {
        bool canWait = demand.BandMw > 1e-6 && side * demand.RiseMw <= 3 * demand.BandMw && snapshot.Continues;
        for (int unit = 0; canWait && unit < targetsMw.Length; unit++)
        {
            if (snapshot.State[unit] == UnitState.Crossing && side * (targetsMw[unit] - snapshot.FromMw[unit]) > 0)
            {
                return true;
            }
        }

        return false;
    }

    public bool IsAnyUnderWay()
    {
        bool isAny = false;
        for (int unit = 0; unit < snapshot.State.Length; unit++)
        {
            isAny |= snapshot.State[unit] == UnitState.Crossing;
        }

        return isAny && snapshot.Continues;
    }

    /// <summary>How far a unit can move to one side in so many cycles; negative if it is bound to move the other way.</summary>
    private double RoomMw(int unit, int side, double cycles, double targetMw)
    {
        double fromMw = snapshot.FromMw[unit];
        double rampMw = side > 0 ? snapshot.UpMw[unit] : snapshot.DownMw[unit];
        double towardMw = side * (targetMw - fromMw);
        if (snapshot.State[unit] == UnitState.Crossing || snapshot.State[unit] == UnitState.Starting)
        {
            double againstMw = side > 0 ? snapshot.DownMw[unit] : snapshot.UpMw[unit];
            return towardMw > 0 ? Real.Min(towardMw, rampMw * cycles) : -towardMw <= againstMw ? towardMw : -againstMw * cycles;
        }

        // A unit that can reach its target in one cycle is not held up by the zones between.
        double roomMw = side * (snapshot.EndMw(unit, fromMw, side) - fromMw);
        return Real.Min(rampMw * cycles, towardMw > roomMw && towardMw <= rampMw ? towardMw : roomMw);
    }

    /// <summary>The demand, with the last cycle's loss, less the outputs from which the ramps start.</summary>
    private double MismatchMw()
    {
        double mismatchMw = demand.Mw + (snapshot.Outcome.HasDispatch ? snapshot.Outcome.LossMw : snapshot.Fleet.LossMw(snapshot.FromMw));
        for (int unit = 0; unit < snapshot.State.Length; unit++)
        {
            mismatchMw -= snapshot.FromMw[unit];
        }

        return mismatchMw;
    }
}
