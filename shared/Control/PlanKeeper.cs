using Basepoint.Model;
using Basepoint.Numerics;
using Basepoint.Solving;

namespace Basepoint.Control;

/// <summary>Holds the plan in force, and lets a unit change piece only for the balance or for a saving worth the move.</summary>
internal sealed class PlanKeeper(Snapshot snapshot, DemandWatch demand, Targeter targeter, Crossings crossings)
{
    /// <summary>A crossing that was refused is weighed again after this many cycles.</summary>
    private const int RetryCycles = 20;

    public readonly Plan Plan = new(snapshot);

    // The other stages reach these through the keeper, since each field of their own would cost the device 12 bytes.
    public readonly DemandWatch Demand = demand;
    public readonly Targeter Targeter = targeter;
    public readonly Crossings Crossings = crossings;

    /// <summary>Left by <see cref="Consider"/>: how much dearer the plan in force is than the one offered.</summary>
    public double ForgoneValue;

    /// <summary>Left by <see cref="Consider"/>: false if the plan in force is a different one from that offered.</summary>
    public bool Agrees;

    /// <summary>Free between calls.</summary>
    public readonly Plan Candidate = new(snapshot);

    private readonly long[] changedAtMs = new long[snapshot.State.Length];

    /// <summary>True while a unit is on its way to a new piece. Its dwell starts when it gets there.</summary>
    private readonly bool[] isMoving = new bool[snapshot.State.Length];

    private readonly bool[] isOffered = new bool[snapshot.State.Length];

    /// <summary>Arrays that each stage of a cycle fills before it reads them, and that are therefore idle while the planner runs.</summary>
    public Scratch IdleArrays() => new(Candidate.TargetMw, Candidate.LowMw, Candidate.HighMw, Targeter.Sharer.LowMw, Targeter.Sharer.HighMw);

    /// <summary>Gives a piece to each unit that has joined, or whose limits have left its piece behind.</summary>
    public void Refresh()
    {
        Snapshot view = snapshot;
        Plan plan = Plan;
        bool isNew = view.HasChanged || view.IsAnyLimitNew;
        Targeter.IsModelled &= !isNew;
        for (int unit = 0; unit < isMoving.Length; unit++)
        {
            if (!(isNew || isMoving[unit]) || view.State[unit] > UnitState.Swing)
            {
                continue;
            }

            if (view.HasJoined[unit])
            {
                plan.SeatOnOwnFuel(unit, view.FromMw[unit], 1);
                changedAtMs[unit] = Inbox.Never;
                isMoving[unit] = view.HasJoined[unit] = false;
            }
            else if (plan.LowMw[unit] > view.MaxMw[unit] || plan.HighMw[unit] < view.MinMw[unit]
                || (plan.LowMw[unit] == plan.HighMw[unit] && view.Fleet.Zones.Forbidding(unit, plan.LowMw[unit]) >= 0))
            {
                plan.Seat(unit, plan.TargetMw[unit], 1);
            }
            else if (isMoving[unit] && view.Continues && (view.State[unit] == UnitState.Crossing || Crossings.ZoneToward(unit, plan.TargetMw[unit]) < 0))
            {
                isMoving[unit] = !plan.Holds(unit, view.FromMw[unit]);
                changedAtMs[unit] = isMoving[unit] ? view.NowMs : changedAtMs[unit];
            }
        }
    }

    /// <summary>True for a unit that must not turn back, whatever is at stake.</summary>
    public bool IsCommitted(int unit) => snapshot.State[unit] == UnitState.Crossing && snapshot.Continues;

    /// <summary>True while the targets miss the balance or the required reserve. A dwell then holds no unit back.</summary>
    public bool IsPressed => Plan.ShortfallMw != 0 || Plan.ReserveDeficitMw > Plan.ReserveMw - snapshot.Settings.ReserveMw;

    public bool IsDwelling(int unit) => snapshot.NowMs - changedAtMs[unit] < snapshot.Settings.DwellS * 1000;

    /// <summary>Puts a unit on the piece at an output, and starts its dwell.</summary>
    public void Send(int unit, double outputMw, int side)
    {
        Plan.Seat(unit, outputMw, side);
        Targeter.Pin(unit);
        Targeter.IsModelled = false;
        Stamp(unit);
    }

    /// <summary>Brings the targets to this cycle's demand. If their pieces cannot meet it, units go on to the pieces next to them.</summary>
    public void Follow()
    {
        Plan.DemandMw = Demand.Mw;
        Plan.ReserveMw = Demand.PlannedReserveMw;
        if (Real.Abs(Demand.RiseMw) > Demand.BandMw + (1e-4 * Demand.CapacityMw))
        {
            Face(Demand.RiseMw > 0 ? 1 : -1);
        }

        Targeter.Aim(Plan);
        for (int round = 0; round < Targeter.MostRounds && Plan.ShortfallMw != 0; round++)
        {
            int side = Plan.ShortfallMw > 0 ? 1 : -1;
            if (!Widen(side, round > 0) && (round > 0 || !Widen(side, true)))
            {
                return;
            }
        }
    }

    /// <summary>Takes a planner's answer if it is worth the move. <see cref="Follow"/> must come next.</summary>
    /// <param name="offeredMw">The answer, which may be for an earlier demand.</param>
    /// <param name="size">The size of the whole objective.</param>
    /// <param name="excusedFromMs">Changes since this time only bridged the wait for this answer, and start no dwell against it.</param>
    public void Consider(double[] offeredMw, double size, long excusedFromMs)
    {
        Plan.CopyTo(Candidate);
        for (int unit = 0; unit < offeredMw.Length; unit++)
        {
            if (snapshot.State[unit] <= UnitState.Swing && Plan.IsLeftFor(unit, offeredMw[unit]) && !IsCommitted(unit))
            {
                Candidate.SeatOnOwnFuel(unit, offeredMw[unit], offeredMw[unit] > Plan.TargetMw[unit] ? -1 : 1);
            }
            else
            {
                Candidate.TargetMw[unit] = offeredMw[unit];
            }
        }

        Targeter.Aim(Candidate);
        double offeredValue = Targeter.Value(Candidate);
        bool isTrimmed = snapshot.Settings.ReserveMw > 0 && SpareReserve();
        double value = isTrimmed ? Targeter.Value(Candidate) : offeredValue;
        double saving = Targeter.Value(Plan) - value;
        Targeter.IsModelled = false;
        Agrees = true;
        if (IsBetter(saving, size, excusedFromMs))
        {
            Adopt();
            saving = 0;
        }

        ForgoneValue = Real.Max(0, saving + (value - offeredValue));
        Agrees &= !isTrimmed;
    }

    /// <summary>Takes out of the candidate each crossing that would give up reserve for economy alone. True if there was one.</summary>
    private bool SpareReserve()
    {
        Plan plan = Candidate;
        bool isAny = false;
        for (int unit = 0; unit < isMoving.Length; unit++)
        {
            double toMw = plan.TargetMw[unit];
            int zone = snapshot.State[unit] == UnitState.Auto ? Crossings.ZoneToward(unit, toMw) : -1;
            if (zone < 0 || Crossings.KeepsReserve(unit, zone, toMw))
            {
                continue;
            }

            double mostShortMw = Real.Abs(plan.ShortfallMw) + 1e-6;
            double mostDeficitMw = plan.ReserveDeficitMw + 1e-6;
            int side = toMw > plan.LowMw[unit] ? -1 : 1;
            plan.SeatOnOwnFuel(unit, snapshot.FromMw[unit], 1);
            Targeter.Aim(plan);
            if (Real.Abs(plan.ShortfallMw) <= mostShortMw && plan.ReserveDeficitMw <= mostDeficitMw)
            {
                isAny = true;
                continue;
            }

            plan.Seat(unit, toMw, side);
            Targeter.Aim(plan);
        }

        return isAny;
    }

    private bool IsBetter(double saving, double size, long excusedFromMs)
    {
        // Balance ranks first, then reserve; a gain that noise could undo decides nothing.
        double balanceGainMw = Real.Abs(Plan.ShortfallMw) - Real.Abs(Candidate.ShortfallMw);
        double reserveGainMw = Plan.ReserveDeficitMw - Candidate.ReserveDeficitMw;
        double noiseMw = Demand.BandMw + 1e-6;
        if (balanceGainMw > (Candidate.ShortfallMw == 0 ? 0 : noiseMw))
        {
            return true;
        }

        if (balanceGainMw < -1e-6 || reserveGainMw < -1e-6)
        {
            Agrees = false;
            return false;
        }

        bool isForReserve = reserveGainMw > noiseMw;
        bool isChange = Hurdle.IsChange(snapshot, Plan, Candidate);
        Agrees = !isChange;
        if (!isChange)
        {
            return isForReserve || saving > Hurdle.TieShare * size;
        }

        return !MovesDwellingUnit(isForReserve && IsPressed ? Inbox.Never : excusedFromMs)
            && (isForReserve || saving > Hurdle.LeastSaving(snapshot, Demand, Targeter, Plan, Candidate, size)) && CanCross();
    }

    private bool MovesDwellingUnit(long excusedFromMs)
    {
        for (int unit = 0; unit < isMoving.Length; unit++)
        {
            double toMw = Candidate.TargetMw[unit];
            if (toMw != Plan.TargetMw[unit] && changedAtMs[unit] < excusedFromMs && snapshot.State[unit] <= UnitState.Swing && IsDwelling(unit) && Plan.IsLeftFor(unit, toMw))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>False if the candidate sends a unit through a zone that the others could not make up for. That unit is then held.</summary>
    private bool CanCross()
    {
        Zones zones = snapshot.Fleet.Zones;
        bool isJudged = zones.FromMw.Length > 0 && !Crossings.IsAnyUnderWay();
        for (int unit = 0; isJudged && unit < isMoving.Length; unit++)
        {
            double targetMw = Candidate.TargetMw[unit];
            int zone = snapshot.State[unit] <= UnitState.Crossing && !Plan.Holds(unit, targetMw) ? Crossings.ZoneToward(unit, targetMw) : -1;
            if (zone < 0)
            {
                continue;
            }

            double fromMw = Real.Clamp(snapshot.FromMw[unit], zones.FromMw[zone], zones.ToMw[zone]);
            double distanceMw = (targetMw > snapshot.FromMw[unit] ? zones.ToMw[zone] : zones.FromMw[zone]) - fromMw;
            if (!Crossings.CanBeBorne(unit, distanceMw, Candidate.TargetMw) || !(Crossings.IsShortOfReserve || Crossings.KeepsReserve(unit, zone, targetMw)))
            {
                HoldBriefly(unit);
                return false;
            }
        }

        return true;
    }

    /// <summary>Keeps a unit on its piece just long enough for a plan without its crossing. It has not changed, so it owes no whole dwell.</summary>
    private void HoldBriefly(int unit)
    {
        ControlSettings settings = snapshot.Settings;
        long asIfMs = snapshot.NowMs - (long)Real.Max(0, (settings.DwellS * 1000) - ((double)RetryCycles * settings.CycleMs));
        changedAtMs[unit] = asIfMs > changedAtMs[unit] ? asIfMs : changedAtMs[unit];
    }

    private void Adopt()
    {
        for (int unit = 0; unit < isMoving.Length; unit++)
        {
            if (snapshot.State[unit] <= UnitState.Swing && Plan.IsLeftFor(unit, Candidate.TargetMw[unit]))
            {
                Stamp(unit);
            }
        }

        Candidate.CopyTo(Plan);
        Agrees = true;
    }

    private void Stamp(int unit)
    {
        changedAtMs[unit] = snapshot.NowMs;
        isMoving[unit] = true;
    }

    /// <summary>A valve point belongs to two lobes. This gives each unit on one the lobe that the demand is heading for.</summary>
    private void Face(int side)
    {
        Fuels fuels = snapshot.Fleet.Fuels;
        double[] targetsMw = Plan.TargetMw, endsMw = side > 0 ? Plan.HighMw : Plan.LowMw, limitsMw = side > 0 ? snapshot.MaxMw : snapshot.MinMw;
        for (int unit = 0; unit < targetsMw.Length; unit++)
        {
            double endMw = endsMw[unit];
            if (targetsMw[unit] == endMw && endMw != limitsMw[unit] && snapshot.State[unit] <= UnitState.Swing)
            {
                int fuel = fuels.Burnt(unit, endMw - Plan.InsideMw);
                if (fuels.ValveAmplitude[fuel] > 0 && fuel == fuels.Burnt(unit, endMw + Plan.InsideMw) && !IsDwelling(unit))
                {
                    Plan.Seat(unit, endMw, side);
                }
            }
        }
    }

    /// <summary>Offers each unit at the end of its piece the next one, if no zone lies between. Those that it does not draw keep their own.</summary>
    private bool Widen(int side, bool takesDwelling)
    {
        Plan plan = Plan;
        double[] endsMw = side > 0 ? plan.HighMw : plan.LowMw;
        double[] startsMw = side > 0 ? plan.LowMw : plan.HighMw;
        bool isAny = false;
        for (int unit = 0; unit < endsMw.Length; unit++)
        {
            double endMw = endsMw[unit];
            isOffered[unit] = snapshot.State[unit] <= UnitState.Swing && plan.TargetMw[unit] == endMw
                && side * (snapshot.EndMw(unit, endMw, side) - endMw) > 2 * Plan.InsideMw && (takesDwelling || !IsDwelling(unit));
            if (isOffered[unit])
            {
                plan.Seat(unit, endMw, side);
                isAny = true;
            }
        }

        if (!isAny)
        {
            return false;
        }

        Targeter.Aim(plan);
        for (int unit = 0; unit < endsMw.Length; unit++)
        {
            if (isOffered[unit] && plan.TargetMw[unit] == startsMw[unit])
            {
                plan.Seat(unit, startsMw[unit], -side);
                Targeter.Pin(unit);
            }
            else if (isOffered[unit])
            {
                changedAtMs[unit] = snapshot.NowMs;
            }
        }

        return true;
    }
}
