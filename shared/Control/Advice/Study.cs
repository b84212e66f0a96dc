using Basepoint.Model;
using Basepoint.Numerics;
using Basepoint.Solving;
using Basepoint.Solving.Swarms;

namespace Basepoint.Control.Advice;

/// <summary>
/// Two questions for the borrowed planner: what the running units cost, and what another set would. A search lets the planner choose
/// that set. A review prices the one that is advised.
/// </summary>
internal sealed class Study
{
    /// <summary>The fewest steps that a study takes.</summary>
    public const int Steps = (int)Stage.Weigh + 1;

    /// <summary>A start or stop must also save this share of what the unit costs at its minimum, so that near ties do not flap.</summary>
    private const double HurdleShare = 0.01;

    /// <summary>A question is settled for the best answer so far after this many slices. A swarm always takes them all, so a small fleet gets fewer.</summary>
    private const int MostBoardSlices = 60;
    private const int BoardSlicesPerUnit = 3;
    private const int MostAmpleSlices = 4;

    /// <summary>A unit under this share of its minimum is still being loaded, and no other is stopped meanwhile.</summary>
    private const double LoadedShare = 0.9;

    public bool IsReview;

    /// <summary>True if a unit that has just started does not carry its load yet.</summary>
    public bool IsLoading;

    /// <summary>What the other set saves per hour, and what its starts and stops count against that.</summary>
    public double Saving;
    public double Hurdle;

    /// <summary>How much nearer the other set comes to the demand and the reserve.</summary>
    public double GainMw;

    private readonly Snapshot snapshot;
    private readonly Roster roster;
    private readonly AdviceList advice;
    private readonly DispatchProblem problem;
    private readonly Incumbent best;
    private readonly double[] stopValue;
    private Stage stage;
    private int slices;
    private double marginMw;
    private double presentValue;
    private double presentMissMw;

    public Study(Snapshot snapshot, Roster roster, AdviceList advice, DispatchProblem problem, Incumbent best)
    {
        this.snapshot = snapshot;
        this.roster = roster;
        this.advice = advice;
        this.problem = problem;
        this.best = best;
        problem.StopValue = stopValue = new double[snapshot.State.Length];
    }

    private enum Stage
    {
        PosePresent,
        SolvePresent,
        PoseOther,
        SolveOther,
        Weigh,
    }

    private double MissMw => Real.Abs(best.ShortfallMw) + best.ReserveDeficitMw;

    /// <param name="isReview">True to price the standing advice.</param>
    /// <param name="demandMw">The load.</param>
    /// <param name="extraReserveMw">What a set that the search chooses must keep beyond the required reserve.</param>
    public void Begin(bool isReview, double demandMw, double extraReserveMw)
    {
        IsReview = isReview;
        problem.DemandMw = demandMw;
        marginMw = extraReserveMw;
        stage = Stage.PosePresent;
    }

    /// <summary>Takes one step, which fits a slice.</summary>
    /// <returns>True once the results are in.</returns>
    public bool Advance(Planner planner, int slice, bool isAmple)
    {
        switch (stage)
        {
            case Stage.PosePresent:
                PosePresent();
                break;
            case Stage.PoseOther:
                presentValue = best.Value;
                presentMissMw = MissMw;
                PoseOther();
                break;
            case Stage.Weigh:
                Weigh();
                return true;
            default:
                planner.Advance(slice);
                stage += IsAnswered(planner, isAmple) ? 1 : 0;
                return false;
        }

        planner.Restart(warm: true);
        slices = 0;
        stage++;
        return false;
    }

    /// <summary>What the other set asks of a unit: <see cref="AdviceList.Start"/>, <see cref="AdviceList.Stop"/> or nothing.</summary>
    public byte Action(int unit)
    {
        bool runs = problem.Role[unit] < UnitRole.Off || best.OutputsMw[unit] != 0;
        return snapshot.State[unit] == UnitState.Off ? runs ? AdviceList.Start : AdviceList.None : runs ? AdviceList.None : AdviceList.Stop;
    }

    public bool StartsAny()
    {
        for (int unit = 0; unit < stopValue.Length; unit++)
        {
            if (snapshot.State[unit] == UnitState.Off && Action(unit) == AdviceList.Start)
            {
                return true;
            }
        }

        return false;
    }

    private bool IsAnswered(Planner planner, bool isAmple)
    {
        slices++;
        bool isSwarm = planner is SwarmPlanner;
        bool isSpent = isAmple ? slices >= (isSwarm ? 1 : MostAmpleSlices) : slices >= MostBoardSlices || (isSwarm && slices >= BoardSlicesPerUnit * stopValue.Length);
        bool isNear = planner.HasBound && best.IsFeasible && best.Value - planner.LowerBound <= snapshot.Settings.MinSavingShare * Real.Abs(best.Value);
        return best.Exists && (planner.IsFinished || isSpent || isNear);
    }

    /// <summary>A plan's windows also keep a dwelling unit on its piece. That passes, so it must not decide a start or a stop.</summary>
    private void PosePresent()
    {
        Snapshot view = snapshot;
        double cycles = view.LookAheadCycles;
        problem.ReserveMw = view.Settings.ReserveMw;
        for (int unit = 0; unit < stopValue.Length; unit++)
        {
            byte state = view.State[unit];
            double fromMw = view.FromMw[unit];
            double lowMw = Real.Clamp(fromMw - (view.DownMw[unit] * cycles), view.MinMw[unit], view.MaxMw[unit]);
            double highMw = Real.Clamp(fromMw + (view.UpMw[unit] * cycles), view.MinMw[unit], view.MaxMw[unit]);
            problem.CapacityMw[unit] = roster.SizeMw(unit);
            if (state == UnitState.Off)
            {
                problem.TurnOff(unit);
            }
            else if (state > UnitState.Swing || !problem.Free(unit, lowMw, highMw))
            {
                problem.Hold(unit, fromMw);
            }
        }
    }

    private void PoseOther()
    {
        IsLoading = false;
        for (int unit = 0; unit < stopValue.Length; unit++)
        {
            IsLoading |= snapshot.State[unit] == UnitState.Starting && snapshot.FromMw[unit] < LoadedShare * snapshot.MinMw[unit];
        }

        problem.ReserveMw += IsReview ? 0 : marginMw;
        for (int unit = 0; unit < stopValue.Length; unit++)
        {
            bool isOff = snapshot.State[unit] == UnitState.Off;
            stopValue[unit] = 0;
            if (IsReview ? advice.Action[unit] != AdviceList.None : (isOff ? roster.IsStartable(unit) : !IsLoading && roster.IsStoppable(unit)) && roster.IsSettled(unit))
            {
                Release(unit, isOff);
            }
        }
    }

    /// <summary>A start is charged by crediting the unit for staying stopped. A stop is charged the start that must one day follow.</summary>
    private void Release(int unit, bool isOff)
    {
        Fleet fleet = snapshot.Fleet;
        double minMw = fleet.MinMw[unit];
        double cost = roster.StartCostPerHour(unit, problem.Objective) + (HurdleShare * Real.Abs(problem.Objective.UnitValue(unit, minMw)))
            + ((snapshot.Settings.MinSavingShare + Control.Hurdle.TieShare) * Real.Abs(presentValue));
        stopValue[unit] = isOff ? -cost : cost;
        if (isOff)
        {
            double reachMw = Real.Min(minMw + (fleet.RampUpMwPerH[unit] * snapshot.Settings.LookAheadMinutes / 60), fleet.MaxMw[unit]);
            _ = problem.Free(unit, minMw, reachMw) || problem.Free(unit, minMw, fleet.MaxMw[unit]);
        }

        if (!IsReview)
        {
            problem.AllowStop(unit);
        }
        else if (!isOff)
        {
            problem.TurnOff(unit);
        }
    }

    private void Weigh()
    {
        Saving = presentValue - best.Value;
        Hurdle = 0;
        GainMw = presentMissMw - MissMw;
        for (int unit = 0; unit < stopValue.Length; unit++)
        {
            double value = stopValue[unit];
            if (value != 0)
            {
                bool isStopped = problem.IsStopped(unit, best.OutputsMw[unit]);
                Saving += isStopped && !IsReview ? value : 0;
                Hurdle += isStopped == (value > 0) ? Real.Abs(value) : 0;
            }
        }
    }
}
