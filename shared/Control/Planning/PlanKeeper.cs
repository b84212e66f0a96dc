using Basepoint.Control.Inputs;
using Basepoint.Control.Jobs;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control.Planning;

/// <summary>Owns the plan in force and each unit's dwell. Of its own accord it changes a unit's piece only for the balance.</summary>
internal sealed class PlanKeeper(PlantImage image, DemandEstimate demand, TargetFinder finder, Lease lease)
{
    /// <summary>A crossing that was refused is weighed again after this many cycles.</summary>
    private const int RetryCycles = 20;

    public readonly Plan Plan = Plan.For(image);

    private readonly long[] changedAtMs = new long[image.UnitCount];

    /// <summary>True while a unit is on its way to a new piece. Its dwell starts when it gets there.</summary>
    private readonly bool[] isMoving = new bool[image.UnitCount];

    private readonly bool[] isOfferedNextPiece = new bool[image.UnitCount];

    /// <summary>True if something has happened that the targets should not wait to take in.</summary>
    public bool NeedsTargets { get; private set; } = true;

    /// <summary>True while the targets miss the balance or the required reserve. A dwell then holds no unit back.</summary>
    public bool IsPressed => Plan.ShortfallMw != 0 || Plan.ReserveDeficitMw > Plan.ReserveMw - image.RequiredReserveMw;

    public bool IsDwelling(int unit) => image.NowMs - changedAtMs[unit] < image.Settings.DwellS * 1000;

    public bool HasChangedSince(int unit, long sinceMs) => changedAtMs[unit] >= sinceMs;

    public void RequestTargets() => NeedsTargets = true;

    /// <summary>Gives a piece to each unit that has joined, or whose limits have left its piece behind.</summary>
    public void BeginCycle()
    {
        Plan plan = Plan;
        bool isNew = image.HasChanged || image.IsAnyLimitNew;
        NeedsTargets |= isNew;
        for (int unit = 0; unit < isMoving.Length; unit++)
        {
            if (!(isNew || isMoving[unit]) || !image.IsDispatched[unit])
            {
                continue;
            }

            if (image.HasJoined[unit])
            {
                plan.PlaceOnOwnFuel(unit, image.FromMw[unit], 1);
                changedAtMs[unit] = Inbox.Never;
                isMoving[unit] = false;
            }
            else if (plan.LowMw[unit] > image.MaxMw[unit] || plan.HighMw[unit] < image.MinMw[unit]
                || (plan.LowMw[unit] == plan.HighMw[unit] && image.Fleet.Zones.Forbidding(unit, plan.LowMw[unit]) >= 0))
            {
                plan.Place(unit, plan.TargetMw[unit], 1);
            }
            else if (isMoving[unit] && image.Continues && (image.State[unit] == UnitState.Crossing || image.ZoneToward(unit, plan.TargetMw[unit]) < 0))
            {
                isMoving[unit] = !plan.Holds(unit, image.FromMw[unit]);
                changedAtMs[unit] = isMoving[unit] ? image.NowMs : changedAtMs[unit];
            }
        }
    }

    /// <summary>Brings the targets to this cycle's demand. If their pieces cannot meet it, units go on to the pieces next to them.</summary>
    public void Retarget(int mostRounds)
    {
        Plan.DemandMw = demand.Mw;
        Plan.ReserveMw = demand.PlannedReserveMw;
        if (Real.Abs(demand.RiseMw) > demand.BandMw + (1e-4 * demand.CapacityMw))
        {
            ChooseLobesToward(demand.RiseMw > 0 ? 1 : -1);
        }

        lease.Begin();
        finder.Find(Plan, mostRounds);
        for (int round = 0; round < mostRounds && Plan.ShortfallMw != 0; round++)
        {
            int side = Plan.ShortfallMw > 0 ? 1 : -1;
            if (!OfferNextPieces(side, round > 0, mostRounds) && (round > 0 || !OfferNextPieces(side, true, mostRounds)))
            {
                break;
            }
        }

        lease.End();
        NeedsTargets = false;
    }

    /// <summary>Puts another plan in force, and starts the dwell of each unit that it moves to a new piece.</summary>
    public void Adopt(Plan better)
    {
        for (int unit = 0; unit < isMoving.Length; unit++)
        {
            if (image.IsDispatched[unit] && Plan.IsOffPiece(unit, better.TargetMw[unit]))
            {
                StartDwell(unit);
            }
        }

        Plan.CopyFrom(better);
        NeedsTargets = true;
    }

    /// <summary>For the tracker, when it cannot follow the plan: puts a unit on the piece at an output, and starts its dwell.</summary>
    public void Redirect(int unit, double outputMw, int side)
    {
        Plan.Place(unit, outputMw, side);
        Plan.Pin(unit);
        StartDwell(unit);
        NeedsTargets = true;
    }

    /// <summary>Keeps a unit on its piece just long enough for a plan without its crossing. It has not changed, so it owes no whole dwell.</summary>
    public void HoldBriefly(int unit)
    {
        ControlSettings settings = image.Settings;
        long asIfMs = image.NowMs - (long)Real.Max(0, (settings.DwellS * 1000) - ((double)RetryCycles * settings.CycleMs));
        changedAtMs[unit] = asIfMs > changedAtMs[unit] ? asIfMs : changedAtMs[unit];
    }

    private void StartDwell(int unit)
    {
        changedAtMs[unit] = image.NowMs;
        isMoving[unit] = true;
    }

    /// <summary>A valve point belongs to two lobes. This gives each unit on one the lobe that the demand is heading for.</summary>
    private void ChooseLobesToward(int side)
    {
        Fuels fuels = image.Fleet.Fuels;
        double[] targetsMw = Plan.TargetMw, endsMw = side > 0 ? Plan.HighMw : Plan.LowMw, limitsMw = side > 0 ? image.MaxMw : image.MinMw;
        for (int unit = 0; unit < targetsMw.Length; unit++)
        {
            double endMw = endsMw[unit];
            if (targetsMw[unit] == endMw && endMw != limitsMw[unit] && image.IsDispatched[unit])
            {
                int fuel = fuels.Burnt(unit, endMw - Plan.InsideMw);
                if (fuels.ValveAmplitude[fuel] > 0 && fuel == fuels.Burnt(unit, endMw + Plan.InsideMw) && !IsDwelling(unit))
                {
                    Plan.Place(unit, endMw, side);
                }
            }
        }
    }

    /// <summary>Offers each unit at the end of its piece the next one, if no zone lies between. Those that it does not draw keep their own.</summary>
    /// <returns>False if no unit has one.</returns>
    private bool OfferNextPieces(int side, bool takesDwelling, int mostRounds)
    {
        Plan plan = Plan;
        double[] endsMw = side > 0 ? plan.HighMw : plan.LowMw;
        double[] startsMw = side > 0 ? plan.LowMw : plan.HighMw;
        bool isAny = false;
        for (int unit = 0; unit < endsMw.Length; unit++)
        {
            double endMw = endsMw[unit];
            isOfferedNextPiece[unit] = image.IsDispatched[unit] && plan.TargetMw[unit] == endMw
                && side * (image.EndMw(unit, endMw, side) - endMw) > 2 * Plan.InsideMw && (takesDwelling || !IsDwelling(unit));
            if (isOfferedNextPiece[unit])
            {
                plan.Place(unit, endMw, side);
                isAny = true;
            }
        }

        if (!isAny)
        {
            return false;
        }

        finder.Find(plan, mostRounds);
        for (int unit = 0; unit < endsMw.Length; unit++)
        {
            if (isOfferedNextPiece[unit] && plan.TargetMw[unit] == startsMw[unit])
            {
                plan.Place(unit, startsMw[unit], -side);
                plan.Pin(unit);
            }
            else if (isOfferedNextPiece[unit])
            {
                changedAtMs[unit] = image.NowMs;
            }
        }

        return true;
    }
}
