using Basepoint.Control.Inputs;
using Basepoint.Control.Jobs;
using Basepoint.Control.Planning;
using Basepoint.Model;
using Basepoint.Numerics;
using Basepoint.Solving;

namespace Basepoint.Horizon.Advice;

/// <summary>
/// Two questions for the shared solver: what the running units cost, and what another set would. A search lets the solver choose
/// that set. A review prices the one that is advised.
/// </summary>
internal sealed class CommitmentStudy
{
    /// <summary>The fewest steps that a study takes.</summary>
    public const int Steps = (int)Stage.Weigh + 1;

    /// <summary>A start or stop must also save this share of what the unit costs at its minimum, so that near ties do not flap.</summary>
    private const double ThresholdShare = 0.01;

    /// <summary>A question is settled for the best answer so far after this many slices. A swarm always takes them all, so a small fleet gets fewer.</summary>
    private const int MostBoardSlices = 60;
    private const int BoardSlicesPerUnit = 3;
    private const int MostAmpleSlices = 4;

    /// <summary>A set that is to restore the balance may have to give up reserve, and the best of those takes this much longer to find.</summary>
    private const int PatienceForBalance = 4;

    /// <summary>A plant under its minimums waits this long for the timers of the right units, rather than stop the first that is free.</summary>
    private const int SurplusAheadMs = 15 * 60_000;

    public bool IsReview { get; private set; }

    /// <summary>What the other set saves per hour, and what its starts and stops count against that.</summary>
    public double Saving { get; private set; }

    public double Threshold { get; private set; }

    /// <summary>How much nearer the other set comes to the demand or, if they are level in that, to the reserve.</summary>
    public double GainMw { get; private set; }

    private readonly PlantImage image;
    private readonly Roster roster;
    private readonly AdviceList advice;
    private readonly SharedSolver solver;
    private readonly DispatchProblem problem;
    private readonly Incumbent best;
    private readonly double[] stopValue;
    private Stage stage;
    private int slices;
    private double marginMw;
    private double presentValue;
    private double presentImbalanceMw;
    private double presentDeficitMw;

    public CommitmentStudy(PlantImage image, Roster roster, AdviceList advice, SharedSolver solver)
    {
        this.image = image;
        this.roster = roster;
        this.advice = advice;
        this.solver = solver;
        problem = solver.Problem;
        best = solver.Best;
        stopValue = problem.StopValue = new double[image.UnitCount];
    }

    private enum Stage
    {
        PosePresent,
        SolvePresent,
        PoseOther,
        SolveOther,
        Weigh,
    }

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
    public bool Advance(Allowance allowance)
    {
        switch (stage)
        {
            case Stage.PosePresent:
                PosePresent();
                break;
            case Stage.PoseOther:
                presentValue = best.Value;
                presentImbalanceMw = Real.Abs(best.ShortfallMw);
                presentDeficitMw = best.ReserveDeficitMw;
                PoseOther();
                break;
            case Stage.Weigh:
                Weigh();
                return true;
            default:
                solver.Advance(allowance.Instructions);
                slices++;
                stage += IsAnswered(allowance.IsAmple) ? 1 : 0;
                return false;
        }

        solver.Restart(warm: true);
        slices = 0;
        stage++;
        return false;
    }

    /// <summary>What the other set asks of a unit: <see cref="AdviceList.Start"/>, <see cref="AdviceList.Stop"/> or nothing.</summary>
    public byte Action(int unit)
    {
        bool runs = !problem.IsStopped(unit, best.OutputsMw[unit]);
        return image.State[unit] == UnitState.Off ? runs ? AdviceList.Start : AdviceList.None : runs || advice.IsLeaving[unit] ? AdviceList.None : AdviceList.Stop;
    }

    public bool StartsAny()
    {
        for (int unit = 0; unit < stopValue.Length; unit++)
        {
            if (image.State[unit] == UnitState.Off && Action(unit) == AdviceList.Start)
            {
                return true;
            }
        }

        return false;
    }

    private bool IsAnswered(bool isAmple)
    {
        bool isSwarm = solver.IsSwarm;
        int mostSlices = isAmple ? (isSwarm ? 1 : MostAmpleSlices) : isSwarm && BoardSlicesPerUnit * stopValue.Length < MostBoardSlices ? BoardSlicesPerUnit * stopValue.Length : MostBoardSlices;
        bool isSpent = slices >= (stage == Stage.SolveOther && presentImbalanceMw > 0 && !IsReview ? PatienceForBalance * mostSlices : mostSlices);
        return best.Exists && (solver.IsFinished || isSpent || solver.IsWithin(image.Settings.MinSavingShare));
    }

    /// <summary>A plan's windows also keep a dwelling unit on its piece. That passes, so it must not decide a start or a stop.</summary>
    private void PosePresent()
    {
        double cycles = image.Settings.LookAheadCycles;
        problem.ReserveMw = image.Settings.ReserveMw;
        for (int unit = 0; unit < stopValue.Length; unit++)
        {
            image.Reach(unit, cycles, out double lowMw, out double highMw);
            problem.CapacityMw[unit] = roster.SizeMw(unit);
            if (image.State[unit] == UnitState.Off || advice.IsLeaving[unit])
            {
                problem.TurnOff(unit);
            }
            else if (!image.IsDispatched[unit] || !problem.Free(unit, lowMw, highMw))
            {
                problem.Hold(unit, image.FromMw[unit]);
            }
        }
    }

    private void PoseOther()
    {
        int aheadMs = best.ShortfallMw < 0 ? SurplusAheadMs : 0;
        problem.ReserveMw += IsReview ? 0 : marginMw;
        for (int unit = 0; unit < stopValue.Length; unit++)
        {
            bool isOff = image.State[unit] == UnitState.Off;
            stopValue[unit] = 0;
            if (IsReview ? advice.Action[unit] != AdviceList.None : (isOff ? roster.IsStartable(unit) : !roster.IsAnyLoading && roster.IsStoppable(unit)) && roster.IsSettled(unit, isOff ? 0 : aheadMs))
            {
                Release(unit, isOff);
            }
        }
    }

    /// <summary>A start is charged by crediting the unit for staying stopped. A stop is charged the start that must one day follow.</summary>
    private void Release(int unit, bool isOff)
    {
        Fleet fleet = image.Fleet;
        double minMw = fleet.MinMw[unit];
        double cost = roster.StartCostPerHour(unit, problem.Objective) + (ThresholdShare * Real.Abs(problem.Objective.UnitValue(unit, minMw)))
            + ((image.Settings.MinSavingShare + MoveThreshold.TieShare) * Real.Abs(presentValue));
        stopValue[unit] = isOff ? -cost : cost;
        if (isOff)
        {
            RampWindow.ForTarget(minMw, 0, fleet.RampUpMwPerH[unit] * image.Settings.LookAheadMinutes / 60, minMw, fleet.MaxMw[unit], out _, out double reachMw);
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

    /// <summary>A set must also keep the search's margin, unless the running units lack even the required reserve.</summary>
    private double ReserveGainMw() => presentDeficitMw - Real.Max(0, best.ReserveDeficitMw - (presentDeficitMw > 0 && !IsReview ? marginMw : 0));

    private void Weigh()
    {
        Saving = presentValue - best.Value;
        Threshold = 0;
        GainMw = presentImbalanceMw - Real.Abs(best.ShortfallMw);
        GainMw = Real.Abs(GainMw) > DispatchProblem.ToleranceMw ? GainMw : ReserveGainMw();
        for (int unit = 0; unit < stopValue.Length; unit++)
        {
            double value = stopValue[unit];
            if (value != 0)
            {
                bool isStopped = problem.IsStopped(unit, best.OutputsMw[unit]);
                Saving += isStopped && !IsReview ? value : 0;
                Threshold += isStopped == (value > 0) ? Real.Abs(value) : 0;
            }
        }
    }
}
