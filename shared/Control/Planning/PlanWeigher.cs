using Basepoint.Control.Inputs;
using Basepoint.Control.Jobs;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control.Planning;

/// <summary>The job that weighs the search's answer against the plan in force, and adopts it if it is worth the move.</summary>
internal sealed class PlanWeigher(
    PlantImage image, DemandEstimate demand, PlanKeeper keeper, PlanSearch search, TargetFinder finder, MoveThreshold threshold, ICrossingRules crossings, Lease lease) : Job
{
    private readonly Plan candidate = new(image, lease.NewArray(), lease.NewArray(), lease.NewArray(), new CostModel(lease.NewArray(), lease.NewArray(), lease.NewArray()));

    private enum Verdict
    {
        Better,

        /// <summary>No better, and on the same pieces.</summary>
        Same,

        /// <summary>Another plan, which is not worth the move.</summary>
        PassedOver,
    }

    public override bool IsDue => search.HasAnswerToWeigh;

    public override void Work(Allowance allowance)
    {
        bool hasTime = allowance.IsAmple || image.IsFirst;
        int rounds = hasTime ? TargetFinder.AmpleRounds : 1;
        lease.Begin();
        PlaceCandidate(search.AnswerMw);
        finder.Find(candidate, rounds);
        double answerValue = finder.Value(candidate);
        bool isTrimmed = image.RequiredReserveMw > 0 && DropCrossingsThatCostReserve(rounds);
        double value = isTrimmed ? finder.Value(candidate) : answerValue;
        double saving = finder.Value(keeper.Plan) - value;
        Verdict verdict = Judge(saving, out int heldUnit);
        if (verdict == Verdict.Better)
        {
            keeper.Adopt(candidate);
            saving = 0;
        }
        else if (heldUnit >= 0)
        {
            keeper.HoldBriefly(heldUnit);
        }

        lease.End();
        search.NoteWeighed(verdict != Verdict.PassedOver && !isTrimmed, Real.Max(0, saving + (value - answerValue)));
        keeper.RequestTargets();
        if (hasTime)
        {
            keeper.Retarget(rounds);
        }
    }

    /// <summary>Gives the candidate the answer's pieces, which may be for an earlier demand. A unit in a zone keeps its own: it must not turn back.</summary>
    private void PlaceCandidate(double[] answerMw)
    {
        Plan plan = keeper.Plan;
        candidate.CopyFrom(plan);
        for (int unit = 0; unit < answerMw.Length; unit++)
        {
            if (image.IsDispatched[unit] && plan.IsOffPiece(unit, answerMw[unit]) && !(crossings.IsCrossing(unit) && image.Continues))
            {
                candidate.PlaceOnOwnFuel(unit, answerMw[unit], answerMw[unit] > plan.TargetMw[unit] ? -1 : 1);
            }
            else
            {
                candidate.TargetMw[unit] = answerMw[unit];
            }
        }
    }

    /// <summary>Takes out of the candidate the crossings that would give up reserve, unless its balance or reserve needs them. True if any went.</summary>
    private bool DropCrossingsThatCostReserve(int rounds)
    {
        double mostShortMw = Real.Abs(candidate.ShortfallMw) + 1e-6;
        double mostDeficitMw = candidate.ReserveDeficitMw + 1e-6;
        bool isAny = false;
        for (int unit = 0; unit < image.UnitCount; unit++)
        {
            double toMw = candidate.TargetMw[unit];
            int zone = MayCross(unit) && !crossings.IsCrossing(unit) ? image.ZoneToward(unit, toMw) : -1;
            if (zone >= 0 && !crossings.KeepsReserve(unit, zone, toMw))
            {
                candidate.PlaceOnOwnFuel(unit, image.FromMw[unit], 1);
                isAny = true;
            }
        }

        if (!isAny)
        {
            return false;
        }

        finder.Find(candidate, rounds);
        if (Real.Abs(candidate.ShortfallMw) <= mostShortMw && candidate.ReserveDeficitMw <= mostDeficitMw)
        {
            return true;
        }

        PlaceCandidate(search.AnswerMw);
        finder.Find(candidate, rounds);
        return false;
    }

    /// <summary>Balance ranks first, then reserve, then the saving. A gain that noise could undo decides nothing.</summary>
    /// <param name="saving">What the candidate saves per hour.</param>
    /// <param name="heldUnit">The unit whose crossing alone stands in the way, or -1.</param>
    private Verdict Judge(double saving, out int heldUnit)
    {
        Plan plan = keeper.Plan;
        double balanceGainMw = Real.Abs(plan.ShortfallMw) - Real.Abs(candidate.ShortfallMw);
        double reserveGainMw = plan.ReserveDeficitMw - candidate.ReserveDeficitMw;
        double noiseMw = demand.BandMw + 1e-6;
        heldUnit = -1;
        if (balanceGainMw > (candidate.ShortfallMw == 0 ? 0 : noiseMw))
        {
            return Verdict.Better;
        }

        if (balanceGainMw < -1e-6 || reserveGainMw < -1e-6)
        {
            return Verdict.PassedOver;
        }

        bool isForReserve = reserveGainMw > noiseMw;
        if (!threshold.IsChange(plan, candidate))
        {
            return isForReserve || saving > MoveThreshold.TieShare * search.AnswerSize ? Verdict.Better : Verdict.Same;
        }

        if (MovesDwellingUnit(isForReserve && keeper.IsPressed ? Inbox.Never : search.ExcusedFromMs)
            || !(isForReserve || saving > threshold.LeastSaving(plan, candidate, search.AnswerSize)))
        {
            return Verdict.PassedOver;
        }

        heldUnit = FirstThatCannotCross();
        return heldUnit < 0 ? Verdict.Better : Verdict.PassedOver;
    }

    private bool MovesDwellingUnit(long excusedFromMs)
    {
        Plan plan = keeper.Plan;
        for (int unit = 0; unit < image.UnitCount; unit++)
        {
            double toMw = candidate.TargetMw[unit];
            if (toMw != plan.TargetMw[unit] && !keeper.HasChangedSince(unit, excusedFromMs) && image.IsDispatched[unit] && keeper.IsDwelling(unit) && plan.IsOffPiece(unit, toMw))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A unit that the candidate sends through a zone, and that the others could not make up for; -1 if there is none.</summary>
    private int FirstThatCannotCross()
    {
        Zones zones = image.Fleet.Zones;
        bool isJudged = zones.FromMw.Length > 0 && !crossings.IsAnyUnderWay;
        for (int unit = 0; isJudged && unit < image.UnitCount; unit++)
        {
            double targetMw = candidate.TargetMw[unit];
            int zone = MayCross(unit) && !keeper.Plan.Holds(unit, targetMw) ? image.ZoneToward(unit, targetMw) : -1;
            if (zone < 0)
            {
                continue;
            }

            double fromMw = Real.Clamp(image.FromMw[unit], zones.FromMw[zone], zones.ToMw[zone]);
            double distanceMw = (targetMw > image.FromMw[unit] ? zones.ToMw[zone] : zones.FromMw[zone]) - fromMw;
            if (!crossings.CanBeBorne(unit, distanceMw, candidate) || !crossings.SparesReserve(unit, zone, targetMw))
            {
                return unit;
            }
        }

        return -1;
    }

    private bool MayCross(int unit) => image.IsSteered[unit] && image.State[unit] != UnitState.Starting;
}
